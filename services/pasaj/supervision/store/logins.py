"""The stored copy of who is logged in, by which logins outlive the process."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import Engine, delete
from sqlmodel import Session, col, select

from pasaj.supervision.store.people_tables import LoginRow


class Login(NamedTuple):
    token_hash: str
    user: str
    credential: str
    expires: datetime


def read_logins(engine: Engine) -> list[Login]:
    with Session(engine) as session:
        rows = session.exec(select(LoginRow).order_by(col(LoginRow.expires)))
        return [Login(row.token_hash, row.user, row.credential, row.expires) for row in rows]


def write_logins(engine: Engine, logins: Iterable[Login]) -> None:
    """These, and no others."""
    with Session(engine) as session, session.begin():
        session.exec(delete(LoginRow))
        session.add_all(LoginRow(**login._asdict()) for login in logins)
