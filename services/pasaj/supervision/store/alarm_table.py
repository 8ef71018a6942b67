"""The table of the alarms that are on the list. A change here needs a migration in migrations/versions."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from sqlalchemy import Engine
from sqlmodel import Field, Session, SQLModel, select


class AlarmRow(SQLModel, table=True):
    """alarms/alarm.py describes the columns."""

    __tablename__ = "alarm"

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


def read_alarms(engine: Engine, unwritten: Mapping[str, dict[str, Any] | None]) -> list[AlarmRow]:
    with Session(engine) as session:
        stored = [row for row in session.exec(select(AlarmRow)) if row.id not in unwritten]
    return stored + [AlarmRow.model_validate(row) for row in unwritten.values() if row]
