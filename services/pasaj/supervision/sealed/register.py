"""Counts each use of a sealed command, as a broken seal was counted. A slow database delays no command."""

import asyncio
import contextlib
import logging
import threading
from collections import defaultdict, deque
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta

from pydantic import BaseModel, Field
from sqlalchemy import Engine
from sqlalchemy.exc import SQLAlchemyError

from pasaj.supervision.store.seals import Use, count_uses, read_uses, uses_since, write_uses

log = logging.getLogger(__name__)

ROUTINE_USES = 5
ROUTINE_PERIOD = timedelta(days=7)
_MOST_UNWRITTEN = 10_000
_RETRY_S = 0.5


class Seals(BaseModel, frozen=True):
    id: str = Field(description="A crossing, or a route whose release has been forced.")
    uses: dict[str, int] = Field(description="By command, ever. Refused ones count, and releases do not.")
    routine: bool = Field(description=f"{ROUTINE_USES} uses, other than of BIS, within {ROUTINE_PERIOD.days} days.")


class Register:
    """Reads the database when it is made."""

    def __init__(self, engine: Engine, crossings: Iterable[str]) -> None:
        self._engine = engine
        self._unwritten: dict[str, Use] = {}
        self._waiting = asyncio.Event()
        self._writing = threading.Lock()  # a write goes on in its thread when its task is cancelled
        self._latest: dict[str, deque[datetime]] = defaultdict(lambda: deque(maxlen=ROUTINE_USES))
        unused = dict.fromkeys(("BIB", "BDB", "BAF", "BIS"), 0)
        self.seals = {name: Seals(id=name, uses=unused, routine=False) for name in crossings}
        for subject, name, count in count_uses(engine):
            self._count(subject, name, count)
        for use in uses_since(engine, datetime.now(UTC) - ROUTINE_PERIOD):
            self._date(use)
        self.review(datetime.now(UTC))

    def uses(self, subject: str, name: str) -> int:
        return self.seals[subject].uses.get(name, 0) if subject in self.seals else 0

    def add(self, use: Use) -> None:
        if not use.release:
            self._count(use.subject, use.name, 1)
        self._date(use)
        self.review(use.time)
        self.amend(use)

    def amend(self, use: Use) -> None:
        if use.id not in self._unwritten and len(self._unwritten) >= _MOST_UNWRITTEN:
            log.error("a use of a sealed command cannot be stored: %r", use)
            return
        self._unwritten[use.id] = use
        self._waiting.set()

    def review(self, now: datetime) -> None:
        """Flags come with use, and go with time."""
        for subject, times in self._latest.items():
            routine = len(times) == ROUTINE_USES and now - times[0] < ROUTINE_PERIOD
            if routine != self.seals[subject].routine:
                self.seals[subject] = self.seals[subject].model_copy(update={"routine": routine})

    async def read(self, subject: str | None, before: datetime | None, limit: int) -> list[Use]:
        """The newest first, stored yet or not."""
        unwritten = [
            use
            for use in self._unwritten.values()
            if subject in (None, use.subject) and (before is None or use.time < before)
        ]
        stored = await asyncio.to_thread(read_uses, self._engine, subject, before, limit)
        uses = {use.id: use for use in (*stored, *unwritten)}
        return sorted(uses.values(), key=lambda use: use.time, reverse=True)[:limit]

    async def keep_stored(self) -> None:
        while True:
            await self._waiting.wait()
            if not await self._write():
                await asyncio.sleep(_RETRY_S)

    async def close(self, timeout_s: float) -> None:
        if self._unwritten:
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(self._write(), timeout_s)
        if self._unwritten:
            log.error("uses of sealed commands could not be stored: %r", list(self._unwritten.values()))

    async def _write(self) -> bool:
        batch = list(self._unwritten.values())
        try:
            await asyncio.to_thread(self._store, batch)
        except SQLAlchemyError:
            return False
        for use in batch:
            if self._unwritten[use.id] is use:  # else it was amended meanwhile
                del self._unwritten[use.id]
        if not self._unwritten:
            self._waiting.clear()
        return True

    def _store(self, batch: list[Use]) -> None:
        with self._writing:
            write_uses(self._engine, batch)

    def _count(self, subject: str, name: str, more: int) -> None:
        seals = self.seals.get(subject) or Seals(id=subject, uses={}, routine=False)
        self.seals[subject] = seals.model_copy(update={"uses": seals.uses | {name: self.uses(subject, name) + more}})

    def _date(self, use: Use) -> None:
        if not use.release and use.name != "BIS":
            self._latest[use.subject].append(use.time)
