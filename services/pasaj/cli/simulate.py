"""`pasaj simulate`."""

import statistics
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated
from zoneinfo import ZoneInfo

import typer

from pasaj.cli.options import LineFile
from pasaj.files.errors import UserError

if TYPE_CHECKING:
    from pasaj.line.model import Line
    from pasaj.simulation.summary import Summary

_STRIDE_S = 100.0
_PROGRESS_EVERY_S = 10.0  # where stderr is not a terminal
_LONG_RUN_S = 1.0


def simulate(
    line: LineFile,
    scenario: Annotated[Path, typer.Argument(metavar="SCENARIO", help="The scenario file.", show_default=False)],
    as_json: Annotated[bool, typer.Option("--json", help="Print the trace, one JSON object a line.")] = False,
    record: Annotated[
        str | None,
        typer.Option(
            metavar="DATABASE", help="Record the run for 'pasaj desk': a new file, or an empty database's URL."
        ),
    ] = None,
    start: Annotated[
        str | None,
        typer.Option(
            metavar="TIME", help="When the record begins: 21.12.2026 14:30.", show_default="so that it ends now"
        ),
    ] = None,
) -> None:
    """Play a scenario against the real services in virtual time. Exit status 1 if a safety rule is broken."""
    from pasaj.design.plan import read_plan
    from pasaj.line.scenario import read_scenario
    from pasaj.simulation.run import Simulation
    from pasaj.simulation.summary import Summary
    from pasaj.simulation.trace import trace_line

    if start is not None and record is None:
        raise UserError("--start: it dates a record, so it needs --record")
    plan = read_plan(line)
    played = read_scenario(scenario, plan.line, plan.routes)
    summary = Summary(plan.line)

    def observe(at_s: float, name: str, key: str, value: object) -> None:
        summary.see(at_s, name, key, value)
        if as_json:
            sys.stdout.write(trace_line(at_s, name, key, value))

    with ExitStack() as stack:
        if record is None:
            simulation = Simulation(plan, played, observe)
        else:
            from pasaj.simulation.recorded import recorded, require_new

            begins = _start_of(start, plan.line, played.duration_s)
            require_new(record)
            simulation = Simulation(plan, played.model_copy(update={"skip_heartbeats": False}), observe)
            stack.enter_context(recorded(simulation, record, begins))
        _run(simulation.run_until, played.duration_s, bar=not (as_json and sys.stdout.isatty()))
    summary.reach(played.duration_s)
    if not as_json:
        booked = "1 train" if len(played.trains) == 1 else f"{len(played.trains)} trains"
        print(f"{plan.line.name}: {_clock(played.duration_s)} simulated, {booked} booked")
        _print_figures(summary, played.duration_s)
    sys.stdout.flush()
    for breach in summary.breaches:
        print(f"safety rule broken: {breach}", file=sys.stderr)
    if summary.breaches:
        raise typer.Exit(1)
    if not as_json:
        print("No safety rule was broken.")


def _start_of(text: str | None, line: "Line", duration_s: float) -> datetime:
    from pasaj.supervision.queries.period import EARLIEST, LATEST, read_moment

    if text is None:
        start_s = (time.time() - duration_s) // 1
    else:
        start_s = read_moment(text, ZoneInfo(line.time_zone), "--start").timestamp()
    if not EARLIEST.timestamp() <= start_s <= LATEST.timestamp() - duration_s:
        raise UserError(f"--record: the run must lie within the years {EARLIEST.year} to {LATEST.year - 1}")
    return datetime.fromtimestamp(start_s, UTC)


def _run(run_until: Callable[[float], None], duration_s: float, bar: bool) -> None:
    """Shows progress on stderr once the run has proved long."""
    live = bar and sys.stderr.isatty()
    next_s, done_s, shown = time.monotonic() + (_LONG_RUN_S if live else _PROGRESS_EVERY_S), 0.0, False
    while done_s < duration_s:
        done_s = min(done_s + _STRIDE_S, duration_s)
        run_until(done_s)
        if time.monotonic() >= next_s:
            progress = f"simulated {_clock(done_s)} of {_clock(duration_s)} ({done_s / duration_s:.0%})"
            print(progress, end="\r" if live else "\n", file=sys.stderr, flush=True)
            next_s, shown = time.monotonic() + (0.2 if live else _PROGRESS_EVERY_S), True
    if live and shown:
        print("\x1b[K", end="", file=sys.stderr, flush=True)


def _print_figures(summary: "Summary", duration_s: float) -> None:
    from pasaj.cli.tables import print_table

    rows = []
    for name, figures in summary.crossings.items():
        times = figures.warnings_s
        spread = [f"{pick(times):.1f} s" if times else "-" for pick in (min, statistics.median, max)]
        closed_s = figures.closed_s(duration_s)
        faults = ", ".join(f"{count} {severity}" for severity, count in figures.faults.items() if count)
        rows.append(
            (name, str(len(times)), *spread, f"{_clock(closed_s)} ({closed_s / duration_s:.0%})", faults or "none")
        )
    print_table(("Crossing", ">Trains", ">Least warning", ">Median", ">Greatest", ">Time closed", "Faults"), rows)


def _clock(seconds: float) -> str:
    minutes, second = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{second:02}"
