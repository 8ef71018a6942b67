"""Reads events."""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import Engine, Select, select

from pasaj.supervision.store.tables import EVENTS
from pasaj.supervision.view.events import Event, Kind


def read_events(
    engine: Engine, kinds: Sequence[Kind], subject: str | None, before: int | None, limit: int
) -> list[Event]:
    """The last stored first."""
    query = _matching(kinds, subject).order_by(EVENTS.c.id.desc()).limit(limit)
    return _read(engine, query if before is None else query.where(EVENTS.c.id < before))


def events_between(
    engine: Engine, kinds: Sequence[Kind], subject: str | None, since: datetime, until: datetime, limit: int
) -> list[Event]:
    """In the order in which they happened, which after an outage is not that of their ids."""
    query = _matching(kinds, subject).where(EVENTS.c.at >= since, EVENTS.c.at < until)
    return _read(engine, query.order_by(EVENTS.c.at, EVENTS.c.id).limit(limit))


def _matching(kinds: Sequence[Kind], subject: str | None) -> Select[tuple[object, ...]]:
    query = select(EVENTS)
    if kinds:
        query = query.where(EVENTS.c.kind.in_(kinds))
    return query if subject is None else query.where(EVENTS.c.subject == subject.replace("\0", "\ufffd"))


def _read(engine: Engine, query: Select[tuple[object, ...]]) -> list[Event]:
    with engine.connect() as connection:
        rows = connection.execute(query).mappings()
        return [Event.model_validate({**row, "text_ro": row["text_ro"] or row["text"]}) for row in rows]
