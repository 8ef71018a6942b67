"""The table of the uses of sealed commands. A change here needs a migration in migrations/versions."""

from datetime import datetime

from sqlalchemy import Engine
from sqlmodel import Field, Session, SQLModel, col, func, select


class Use(SQLModel):
    """One confirmed sealed command."""

    id: str = Field(primary_key=True, description="That of the command.")
    time: datetime
    subject: str = Field(index=True)
    name: str
    release: bool
    user: str
    why: str
    result: str = Field(description="`accepted`, `refused`, or `unconfirmed` while there is no answer.")


class UseRow(Use, table=True):
    __tablename__ = "seal"

    line: str


def read_uses(engine: Engine, line: str, subject: str | None, before: datetime | None, limit: int) -> list[Use]:
    """The newest first."""
    query = select(UseRow).filter_by(line=line).order_by(col(UseRow.time).desc()).limit(limit)
    if subject is not None:
        query = query.where(UseRow.subject == subject)
    if before is not None:
        query = query.where(UseRow.time < before)
    with Session(engine) as session:
        return [Use.model_validate(row) for row in session.exec(query)]


def count_uses(engine: Engine, line: str) -> list[tuple[str, str, int]]:
    """By subject and name, without releases."""
    query = select(UseRow.subject, UseRow.name, func.count()).where(UseRow.line == line, ~col(UseRow.release))
    with Session(engine) as session:
        return list(session.exec(query.group_by(UseRow.subject, UseRow.name)))


def uses_since(engine: Engine, line: str, time: datetime) -> list[Use]:
    """The oldest first."""
    with Session(engine) as session:
        rows = session.exec(select(UseRow).where(UseRow.line == line, UseRow.time > time).order_by(col(UseRow.time)))
        return [Use.model_validate(row) for row in rows]
