"""The interlocking's own judgement of one crossing (BAT 11, 20; rulings C2, C3, C7, C8)."""

from collections.abc import Iterator

from pasaj.design.approach import Approach
from pasaj.line.model import Crossing
from pasaj.v1 import crossing_pb2, interlocking_pb2
from pasaj.v1 import fault_pb2 as pb
from pasaj.wire.directions import TO_WIRE
from pasaj.wire.faults import severity_of
from pasaj.wire.logic import Moment

_SIGNAL_S = 0.5  # taas includes putting the signal to stop (WD 3.10)
_BLINDING = (pb.FAULT_KIND_CONTROLLER_SILENT, pb.FAULT_KIND_EQUIPMENT_SILENT)  # the first hides the second too


class Guard:
    def __init__(self, crossing: Crossing, approaches: list[Approach], silenced: list[tuple[int, str]]) -> None:
        self.crossing = crossing
        self.approaches = approaches
        self.silenced = set(silenced)
        self.overview = interlocking_pb2.CrossingOverview()
        self._stopped = [True] * len(approaches)
        self._lit = [True] * len(approaches)
        self._warning_since_s: float | None = None

    @property
    def held_signals(self) -> Iterator[str]:
        for approach, stopped, lit in zip(self.approaches, self._stopped, self._lit, strict=True):
            if stopped:
                yield from approach.guarding_signals
            if approach.served and (lit or stopped):
                yield approach.fault_signal

    @property
    def live_inductors(self) -> Iterator[str]:
        for approach, stopped in zip(self.approaches, self._stopped, strict=True):
            if stopped and approach.inductor_m is not None:
                yield approach.fault_signal

    def guarded(self, at_stop: set[str], live_inductors: set[str]) -> bool:
        """Whether the lineside proves every approach stopped."""
        return all(
            at_stop.issuperset(each.guarding_signals)
            and (each.inductor_m is None or each.fault_signal in live_inductors)
            for each in self.approaches
        )

    def silence(self) -> None:
        """BIS."""
        self.silenced |= {(fault.kind, fault.part) for fault in self.overview.faults}

    def judge(self, status: crossing_pb2.CrossingStatus | None, lineside_heard: bool, moment: Moment) -> None:
        if status is None:
            silent = pb.Fault(kind=pb.FAULT_KIND_CONTROLLER_SILENT)
            status = crossing_pb2.CrossingStatus(severity=pb.SEVERITY_MAJOR, faults=[silent])
        faults = list(status.faults)
        known = status.severity in (pb.SEVERITY_NONE, pb.SEVERITY_MINOR)
        severity = max(status.severity if known else pb.SEVERITY_MAJOR, severity_of(faults))
        late = self._late(status, moment)
        if late and severity != pb.SEVERITY_MAJOR:
            faults.append(pb.Fault(kind=pb.FAULT_KIND_NOT_SECURED_IN_TIME))
            severity = pb.SEVERITY_MAJOR

        reports = {(each.track, each.direction): each for each in status.approaches}
        # Only a crossing that is still closing may have a major fault and clear signals (BAT 26 a).
        stop = late or not lineside_heard or (severity == pb.SEVERITY_MAJOR and not status.warning)
        stay = not status.signals_may_clear or severity == pb.SEVERITY_MAJOR
        for index, approach in enumerate(self.approaches):
            report = reports.get((approach.track, TO_WIRE[approach.direction]), crossing_pb2.ApproachStatus())
            self._stopped[index] = stop or not report.guarding_may_proceed or (self._stopped[index] and stay)
            self._lit[index] = not report.fault_signal_may_proceed

        present = {(fault.kind, fault.part) for fault in faults}
        blind = any(kind in _BLINDING for kind, _ in present)  # then a fault that is not listed may still be there
        self.silenced = {fault for fault in self.silenced if fault in present or (blind and fault[0] != _BLINDING[0])}
        self.overview = interlocking_pb2.CrossingOverview(
            id=self.crossing.id,
            secured=status.secured and severity != pb.SEVERITY_MAJOR,
            severity=severity,
            faults=faults,
            desk_bell=bool(present - self.silenced),
            bis=bool(self.silenced),
        )

    def _late(self, status: crossing_pb2.CrossingStatus, moment: Moment) -> bool:
        """BAT 11: the interlocking times taas itself."""
        if not status.warning:
            self._warning_since_s = None
            return False
        if self._warning_since_s is None:
            self._warning_since_s = moment.now_s
        return not status.secured and moment.reached(self._warning_since_s + self.crossing.taas_s - _SIGNAL_S)
