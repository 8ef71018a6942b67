"""The pasaj command. Each command imports what it needs when it runs, so that all of them start quickly."""

import errno
import gc
import io
import os
import sys
from importlib import metadata
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from pasaj.cli import (
    conformance,
    design,
    desk,
    doctor,
    etcs,
    gateway,
    generate,
    network,
    query,
    record,
    run,
    setup,
    simulate,
    timetable,
    user,
    vendor,
    verify,
    watch,
)
from pasaj.files.errors import UserError

_CLOSED_PIPE = 141  # what a shell reports for SIGPIPE


class _Commands(TyperGroup):
    """Output that cannot be written must not end in Typer's status 1, which here says that a line is unsafe."""

    def invoke(self, ctx: Any) -> Any:
        try:
            result = super().invoke(ctx)
            print(end="", flush=True)
        except OSError as error:
            if error.errno not in (errno.EPIPE, errno.ENOSPC):
                raise
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python tries to flush again as it ends
            if error.errno == errno.EPIPE:  # as in `pasaj simulate ... | head`
                sys.exit(_CLOSED_PIPE)
            raise UserError(f"{error.filename or 'the output'} cannot be written: {error.strerror}") from None
        return result


app = typer.Typer(cls=_Commands, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
for command in (network.demo, design.design, simulate.simulate, timetable.timetable, network.up, run.run, run.keys):
    app.command()(command)
app.command()(design.topics)
app.command()(generate.generate)
for module in (verify, desk, setup, gateway, vendor, conformance, watch, doctor):
    app.add_typer(module.app)
for name, module in {"etcs": etcs, "query": query, "record": record, "user": user}.items():
    app.add_typer(module.app, name=name)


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
    gc.set_threshold(50_000)  # imports and plans make little garbage, and looking for it takes a tenth of a start
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name may have letters that the locale lacks
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="pasaj")
    except UserError as error:
        print(error, file=sys.stderr)
        sys.exit(error.exit_status)
