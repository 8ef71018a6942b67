"""pasaj timetable"""

from pathlib import Path
from typing import Annotated

import typer

from pasaj.files.errors import UserError


def timetable(
    gtfs: Annotated[Path, typer.Argument(metavar="GTFS", help="A folder or a zip of GTFS files.")],
    line: Annotated[Path, typer.Argument(metavar="LINE", help="A line file, with the positions of its stops.")],
    date: Annotated[str, typer.Option(metavar="YYYY-MM-DD", help="The service date.")],
    length_m: Annotated[float, typer.Option(help="Every train's length, which GTFS does not give.")] = 200,
) -> None:
    """Print a scenario with one service date's trains over a line, 0 being midnight.

    Trains that cannot be placed are named on stderr, with the cause.
    """
    from pasaj.line.reader import read_line
    from pasaj.timetable.feed import read_feed
    from pasaj.timetable.placing import Placing
    from pasaj.timetable.report import scenario_lines, summary_lines
    from pasaj.timetable.values import day

    try:
        when = day(date.strip())
    except ValueError as error:
        raise UserError(f"--date: {error}") from None
    if not 0 < length_m <= 5000:
        raise UserError(f"--length-m: must be above 0 and at most 5000, not {length_m:g}")
    layout = read_line(line)
    if len(set(layout.stops.values())) < 2:
        example = "stops: {30146: 16+898, 30172: 30+220}"
        raise UserError(f"{line}:1: 'stops' must give two or more GTFS stop ids their positions, such as {example}")
    feed = read_feed(gtfs, when)
    placing = Placing(layout, feed.trips, length_m)
    typer.echo("\n".join(scenario_lines(placing.scenario, when)))
    typer.echo("\n".join(summary_lines(placing, feed, layout, when)), err=True)
