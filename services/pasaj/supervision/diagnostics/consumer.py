"""Runs diagnosis on the record as it grows, in the order in which things happened."""

import math
from datetime import datetime

from sqlalchemy import Connection, select

from pasaj.supervision.diagnostics.pace import Pace
from pasaj.supervision.diagnostics.reading import Reading, sources
from pasaj.supervision.diagnostics.results import save
from pasaj.supervision.diagnostics.tape import SILENT_MS, known_from
from pasaj.supervision.recorder.states import time_of
from pasaj.supervision.store.database import upsert
from pasaj.supervision.store.diagnosis_tables import PROGRESS
from pasaj.supervision.store.tables import CURSORS, NOTES
from pasaj.wire.topics import Network

_LEAST_STEP_MS = 500


class Diagnostics:
    """A consumer of the recorder. When a node that it went on without comes back with its notes, it goes back."""

    def __init__(self, network: Network, rest_s: float = 0.0) -> None:
        """It looks at the record no more often than `rest_s`, unless it is behind."""
        self._rest_ms, self._looked_ms = rest_s * 1000, -math.inf
        self._network, self._line = network, network.plan.line.id
        self._sources = sources(network)
        self._nodes = set(self._sources.values())
        self._pace = Pace(self._nodes, {})
        self._until_ms = 0
        self._reading: Reading | None = None

    def resume(self, connection: Connection) -> None:
        row = connection.execute(select(PROGRESS).filter_by(line=self._line)).first()
        self._pace = Pace(self._nodes, row.silent if row else {})
        self._until_ms, self._reading = _ms(row.until) if row else 0, None

    def follow(self, connection: Connection, now: datetime) -> bool:
        now_ms, pace = _ms(now), self._pace
        if 0 <= now_ms - self._looked_ms < self._rest_ms and not self._behind:
            return False
        self._looked_ms = now_ms
        if not (until_ms := self._until_ms or self._first_ms(connection)):
            return False
        cursors = select(CURSORS.c.node, CURSORS.c.source_time).filter_by(line=self._line).order_by(CURSORS.c.start)
        last_ms = {node: _ms(time) for node, time in connection.execute(cursors)}
        silent = dict(pace.silent)
        back = pace.hear(last_ms, until_ms, now_ms)
        from_ms = min(until_ms, self._missed_from(connection, back))
        if until_ms > now_ms + SILENT_MS:  # the clocks were set back
            from_ms = now_ms
            pace.silent = {node: min(since_ms, now_ms) for node, since_ms in pace.silent.items()}
        if from_ms < until_ms:
            self._reading = None
        elif pace.complete_ms < until_ms + _LEAST_STEP_MS and silent == pace.silent and not self._behind:
            return False
        self._reading = reading = self._reading or Reading(connection, self._network, int(from_ms))
        save(connection, self._line, reading.advance(connection, pace.complete_ms, pace.silent, now_ms))
        self._until_ms = reading.until_ms
        upsert(connection, PROGRESS, [{"line": self._line, "until": time_of(reading.until_ms), "silent": pace.silent}])
        return reading.behind

    @property
    def _behind(self) -> bool:
        return self._reading is not None and self._reading.behind

    def _missed_from(self, connection: Connection, back: dict[str, int]) -> float:
        channels = [(channel, back[node]) for channel, node in self._sources.items() if node in back]
        return min((known_from(connection, self._line, *each) for each in channels), default=math.inf)

    def _first_ms(self, connection: Connection) -> int:
        """Where the record begins, or 0."""
        first = select(NOTES.c.source_time).filter_by(line=self._line).order_by(NOTES.c.id).limit(1)
        times = (connection.scalar(first.filter_by(topic=channel.short_name)) for channel in self._sources)
        return min((_ms(each) for each in times if each and _ms(each)), default=0)


def _ms(time: datetime) -> int:
    return round(time.timestamp() * 1000)
