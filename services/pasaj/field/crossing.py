"""The simulated equipment of one crossing. It fails safe by itself (ruling C8)."""

from functools import partial

from pasaj.design.approach import Approach
from pasaj.field.battery import Battery
from pasaj.field.booms import Booms
from pasaj.field.wear import Wear
from pasaj.field.world import World
from pasaj.line.lamps import road_lamps
from pasaj.line.model import Crossing
from pasaj.v1 import equipment_pb2 as pb
from pasaj.wire.alone import closing_alone
from pasaj.wire.logic import Moment, milliseconds

_BROKEN_LAMPS = {
    "one_red_lamp": {"road1.red1"},
    "both_red_lamps": {"road1.red1", "road1.red2"},
    "white_lamp": {"road1.white"},
    "yellow_lamp": {"pre1.yellow1"},
}


class CrossingEquipment:
    def __init__(self, crossing: Crossing, approaches: list[Approach], world: World, wear: Wear | None = None) -> None:
        self.crossing = crossing
        self._fault_signals = {each.fault_signal: each.served for each in approaches if each.fault_signal is not None}
        self.panel = pb.Panel()
        self._world = world
        self._lamps = {lamp.id: lamp.role for lamp in road_lamps(crossing)}
        self._booms = {name: self._make_booms(name, wear) for name in crossing.booms}
        self.battery = Battery(partial(wear.drain_percent_per_h, crossing.id)) if wear else None
        self._warning_since_s: float | None = None

    def work(self, outputs: pb.CrossingOutputs | None, moment: Moment) -> pb.CrossingProofs | None:
        """Obey the outputs, or do without them. Without power there are no proofs."""
        powered = not self._has("power")
        if self.battery:
            self.battery.work(not any(map(self._has, ("mains", "rectifier", "power"))), self._world.age_s)
        if not powered or (outputs is not None and not outputs.warning):
            self._warning_since_s = None
        elif self._warning_since_s is None:
            self._warning_since_s = moment.now_s
        if not powered:
            drive = pb.CrossingOutputs(dark_fault_signals=self._fault_signals)  # BAT 75
        else:
            drive = self._close_alone(moment) if outputs is None else outputs
        for name, booms in self._booms.items():
            held_up = drive.entry_booms_up if name == "entry" else drive.exit_booms_up
            if drive.warning:  # a controller that is taking over may not know yet that these were let go
                held_up = held_up and booms.held_up
            booms.move(held_up, self._has(f"{name}_booms_stuck"), moment)
        up = all(booms.state == "up" for booms in self._booms.values())
        on = {lamp.id for lamp in drive.lamps if up or self._lamps.get(lamp.id) != "white"}
        self._show(drive, on, powered)
        return self._proofs(on, outputs is None) if powered else None

    def _make_booms(self, pair: str, wear: Wear | None) -> Booms:
        name, sound_s = f"{self.crossing.id}.{pair}", self.crossing.boom_travel_s
        return Booms(sound_s, (lambda _: wear.travel_s(name, sound_s, self._world.age_s)) if wear else None)

    def _has(self, fault: str) -> bool:
        return (fault, self.crossing.id) in self._world.faults

    def _close_alone(self, moment: Moment) -> pb.CrossingOutputs:
        for name, booms in self._booms.items():
            booms.move(booms.held_up, self._has(f"{name}_booms_stuck"), moment)
        down_since_s = {name: booms.down_since_s for name, booms in self._booms.items()}
        return closing_alone(self.crossing, self._warning_since_s, down_since_s, self._has("boom_trailed"), moment)

    def _show(self, drive: pb.CrossingOutputs, on: set[str], powered: bool) -> None:
        world, name = self._world, self.crossing.id
        roles = {self._lamps.get(lamp) for lamp in on}
        world.show(name, "red", "red" in roles)
        world.show(name, "white", "white" in roles)
        world.show(name, "bell", drive.bell_strikes_per_minute > 0)
        for pair, booms in self._booms.items():
            world.show(name, f"{pair}_booms", booms.state)
        for signal in (name for name, served in self._fault_signals.items() if not served):
            world.set_fault_signal(signal, lit=signal not in drive.dark_fault_signals, powered=powered)

    def _proofs(self, on: set[str], on_its_own: bool) -> pb.CrossingProofs:
        world, since_s = self._world, self._warning_since_s
        broken = {lamp for fault, lamps in _BROKEN_LAMPS.items() if self._has(fault) for lamp in lamps}
        percent = 0 if self._has("battery_low") else self.battery.percent if self.battery else 100
        booms = {name: each.proof() for name, each in self._booms.items()}
        return pb.CrossingProofs(
            id=self.crossing.id,
            on_its_own=on_its_own,
            warning_since_ms=None if since_s is None else milliseconds(since_s),
            lamps=[self._lamp(name, name in on, name in broken) for name in self._lamps],
            fault_signals=[
                self._lamp(name, world.red_on(name), world.lamp_failed(name)) for name in self._fault_signals
            ],
            entry_booms=booms.get("entry"),
            exit_booms=booms.get("exit"),
            booms_seated=not self._has("boom_trailed"),
            supply=pb.Supply(
                mains=not self._has("mains"),
                rectifier=not self._has("rectifier"),
                battery_v=self.crossing.battery_min_v * (1.05 + 0.2 * percent / 100 if percent else 0.95),
                charge_percent=percent,
            ),
            panel=self.panel,
        )

    def _lamp(self, name: str, switched_on: bool, broken: bool) -> pb.LampProof:
        measurable = switched_on or self.crossing.lamps == "filament"
        return pb.LampProof(id=name, switched_on=switched_on, current=measurable and not broken)
