"""The table of events. A change here needs a migration in migrations/versions."""

from datetime import datetime

from sqlmodel import Field, SQLModel


class EventRow(SQLModel, table=True):
    """view/events.py describes the columns."""

    __tablename__ = "event"
    __table_args__ = ({"sqlite_autoincrement": True},)  # an id is a cursor, so it is never used again

    id: int | None = Field(default=None, primary_key=True)
    time: datetime
    source_time: datetime | None = None
    kind: str = Field(index=True)
    subject: str = Field(index=True)
    name: str
    value: str
    text: str
    text_ro: str | None = None
    severity: str
    user: str | None = None
    command_id: str | None = None
