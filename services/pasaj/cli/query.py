"""`pasaj query`: asks the record directly. Each command works while supervision runs, and without it."""

from pathlib import Path
from typing import Annotated, Any

import typer

from pasaj.cli.options import DEFAULT_STATE, LineFile, StateFolder
from pasaj.cli.store import Database
from pasaj.report.words import Language

app = typer.Typer(help="Ask the record what is wrong, since when, and what will fail next.", no_args_is_help=True)

_Crossing = Annotated[str | None, typer.Option(metavar="ID", help="Only this crossing, with its approaches.")]
_Section = Annotated[str | None, typer.Option(metavar="ID", help="Only this section.")]
_Kinds = Annotated[list[str] | None, typer.Option("--kind", metavar="KIND", help="Only this kind. Repeat it for more.")]
_From = Annotated[
    str | None, typer.Option("--from", metavar="TIME", help="Such as '21.12.2026 14:30', a date, or ISO 8601.")
]
_To = Annotated[str | None, typer.Option("--to", metavar="TIME", help="Likewise. A date takes in that whole day.")]
_Open = Annotated[bool, typer.Option("--open", help="Only what still lasts.")]
_Limit = Annotated[int | None, typer.Option(metavar="N", help="The most that is printed.", show_default="100")]
_Before = Annotated[str | None, typer.Option(metavar="CURSOR", help="Go on where the page before ended.")]
_Json = Annotated[bool, typer.Option("--json", help="Print the page as the API gives it.")]
_Csv = Annotated[Path | None, typer.Option(metavar="FILE", help="Write every row as CSV; - is standard output.")]
_Xlsx = Annotated[Path | None, typer.Option(metavar="FILE", help="Write every row as a workbook.")]
_Language = Annotated[Language | None, typer.Option(case_sensitive=False, show_default="ro for a file, else en")]


def _ask(name: str, options: dict[str, Any]) -> None:
    from pasaj.cli.query_output import answer

    answer(name, **options)


@app.command()
def events(
    line: LineFile,
    crossing: _Crossing = None,
    section: _Section = None,
    subject: Annotated[str | None, typer.Option(metavar="ID", help="Only those about this very thing.")] = None,
    kind: _Kinds = None,
    start: _From = None,
    end: _To = None,
    limit: _Limit = None,
    before: _Before = None,
    as_json: _Json = False,
    csv: _Csv = None,
    xlsx: _Xlsx = None,
    language: _Language = None,
    state: StateFolder = DEFAULT_STATE,
    database: Database = None,
) -> None:
    """What happened. A crossing's events take in its sections, signals, routes and nodes."""
    _ask("events", locals())


@app.command()
def passages(
    line: LineFile,
    crossing: _Crossing = None,
    missed: Annotated[bool, typer.Option("--missed", help="Only those that missed a limit.")] = False,
    start: _From = None,
    end: _To = None,
    limit: _Limit = None,
    before: _Before = None,
    as_json: _Json = False,
    csv: _Csv = None,
    xlsx: _Xlsx = None,
    language: _Language = None,
    state: StateFolder = DEFAULT_STATE,
    database: Database = None,
) -> None:
    """Each train at each crossing: its warning, the booms' times, and the limits that it missed."""
    _ask("passages", locals())


def _lasting(
    context: typer.Context,
    line: LineFile,
    crossing: _Crossing = None,
    section: _Section = None,
    kind: _Kinds = None,
    open: _Open = False,
    start: _From = None,
    end: _To = None,
    limit: _Limit = None,
    before: _Before = None,
    as_json: _Json = False,
    csv: _Csv = None,
    xlsx: _Xlsx = None,
    language: _Language = None,
    state: StateFolder = DEFAULT_STATE,
    database: Database = None,
) -> None:
    _ask(context.info_name or "", {name: value for name, value in locals().items() if name != "context"})


app.command("alarms", help="What was wrong, from when to when, and which part to bring.")(_lasting)
app.command("findings", help="What diagnosis found, with its evidence, and what will fail next.")(_lasting)


@app.command()
def trends(
    line: LineFile,
    crossing: _Crossing = None,
    section: _Section = None,
    kind: _Kinds = None,
    open: Annotated[bool, typer.Option("--open", help="Only crossings and sections with an early warning.")] = False,
    start: _From = None,
    end: _To = None,
    limit: _Limit = None,
    before: _Before = None,
    as_json: _Json = False,
    csv: _Csv = None,
    xlsx: _Xlsx = None,
    language: _Language = None,
    state: StateFolder = DEFAULT_STATE,
    database: Database = None,
) -> None:
    """Boom travel, levels and battery drain against their limits, over 30 days by default."""
    _ask("trends", locals())


@app.command()
def availability(
    line: LineFile,
    crossing: _Crossing = None,
    section: _Section = None,
    start: _From = None,
    end: _To = None,
    limit: _Limit = None,
    before: _Before = None,
    as_json: _Json = False,
    csv: _Csv = None,
    xlsx: _Xlsx = None,
    language: _Language = None,
    state: StateFolder = DEFAULT_STATE,
    database: Database = None,
) -> None:
    """Each crossing and section against TC 7: since the record began, for at most 365 days by default."""
    _ask("availability", locals())
