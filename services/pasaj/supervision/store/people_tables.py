"""The tables of who may log in. A change here needs a migration in migrations/versions."""

from datetime import datetime

from sqlmodel import Field, SQLModel


class UserRow(SQLModel, table=True):
    __tablename__ = "account"

    name: str = Field(primary_key=True)
    password_hash: str


class LoginRow(SQLModel, table=True):
    __tablename__ = "login"

    token_hash: str = Field(primary_key=True)
    user: str
    credential: str  # a digest of what was logged in with; the login ends when that changes
    expires: datetime
