"""Opens a record so that the database itself refuses every change to it."""

from pathlib import Path

from sqlalchemy import Connection, Engine, select
from sqlalchemy.exc import DBAPIError

from pasaj.files.errors import UserError
from pasaj.supervision.store.database import cause_of, database_url, file_of, maker_of, read_only, shown
from pasaj.supervision.store.tables import CURSORS


def open_record(address: str | Path, line: str) -> Engine:
    """It must hold a record of this line, in this version's tables."""
    url = database_url(address)
    if (path := file_of(url)) and not path.is_file():
        raise UserError(f"{path}: no such file")
    engine = read_only(url)
    try:
        with engine.connect() as connection:
            _check_version(connection)
            _check_line(connection, line)
    except (DBAPIError, UserError) as error:
        engine.dispose()
        raise UserError(f"{shown(url)}: cannot be opened: {cause_of(error)}") from None
    return engine


def _check_version(connection: Connection) -> None:
    if (maker := maker_of(connection)) in ("nobody", "another program"):
        raise UserError("it is not a database of Pasaj's")
    if maker != "this version":
        remedy = "; 'pasaj record verify' brings it up to date" * (maker == "an earlier version")
        raise UserError(f"{maker} of Pasaj has written it{remedy}")


def _check_line(connection: Connection, line: str) -> None:
    lines = sorted(connection.scalars(select(CURSORS.c.line).distinct()))
    if not lines:
        raise UserError("it holds no record")
    if line not in lines:
        raise UserError(f"it is a record of the line {' and '.join(lines)}, and the line file is that of {line}")
