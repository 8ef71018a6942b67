"""How far each node's notes are stored: what makes a repeat harmless, and shows a gap."""

from datetime import datetime
from typing import NamedTuple

from sqlalchemy import Connection, bindparam, func, select

from pasaj.supervision.recorder.gaps import Gap
from pasaj.supervision.recorder.states import SILENT_AFTER, time_of
from pasaj.supervision.store.database import upsert
from pasaj.supervision.store.tables import CURSORS
from pasaj.v1.record_pb2 import Note

_LARGEST = 2**53
_TOTAL = select(func.sum(CURSORS.c.number)).where(CURSORS.c.line == bindparam("line"))


class _Cursor(NamedTuple):
    start: int
    number: int
    clock_ms: int
    source_time: datetime
    since: datetime
    digest: str


class Cursors:
    def __init__(self, connection: Connection, line: str, digest: bytes) -> None:
        self._line, self._digest = line, digest.hex()
        rows = connection.execute(select(CURSORS).where(CURSORS.c.line == line).order_by(CURSORS.c.start))
        self._all = {(row.node, row.boot): _Cursor(*(getattr(row, name) for name in _Cursor._fields)) for row in rows}
        self._latest = {node: cursor for (node, _), cursor in self._all.items()}
        self._moved: set[tuple[str, str]] = set()

    def current(self, connection: Connection) -> bool:
        """False once another process has recorded for this line."""
        total = connection.scalar(_TOTAL, {"line": self._line})
        return (total or 0) == sum(cursor.number for cursor in self._all.values())

    def has(self, node: str, note: Note) -> bool:
        cursor = self._all.get((node, f"{note.boot_id:016x}"))
        return not 0 < note.number < _LARGEST or (cursor is not None and note.number <= cursor.number)

    def advance(self, node: str, note: Note) -> Gap | None:
        """The gap before this note, if there is one."""
        key, time, clock_ms = (node, f"{note.boot_id:016x}"), time_of(note.unix_ms), note.clock_ms % _LARGEST
        same, latest = self._all.get(key), self._latest.get(node)
        start = same.start if same else latest.start + 1 if latest else 1
        begun = (same.since, same.digest) if same else (time, self._digest)
        self._all[key] = self._latest[node] = _Cursor(start, note.number, clock_ms, time, *begun)
        self._moved.add(key)
        before = same or latest
        since = before.source_time if before else time
        if lost := note.number - 1 - (same.number if same else 0):
            return Gap(node, "notes_lost", since, time, lost)
        if same is None:
            return Gap(node, "restart" if note.continues else "spool_lost", since, time) if latest else None
        stalled = (clock_ms - same.clock_ms) / 1000 > SILENT_AFTER.total_seconds()
        return Gap(node, "stalled", since, time) if stalled else None

    def store(self, connection: Connection) -> None:
        keys = ({"line": self._line, "node": node, "boot": boot} for node, boot in self._moved)
        if rows := [key | self._all[key["node"], key["boot"]]._asdict() for key in keys]:
            upsert(connection, CURSORS, rows)
        self._moved.clear()
