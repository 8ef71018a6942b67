"""The tables of who may log in. A change here needs a migration in migrations/versions."""

from datetime import datetime

from sqlmodel import JSON, Field, SQLModel


class UserRow(SQLModel, table=True):
    __tablename__ = "account"

    name: str = Field(primary_key=True)
    password_hash: str
    role: str
    areas: tuple[str, ...] | None = Field(sa_type=JSON)


class TokenRow(SQLModel, table=True):
    __tablename__ = "token"

    user: str = Field(primary_key=True)
    label: str = Field(primary_key=True)
    token_hash: str
    role: str
    areas: tuple[str, ...] | None = Field(sa_type=JSON)
    made: datetime
    expires: datetime | None


class LoginRow(SQLModel, table=True):
    __tablename__ = "login"

    token_hash: str = Field(primary_key=True)
    user: str
    credential: str  # a digest of what was logged in with; the login ends when that changes
    expires: datetime
