"""Reads events."""

import heapq
from collections.abc import Sequence
from typing import Any

from sqlalchemy import Engine, Row, or_, select

from pasaj.supervision.store.database import reading
from pasaj.supervision.store.tables import EVENTS
from pasaj.supervision.view.events import Event, Kind

_FIELDS = tuple(Event.model_fields)
SHOWN = tuple(EVENTS.c[name] for name in _FIELDS)


def event_of(row: Row[Any]) -> Event:
    """Of a row that begins with the columns SHOWN."""
    fields = dict(zip(_FIELDS, row, strict=False))
    fields["text_ro"] = fields["text_ro"] or fields["text"]
    return Event.model_validate(fields)


def read_events(
    engine: Engine, kinds: Sequence[Kind], subject: str | None, before: int | None, limit: int, line: str | None = None
) -> list[Event]:
    """The last stored first. Events about the record itself belong to every line."""
    query = select(*SHOWN).order_by(EVENTS.c.id.desc()).limit(limit)
    if subject is not None:
        query = query.where(EVENTS.c.subject == subject.replace("\0", "\ufffd"))
    if line is not None:
        query = query.where(or_(EVENTS.c.line == line, EVENTS.c.line == ""))
    if before is not None:
        query = query.where(EVENTS.c.id < before)
    # Asked for several kinds at once, SQLite sorts all their rows.
    queries = [query.where(EVENTS.c.kind == kind) for kind in set(kinds)] or [query]
    with reading(engine) as connection:
        rows = [row for each in queries for row in connection.execute(each)]
    return list(map(event_of, heapq.nlargest(limit, rows, key=lambda row: row.id)))
