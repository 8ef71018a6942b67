"""The table of the alarms that are on the list. A change here needs a migration in migrations/versions."""

from datetime import datetime

from sqlmodel import Field, SQLModel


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
