"""Counts each use of a sealed command, as a broken seal was counted. A slow database delays no command."""

import asyncio
from collections import defaultdict, deque
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta

from pydantic import BaseModel, Field
from sqlalchemy import Engine

from pasaj.supervision.recorder.journal import Journal
from pasaj.supervision.store.seals import Use, count_uses, read_uses, uses_since

ROUTINE_USES = 5
ROUTINE_PERIOD = timedelta(days=7)


class Seals(BaseModel, frozen=True):
    id: str = Field(description="A crossing, or a route whose release has been forced.")
    uses: dict[str, int] = Field(description="By command, ever. Refused ones count, and releases do not.")
    routine: bool = Field(description=f"{ROUTINE_USES} uses, other than of BIS, within {ROUTINE_PERIOD.days} days.")


class Register:
    """Reads the database when it is made, so flush the journal first."""

    def __init__(self, engine: Engine, journal: Journal, line: str, crossings: Iterable[str]) -> None:
        self._engine, self._line = engine, line
        self._journal = journal
        self._latest: dict[str, deque[datetime]] = defaultdict(lambda: deque(maxlen=ROUTINE_USES))
        unused = dict.fromkeys(("BIB", "BDB", "BAF", "BIS"), 0)
        self.seals = {name: Seals(id=name, uses=unused, routine=False) for name in crossings}
        for subject, name, count in count_uses(engine, line):
            self._count(subject, name, count)
        for use in uses_since(engine, line, datetime.now(UTC) - ROUTINE_PERIOD):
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
        self._journal.put("seal", use.id, use.model_dump())

    def review(self, now: datetime) -> None:
        """Flags come with use, and go with time."""
        for subject, times in self._latest.items():
            routine = len(times) == ROUTINE_USES and now - times[0] < ROUTINE_PERIOD
            if routine != self.seals[subject].routine:
                self.seals[subject] = self.seals[subject].model_copy(update={"routine": routine})

    async def read(self, subject: str | None, before: datetime | None, limit: int) -> list[Use]:
        """The newest first, stored yet or not."""
        waiting = map(Use.model_validate, self._journal.unwritten("seal").values())
        unwritten = [use for use in waiting if subject in (None, use.subject) and (before is None or use.time < before)]
        stored = await asyncio.to_thread(read_uses, self._engine, self._line, subject, before, limit)
        uses = {use.id: use for use in (*stored, *unwritten)}
        return sorted(uses.values(), key=lambda use: use.time, reverse=True)[:limit]

    def _count(self, subject: str, name: str, more: int) -> None:
        seals = self.seals.get(subject) or Seals(id=subject, uses={}, routine=False)
        self.seals[subject] = seals.model_copy(update={"uses": seals.uses | {name: self.uses(subject, name) + more}})

    def _date(self, use: Use) -> None:
        if not use.release and use.name != "BIS":
            self._latest[use.subject].append(use.time)
