"""A crossing's running timers."""

from datetime import datetime, timedelta
from typing import Literal

from pasaj.line import model
from pasaj.supervision.view import texts, words
from pasaj.supervision.view.status import Timer
from pasaj.v1 import crossing_pb2 as pb
from pasaj.v1 import fault_pb2
from pasaj.wire.logic import News


class Timing:
    """The times in a crossing's report on our clock. Each is converted once, so that it does not jitter."""

    def __init__(self, crossing: model.Crossing) -> None:
        self.opens_at: datetime | None = None
        self._warning_since: datetime | None = None
        self._crossing = crossing
        self._report = pb.CrossingStatus()

    def hear(self, report: pb.CrossingStatus | None, news: News | None, now: datetime) -> None:
        before, report = self._report, report or pb.CrossingStatus()
        self._report = report
        if not (news and report.HasField("opens_ms")):
            self.opens_at = None
        elif self.opens_at is None or report.opens_ms != before.opens_ms:
            self.opens_at = words.time_of(report.opens_ms, news, now)
        if not (news and report.warning and report.HasField("warning_since_ms")):
            self._warning_since = None
        elif self._warning_since is None or report.warning_since_ms != before.warning_since_ms:
            self._warning_since = words.past_time_of(report.warning_since_ms, news, now)

    def timers(self) -> list[Timer]:
        """taas is shown while the crossing can still meet it, which a major fault rules out."""
        found = []
        if began := self._warning_since:
            found.append(_timer("warning", began, None))
            if not self._report.secured and self._report.severity != fault_pb2.SEVERITY_MAJOR:
                found.append(_timer("taas", began, began + timedelta(seconds=self._crossing.taas_s)))
        if ends := self.opens_at:
            found.append(_timer("opening", ends - timedelta(seconds=self._crossing.opening_wait_s), ends))
        return found


def _timer(kind: Literal["warning", "taas", "opening"], started_at: datetime, ends_at: datetime | None) -> Timer:
    en, ro = texts.TIMERS[kind]
    return Timer(kind=kind, text=en, text_ro=ro, started_at=started_at, ends_at=ends_at)
