"""What the proofs say of a crossing's lamps, trailing contacts and supply (BAT 23, 31, 88-90)."""

from collections.abc import Iterable, Iterator

from pasaj.line.lamps import road_lamps
from pasaj.line.model import Crossing
from pasaj.v1 import equipment_pb2
from pasaj.v1 import fault_pb2 as pb

_LAMP_FAULTS = {
    "red": pb.FAULT_KIND_RED_LAMP,
    "yellow": pb.FAULT_KIND_YELLOW_LAMP,
    "white": pb.FAULT_KIND_WHITE_LAMP,
    "boom": pb.FAULT_KIND_BOOM_LAMP,
}
_NO_PANEL = equipment_pb2.Panel()


class Findings:
    """Which lamps are proved lit, and which have failed."""

    def __init__(self, ids: Iterable[str], failed: Iterable[str], filament: bool) -> None:
        self._ids = list(ids)
        self._filament = filament
        self.failed = set(failed) & set(self._ids)
        self.lit: set[str] = set()

    def sense(self, proofs: Iterable[equipment_pb2.LampProof]) -> None:
        reported = {proof.id: proof for proof in proofs}
        self.lit = {name for name, proof in reported.items() if proof.switched_on and proof.current}
        for name in self._ids:
            proof = reported.get(name)
            # BAT 31: a filament is checked lit and dark. BAT 89: an LED's last finding stands while it is dark.
            checked = proof is None or proof.switched_on or self._filament
            if checked and proof is not None and proof.current:
                self.failed.discard(name)
            elif checked:
                self.failed.add(name)

    def status(self, name: str) -> dict[str, object]:
        """A LampStatus. Protobuf builds a list of dictionaries in half the time that it copies one of messages."""
        return {"id": name, "lit": name in self.lit, "failed": name in self.failed}


class Equipment:
    def __init__(self, crossing: Crossing, lamps: Findings, fault_signals: Findings) -> None:
        self.proofs: equipment_pb2.CrossingProofs | None = None
        self.lamps = lamps
        self.fault_signals = fault_signals
        self._crossing = crossing
        self.road_lamps = road_lamps(crossing)
        self._reds: dict[str, set[str]] = {}  # by road signal
        for lamp in self.road_lamps:
            if lamp.role == "red":
                self._reds.setdefault(lamp.unit, set()).add(lamp.id)

    def sense(self, proofs: equipment_pb2.CrossingProofs | None) -> None:
        self.proofs = proofs
        if proofs is None:
            self.lamps.lit, self.fault_signals.lit = set(), set()
        else:
            self.lamps.sense(proofs.lamps)
            self.fault_signals.sense(proofs.fault_signals)

    @property
    def out_of_control(self) -> bool:
        return self.proofs is None or self.proofs.on_its_own

    @property
    def trailed(self) -> bool:
        return self.proofs is not None and bool(self._crossing.booms) and not self.proofs.booms_seated

    @property
    def panel(self) -> equipment_pb2.Panel:
        return panel if self.proofs is not None and (panel := self.proofs.panel).key_turned else _NO_PANEL

    @property
    def reds_proved(self) -> bool:
        return all(reds & self.lamps.lit for reds in self._reds.values())

    @property
    def blind_signals(self) -> list[str]:
        """Ruling C4: the road signals on which both reds have failed."""
        return [unit for unit, reds in self._reds.items() if reds <= self.lamps.failed]

    def faults(self) -> Iterator[pb.Fault]:
        blind = self.blind_signals
        yield from (pb.Fault(kind=pb.FAULT_KIND_BOTH_RED_LAMPS, part=unit) for unit in blind)
        for lamp in self.road_lamps if self.lamps.failed else ():
            if lamp.id in self.lamps.failed and not (lamp.role == "red" and lamp.unit in blind):
                yield pb.Fault(kind=_LAMP_FAULTS[lamp.role], part=lamp.id)
        for signal in sorted(self.fault_signals.failed):
            yield pb.Fault(kind=pb.FAULT_KIND_FAULT_SIGNAL_LAMP, part=signal)
        if self.proofs is None:
            yield pb.Fault(kind=pb.FAULT_KIND_EQUIPMENT_SILENT)
            return
        supply = self.proofs.supply
        conditions = {
            pb.FAULT_KIND_EQUIPMENT_ON_ITS_OWN: self.proofs.on_its_own,
            pb.FAULT_KIND_BOOM_TRAILED: self.trailed,
            pb.FAULT_KIND_BATTERY_LOW: not supply.battery_v >= self._crossing.battery_min_v,
            pb.FAULT_KIND_MAINS: not supply.mains,
            pb.FAULT_KIND_RECTIFIER: not supply.rectifier,
        }
        yield from (pb.Fault(kind=kind) for kind, present in conditions.items() if present)
