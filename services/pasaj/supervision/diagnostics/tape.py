"""One channel of the record, read forwards as changes of its entries. Times are Unix milliseconds."""

import math
from collections import deque
from collections.abc import Iterable
from typing import Any

from sqlalchemy import Connection, select

from pasaj.supervision.recorder.states import SILENT_AFTER, State, read_state, time_of
from pasaj.supervision.store.tables import NOTES
from pasaj.v1.record_pb2 import Note
from pasaj.wire.entries import Place, shape_of
from pasaj.wire.topics import Channel

SILENT_MS = round(SILENT_AFTER.total_seconds() * 1000)
_PAGE = 200
_AT_ONCE = -1  # the time of a note that is dated later than it was stored, so that it holds up no other


class Tape:
    """It shows the entries of one field from `open_ms` to `close_ms`, and outside that only keeps up."""

    def __init__(self, connection: Connection, line: str, channel: Channel, field: str, open_ms: int) -> None:
        self._close_ms = math.inf
        self._open_ms, self._at_ms = open_ms, _AT_ONCE
        self._shape, self._field = (
            shape_of(channel.topic),
            channel.topic.message.DESCRIPTOR.fields_by_name[field].number,
        )
        self._state, self._visible = State(), False
        self._shown: dict[Place, bytes] = {}
        self._notes: deque[tuple[int, Note]] = deque()
        self._rows = select(NOTES.c.id, NOTES.c.follows, NOTES.c.time, NOTES.c.content)
        self._rows = self._rows.where(NOTES.c.line == line, NOTES.c.topic == channel.short_name)
        wholes = self._rows.where(NOTES.c.follows.is_not(None)).limit(1)
        before = wholes.where(NOTES.c.source_time <= time_of(open_ms)).order_by(NOTES.c.follows.desc())
        base = connection.execute(before).first() or connection.execute(wholes.order_by(NOTES.c.follows)).first()
        self._after, self._base, self._drained = base.follows if base else 0, [base] if base else [], False
        self._misdated = False

    def renew(self, at_ms: int, close_ms: float) -> None:
        """There may be new notes. One that was closed opens again at `at_ms`."""
        if self._close_ms <= self._at_ms and close_ms != self._close_ms:
            self._open_ms = at_ms
        self._close_ms, self._drained = close_ms, False

    def next_ms(self, connection: Connection, now_ms: int) -> float:
        """When the next `step` is."""
        while not self._notes and not self._drained:
            rows = connection.execute(
                self._rows.where(NOTES.c.id > self._after).order_by(NOTES.c.id).limit(_PAGE)
            ).all()
            for row in (*self._base, *(row for row in rows if row.follows in (None, row.id))):  # not pruning's
                note = Note.FromString(row.content)
                timely = note.unix_ms <= min(now_ms, row.time.timestamp() * 1000) + SILENT_MS
                self._notes.append((note.unix_ms if timely else _AT_ONCE, note))
            self._after, self._base, self._drained = rows[-1].id if rows else self._after, [], len(rows) < _PAGE
        return min(self._notes[0][0] if self._notes else math.inf, self._edge_ms())

    def step(self) -> list[tuple[str, Any]]:
        """Each entry that changes: its id, and its message or None."""
        places: Iterable[Place] | None = None
        if self._notes and self._notes[0][0] <= self._edge_ms():
            at_ms, note = self._notes.popleft()
            self._state.apply(note)
            self._misdated = at_ms == _AT_ONCE
            places = None if note.whole else [(each.field, each.key) for each in note.entries]
        else:
            self._at_ms = int(self._edge_ms())
        was, self._visible = self._visible, self._open_ms <= self._at_ms < self._close_ms and not self._misdated
        entries = (self._visible and self._state.entries) or {}
        changes = []
        for place in [*{**self._shown, **entries}] if places is None or was != self._visible else places:
            if place[0] == self._field and (value := entries.get(place)) != self._shown.get(place):
                if value is None:
                    del self._shown[place]
                else:
                    self._shown[place] = value
                changes.append((place[1], None if value is None else self._shape.parse(self._field, value)))
        return changes

    def _edge_ms(self) -> float:
        return min((each for each in (self._open_ms, self._close_ms) if each > self._at_ms), default=math.inf)


def known_from(connection: Connection, line: str, channel: Channel, since_ms: int) -> float:
    """The first time from then on at which the record knows the channel's state, but for a node's last seconds."""
    later = time_of(since_ms + SILENT_MS)
    if read_state(connection, line, channel.short_name, moment=later).entries is not None:
        return since_ms
    wholes = select(NOTES.c.source_time).filter_by(line=line, topic=channel.short_name)
    wholes = wholes.where(NOTES.c.follows.is_not(None), NOTES.c.source_time > later)
    first = connection.scalar(wholes.order_by(NOTES.c.follows).limit(1))
    return round(first.timestamp() * 1000) if first else math.inf
