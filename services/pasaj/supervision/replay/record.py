"""Opens a record so that the database itself refuses every change to it."""

import sqlite3
from pathlib import Path

from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import URL, Connection, Engine, create_engine, inspect, select
from sqlalchemy.exc import DBAPIError

from pasaj.files.errors import UserError
from pasaj.supervision.store.database import cause_of, database_url, file_of, shown
from pasaj.supervision.store.tables import CURSORS


def open_record(address: str | Path, line: str) -> Engine:
    """It must hold a record of this line, in this version's tables."""
    url = database_url(address)
    engine = _read_only(url)
    try:
        with engine.connect() as connection:
            _check_version(connection)
            _check_line(connection, line)
    except (DBAPIError, UserError) as error:
        engine.dispose()
        raise UserError(f"{shown(url)}: cannot be opened: {cause_of(error)}") from None
    return engine


def _read_only(url: URL) -> Engine:
    if (path := file_of(url)) is None:
        options = {"postgresql_readonly": True}
        return create_engine(url, pool_pre_ping=True, hide_parameters=True, execution_options=options)
    if not path.is_file():
        raise UserError(f"{path}: no such file")
    uri = f"{path.resolve().as_uri()}?mode=ro"
    return create_engine(
        url, creator=lambda: sqlite3.connect(uri, uri=True, check_same_thread=False), hide_parameters=True
    )


def _check_version(connection: Connection) -> None:
    if not set(inspect(connection).get_table_names()) >= {"alembic_version", "event"}:
        raise UserError("it is not a database of Pasaj's")
    config = Config()
    config.set_main_option("script_location", "pasaj.supervision.store:migrations")
    known = [each.revision for each in ScriptDirectory.from_config(config).walk_revisions()]  # the latest first
    version = MigrationContext.configure(connection).get_current_revision()
    if version not in known:
        raise UserError("a later version of Pasaj has written it")
    if version != known[0]:
        raise UserError("an earlier version of Pasaj has written it; 'pasaj record verify' brings it up to date")


def _check_line(connection: Connection, line: str) -> None:
    lines = sorted(connection.scalars(select(CURSORS.c.line).distinct()))
    if not lines:
        raise UserError("it holds no record")
    if line not in lines:
        raise UserError(f"it is a record of the line {' and '.join(lines)}, and the line file is that of {line}")
