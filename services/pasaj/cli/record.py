"""`pasaj record`: checks and looks after the record. Each command works while supervision runs."""

import shutil
import tempfile
import time
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Annotated, Literal

import typer

from pasaj.cli.options import DEFAULT_STATE, LineFile, StateFolder
from pasaj.cli.settings import MOST_DAYS
from pasaj.cli.store import Database, opened
from pasaj.files.errors import UserError

app = typer.Typer(
    help="Verify, prune, back up and restore the record of events, or report from it.", no_args_is_help=True
)

_File = Annotated[Path, typer.Argument(metavar="FILE", help="The backup.", show_default=False)]


@app.command()
def verify(
    head: Annotated[
        str | None, typer.Option(metavar="ID:HASH", help="A head that was printed earlier, which must still be there.")
    ] = None,
    state: StateFolder = DEFAULT_STATE,
    database: Database = None,
) -> None:
    """Check that no row was changed, removed or inserted. The exit status is 1 if one was."""
    from pasaj.supervision.store import verify as chain
    from pasaj.supervision.store.anchor import FILE_NAME, read_anchor
    from pasaj.supervision.store.chain import Link

    try:
        known = None if head is None else Link.parse(head)
    except ValueError:
        raise UserError("--head: not of the form ID:HASH, as `pasaj record verify` prints it") from None
    with opened(state, database) as engine:
        anchor = read_anchor(state, engine)
        verdict = chain.verify(engine, anchor, known)
    if anchor is None and known is None:
        verdict.remarks.append(f"{state / FILE_NAME} has no head of this database, so a rewritten end would not show")
    for remark in verdict.remarks:
        typer.echo(f"Note: {remark}")
    for problem in (*verdict.problems, *verdict.cuts):
        typer.echo(f"Broken: {problem}")
    if verdict.problems or verdict.cuts:
        raise typer.Exit(1)
    pruned = f", after {verdict.base.id} that are pruned" if verdict.base.id else ""
    typer.echo(f"The chain holds: {verdict.rows} rows{pruned}.\nHead: {verdict.head}")


@app.command()
def report(
    line: LineFile,
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="The HTML page to write. It must be new.", show_default=False)
    ],
    crossing: Annotated[str, typer.Option(metavar="ID", show_default=False)],
    start: Annotated[
        str, typer.Option("--from", metavar="TIME", help="Such as '21.12.2026 14:30', in the line's zone.")
    ],
    end: Annotated[str, typer.Option("--to", metavar="TIME", help="At most 6 hours later.")],
    language: Annotated[Literal["en", "ro"], typer.Option()] = "en",
    state: StateFolder = DEFAULT_STATE,
    database: Database = None,
) -> None:
    """Write a crossing's incident report: passages, a timing chart and the events, as a page to print."""
    from zoneinfo import ZoneInfo

    from pasaj.design.plan import read_plan
    from pasaj.supervision.playback.incident import read_incident
    from pasaj.supervision.playback.report import report_page
    from pasaj.supervision.queries.period import read_period
    from pasaj.supervision.queries.words import OTHER_LINE_FILE
    from pasaj.wire.topics import Network

    plan = read_plan(line)
    period = read_period(start, end, ZoneInfo(plan.line.time_zone), ("--from", "--to"))
    with opened(state, database) as engine:
        incident = read_incident(engine, Network(plan), crossing, period)
    if incident.span is None:
        raise UserError(f"{line}: the database has no record of the line '{plan.line.id}'")
    if incident.other_line_files:
        typer.echo(OTHER_LINE_FILE.of(", ".join(incident.other_line_files)).en, err=True)
    page = report_page(incident, language)
    try:
        with file.open("x", encoding="utf-8") as output:
            output.write(page)
    except OSError as error:
        raise UserError(f"{file}: cannot be written: {error.strerror}") from None
    typer.echo(
        f"Wrote {file}. Passages: {len(incident.passages)}. Events: {len(incident.events)}.\nHead: {incident.head}"
    )


@app.command()
def prune(
    keep_days: Annotated[int, typer.Option(min=1, max=MOST_DAYS, help="Keep what was stored within this many days.")],
    state: StateFolder = DEFAULT_STATE,
    database: Database = None,
) -> None:
    """Remove old rows now. Supervision does so by itself, by PASAJ_RETENTION_DAYS."""
    from pasaj.supervision.recorder.pruning import REST_S, prune_some
    from pasaj.supervision.recorder.virtual import is_simulated

    before, count = datetime.now(UTC) - timedelta(days=keep_days), 0
    with opened(state, database) as engine:
        if is_simulated(engine):
            raise UserError("a simulated record is not pruned, since it would lose the mark that says it is one")
        while pruned := prune_some(engine, before, datetime.now(UTC)):
            count += pruned
            time.sleep(REST_S)
    typer.echo(f"Pruned {count} rows that were stored before {before:%Y-%m-%d %H:%M} UTC.")


@app.command()
def backup(file: _File, state: StateFolder = DEFAULT_STATE, database: Database = None) -> None:
    """Copy the whole database, with its users, to a new file."""
    from sqlalchemy.exc import DBAPIError

    from pasaj.supervision.store.backup import back_up
    from pasaj.supervision.store.database import cause_of

    with opened(state, database) as engine:
        try:
            head = back_up(engine, file)
        except (OSError, DBAPIError) as error:
            raise UserError(f"{file}: no backup was made: {cause_of(error)}") from None
    typer.echo(f"Wrote {file}.\nHead: {head}")


@app.command()
def restore(
    file: _File,
    replace: Annotated[bool, typer.Option("--replace", help="Discard what the database holds now.")] = False,
    state: StateFolder = DEFAULT_STATE,
    database: Database = None,
) -> None:
    """Put a backup into the database, all or nothing, if its chain holds."""
    from pasaj.supervision.store import backup as backups
    from pasaj.supervision.store import verify as chain

    with tempfile.TemporaryDirectory(prefix="pasaj-") as scratch:
        copy = Path(scratch, "backup")  # opening may bring it up to date, and a backup is never written to
        try:
            if not shutil.copyfile(file, copy).stat().st_size:
                raise UserError(f"{file}: is empty")
            with opened(state, copy) as source:
                if problems := chain.verify(source).problems:
                    raise UserError(f"{file}: not restored, because its chain is broken: {problems[0]}")
                with opened(state, database, create=True) as engine:
                    head = backups.restore(source, engine, replace=replace)
        except OSError as error:
            raise UserError(f"{file}: cannot be read: {error.strerror or error}") from None
        except UserError as error:
            raise UserError(str(error).replace(str(copy), str(file))) from None
    typer.echo(f"Restored {file}, up to row {head.id}.")
