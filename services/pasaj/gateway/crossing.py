"""One crossing's lamps, bell, booms, supply and local panel. It fails safe as equipment.proto says (ruling C8)."""

import math

from pasaj.design.approach import Approach
from pasaj.gateway.lamps import Lamp, RepeatedLamp
from pasaj.gateway.wires import Device
from pasaj.line.lamps import road_lamps
from pasaj.line.model import Crossing
from pasaj.v1 import equipment_pb2 as pb
from pasaj.wire.alone import closing_alone
from pasaj.wire.logic import Moment, milliseconds


class _Booms:
    def __init__(self, device: Device, pair: str) -> None:
        self._coil = device.coil(f"{pair}.hold_up")
        self._up, self._down = device.contact(f"{pair}.up"), device.contact(f"{pair}.down")
        self._let_go = False
        self.down_since_s: float | None = None

    @property
    def up(self) -> bool:
        return self._up.proved and not self._down.proved

    def sense(self, heard: bool) -> None:
        down = heard and self._down.proved and not self._up.proved
        self.down_since_s = max(self._down.since_s, self._up.since_s) if down else None

    def drive(self, up: bool, warning: bool) -> None:
        """During a warning, booms that we have let go stay so. So do any that the module's watchdog or a gateway
        before has let go, unless they have not yet begun to fall."""
        falling = self._coil.value == 0 and not (self.up and self._up.read_s >= self._coil.since_s)
        self._let_go = warning and (self._let_go or not up or falling)
        self._coil.hold(up and not self._let_go)

    def proof(self) -> pb.BoomProof:
        return pb.BoomProof(
            up_contact=self._up.proved,
            down_contact=self._down.proved,
            held_up=self._coil.on,
            down_since_ms=None if self.down_since_s is None else milliseconds(self.down_since_s),
        )


class _Panel:
    """BAT 35 and 84, ruling C10."""

    def __init__(self, device: Device) -> None:
        self._key = device.opposite_contacts("panel.key_turned", "panel.key_normal")
        self._open = device.opposite_contacts("panel.open", "panel.not_open")
        self._close, self._lamp_test = device.contact("panel.close"), device.contact("panel.lamp_test")
        self._lamps = [device.coil(f"panel.{name}.lit") for name in ("mains", "rectifier", "battery")]

    def read(self) -> pb.Panel:
        """A faulty key counts as turned, which holds the signals and shows on the desk, but it opens nothing."""
        return pb.Panel(
            key_turned=self._key.proved or self._key.faulty,
            close=self._close.proved,
            open=self._key.proved and self._open.proved,
            lamp_test=self._lamp_test.proved,
        )

    def show(self, supply: pb.Supply, least_v: float) -> None:
        testing = self._key.proved and self._lamp_test.proved
        for lamp, sound in zip(self._lamps, (supply.mains, supply.rectifier, supply.battery_v >= least_v), strict=True):
            lamp.hold(sound or testing)


class CrossingDevice(Device):
    def __init__(self, crossing: Crossing, approaches: list[Approach]) -> None:
        super().__init__(crossing.id)
        self.crossing = crossing
        filament = crossing.lamps == "filament"
        self._lamps = {each: Lamp(self, each.id, each.id, each.role, filament) for each in road_lamps(crossing)}
        served = {each.fault_signal: each.served for each in approaches if each.fault_signal}
        self.fault_signals = {
            name: Lamp(self, name, name.removeprefix(f"{self.id}."), "red", filament)
            for name in served
            if not served[name]
        }
        self._repeated = [RepeatedLamp(self, name, filament) for name in served if served[name]]
        self._bell = self.coil("bell.strike")
        self._booms = {pair: _Booms(self, pair) for pair in crossing.booms}
        self._seated = self.opposite_contacts("booms.seated", "booms.trailed") if crossing.booms else None
        self._mains, self._rectifier = self.contact("mains"), self.contact("rectifier")
        self._battery_v, self._charge = self.register("battery_v", 0.01), self.register("charge_percent", 1)
        self._panel = _Panel(self)
        self._warning_since_s: float | None = None
        self._powered_since_s = -math.inf  # as far as can be proved
        self._heard = False

    def work(self, outputs: pb.CrossingOutputs | None, heard: bool, moment: Moment) -> pb.CrossingProofs | None:
        """While one of its modules is silent there are no proofs, and the others close the road."""
        outputs = outputs if heard else None
        if outputs is not None and not outputs.warning:
            self._warning_since_s = None
        elif self._warning_since_s is None:
            self._warning_since_s = moment.now_s
        for booms in self._booms.values():
            booms.sense(heard)
        if heard and not self._heard and not any(booms.up for booms in self._booms.values()):  # BAT 75
            self._powered_since_s = moment.now_s
        self._heard = heard
        self._drive(self._on_its_own(moment) if outputs is None else outputs)
        supply = self._supply() if heard else pb.Supply()
        self._panel.show(supply, self.crossing.battery_min_v)
        return self._proofs(outputs is None, supply, moment.now_s) if heard else None

    @property
    def _trailed(self) -> bool:
        return self._seated is not None and not self._seated.proved

    def _on_its_own(self, moment: Moment) -> pb.CrossingOutputs:
        down_since_s = {pair: booms.down_since_s for pair, booms in self._booms.items()}
        return closing_alone(self.crossing, self._warning_since_s, down_since_s, self._trailed, moment)

    def _drive(self, outputs: pb.CrossingOutputs) -> None:
        drives = {each.id: each for each in outputs.lamps}
        up = all(booms.up for booms in self._booms.values())
        for road_lamp, lamp in self._lamps.items():
            lamp.drive(drives.get(road_lamp.id) if up or road_lamp.role != "white" else None)
        for name, lamp in self.fault_signals.items():
            lamp.drive(None if name in outputs.dark_fault_signals else pb.LampDrive())
        self._bell.pulse(outputs.bell_strikes_per_minute)
        for pair, booms in self._booms.items():
            booms.drive(getattr(outputs, f"{pair}_booms_up"), outputs.warning)

    def _supply(self) -> pb.Supply:
        return pb.Supply(
            mains=self._mains.proved,
            rectifier=self._rectifier.proved,
            battery_v=self._battery_v.value,
            charge_percent=min(100, round(self._charge.value or 0)),
        )

    def _proofs(self, on_its_own: bool, supply: pb.Supply, now_s: float) -> pb.CrossingProofs:
        """A warning does not count while its lamps may have been dark (BAT 1)."""
        since_s, booms = self._warning_since_s, {pair: each.proof() for pair, each in self._booms.items()}
        signals: list[Lamp | RepeatedLamp] = [*self.fault_signals.values(), *self._repeated]
        return pb.CrossingProofs(
            id=self.id,
            on_its_own=on_its_own,
            warning_since_ms=None if since_s is None else milliseconds(max(since_s, self._powered_since_s)),
            lamps=[lamp.proof(now_s) for lamp in self._lamps.values()],
            fault_signals=[lamp.proof(now_s) for lamp in signals],
            entry_booms=booms.get("entry"),
            exit_booms=booms.get("exit"),
            booms_seated=not self._trailed,
            supply=supply,
            panel=self._panel.read(),
        )
