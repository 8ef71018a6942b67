"""The simulated equipment of one crossing. It fails safe by itself (ruling C8)."""

from pasaj.design.approach import Approach
from pasaj.field.booms import Booms
from pasaj.field.world import World
from pasaj.line import cfr
from pasaj.line.lamps import road_lamps
from pasaj.line.model import Crossing
from pasaj.v1 import equipment_pb2 as pb
from pasaj.wire.logic import Moment, milliseconds

_BROKEN_LAMPS = {
    "one_red_lamp": {"road1.red1"},
    "both_red_lamps": {"road1.red1", "road1.red2"},
    "white_lamp": {"road1.white"},
    "yellow_lamp": {"pre1.yellow1"},
}


class CrossingEquipment:
    def __init__(self, crossing: Crossing, approaches: list[Approach], world: World) -> None:
        self.crossing = crossing
        self._fault_signals = {each.fault_signal: each.served for each in approaches if each.fault_signal is not None}
        self.panel = pb.Panel()
        self._world = world
        self._lamps = {lamp.id: lamp.role for lamp in road_lamps(crossing)}
        self._booms = {name: Booms(crossing.boom_travel_s) for name in crossing.booms}
        self._warning_since_s: float | None = None

    def work(self, outputs: pb.CrossingOutputs | None, moment: Moment) -> pb.CrossingProofs | None:
        """Obey the outputs, or do without them. Without power there are no proofs."""
        powered = not self._has("power")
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
        on = {lamp.id for lamp in drive.lamps}
        self._show(drive, on, powered)
        return self._proofs(on, outputs is None) if powered else None

    def _has(self, fault: str) -> bool:
        return (fault, self.crossing.id) in self._world.faults

    def _close_alone(self, moment: Moment) -> pb.CrossingOutputs:
        """The normal sequence, so that no car is trapped, with the fault signals lit."""
        since_s = self._warning_since_s
        held_up = {}
        for name, booms in self._booms.items():
            booms.move(booms.held_up, self._has(f"{name}_booms_stuck"), moment)
            due = since_s is not None and moment.reached(since_s + self.crossing.lowering_delay_s)
            held_up[name] = booms.held_up and not due
            down_s = None if held_up[name] else booms.down_since_s
            since_s = None if since_s is None or down_s is None else max(since_s, down_s)
        quiet = bool(self._booms) and since_s is not None and not self._has("boom_trailed")
        return pb.CrossingOutputs(
            lamps=[pb.LampDrive(id=name) for name, role in self._lamps.items() if role != "white"],
            bell_strikes_per_minute=0 if quiet else cfr.BELL_STRIKES_PER_MINUTE,
            entry_booms_up=held_up.get("entry"),
            exit_booms_up=held_up.get("exit"),
        )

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
        low, least_v = self._has("battery_low"), self.crossing.battery_min_v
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
                battery_v=least_v * (0.95 if low else 1.25),
                charge_percent=0 if low else 100,
            ),
            panel=self.panel,
        )

    def _lamp(self, name: str, switched_on: bool, broken: bool) -> pb.LampProof:
        measurable = switched_on or self.crossing.lamps == "filament"
        return pb.LampProof(id=name, switched_on=switched_on, current=measurable and not broken)
