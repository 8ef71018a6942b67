"""Opens the database, SQLite or PostgreSQL, and brings its tables up to date."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, Literal

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from alembic.util import CommandError
from sqlalchemy import URL, Connection, Engine, Executable, Table, create_engine, event, inspect, make_url
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import ArgumentError, DBAPIError

from pasaj.files.errors import UserError

_APPLICATION_ID = 0x5041534A  # "PASJ", in the file's header
_BUSY_S = 1.0
_SERVER_SETTINGS = {"connect_timeout": "3", "keepalives_idle": "5", "tcp_user_timeout": "10000"}
_FORM = "postgresql://[USER[:PASSWORD]@]HOST[:PORT]/NAME, or the path of a SQLite file"

Maker = Literal["nobody", "another program", "an earlier version", "this version", "a later version"]


class DatabaseAwayError(UserError):
    """The server does not answer, which may pass."""


def database_url(address: str | Path) -> URL:
    """An error never repeats the address, which may hold a password."""
    if isinstance(address, Path) or not any(sign in address for sign in ("://", "@", "password=")):
        return URL.create("sqlite", database=str(address))
    try:
        url = make_url(address)
    except (ArgumentError, ValueError):
        raise UserError(f"--database: not of the form {_FORM}") from None
    if url.drivername == "sqlite" and url.database:
        return URL.create("sqlite", database=url.database)
    if url.get_backend_name() not in ("postgresql", "postgres") or not url.database or address.count("@") > 1:
        raise UserError(f"--database: not of the form {_FORM}; write an @ in a password as %40")
    return url.set(drivername="postgresql+psycopg", query=_SERVER_SETTINGS | dict(url.query))


def shown(url: URL) -> str:
    """For messages: without a password, wherever in the address it stood."""
    if url.drivername == "sqlite":
        return url.database or ""
    return URL.create("postgresql", url.username, None, url.host, url.port, url.database).render_as_string()


def file_of(url: URL) -> Path | None:
    return Path(url.database or "") if url.drivername == "sqlite" else None


def open_database(address: str | Path) -> Engine:
    """Makes the file, or the tables, if there are none. Someone else's are left as they are."""
    url = database_url(address)
    path = file_of(url)
    if path is None:
        engine = create_engine(url, pool_pre_ping=True, hide_parameters=True)
    else:
        engine = create_engine(url, connect_args={"timeout": _BUSY_S}, hide_parameters=True)
        event.listen(engine, "connect", _on_connect)
    try:
        if path is not None and not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            path.touch(mode=0o600)
        with engine.connect() as connection:
            if path is not None and not path.stat().st_size:
                connection.exec_driver_sql("PRAGMA auto_vacuum = FULL")  # so that pruning frees the disk
            _migrate(connection)
            if path is not None:
                connection.exec_driver_sql("PRAGMA journal_mode = WAL")
    except (OSError, DBAPIError, CommandError, UserError) as error:
        engine.dispose()
        kind = DatabaseAwayError if _may_pass(cause_of(error)) else UserError
        raise kind(f"{shown(url)}: cannot be used as Pasaj's database: {cause_of(error)}") from None
    return engine


def read_only(url: URL) -> Engine:
    """The database itself refuses every change."""
    if (path := file_of(url)) is None:
        options = {"postgresql_readonly": True}
        return create_engine(url, pool_pre_ping=True, hide_parameters=True, execution_options=options)
    uri = f"{path.resolve().as_uri()}?mode=ro"
    return create_engine(
        url, creator=lambda: sqlite3.connect(uri, uri=True, check_same_thread=False), hide_parameters=True
    )


def maker_of(connection: Connection) -> Maker:
    if not (tables := set(inspect(connection).get_table_names())):
        return "nobody"
    if not tables >= {"alembic_version", "head", "seal"}:
        return "another program"
    known = [each.revision for each in ScriptDirectory.from_config(_migrations(connection)).walk_revisions()]
    version = MigrationContext.configure(connection).get_current_revision()
    return "this version" if version == known[0] else "an earlier version" if version in known else "a later version"


@contextmanager
def reading(engine: Engine) -> Iterator[Connection]:
    """Sees the database as it is at one moment, and holds up no writer."""
    with engine.connect() as connection:
        if engine.name == "sqlite":
            connection.exec_driver_sql("BEGIN")
        else:
            connection.execution_options(isolation_level="REPEATABLE READ")
        yield connection


def upsert(connection: Connection, table: Table, rows: list[dict[str, Any]]) -> None:
    """A row that is there keeps the columns that are not given."""
    connection.execute(_upsert(connection.dialect.name, table, tuple(rows[0])), rows)


@cache
def _upsert(dialect: str, table: Table, names: tuple[str, ...]) -> Executable:
    insert: sqlite.Insert | postgresql.Insert = (sqlite if dialect == "sqlite" else postgresql).insert(table)
    others = {name: insert.excluded[name] for name in names if not table.c[name].primary_key}
    return insert.on_conflict_do_update(index_elements=list(table.primary_key), set_=others)


def cause_of(error: Exception) -> str:
    if isinstance(error, CommandError):
        return "a later version of Pasaj has written it"
    if isinstance(error, OSError):
        return error.strerror or str(error)
    return str(error.orig if isinstance(error, DBAPIError) else error).partition("\n")[0]


def _may_pass(cause: str) -> bool:
    """libpq gives no code for a failure to connect. FATAL is the server's own refusal."""
    return "the database system is" in cause or ("connection" in cause and "FATAL" not in cause)


def _on_connect(connection: sqlite3.Connection, _: object) -> None:
    connection.execute("PRAGMA synchronous = FULL")


def _migrate(connection: Connection) -> None:
    """All or nothing, and one process at a time."""
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("BEGIN")  # a database that is up to date needs no writer's lock
        owner = connection.exec_driver_sql("PRAGMA application_id").scalar()
        if owner != _APPLICATION_ID:
            connection.rollback()
            connection.exec_driver_sql("BEGIN IMMEDIATE")
            owner = connection.exec_driver_sql("PRAGMA application_id").scalar()
        if owner != _APPLICATION_ID:
            if owner or connection.exec_driver_sql("SELECT count(*) FROM sqlite_master").scalar():
                raise UserError("it belongs to another program")
            connection.exec_driver_sql(f"PRAGMA application_id = {_APPLICATION_ID}")
    else:
        connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_APPLICATION_ID})")
        if maker_of(connection) == "another program":
            raise UserError("it belongs to another program")
    command.upgrade(_migrations(connection), "head")
    connection.commit()


def _migrations(connection: Connection) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", "pasaj.supervision.store:migrations")
    return config
