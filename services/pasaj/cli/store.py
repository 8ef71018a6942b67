"""The database as the commands open it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pasaj.files.errors import UserError

if TYPE_CHECKING:
    from sqlalchemy import Engine

DATABASE_VARIABLE = "PASAJ_DATABASE"
Database = Annotated[
    str | None,
    typer.Option(
        envvar=DATABASE_VARIABLE,
        metavar="URL",
        help="postgresql://[USER[:PASSWORD]@]HOST[:PORT]/NAME, or a SQLite file.",
        show_default="supervision.db in the state folder",
    ),
]


@contextmanager
def opened(state: Path, database: str | Path | None, *, create: bool = False) -> Iterator["Engine"]:
    from sqlalchemy.exc import DBAPIError

    from pasaj.supervision.store.database import cause_of, database_url, file_of, open_database, shown

    address = database or state / "supervision.db"
    url = database_url(address)
    if not create and (path := file_of(url)) and not path.exists():
        hint = "" if database else "; name the services' folder with --state"
        raise UserError(f"{path}: no such file{hint}")
    engine = open_database(address)
    try:
        yield engine
    except (DBAPIError, OSError) as error:
        if isinstance(error, BrokenPipeError):
            raise
        raise UserError(f"{shown(url)}: {cause_of(error)}") from None
    finally:
        engine.dispose()
