"""Records a run in virtual time."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import Protocol

from sqlalchemy import Engine

from pasaj.files.errors import UserError
from pasaj.supervision.recorder.consumers import Consumer
from pasaj.supervision.recorder.recorder import Recorder
from pasaj.supervision.recorder.states import time_of
from pasaj.supervision.store.chain import appending, latest_upkeep, upkeep
from pasaj.supervision.store.database import shown
from pasaj.v1.record_pb2 import Note
from pasaj.wire.topics import Network

_BATCH_MS = 1_000  # so that an event's own time and the record's are about as close as in a live run
_IDLE_BATCH_MS = 10_000  # of nothing but signs of life


class _Host(Protocol):
    now_s: float

    def record(self, keep: Callable[[str, Note], None], epoch_s: float) -> None: ...

    def flush(self) -> None: ...


class Batches:
    """Gathers notes, and commits each batch at the time of its latest."""

    def __init__(self, recorder: Recorder) -> None:
        self.recorder = recorder
        self.commits = 0
        self._notes: list[tuple[str, Note]] = []
        self._due_ms = math.inf

    def keep(self, node: str, note: Note) -> None:
        if note.unix_ms > self._due_ms:
            self.commit()
        self._due_ms = min(self._due_ms, note.unix_ms + (_BATCH_MS if note.topic or note.own else _IDLE_BATCH_MS))
        self._notes.append((node, note))

    def commit(self) -> None:
        notes, self._notes, self._due_ms = self._notes, [], math.inf
        if notes:
            self.recorder.commit(notes, time_of(max(note.unix_ms for _, note in notes)))
            self.commits += 1


@contextmanager
def recording(
    engine: Engine, network: Network, host: _Host, start: datetime, consumers: Sequence[Consumer] = ()
) -> Iterator[Batches]:
    """Run a `VirtualHost` within this. Its present moment becomes `start`. The database must hold no record yet, and
    is marked as simulated. Commands and alarms are supervision's own events, which a `VirtualWatch` adds."""
    with appending(engine) as chain:
        if chain.head.id:
            raise UserError(f"{shown(engine.url)}: it holds a record already; a simulation needs a database of its own")
        mark = upkeep("simulated", "yes", "This record is simulated", "Această înregistrare este simulată")
        chain.add_event(network.plan.line.id, mark, start)
    batches = Batches(Recorder(engine, network, consumers))
    host.record(batches.keep, start.timestamp() - host.now_s)
    yield batches
    host.flush()
    batches.commit()


def is_simulated(engine: Engine) -> bool:
    with engine.connect() as connection:
        return latest_upkeep(connection, "simulated") is not None
