"""Hands findings to the list of alarms. Each waits in its table until the list has it, so none is lost."""

from datetime import datetime, timedelta
from typing import Any, NamedTuple

from sqlalchemy import Connection, Engine, select, update

from pasaj.diagnosis.findings import FAULTS, Finding
from pasaj.supervision.alarms.book import AlarmBook
from pasaj.supervision.alarms.catalogue import BY_KIND
from pasaj.supervision.diagnostics.results import finding_of
from pasaj.supervision.store.alarm_table import OCCURRENCES
from pasaj.supervision.store.chain import appending
from pasaj.supervision.store.database import reading
from pasaj.supervision.store.diagnosis_tables import FINDINGS

_MOST_NEW = 200  # at a time
_SLACK = timedelta(seconds=10)  # between a fault's own time and that of its alarm


class Tidings(NamedTuple):
    new: list[Finding]  # the oldest first
    known: list[Finding]  # as they are now: those on the list, and any others that last
    ids: list[str]  # to be marked once the list has them


def announce(engine: Engine, line: str, book: AlarmBook, now: datetime) -> None:
    """The three steps, for a caller that may block."""
    tidings = read_tidings(engine, line, book.findings())
    book.take(tidings.new, tidings.known, now)
    mark_announced(engine, line, tidings.ids, now)


def read_tidings(engine: Engine, line: str, listed: list[str]) -> Tidings:
    """A fault that the status shows has its alarm from there. Here it is new only if it came and went without one."""
    c = FINDINGS.c
    every = select(FINDINGS).where(c.line == line)
    with reading(engine) as connection:
        ripe = every.where(c.announced.is_(None), c.ended.is_not(None) | c.kind.not_in(FAULTS))
        fresh = connection.execute(ripe.order_by(c.since).limit(_MOST_NEW)).all()
        new = [row for row in fresh if row.kind not in FAULTS or _went_unseen(connection, row)]
        lasting = every.where(c.ended.is_(None), c.announced.is_not(None), c.kind.not_in(FAULTS))
        known = [*connection.execute(lasting), *connection.execute(every.where(c.id.in_(listed)))]
    return Tidings(list(map(finding_of, new)), list(map(finding_of, known)), [row.id for row in fresh])


def mark_announced(engine: Engine, line: str, ids: list[str], now: datetime) -> None:
    if ids:
        with appending(engine) as chain:  # takes turns with the recorder, which writes the same rows
            marked = update(FINDINGS).where(FINDINGS.c.line == line, FINDINGS.c.id.in_(ids)).values(announced=now)
            chain.connection.execute(marked)


def _went_unseen(connection: Connection, row: Any) -> bool:
    c = OCCURRENCES.c
    alarms = select(c.id).where(c.line == row.line, c.subject == row.subject, c.kind.in_(BY_KIND))
    return connection.scalar(alarms.where(c.since.between(row.since - _SLACK, row.ended + _SLACK)).limit(1)) is None
