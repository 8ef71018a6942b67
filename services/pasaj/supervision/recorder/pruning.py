"""Removes the oldest part of the record, so that what is left still verifies and still gives every state."""

import heapq
import itertools
from datetime import datetime

from sqlalchemy import Connection, Engine, delete, func, select

from pasaj.supervision.recorder.states import read_state, store_note
from pasaj.supervision.store.alarm_table import OCCURRENCES
from pasaj.supervision.store.chain import Chain, Link, appending, upkeep
from pasaj.supervision.store.diagnosis_tables import CONDITIONS, DAYS, FINDINGS, HOURS, PASSAGES, PROGRESS
from pasaj.supervision.store.tables import EVENTS, NOTES

REST_S = 0.15  # between two calls, or SQLite never gives the recorder its turn
_MOST_ROWS = 10_000  # in one transaction, which the recorder waits for


def prune_some(engine: Engine, before: datetime, now: datetime) -> int:
    """Rows that were stored before that time, from the chain's start. Returns how many: repeat it until that is 0."""
    with appending(engine, frees_room=True) as chain:
        oldest = (
            select(each.c.id, each.c.time, each.c.hash).order_by(each.c.id).limit(_MOST_ROWS)
            for each in (EVENTS, NOTES)
        )
        merged = heapq.merge(*(chain.connection.execute(query).all() for query in oldest))
        rows = list(itertools.islice(itertools.takewhile(lambda row: row.time < before, merged), _MOST_ROWS))
        if not rows:
            return 0
        last = Link(rows[-1].id, rows[-1].hash)
        _keep_states(chain, last.id, now)
        for table in (EVENTS, NOTES):
            chain.connection.execute(delete(table).where(table.c.id <= last.id))
        _prune_results(chain.connection, rows[-1].time)
        texts = f"Pruned up to row {last.id}", f"Înregistrări șterse până la rândul {last.id}"
        chain.add_event("", upkeep("pruned", str(last), *texts), now)
    return len(rows)


def _prune_results(connection: Connection, before: datetime) -> None:
    """What was worked out from the record goes with it, unless it still holds."""
    c, later = CONDITIONS.c, CONDITIONS.alias().c
    own = (later.line == c.line, later.about == c.about, later.subject == c.subject)
    last_sound = select(func.max(later.since)).where(*own, later.since <= before, later.state == "sound")
    connection.execute(delete(CONDITIONS).where(c.since < before, c.since < last_sound.scalar_subquery()))
    for line in connection.scalars(select(PROGRESS.c.line)).all():
        for column in (PASSAGES.c.at, FINDINGS.c.ended, HOURS.c.at, DAYS.c.at):
            connection.execute(delete(column.table).filter_by(line=line).where(column < before))
        over = (OCCURRENCES.c.since < before, OCCURRENCES.c.cleared < before)
        connection.execute(delete(OCCURRENCES).filter_by(line=line).where(*over))


def _keep_states(chain: Chain, last_id: int, now: datetime) -> None:
    touched = select(NOTES.c.line, NOTES.c.topic).where(NOTES.c.id <= last_id).distinct()
    for line, topic in sorted(chain.connection.execute(touched)):
        state = read_state(chain.connection, line, topic, last_id=last_id)
        store_note(chain, line, state.snapshot(topic), now, follows=last_id)
