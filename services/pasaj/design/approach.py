"""The warning distance of one approach on the open line (WD 5.1.2.1-3, 5.2.2.1, 6.1.1)."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from pasaj.design.way import Block, Way
from pasaj.files.errors import UnsafeLineError
from pasaj.files.values import kilometre_post
from pasaj.line import cfr
from pasaj.line.model import Crossing, Direction, Line, fault_signal_id

_ROUNDING = 1e-9  # so that floating point does not fail a condition that is met exactly (rulings W1, W2)


class Condition(NamedTuple):
    """From the trigger, a train must need at least `needed_s` to reach a place."""

    clause: str
    place: str
    at_m: float
    needed_s: float


class Outcome(NamedTuple):
    clause: str
    place: str
    needed_s: float
    run_s: float
    margin_s: float  # beyond `needed_s` and the line's reaction time


class Etcs(NamedTuple):
    dfs_m: float
    point_a_m: float
    point_b_m: float


@dataclass(frozen=True)
class Approach:
    """Positions are the line's."""

    crossing: str
    track: str
    direction: Direction
    sections: tuple[str, ...]  # from the trigger section to the road section
    outer_section: str | None  # the one before the trigger section (BAT 77)
    outer_run_s: float  # through that one, at the design speed
    least_runs_s: tuple[float, ...]  # to the road, from the end of each of `sections`
    warning_distance_m: float
    warning_time_s: float
    fault_signal: str
    fault_signal_m: float
    served: bool  # whether the fault signal is a block signal
    guarding_signals: tuple[str, ...]  # from the covering signal backwards
    inductor_m: float | None
    etcs: Etcs | None
    outcomes: tuple[Outcome, ...]

    @property
    def deciding(self) -> Outcome:
        """The condition that a nearer trigger would break first."""
        return min(self.outcomes, key=lambda outcome: outcome.margin_s)


def design_approach(line: Line, crossing: Crossing, way: Way) -> Approach:
    run, road_m = way.fastest, way.road(crossing).start_m
    fault_signal = fault_signal_id(crossing, way.track, way.direction)
    behind = [block for block in reversed(way.blocks) if block.at_m <= road_m]
    serving = next((block for block in behind if block.signal == fault_signal), None)
    stop_m = serving.at_m if serving else road_m - crossing.fault_signal_m  # ruling W3

    conditions = [Condition("WD 3.1", "the road", road_m, cfr.LEAST_WARNING_S)]
    guarding, inductor_m, etcs = behind[:1], None, None  # ruling W9
    if "indusi" in line.train_control and behind:
        guarding = _guarding(line, crossing, way, behind, stop_m)
        clause = "WD 5.1.2.3" if serving else "WD 5.1.2.1" if len(guarding) == 1 else "WD 5.1.2.2"
        conditions.append(Condition(clause, f"signal {guarding[-1].signal}", guarding[-1].at_m, crossing.taas_s))
    elif "indusi" in line.train_control:
        inductor_m = way.flip(stop_m - line.dfu_m)
        conditions.append(Condition("WD 5.2.2.1", "the inductor", stop_m - line.dfu_m, crossing.taas_s))
    if "etcs" in line.train_control:
        b_m = run.last_braking_point_m(stop_m)
        a_m = run.point_at(run.time_at(b_m) - cfr.RADIO_TIMEOUT_S).at_m
        etcs = Etcs(stop_m - b_m, way.flip(a_m), way.flip(b_m))
        conditions.append(Condition("WD 6.1.1", "point B", b_m, crossing.taas_s + cfr.RADIO_TIMEOUT_S))

    first = _trigger(line, crossing, way, conditions)
    sections = way.sections[first : way.index_at(road_m) + 1]
    outer = way.sections[first - 1] if first else None
    start_s, road_s = run.time_at(sections[0].start_m), run.time_at(road_m)
    runs_s = [run.time_at(condition.at_m) - start_s for condition in conditions]
    return Approach(
        crossing=crossing.id,
        track=way.track.id,
        direction=way.direction,
        sections=tuple(section.id for section in sections),
        outer_section=outer.id if outer else None,
        outer_run_s=(outer.end_m - outer.start_m) / way.top_mps if outer else 0.0,
        least_runs_s=tuple(max(0.0, road_s - run.time_at(section.end_m)) for section in sections),
        warning_distance_m=road_m - sections[0].start_m,
        warning_time_s=road_s - start_s,
        fault_signal=fault_signal,
        fault_signal_m=way.flip(stop_m),
        served=serving is not None,
        guarding_signals=tuple(block.signal for block in guarding),
        inductor_m=inductor_m,
        etcs=etcs,
        outcomes=tuple(
            Outcome(each.clause, each.place, each.needed_s, run_s, max(0.0, run_s - each.needed_s - line.reaction_s))
            for each, run_s in zip(conditions, runs_s, strict=True)
        ),
    )


def _guarding(line: Line, crossing: Crossing, way: Way, behind: list[Block], stop_m: float) -> list[Block]:
    """Ruling W3: go back from the covering signal to the first that leaves DFu before the stop point."""
    for count, block in enumerate(behind, 1):
        if stop_m - block.at_m >= line.dfu_m - _ROUNDING:
            return behind[:count]
    room_m = stop_m - behind[-1].at_m
    raise _unsafe(
        crossing,
        way,
        line.dfu_m - room_m,
        f"WD 3.8 needs a signal DFu ({line.dfu_m:g} m) before the stop point, "
        f"and the farthest, {behind[-1].signal}, is {room_m:g} m before it",
    )


def _trigger(line: Line, crossing: Crossing, way: Way, conditions: list[Condition]) -> int:
    """WD 1(3): the nearest section that meets every condition, with the reaction time to spare (ruling W8)."""
    run = way.fastest
    latest_m, hardest = min(
        (run.point_at(run.time_at(each.at_m) - each.needed_s - line.reaction_s + _ROUNDING).at_m, each)
        for each in conditions
    )
    if latest_m < way.start_m:
        raise _unsafe(
            crossing,
            way,
            way.start_m - latest_m,
            f"{hardest.clause} needs {hardest.needed_s:g} s, and {line.reaction_s:g} s to react, before "
            f"{hardest.place}, so the warning must start by {kilometre_post(way.flip(latest_m))}, "
            f"but the track begins at {kilometre_post(way.flip(way.start_m))}",
        )
    return way.index_at(latest_m)


def _unsafe(crossing: Crossing, way: Way, missing_m: float, cause: str) -> UnsafeLineError:
    """Ruling W7."""
    missing_m = math.ceil(missing_m * 10 - 1e-6) / 10
    return UnsafeLineError(f"{crossing.id}, track {way.track.id}, {way.direction}: {missing_m:.1f} m missing: {cause}")
