"""One question's reading of the record: in short batches along an index, so that its cost follows the answer's size."""

import base64
import functools
import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from sqlalchemy import Column, Connection, Engine, Executable, Row, Select, bindparam, func, or_, select

from pasaj.design.plan import Plan
from pasaj.supervision.queries.period import EARLIEST, Period, read_period
from pasaj.supervision.queries.questions import Question, QuestionError
from pasaj.supervision.recorder.virtual import is_simulated
from pasaj.supervision.store.database import reading
from pasaj.supervision.store.tables import CURSORS

_TICK = timedelta(microseconds=1)
_FIRST_BATCH, _LARGEST_BATCH = 32, 512
_digest = functools.lru_cache(maxsize=4)(Plan.digest)


class Key(NamedTuple):
    """A row's place in its list. Rows that arrive later do not move it."""

    time: datetime
    id: int | str

    def __str__(self) -> str:
        packed = json.dumps([(self.time - EARLIEST) // _TICK, self.id], separators=(",", ":"))
        return base64.urlsafe_b64encode(packed.encode()).decode().rstrip("=")


def read_key(question: Question, kind: type[int] | type[str]) -> Key | None:
    if question.before is None:
        return None
    try:
        ticks, name = json.loads(base64.urlsafe_b64decode(f"{question.before[:2000]}=="))
        if type(name) is kind and (0 <= name < 2**63 if isinstance(name, int) else b"\0" not in name.encode()):
            return Key(EARLIEST + ticks * _TICK, name)
    except (ValueError, TypeError, OverflowError, RecursionError):
        pass
    raise QuestionError("before", "it is not the `next` of a page of this list")


class Reading:
    """Its rows are to be taken within `connected`. Between two of those it holds nothing of the database."""

    connection: Connection

    def __init__(self, engine: Engine, plan: Plan, *, live: bool = True) -> None:
        self.engine, self.plan, self.line = engine, plan, plan.line.id
        self.zone = ZoneInfo(plan.line.time_zone)
        self.simulated = is_simulated(engine)
        self.ended = self.simulated or not live  # `now` is then the record's last moment
        self.now = datetime.now(UTC)
        if self.ended:
            with engine.connect() as connection:
                last = select(func.max(CURSORS.c.source_time)).where(CURSORS.c.line == self.line)
                self.now = connection.scalar(last) or self.now

    def period(self, question: Question) -> Period:
        return read_period(question.start, question.end, self.zone)

    def other_line_files(self, period: Period) -> list[str]:
        """The digests of those with which a node ran at some time in the period."""
        other = CURSORS.c.line == self.line, CURSORS.c.digest != _digest(self.plan).hex()
        within = CURSORS.c.since < period.end, CURSORS.c.source_time >= period.start
        return sorted(row.digest for row in self.fetch(select(CURSORS.c.digest).where(*other, *within).distinct()))

    def local(self, time: datetime) -> datetime:
        return time.astimezone(self.zone).replace(tzinfo=None)

    @contextmanager
    def connected(self) -> Iterator[None]:
        with reading(self.engine) as self.connection:
            yield

    def fetch(self, statement: Executable, values: Mapping[str, Any] | None = None) -> Sequence[Row[Any]]:
        return self.connection.execute(statement, values).all()


class Scan:
    """A query's rows by time and id: for a page the newest first, after its `before`; for a file the oldest first."""

    def __init__(self, query: Select[Any], time: Column[Any], name: Column[Any], question: Question) -> None:
        self.newest_first = question.format == "json"
        self._before = read_key(question, int if name.type.python_type is int else str) if self.newest_first else None
        self._time, self._name = time.name, name.name
        low, high = bindparam("low", type_=time.type), bindparam("high", type_=time.type)
        last = bindparam("last", type_=name.type)
        order = (time.desc(), name.desc()) if self.newest_first else (time, name)
        self._first = query.where(time >= low, time <= high).order_by(*order).limit(bindparam("most"))
        beyond = or_(time < high, name < last) if self.newest_first else or_(time > low, name > last)
        self._further = self._first.where(beyond)

    def rows(self, source: Reading, period: Period, expected: int = 0, **values: Any) -> Iterator[tuple[Key, Row[Any]]]:
        most = min(max(expected, _FIRST_BATCH), _LARGEST_BATCH)
        values |= {"low": period.start, "high": period.end - _TICK, "most": most}
        key = self._before if self._before and self._before.time < period.end else None
        while True:
            if key:
                values |= {"high" if self.newest_first else "low": key.time, "last": key.id}
            rows = source.fetch(self._further if key else self._first, values)
            for row in rows:
                yield (key := Key(getattr(row, self._time), getattr(row, self._name))), row
            if len(rows) < values["most"]:
                return
            values["most"] = min(values["most"] * 4, _LARGEST_BATCH)
