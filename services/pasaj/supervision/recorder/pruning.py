"""Removes the oldest part of the record, so that what is left still verifies and still gives every state."""

import heapq
import itertools
from datetime import datetime

from sqlalchemy import Engine, delete, select

from pasaj.supervision.recorder.states import read_state, store_note
from pasaj.supervision.store.chain import Chain, Link, appending, upkeep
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
        texts = f"Pruned up to row {last.id}", f"Înregistrări șterse până la rândul {last.id}"
        chain.add_event("", upkeep("pruned", str(last), *texts), now)
    return len(rows)


def _keep_states(chain: Chain, last_id: int, now: datetime) -> None:
    touched = select(NOTES.c.line, NOTES.c.topic).where(NOTES.c.id <= last_id).distinct()
    for line, topic in sorted(chain.connection.execute(touched)):
        state = read_state(chain.connection, line, topic, last_id=last_id)
        store_note(chain, line, state.snapshot(topic), now, follows=last_id)
