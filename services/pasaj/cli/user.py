"""`pasaj user`: who may use the desk and the API, and for what."""

import sys
from datetime import timedelta
from typing import Annotated

import typer

from pasaj.cli.options import DEFAULT_STATE, StateFolder
from pasaj.cli.store import Database, opened
from pasaj.files.errors import UserError
from pasaj.supervision.login.roles import Role

app = typer.Typer(help="Manage the people who use the desk, and their API tokens.", no_args_is_help=True)
tokens = typer.Typer(help="Make, list and revoke API tokens.", no_args_is_help=True)
app.add_typer(tokens, name="token")

_Name = Annotated[str, typer.Argument(metavar="NAME", help="The name to log in with.")]
_Label = Annotated[str, typer.Argument(metavar="LABEL", help="What the token is for.")]
_Areas = Annotated[
    list[str] | None,
    typer.Option("--area", metavar="ID", help="A station or crossing that may be controlled. Repeat it for several."),
]


@app.command("add")
def add(
    name: _Name,
    role: Annotated[Role, typer.Option(help="What the user may do.")] = "dispatcher",
    areas: _Areas = None,
    state: StateFolder = DEFAULT_STATE,
    database: Database = None,
) -> None:
    """Add a user, for every line unless areas are given. The password is asked for, or read from standard input."""
    from pasaj.supervision.store.users import add_user

    password = _password()
    with opened(state, database, create=True) as engine:
        add_user(engine, name, password, role, tuple(areas) if areas else None)
    typer.echo(f"Added {name}")


@app.command("list")
def list_users(state: StateFolder = DEFAULT_STATE, database: Database = None) -> None:
    """Print each user's name, role and areas."""
    from pasaj.supervision.store.users import read_accounts

    with opened(state, database) as engine:
        for name, account in read_accounts(engine).items():
            typer.echo(f"{name}\t{account.grant}")


@app.command("change")
def change(
    name: _Name,
    role: Annotated[Role | None, typer.Option(help="The new role.")] = None,
    areas: _Areas = None,
    everywhere: Annotated[bool, typer.Option("--everywhere", help="Control all of every line.")] = False,
    password: Annotated[bool, typer.Option("--password", help="Ask for a new one, and end the sessions.")] = False,
    state: StateFolder = DEFAULT_STATE,
    database: Database = None,
) -> None:
    """Change a user's role, areas or password. The areas given replace the present ones."""
    from pasaj.supervision.store.users import change_user

    if areas and everywhere:
        raise UserError("give --area or --everywhere, not both")
    if not (role or areas or everywhere or password):
        raise UserError("nothing to change; give --role, --area, --everywhere or --password")
    with opened(state, database) as engine:
        new, places = _password() if password else None, tuple(areas) if areas else None
        grant = change_user(engine, name, password=new, role=role, areas=places, everywhere=everywhere)
    typer.echo(f"Changed {name}: {grant}")


@app.command("remove")
def remove(name: _Name, state: StateFolder = DEFAULT_STATE, database: Database = None) -> None:
    """Remove a user, with that user's sessions and tokens."""
    from pasaj.supervision.store.users import remove_user

    with opened(state, database) as engine:
        remove_user(engine, name)
    typer.echo(f"Removed {name}")


@tokens.command("add")
def add_token(
    name: _Name,
    label: _Label,
    role: Annotated[Role | None, typer.Option(help="A lesser role than the user's.")] = None,
    areas: _Areas = None,
    days: Annotated[int | None, typer.Option(min=1, max=36_500, help="It expires after this many days.")] = None,
    state: StateFolder = DEFAULT_STATE,
    database: Database = None,
) -> None:
    """Make a token that acts for a user, and print it. It is never shown again."""
    from pasaj.supervision.store.tokens import make_token

    with opened(state, database) as engine:
        lifetime = None if days is None else timedelta(days=days)
        typer.echo(make_token(engine, name, label, role, tuple(areas) if areas else None, lifetime))


@tokens.command("list")
def list_tokens(state: StateFolder = DEFAULT_STATE, database: Database = None) -> None:
    """Print each token's user, label, present rights and dates."""
    from pasaj.supervision.store.tokens import read_tokens
    from pasaj.supervision.store.users import read_accounts

    with opened(state, database) as engine:
        accounts = read_accounts(engine)
        for token in read_tokens(engine).values():
            grant = token.grant.within(accounts[token.user].grant)
            verb = "expired" if token.expired else "expires"
            end = f"{verb} {token.expires:%Y-%m-%d %H:%M} UTC" if token.expires else "never expires"
            typer.echo(f"{token.user}\t{token.label}\t{grant}\tmade {token.made:%Y-%m-%d}\t{end}")


@tokens.command("revoke")
def revoke(name: _Name, label: _Label, state: StateFolder = DEFAULT_STATE, database: Database = None) -> None:
    """Revoke a token, and end its streams."""
    from pasaj.supervision.store.tokens import revoke_token

    with opened(state, database) as engine:
        revoke_token(engine, name, label)
    typer.echo(f"Revoked {label}")


def _password() -> str:
    if sys.stdin.isatty():
        return str(typer.prompt("Password", hide_input=True, confirmation_prompt=True))
    return sys.stdin.buffer.readline().decode(errors="surrogateescape").rstrip("\r\n")
