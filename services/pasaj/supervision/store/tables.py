"""The tables of the record. A change here needs a migration in migrations/versions.

Events and notes share one run of ids, without holes, and one chain of hashes. Only chain.py adds to them.
"""

from datetime import datetime
from typing import Any

from sqlalchemy import BigInteger, Index, Integer, Table, text
from sqlmodel import Field, SQLModel

_ID: Any = BigInteger().with_variant(Integer, "sqlite")  # which makes it SQLite's row id
_GIVEN = {"autoincrement": False}
_WHOLE = text("follows IS NOT NULL")


class EventRow(SQLModel, table=True):
    """For people to read. view/events.py describes the columns."""

    __tablename__ = "event"
    __table_args__ = (
        Index("event_by_kind", "kind", "id"),
        Index("event_by_subject", "subject", "id"),
        Index("event_by_subject_at", "subject", "kind", "at", "id"),
        Index("event_by_kind_at", "kind", "at", "id"),
        Index("event_by_at", "at", "id"),
    )

    id: int = Field(primary_key=True, sa_type=_ID, sa_column_kwargs=_GIVEN)
    line: str
    time: datetime
    source_time: datetime | None
    at: datetime  # when it happened: the source's time, or else ours
    kind: str
    subject: str
    name: str
    value: str
    text: str
    text_ro: str | None
    severity: str
    user: str | None
    command_id: str | None
    hash: bytes


class NoteRow(SQLModel, table=True):
    """One change of one topic, or a snapshot of it. recorder/states.py reads them."""

    __tablename__ = "note"
    __table_args__ = (
        Index("note_by_topic", "line", "topic", "id"),
        Index("note_whole", "line", "topic", "follows", sqlite_where=_WHOLE, postgresql_where=_WHOLE),
    )

    id: int = Field(primary_key=True, sa_type=_ID, sa_column_kwargs=_GIVEN)
    line: str
    topic: str
    time: datetime
    source_time: datetime
    follows: int | None = Field(sa_type=BigInteger)  # of a whole state: it holds every change up to this id
    content: bytes  # a Note of record.proto
    hash: bytes


class HeadRow(SQLModel, table=True):
    """The chain's last link. Its one row is also the lock that writers take."""

    __tablename__ = "head"

    id: int = Field(primary_key=True, sa_column_kwargs=_GIVEN)
    last_id: int = Field(sa_type=BigInteger)
    last_hash: bytes


class CursorRow(SQLModel, table=True):
    """The last note that is stored of one start of a node."""

    __tablename__ = "cursor"

    line: str = Field(primary_key=True)
    node: str = Field(primary_key=True)
    boot: str = Field(primary_key=True)
    start: int  # counts the node's starts
    number: int = Field(sa_type=BigInteger)
    clock_ms: int = Field(sa_type=BigInteger)
    source_time: datetime
    since: datetime  # the time of its first note
    digest: str  # of the line file with which that was stored


def table_of(model: Any) -> Table:
    return SQLModel.metadata.tables[str(model.__tablename__)]


EVENTS, NOTES, HEAD, CURSORS = map(table_of, (EventRow, NoteRow, HeadRow, CursorRow))
