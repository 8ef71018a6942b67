"""Modules with sound equipment on their wires, to try a map without hardware. It knows the wires only by name."""

import math

from pasaj.gateway.equipment import Equipment
from pasaj.gateway.iomap import IoMap, Module, node_of
from pasaj.gateway.module import Image
from pasaj.gateway.wires import TABLES
from pasaj.wire.topics import Network

WATCHDOG_S = 1.0


class Bench:
    def __init__(self, network: Network, io_map: IoMap) -> None:
        self.equipment = equipment = Equipment(network, node_of(io_map.hut))
        self.occupied: set[str] = set()
        self.forced: dict[str, float] = {}  # by wire: what it reads, whatever the equipment does
        self.coils = {name: False for module in io_map.modules for name in module.coils}
        self._line, self._modules = network.plan.line, io_map.modules
        self._fed_s = {module.id: -math.inf for module in io_map.modules}
        self._now_s: float | None = None
        # From 0, down or normal, to 1, up or reverse.
        self._travel_s = {
            f"{each.id}.{pair}": each.crossing.boom_travel_s
            for each in equipment.crossings
            for pair in each.crossing.booms
        }
        self._throw_s = {each.id: each.throw_s for each in self._line.points if equipment.has_lineside}
        self._positions = dict.fromkeys((*self._travel_s, *self._throw_s), 0.0)

    def write(self, module: Module, coils: dict[int, bool], now_s: float) -> None:
        self.advance(now_s)
        self.coils |= {name: coils[address] for name, address in module.coils.items() if address in coils}

    def feed(self, module: Module, now_s: float) -> None:
        self._fed_s[module.id] = now_s

    def read(self, module: Module, now_s: float) -> Image:
        values, wires = self.values(now_s), self.equipment.wires
        scales = {name: each.scale or wires[name].scale for name, each in module.registers.items()}
        return {
            table: {
                address: min(65535, round(values.get(name, 0) / scales.get(name, 1)))
                for name, address in module.addresses(table).items()
            }
            for table in TABLES
        }

    def advance(self, now_s: float) -> None:
        passed_s, self._now_s = 0.0 if self._now_s is None else now_s - self._now_s, now_s
        coils = self.coils
        speeds = {name: (1 if coils[f"{name}.hold_up"] else -1) / whole_s for name, whole_s in self._travel_s.items()}
        speeds |= {p: (coils[f"{p}.to_reverse"] - coils[f"{p}.to_normal"]) / s for p, s in self._throw_s.items()}
        for name, speed in speeds.items():
            self._positions[name] = min(1.0, max(0.0, self._positions[name] + speed * passed_s))
        for module in self._modules:
            if now_s >= self._fed_s[module.id] + WATCHDOG_S:
                coils.update(dict.fromkeys(module.coils, False))
                self._fed_s[module.id] = math.inf

    def values(self, now_s: float) -> dict[str, float]:
        """By wire. One that is absent reads 0."""
        self.advance(now_s)
        values: dict[str, float] = {**self.coils, **self._crossings(), **self._circuits(), **self._lineside()}
        for name, position in self._positions.items():
            low, high = ("down", "up") if name in self._travel_s else ("normal", "reverse")
            values |= {f"{name}.{low}": position == 0, f"{name}.{high}": position == 1}
        values |= self.forced
        for front, back in (pair for device in self.equipment.devices for pair in device.vital):
            if back is not None and back.name not in self.forced:
                values[back.name] = not values.get(front.name)
        return values

    def _crossings(self) -> dict[str, float]:
        values: dict[str, float] = {}
        for device in self.equipment.crossings:
            name, filament = device.id, device.crossing.lamps == "filament"
            values |= {f"{name}.{part}": True for part in ("mains", "rectifier", "booms.seated")}
            values |= {f"{name}.battery_v": device.crossing.battery_min_v * 1.25, f"{name}.charge_percent": 100}
            for lamp, _, part in (wire.name.rpartition(".") for wire in device.wires):
                if part in ("dark", "lit"):
                    values[f"{lamp}.current"] = filament or self.coils[f"{lamp}.{part}"] == (part == "lit")
                elif part == "red_on":  # a block signal that is not on this bench stays at stop
                    values[f"{lamp}.red_on"] = red = self._at_stop(lamp.removeprefix(f"{name}."))
                    values[f"{lamp}.current"] = filament or red
        return values

    def _circuits(self) -> dict[str, float]:
        limits, values = self._line.track_circuits, dict[str, float]()
        for device in self.equipment.circuits:
            parts = {"supply_v": 230, "supply_hz": limits.supply_hz, "transmitting": 1.0}
            free = {
                "free": 1,
                "level_v": (limits.pick_up_v + limits.highest_v) / 2,
                "frequency_hz": limits.carrier_hz,
                "code": device.circuit.code,
                "code_period_s": limits.code_period_s,
            }
            receiver = {"self_test_passed": 1.0, **({} if device.id in self.occupied else free)}
            for number in range(1, device.circuit.receivers + 1):
                parts |= {f"receiver{number}.{part}": value for part, value in receiver.items()}
            values |= {f"{device.id}.{part}": value for part, value in parts.items()}
        return values

    def _lineside(self) -> dict[str, float]:
        values: dict[str, float] = {}
        for name in (signal.id for signal in self.equipment.signals):
            values[f"{name}.stop.current"] = self._at_stop(name)
            for aspect in ("caution", "clear", "shunt"):
                values[f"{name}.{aspect}.current"] = self.coils.get(f"{name}.{aspect}.lit", False)
        for name in (inductor.id for inductor in self.equipment.inductors):
            values[f"{name}.inductor.live"] = not self.coils[f"{name}.inductor.inert"]
        return values

    def _at_stop(self, signal: str) -> bool:
        return not any(self.coils.get(f"{signal}.{aspect}.lit") for aspect in ("caution", "clear", "shunt"))
