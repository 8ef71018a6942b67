"""`pasaj user`: who may log in to the desk with a password."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pasaj.cli.options import DEFAULT_STATE, StateFolder
from pasaj.files.errors import UserError

if TYPE_CHECKING:
    from sqlalchemy import Engine

app = typer.Typer(help="Add, list and remove the people who log in to the desk.", no_args_is_help=True)

_Name = Annotated[str, typer.Argument(metavar="NAME", help="The name to log in with.")]


@app.command("add")
def add(name: _Name, state: StateFolder = DEFAULT_STATE) -> None:
    """Add a user. The password is asked for, or read from standard input."""
    from pasaj.supervision.store.users import add_user

    if sys.stdin.isatty():
        password = typer.prompt("Password", hide_input=True, confirmation_prompt=True)
    else:
        password = sys.stdin.buffer.readline().decode(errors="surrogateescape").rstrip("\r\n")
    with _database(state, create=True) as engine:
        add_user(engine, name, password)
    typer.echo(f"Added {name}")


@app.command("list")
def list_users(state: StateFolder = DEFAULT_STATE) -> None:
    """Print the users' names."""
    from pasaj.supervision.store.users import password_hashes

    with _database(state) as engine:
        for name in password_hashes(engine):
            typer.echo(name)


@app.command("remove")
def remove(name: _Name, state: StateFolder = DEFAULT_STATE) -> None:
    """Remove a user, and end that user's sessions."""
    from pasaj.supervision.store.users import remove_user

    with _database(state) as engine:
        remove_user(engine, name)
    typer.echo(f"Removed {name}")


@contextmanager
def _database(state: Path, *, create: bool = False) -> Iterator["Engine"]:
    from sqlalchemy.exc import DBAPIError

    from pasaj.supervision.store.database import open_database

    path = state / "supervision.db"
    if not create and not path.exists():
        raise UserError(f"{path}: no such file; name the services' folder with --state")
    engine = open_database(path)
    try:
        yield engine
    except DBAPIError as error:
        raise UserError(f"{path}: {error.orig}") from None
    finally:
        engine.dispose()
