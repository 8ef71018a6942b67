"""What diagnosis works out from the record. A change here needs a migration in migrations/versions.

The classes of pasaj.diagnosis describe the columns. An `id` is a result's key, and breaks ties when paging by time.
"""

from datetime import datetime
from typing import Any

from sqlalchemy import JSON, Index, text
from sqlmodel import Field, SQLModel

from pasaj.supervision.store.tables import table_of

_NEW = text("announced IS NULL")


class PassageRow(SQLModel, table=True):
    __tablename__ = "passage"
    __table_args__ = (
        Index("passage_by_crossing", "line", "crossing", "at", "id"),
        Index("passage_by_at", "line", "at", "id"),
    )

    line: str = Field(primary_key=True)
    id: str = Field(primary_key=True)
    crossing: str
    track: str
    direction: str
    at: datetime
    warning_s: float | None
    warning_most_s: float | None
    delays_s: dict[str, float] = Field(sa_type=JSON)
    travels_s: dict[str, float] = Field(sa_type=JSON)
    closed_s: float | None
    missed: list[Any] = Field(sa_type=JSON)  # each a `Finding._asdict()`; they are in the table of findings too
    gap: bool
    final: bool


class FindingRow(SQLModel, table=True):
    __tablename__ = "finding"
    __table_args__ = (
        Index("finding_by_subject", "line", "subject", "since", "id"),
        Index("finding_by_kind", "line", "kind", "since", "id"),
        Index("finding_by_since", "line", "since", "id"),
        Index("finding_by_ended", "line", "ended"),
        Index("finding_new", "line", "since", sqlite_where=_NEW, postgresql_where=_NEW),
    )

    line: str = Field(primary_key=True)
    id: str = Field(primary_key=True)
    kind: str
    subject: str
    part: str
    since: datetime
    ended: datetime | None
    evidence: dict[str, Any] = Field(sa_type=JSON)
    announced: datetime | None  # when the list of alarms took it


class _Point(SQLModel):
    line: str = Field(primary_key=True)
    subject: str = Field(primary_key=True)
    quantity: str = Field(primary_key=True)
    part: str = Field(primary_key=True)
    at: datetime = Field(primary_key=True)
    median: float
    low: float
    high: float
    samples: int
    limit: float


class HourRow(_Point, table=True):
    """`at` is the hour's start."""

    __tablename__ = "trend"
    __table_args__ = (
        Index("trend_by_subject", "line", "subject", "at", "quantity", "part"),
        Index("trend_by_at", "line", "at", "subject", "quantity", "part"),
    )


class DayRow(_Point, table=True):
    """A day in UTC, once it is over. `at` is its start, and `median` is that of its hours' medians."""

    __tablename__ = "trend_day"
    __table_args__ = (Index("trend_day_by_at", "line", "at"),)

    middle_s: float  # the mean of its hours' starts, in Unix seconds


class ConditionRow(SQLModel, table=True):
    """It holds until the subject's next one, and no longer than `ProgressRow.until`."""

    __tablename__ = "condition"

    line: str = Field(primary_key=True)
    about: str = Field(primary_key=True)
    subject: str = Field(primary_key=True)
    since: datetime = Field(primary_key=True)
    state: str


class ProgressRow(SQLModel, table=True):
    __tablename__ = "diagnosed"

    line: str = Field(primary_key=True)
    until: datetime  # the record is diagnosed up to this time, and nothing is known after it
    silent: dict[str, int] = Field(sa_type=JSON)  # the nodes that were not waited for, each since a Unix millisecond


PASSAGES, FINDINGS, HOURS, DAYS = map(table_of, (PassageRow, FindingRow, HourRow, DayRow))
CONDITIONS, PROGRESS = map(table_of, (ConditionRow, ProgressRow))
