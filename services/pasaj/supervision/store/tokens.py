"""API tokens, by which a program acts for a person. Only a hash of each is kept."""

import hashlib
import secrets
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from sqlalchemy import Engine
from sqlalchemy.exc import IntegrityError
from sqlmodel import Session, select

from pasaj.files.errors import UserError
from pasaj.files.values import nearest
from pasaj.supervision.login.roles import Grant, Role
from pasaj.supervision.store.people_tables import TokenRow
from pasaj.supervision.store.users import account_row, checked_areas, checked_name, grant_of, plain


class Token(NamedTuple):
    user: str
    label: str
    grant: Grant  # its owner's, as that is at each moment, limits it further
    made: datetime
    expires: datetime | None

    @property
    def expired(self) -> bool:
        return self.expires is not None and self.expires <= datetime.now(UTC)


def digest(secret: str) -> str:
    """A fast hash is enough for a secret of 256 random bits."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def make_token(
    engine: Engine,
    user: str,
    label: str,
    role: Role | None = None,
    areas: tuple[str, ...] | None = None,
    lifetime: timedelta | None = None,
) -> str:
    """The secret, which cannot be had again."""
    secret, now = f"pasaj_{secrets.token_urlsafe(32)}", datetime.now(UTC)
    try:
        with Session(engine) as session, session.begin():
            owner = account_row(session, user)
            limit = grant_of(owner)
            grant = Grant(role or limit.role, checked_areas(areas) or limit.areas)
            if grant.within(limit) != grant:
                raise UserError(f"a token cannot have more rights than its owner, and '{user}' is {limit}")
            row = TokenRow(
                user=owner.name,
                label=checked_name("a token's label", label),
                token_hash=digest(secret),
                role=grant.role,
                areas=grant.areas,
                made=now,
                expires=None if lifetime is None else now + lifetime,
            )
            session.add(row)
    except IntegrityError:
        raise UserError(f"'{user}' has a token '{label}' already; revoke it first") from None
    return secret


def revoke_token(engine: Engine, user: str, label: str) -> None:
    with Session(engine) as session, session.begin():
        owned = select(TokenRow).where(TokenRow.user == account_row(session, user).name)
        rows = {row.label: row for row in session.exec(owned)}
        if plain(label) not in rows:
            raise UserError(f"'{user}' has no token '{label}'{nearest(label, rows)}")
        session.delete(rows[plain(label)])


def read_tokens(engine: Engine) -> dict[str, Token]:
    """By the digest of each secret."""
    with Session(engine) as session:
        rows = session.exec(select(TokenRow).order_by(TokenRow.user, TokenRow.label))
        return {row.token_hash: Token(row.user, row.label, grant_of(row), row.made, row.expires) for row in rows}
