"""Opens the database, and brings its tables up to date."""

import sqlite3
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy import URL, Connection, Engine, create_engine, event
from sqlalchemy.exc import DBAPIError

from pasaj.files.errors import UserError

_APPLICATION_ID = 0x5041534A  # "PASJ", in the file's header
_BUSY_S = 1.0


def open_database(path: Path) -> Engine:
    """Makes the file if there is none. Someone else's file is left as it is."""
    engine = create_engine(URL.create("sqlite", database=str(path)), connect_args={"timeout": _BUSY_S})
    event.listen(engine, "connect", _on_connect)
    try:
        path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        if not path.exists():
            path.touch(mode=0o600)
        with engine.connect() as connection:
            _migrate(connection)
            connection.exec_driver_sql("PRAGMA journal_mode = WAL")
    except (OSError, DBAPIError, CommandError, UserError) as error:
        engine.dispose()
        raise UserError(f"{path}: cannot be used as Pasaj's database: {_cause(error)}") from None
    return engine


def _on_connect(connection: sqlite3.Connection, _: object) -> None:
    connection.execute("PRAGMA synchronous = FULL")


def _migrate(connection: Connection) -> None:
    connection.exec_driver_sql("BEGIN IMMEDIATE")  # all or nothing, and one process at a time
    owner = connection.exec_driver_sql("PRAGMA application_id").scalar()
    if owner != _APPLICATION_ID:
        if owner or connection.exec_driver_sql("SELECT count(*) FROM sqlite_master").scalar():
            raise UserError("it belongs to another program")
        connection.exec_driver_sql(f"PRAGMA application_id = {_APPLICATION_ID}")
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", "pasaj.supervision.store:migrations")
    command.upgrade(config, "head")
    connection.commit()


def _cause(error: Exception) -> str:
    if isinstance(error, CommandError):
        return "a later version of Pasaj has written it"
    if isinstance(error, OSError):
        return error.strerror or str(error)
    return str(error.orig if isinstance(error, DBAPIError) else error)
