"""The stretch of time that the record covers."""

from datetime import datetime
from typing import NamedTuple

from sqlalchemy import Connection, or_, select

from pasaj.supervision.recorder.states import SILENT_AFTER, last_signs
from pasaj.supervision.store.tables import EVENTS, NOTES


class Span(NamedTuple):
    first: datetime
    last: datetime  # every node that was then still running has reported up to here


def span_of(connection: Connection, line: str) -> Span | None:
    """None while it holds no state of this line."""
    signs = [time for node, time in last_signs(connection, line).items() if node != "supervision"]
    unpruned = or_(NOTES.c.follows.is_(None), NOTES.c.follows >= NOTES.c.id)  # pruning's snapshots have older times
    oldest = (
        select(NOTES.c.source_time).where(NOTES.c.line.concat("") == line, unpruned).order_by(NOTES.c.id),  # by id
        select(EVENTS.c.time).where(EVENTS.c.line.concat("") == line).order_by(EVENTS.c.id),
    )
    firsts = [time for query in oldest for time in connection.scalars(query.limit(1))]
    if not (signs and firsts):
        return None
    last = min(time for time in signs if max(signs) - time <= SILENT_AFTER)
    return Span(min(firsts), max(last, min(firsts)))
