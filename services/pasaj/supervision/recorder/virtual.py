"""Records a run in virtual time."""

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

_BATCH = 2_000


class _Host(Protocol):
    now_s: float

    def record(self, keep: Callable[[str, Note], None], epoch_s: float) -> None: ...


@contextmanager
def recording(
    engine: Engine, network: Network, host: _Host, start: datetime, consumers: Sequence[Consumer] = ()
) -> Iterator[None]:
    """Run a `VirtualHost` within this. Its present moment becomes `start`. The database must hold no record yet, and
    is marked as simulated. Commands and alarms are supervision's own events, which such a run does not make."""
    with appending(engine) as chain:
        if chain.head.id:
            raise UserError(f"{shown(engine.url)}: it holds a record already; a simulation needs a database of its own")
        mark = upkeep("simulated", "yes", "This record is simulated", "Această înregistrare este simulată")
        chain.add_event(network.plan.line.id, mark, start)
    recorder = Recorder(engine, network, consumers)
    batch: list[tuple[str, Note]] = []

    def commit() -> None:
        if batch:
            recorder.commit(batch, time_of(batch[-1][1].unix_ms))
            batch.clear()

    def keep(node: str, note: Note) -> None:
        batch.append((node, note))
        if len(batch) >= _BATCH or note.unix_ms > batch[0][1].unix_ms + 60_000:
            commit()

    host.record(keep, start.timestamp() - host.now_s)
    yield
    commit()


def is_simulated(engine: Engine) -> bool:
    with engine.connect() as connection:
        return latest_upkeep(connection, "simulated") is not None
