"""The people who may log in with a password."""

import unicodedata

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError
from sqlalchemy import Engine
from sqlalchemy.exc import IntegrityError
from sqlmodel import Session, select

from pasaj.files.errors import UserError
from pasaj.files.values import nearest
from pasaj.supervision.store.people_tables import UserRow

LINK_USER = "link"  # who the record names for the printed link and its token
LONGEST_NAME = 64
PASSWORD_LENGTHS = range(8, 1025)

_hasher = PasswordHasher()


def plain(text: str) -> str:
    """One form for each accented letter, however a keyboard composes it."""
    return unicodedata.normalize("NFC", text)


def add_user(engine: Engine, name: str, password: str) -> None:
    if not 0 < len(name) <= LONGEST_NAME or not name.isprintable() or name != name.strip():
        raise UserError(f"a user's name is 1 to {LONGEST_NAME} printable characters, with no space at either end")
    if name.lower() == LINK_USER:
        raise UserError(f"the name '{name}' is kept for logins by the link")
    if len(password) not in PASSWORD_LENGTHS or not password.isprintable():
        raise UserError(f"a password is {PASSWORD_LENGTHS[0]} to {PASSWORD_LENGTHS[-1]} printable characters")
    try:
        with Session(engine) as session, session.begin():
            session.add(UserRow(name=plain(name), password_hash=_hasher.hash(plain(password))))
    except IntegrityError:
        raise UserError(f"the user '{name}' exists already; to change the password, remove the user first") from None


def remove_user(engine: Engine, name: str) -> None:
    known = password_hashes(engine)
    if plain(name) not in known:
        raise UserError(f"there is no user '{name}'{nearest(name, known)}")
    with Session(engine) as session, session.begin():
        session.delete(session.get_one(UserRow, plain(name)))


def password_hashes(engine: Engine) -> dict[str, str]:
    with Session(engine) as session:
        return {row.name: row.password_hash for row in session.exec(select(UserRow).order_by(UserRow.name))}


def password_matches(password_hash: str | None, password: str) -> bool:
    """It takes as long for a name that has no hash, so that the time does not tell who exists."""
    if password_hash is None:
        _hasher.hash(password)
        return False
    try:
        return _hasher.verify(password_hash, plain(password))
    except (VerificationError, InvalidHashError):
        return False
