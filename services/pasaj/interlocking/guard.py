"""The interlocking's own judgement of one crossing (BAT 11, 20; rulings C2, C3, C7, C8)."""

import math

from pasaj.design.approach import Approach
from pasaj.line import cfr
from pasaj.line.model import Crossing
from pasaj.v1 import crossing_pb2, interlocking_pb2
from pasaj.v1 import fault_pb2 as pb
from pasaj.wire.directions import TO_WIRE
from pasaj.wire.faults import severity_of
from pasaj.wire.logic import Moment, News
from pasaj.wire.topics import ORDERS, STATUS

_ROUND_TRIP_S = ORDERS.stale_s + STATUS.stale_s  # after this, a fresh status answers an order
_BLINDING = (pb.FAULT_KIND_CONTROLLER_SILENT, pb.FAULT_KIND_EQUIPMENT_SILENT)  # the first hides the second too
_SILENT = crossing_pb2.CrossingStatus(
    severity=pb.SEVERITY_MAJOR, faults=[pb.Fault(kind=pb.FAULT_KIND_CONTROLLER_SILENT)]
)
_UNREPORTED = crossing_pb2.ApproachStatus()


class Guard:
    def __init__(self, crossing: Crossing, approaches: list[Approach], silenced: list[tuple[int, str]]) -> None:
        self.crossing = crossing
        self.approaches = approaches
        self.silenced = set(silenced)
        self.secured = False
        self.severity: pb.Severity = pb.SEVERITY_UNSPECIFIED
        self.faults: list[pb.Fault] = []
        self._overview: interlocking_pb2.CrossingOverview | None = None
        self.stopped = set(approaches)  # those whose guarding signals must be at stop
        self.lit = set(approaches)  # and those whose fault signal must be
        self.status, self.heard = _SILENT, False
        self._activated_s = math.inf
        self._asked_since_s = math.inf
        self._warning_since_s: float | None = None

    @property
    def overview(self) -> interlocking_pb2.CrossingOverview:
        """The same one until it is judged again."""
        if self._overview is None:
            self._overview = interlocking_pb2.CrossingOverview(
                id=self.crossing.id,
                secured=self.secured,
                severity=self.severity,
                faults=self.faults,
                desk_bell=any((fault.kind, fault.part) not in self.silenced for fault in self.faults),
                bis=bool(self.silenced),
            )
        return self._overview

    @property
    def major(self) -> bool:
        return self.severity == pb.SEVERITY_MAJOR

    @property
    def activated(self) -> bool:
        """By this interlocking."""
        return self._activated_s < math.inf

    @property
    def warning(self) -> bool:
        return self.status.warning

    @property
    def closed_by_hand(self) -> bool:
        return self.status.bib or (self.status.panel.key_turned and self.status.panel.close)

    @property
    def bearing(self) -> object:
        """All of it that routes and signals rest on."""
        since_ms = None if self._warning_since_s is None else self.status.warning_since_ms
        judged = self.stopped, self.lit, self.major, self.secured, self._activated_s
        return *judged, self.warning, self.closed_by_hand, since_ms

    def ready(self, run_s: float, moment: Moment) -> bool:
        """Ruling W6: it is secured, and a train that needs `run_s` to reach it will have had its 50 s."""
        since_s = self._warning_since_s
        return self.secured and since_s is not None and moment.reached(since_s + cfr.LEAST_WARNING_S - run_s)

    def kept_closed(self, run_s: float, moment: Moment) -> bool:
        """It is `ready`, and not merely by a warning that ended while the order to keep it was on its way."""
        return moment.reached(self._activated_s + _ROUND_TRIP_S) and self.ready(run_s, moment)

    def activate(self, activated: bool, now_s: float) -> None:
        self._activated_s = min(self._activated_s, now_s) if activated else math.inf

    def hear(self, status: crossing_pb2.CrossingStatus | None, news: News | None) -> None:
        self.status, self.heard = (_SILENT, False) if status is None else (status, True)
        self._warning_since_s = None
        if news and self.status.HasField("warning_since_ms"):  # the 50 s err late, and taas early (BAT 26 a)
            self._warning_since_s = news.latest_s(self.status.warning_since_ms)
            self._asked_since_s = min(self._asked_since_s, news.earliest_s(self.status.warning_since_ms))

    def silence(self) -> None:
        """BIS."""
        self.silenced |= {(fault.kind, fault.part) for fault in self.faults}

    def judge(self, lineside_heard: bool, moment: Moment) -> None:
        status = self.status
        faults = list(status.faults)
        known = status.severity in (pb.SEVERITY_NONE, pb.SEVERITY_MINOR)
        severity = max(status.severity if known else pb.SEVERITY_MAJOR, severity_of(faults))
        late = self._late(moment)
        if late and severity != pb.SEVERITY_MAJOR:
            faults.append(pb.Fault(kind=pb.FAULT_KIND_NOT_SECURED_IN_TIME))
            severity = pb.SEVERITY_MAJOR

        reports = {(each.track, each.direction): each for each in status.approaches}
        # Only a crossing that is still closing may have a major fault and clear signals (BAT 26 a).
        stop = late or not lineside_heard or (severity == pb.SEVERITY_MAJOR and not status.warning)
        stay = not status.signals_may_clear or severity == pb.SEVERITY_MAJOR
        told = {each: reports.get((each.track, TO_WIRE[each.direction]), _UNREPORTED) for each in self.approaches}
        self.stopped = {a for a in told if stop or not told[a].guarding_may_proceed or (stay and a in self.stopped)}
        self.lit = {approach for approach in told if not told[approach].fault_signal_may_proceed}

        present = {(fault.kind, fault.part) for fault in faults}
        blind = any(kind in _BLINDING for kind, _ in present)  # then a fault that is not listed may still be there
        self.silenced = {fault for fault in self.silenced if fault in present or (blind and fault[0] != _BLINDING[0])}
        self.secured = status.secured and severity != pb.SEVERITY_MAJOR
        self.severity, self.faults, self._overview = severity, faults, None

    def _late(self, moment: Moment) -> bool:
        """BAT 11: the interlocking times taas itself, from its own command if the warning does not follow it."""
        status = self.status
        if not status.warning and (not self.activated or status.opening == crossing_pb2.OPENING_GRANTED):
            self._asked_since_s = math.inf
            return False
        if self.secured and not status.warning and moment.now_s < self._activated_s + _ROUND_TRIP_S:
            self._asked_since_s = self._activated_s  # a sound warning ended while the order was on its way
        self._asked_since_s = min(self._asked_since_s, moment.now_s)
        return not status.secured and moment.reached(self._asked_since_s + self.crossing.stop_after_s)
