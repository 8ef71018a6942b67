"""The people who may log in with a password."""

import unicodedata
from typing import NamedTuple

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError
from sqlalchemy import Engine, delete
from sqlalchemy.exc import IntegrityError
from sqlmodel import Session, col, select

from pasaj.files.errors import UserError
from pasaj.files.values import nearest
from pasaj.supervision.login.roles import RIGHTS, Grant, Role
from pasaj.supervision.store.people_tables import TokenRow, UserRow

LINK_USER = "link"  # who the record names for the printed link and its token
LONGEST_NAME = 64
PASSWORD_LENGTHS = range(8, 1025)

_LONGEST_ID = 100  # as in the line file
_hasher = PasswordHasher()


class Account(NamedTuple):
    password_hash: str
    grant: Grant


def plain(text: str) -> str:
    """One form for each accented letter, however a keyboard composes it."""
    return unicodedata.normalize("NFC", text)


def add_user(
    engine: Engine, name: str, password: str, role: Role = "dispatcher", areas: tuple[str, ...] | None = None
) -> None:
    name = checked_name("a user's name", name)
    if name.lower() == LINK_USER:
        raise UserError(f"the name '{name}' is kept for logins by the link")
    row = UserRow(name=name, password_hash=_hash(password), role=role, areas=checked_areas(areas))
    try:
        with Session(engine) as session, session.begin():
            session.add(row)
    except IntegrityError:
        raise UserError(f"the user '{name}' exists already; see `pasaj user change --help`") from None


def change_user(
    engine: Engine,
    name: str,
    *,
    password: str | None = None,
    role: Role | None = None,
    areas: tuple[str, ...] | None = None,
    everywhere: bool = False,
) -> Grant:
    """What is not given stays as it is."""
    with Session(engine) as session, session.begin():
        row = account_row(session, name)
        row.password_hash = row.password_hash if password is None else _hash(password)
        row.role = role or row.role
        row.areas = None if everywhere else checked_areas(areas) or row.areas
        return grant_of(row)


def remove_user(engine: Engine, name: str) -> None:
    """The tokens go too, or a later user of this name would inherit them."""
    with Session(engine) as session, session.begin():
        row = account_row(session, name)
        session.exec(delete(TokenRow).where(col(TokenRow.user) == row.name))
        session.delete(row)


def read_accounts(engine: Engine) -> dict[str, Account]:
    with Session(engine) as session:
        rows = session.exec(select(UserRow).order_by(UserRow.name))
        return {row.name: Account(row.password_hash, grant_of(row)) for row in rows}


def account_row(session: Session, name: str) -> UserRow:
    rows = {row.name: row for row in session.exec(select(UserRow))}
    if plain(name) not in rows:
        raise UserError(f"there is no user '{name}'{nearest(name, rows)}")
    return rows[plain(name)]


def grant_of(row: UserRow | TokenRow) -> Grant:
    role = next((each for each in RIGHTS if each == row.role), None)
    return Grant(role or "viewer", None if row.areas is None else tuple(row.areas))


def checked_name(what: str, name: str, longest: int = LONGEST_NAME) -> str:
    if not 0 < len(name) <= longest or not name.isprintable() or name != name.strip():
        raise UserError(f"{what} is 1 to {longest} printable characters, with no space at either end")
    return plain(name)


def checked_areas(areas: tuple[str, ...] | None) -> tuple[str, ...] | None:
    return areas and tuple(dict.fromkeys(checked_name("an area's id", each, _LONGEST_ID) for each in areas))


def _hash(password: str) -> str:
    if len(password) not in PASSWORD_LENGTHS or not password.isprintable():
        raise UserError(f"a password is {PASSWORD_LENGTHS[0]} to {PASSWORD_LENGTHS[-1]} printable characters")
    return _hasher.hash(plain(password))


def password_matches(password_hash: str | None, password: str) -> bool:
    """It takes as long for a name that has no hash, so that the time does not tell who exists."""
    if password_hash is None:
        _hasher.hash(password)
        return False
    try:
        return _hasher.verify(password_hash, plain(password))
    except (VerificationError, InvalidHashError):
        return False
