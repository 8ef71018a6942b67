"""`pasaj verify`."""

import json
import math
import os
import sys
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pasaj.cli.options import LineFile
from pasaj.files.errors import UserError

if TYPE_CHECKING:
    from pasaj.design.plan import Plan

app = typer.Typer(no_args_is_help=True)

_INTERRUPTED = 130  # what a shell reports for SIGINT
_MOST_HOURS = 100_000


@app.command()
def verify(
    line: LineFile,
    scenario: Annotated[
        Path | None, typer.Argument(metavar="[SCENARIO]", help="Judge only this run.", show_default=False)
    ] = None,
    hours: Annotated[float, typer.Option(min=0, max=_MOST_HOURS, help="Simulated hours of random faults.")] = 5,
    seed: Annotated[int, typer.Option(min=0, help="The same seed gives the same result.")] = 1,
    singles: Annotated[bool, typer.Option(help="Try each single fault at each phase of each passage.")] = True,
    only: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Try single faults only at this crossing or route.")
    ] = None,
    jobs: Annotated[int | None, typer.Option(min=1, max=256, help="Processes.", show_default="one a core")] = None,
    out: Annotated[Path, typer.Option(metavar="FOLDER", help="For the scenarios that it finds.")] = Path("verified"),
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
) -> None:
    """Play single and random faults against a line. Exit status 1 if a rule is broken or it does not recover."""
    from pasaj.design.plan import read_plan
    from pasaj.line.scenario import read_scenario
    from pasaj.verify.campaign import Campaign
    from pasaj.verify.report import in_words, make_folder, report

    plan = read_plan(line)
    _check_options(plan, hours, singles, only or [])
    played = read_scenario(scenario, plan.line, plan.routes) if scenario else None
    if played and played.wear:
        raise UserError(f"{scenario}: only 'pasaj simulate' plays a scenario with 'wear'")
    progress = _Progress()
    campaign, interrupted = Campaign(plan, jobs or os.cpu_count() or 1, progress.show), False
    try:
        if played:
            campaign.try_scenario(played)
        else:
            make_folder(out)
            if singles:
                campaign.try_singles(set(only or ()))
            campaign.try_random(seed, hours)
            campaign.shrink()
    except KeyboardInterrupt:
        interrupted = True
    except ChildProcessError as error:
        raise UserError(f"{error}; is memory short? Try fewer --jobs") from None
    progress.clear()
    result = {
        "line": plan.line.id,
        "seed": seed,
        "complete": not interrupted,
        **report(campaign, None if played else out),
    }
    if as_json:
        print(json.dumps(result, indent=1))
    else:
        print(plan.line.name, *in_words(result), sep="\n")
        if interrupted:
            print("\nInterrupted: this is what it had done so far.")
        elif not campaign.failures:
            print(f"\nNo {'other ' * bool(campaign.open_roads)}rule was broken, and every run recovered.")
    if campaign.failures or interrupted:
        raise typer.Exit(1 if campaign.failures else _INTERRUPTED)


def _check_options(plan: "Plan", hours: float, singles: bool, only: list[str]) -> None:
    from pasaj.files.values import nearest

    known = [*plan.approaches, *plan.routes]
    for name in (each for each in only if each not in known):
        raise UserError(f"--only: the line has no crossing or route '{name}'{nearest(name, known)}")
    if not singles and (only or not hours):
        raise UserError("--no-singles: it needs --hours above 0, and takes no --only")


class _Progress:
    """On stderr: one line that is rewritten on a terminal, and else a line now and then."""

    def __init__(self) -> None:
        self._live = sys.stderr.isatty()
        self._every_s = 0.2 if self._live else 10.0
        self._stage = ""
        self._begun_s = self._last_s = self._shown_s = time.monotonic()

    def show(self, stage: str, done: int, total: int) -> None:
        now_s = time.monotonic()
        if stage != self._stage:
            self._stage, self._begun_s = stage, self._last_s
        self._last_s = now_s
        if now_s >= self._shown_s + self._every_s:
            self._shown_s = now_s
            minutes = math.ceil((now_s - self._begun_s) / done * (total - done) / 60)
            words = f"{stage}: {done} of {total}, about {minutes} min left"
            print(words, end="\x1b[K\r" if self._live else "\n", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._live:
            print("\x1b[K", end="", file=sys.stderr, flush=True)
