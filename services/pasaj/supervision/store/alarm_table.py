"""The alarms that are on the list, and their history. A change here needs a migration in migrations/versions."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from sqlalchemy import Engine, Index
from sqlmodel import Field, Session, SQLModel, select

from pasaj.supervision.store.tables import table_of


class AlarmRow(SQLModel, table=True):
    """alarms/alarm.py describes the columns."""

    __tablename__ = "alarm"

    line: str = Field(primary_key=True)
    id: str = Field(primary_key=True)
    scope: str
    subject: str
    kind: str
    part: str | None
    active: bool
    since: datetime
    covers: int
    acknowledged_by: str | None
    shelved_until: datetime | None
    shelved_by: str | None
    finding: str | None = None  # as JSON, if diagnosis found it


class OccurrenceRow(SQLModel, table=True):
    """One time that an alarm was raised."""

    __tablename__ = "alarm_history"
    __table_args__ = (
        Index("alarm_history_by_subject", "line", "subject", "since", "id"),
        Index("alarm_history_by_kind", "line", "kind", "since", "id"),
        Index("alarm_history_by_since", "line", "since", "id"),
    )

    line: str = Field(primary_key=True)
    id: str = Field(primary_key=True)
    scope: str
    subject: str
    kind: str
    part: str | None
    priority: str
    since: datetime
    cleared: datetime | None = None  # None while it is active
    acknowledged: datetime | None = None
    acknowledged_by: str | None = None
    text: str
    text_ro: str


OCCURRENCES = table_of(OccurrenceRow)


def read_alarms(engine: Engine, line: str, unwritten: Mapping[str, dict[str, Any] | None]) -> list[AlarmRow]:
    with Session(engine) as session:
        stored = [row for row in session.exec(select(AlarmRow).filter_by(line=line)) if row.id not in unwritten]
    return stored + [AlarmRow.model_validate(row | {"line": line}) for row in unwritten.values() if row]
