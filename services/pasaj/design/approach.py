"""An approach: every run that trains of one direction can make up to a crossing on one track."""

from collections.abc import Iterator
from dataclasses import dataclass

from pasaj.design.guarding import TooShortError
from pasaj.design.legs import Leg, Legs
from pasaj.design.profile import braking_m
from pasaj.design.row import Row, Target, design_row
from pasaj.design.terrain import Terrain
from pasaj.design.way import Way
from pasaj.files.errors import UnsafeLineError
from pasaj.line import cfr
from pasaj.line.model import Direction, along

_RUN_UP_M = 20_000.0


@dataclass(frozen=True, eq=False)
class Approach:
    crossing: str
    track: str
    direction: Direction
    fault_signal: str | None  # in a station the main signals take its place (BAT 82)
    fault_signal_m: float  # the stop point, as a position of the line
    served: bool  # whether the fault signal is a block signal
    rows: tuple[Row, ...]  # none where only shunting routes lead over the road

    @property
    def id(self) -> str:
        """Also that of its inductor."""
        return f"{self.crossing}.{self.track}.{self.direction}"

    @property
    def guarding_signals(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(signal for row in self.rows for signal in row.guarding_signals))

    @property
    def has_inductor(self) -> bool:
        return any(row.inductor_m is not None for row in self.rows)


def design_approach(terrain: Terrain, legs: Legs, target: Target, fault_signal: str | None) -> Approach:
    """Ruling W2: DFu depends on the gradients as far back as the trigger, and the trigger on DFu."""
    crossing, road, direction, serving = target
    near_m = along(target.road_m, direction)
    dfu_m, rows = 0.0, []
    longest_m = terrain.dfu_m(near_m, along(target.road_m - 1, direction))
    while longest_m > dfu_m:
        dfu_m = longest_m
        rows = [row for last in legs.over(road, direction) for row in _rows(terrain, legs, target, last, dfu_m)]
        longest_m = max((terrain.dfu_m(near_m, along(row.extents[0].start_m, direction)) for row in rows), default=0.0)
    distinct: dict[tuple[str, ...], Row] = {}
    for row in sorted(rows, key=lambda row: (row.warning_distance_m, -row.warning_time_s)):
        distinct[row.routes] = row
    chosen = tuple(row for row in rows if distinct[row.routes] is row)
    stop_m = along(target.stop_m, direction)
    return Approach(crossing.id, road.track.id, direction, fault_signal, stop_m, serving is not None, chosen)


def _rows(terrain: Terrain, legs: Legs, target: Target, last: Leg, dfu_m: float) -> Iterator[Row]:
    """Goes back from the road, and branches over a station's routes only while the conditions are not met."""
    time_s = target.crossing.taas_s + cfr.LEAST_WARNING_S + terrain.line.reaction_s
    enough_m = target.stop_m - dfu_m - braking_m(terrain.top_mps) - time_s * terrain.top_mps
    runs = [[last]]
    while runs:
        run = runs.pop()
        before, first = legs.before(run[0]), run[0].path
        on_open_line = bool(before) and before[0].path.edges[0].stretch is not None
        try:
            if not before or not (
                _lacks_covering_signal(target, run) or (on_open_line and first.at_m(first.start) > enough_m)
            ):
                yield design_row(terrain.line, target, Way(terrain, run), dfu_m)
                continue
        except TooShortError as error:
            if not before:  # ruling W7
                raise _unsafe(terrain, target, run, dfu_m, error) from None
        runs += [[leg, *run] for leg in reversed(before)]


def _unsafe(terrain: Terrain, target: Target, run: list[Leg], dfu_m: float, error: TooShortError) -> UnsafeLineError:
    """On the metres that are missing a train may be faster than where the file begins, and then more are missing."""
    try:
        design_row(terrain.line, target, Way(terrain, run, _RUN_UP_M), dfu_m)
    except TooShortError as longer:
        error = max(error, longer, key=lambda each: each.missing_m)
    routes = "".join(f", route {leg.route.id}" for leg in run if leg.route)
    return UnsafeLineError(f"{target.crossing.id}, track {target.road.track.id}, {target.direction}{routes}: {error}")


def _lacks_covering_signal(target: Target, run: list[Leg]) -> bool:
    """Under an automatic block, the covering signal guards the crossing however far back it stands."""
    stretch, way = target.road.stretch, target.direction
    return stretch is not None and way in stretch.signalled and not any(leg.path.start.main_signal(way) for leg in run)
