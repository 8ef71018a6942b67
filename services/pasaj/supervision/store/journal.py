"""The event store: a bounded queue, a thread that writes it, and the query."""

import logging
import threading
from collections import deque
from collections.abc import Sequence
from datetime import UTC, datetime

from sqlalchemy import Engine, insert
from sqlalchemy.exc import SQLAlchemyError
from sqlmodel import Session, col, select

from pasaj.supervision.store.tables import EventRow
from pasaj.supervision.view.events import Event, Happening, Kind

log = logging.getLogger(__name__)

_MOST_QUEUED = 20_000
_BATCH = 500
_GATHER_S = 0.05
_RETRY_S = 0.5


class Journal:
    """`record` never blocks. While the database fails, events wait; once the queue is full, new ones are dropped."""

    def __init__(self, engine: Engine, most_queued: int = _MOST_QUEUED) -> None:
        self.dropped = 0
        self.written = 0
        self.failing = False
        self._engine = engine
        self._most_queued = most_queued
        self._queue: deque[dict[str, object]] = deque()
        self._waiting = threading.Event()
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._run, name="journal", daemon=True)
        self._thread.start()

    def record(self, happening: Happening, source_time: datetime | None = None) -> None:
        if len(self._queue) >= self._most_queued:
            self.dropped += 1
            return
        self._queue.append({**happening.model_dump(), "time": datetime.now(UTC), "source_time": source_time})
        self._waiting.set()

    def close(self, timeout_s: float) -> None:
        """Write what is queued, if that can be done in time."""
        self._closing.set()
        self._waiting.set()
        self._thread.join(timeout_s)
        if self._queue:
            log.warning("%d events could not be stored", len(self._queue))

    def read(self, kinds: Sequence[Kind], subject: str | None, before: int | None, limit: int) -> list[Event]:
        """The newest first."""
        query = select(EventRow).order_by(col(EventRow.id).desc()).limit(limit)
        if kinds:
            query = query.where(col(EventRow.kind).in_(kinds))
        if subject is not None:
            query = query.where(EventRow.subject == subject)
        if before is not None:
            query = query.where(col(EventRow.id) < before)
        with Session(self._engine) as session:
            return [Event(**row.model_dump() | {"text_ro": row.text_ro or row.text}) for row in session.exec(query)]

    def _run(self) -> None:
        closing = False
        while not closing:
            if not (self._queue or self._closing.is_set()):
                self._waiting.wait()
            closing = self._closing.wait(_RETRY_S if self.failing else _GATHER_S)
            self._waiting.clear()
            while self._queue and self._write_batch():
                pass

    def _write_batch(self) -> bool:
        batch = [self._queue[index] for index in range(min(len(self._queue), _BATCH))]
        try:
            with self._engine.begin() as connection:
                connection.execute(insert(EventRow), batch)
        except SQLAlchemyError as error:
            if not self.failing:
                log.error("events cannot be stored: %s", getattr(error, "orig", error))
            self.failing = True
            return False
        for _ in batch:
            self._queue.popleft()
        self.written += len(batch)
        self.failing = False
        return True
