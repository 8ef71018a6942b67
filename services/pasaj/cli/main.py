"""The pasaj command. Each command imports what it needs when it runs, so that all of them start quickly."""

import os
import sys
from importlib import metadata
from typing import Annotated

import typer

from pasaj.cli import design, network, run, simulate, timetable, user
from pasaj.files.errors import UserError

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
for command in (network.demo, design.design, simulate.simulate, timetable.timetable, network.up, run.run, run.keys):
    app.command()(command)
app.command()(design.topics)
app.add_typer(user.app, name="user")


def _print_version(asked: bool) -> None:
    if asked:
        print(f"pasaj {metadata.version('pasaj')}")
        raise typer.Exit


@app.callback()
def pasaj(
    version: Annotated[bool, typer.Option("--version", help="Print the version.", callback=_print_version)] = False,
) -> None:
    """Design, try and run automatic level crossings to CFR's requirements. Not certified for use on a railway."""


def main() -> None:
    try:
        app(prog_name="pasaj")
    except UserError as error:
        print(error, file=sys.stderr)
        sys.exit(error.exit_status)
    except BrokenPipeError:  # as in `pasaj simulate ... | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
