"""The warning distance of one run over a crossing: a row of CFR's tables (WD 5, 6)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from pasaj.design.guarding import ROUNDING, Guarding, TooShortError, find_guarding, situation
from pasaj.design.way import Extent, Post, Way
from pasaj.files.values import kilometre_post
from pasaj.line import cfr
from pasaj.line.layout import Edge, near_edge_m
from pasaj.line.model import Crossing, Direction, Line, Signal, along


class Target(NamedTuple):
    """A crossing on one track, for the trains of one direction."""

    crossing: Crossing
    road: Edge
    direction: Direction
    serving: Signal | None  # the block signal that is its fault signal

    @property
    def road_m(self) -> float:
        return near_edge_m(self.crossing, self.direction)

    @property
    def stop_m(self) -> float:
        """Along the direction of travel (ruling W3; in a station, WD 3.8(2))."""
        if self.serving is not None:
            return along(self.serving.at, self.direction)
        return self.road_m - (0.0 if self.road.stretch is None else self.crossing.fault_signal_m)


class Condition(NamedTuple):
    """From the trigger, a train under one system must need at least `needed_s` to reach a place."""

    clause: str
    place: str
    at_m: float
    needed_s: float
    system: str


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


class Part(NamedTuple):
    """The sections of a warning distance that lie in one route, or on the open line."""

    route: str | None
    sections: tuple[str, ...]
    run_s: float  # from its start to the road


@dataclass(frozen=True, eq=False)
class Row:
    """Positions are the line's, except within `way`, `extents` and `conditions`."""

    target: Target
    way: Way
    extents: tuple[Extent, ...]  # from the trigger section to the road section
    outer: Extent | None  # before the trigger section (BAT 77)
    parts: tuple[Part, ...]
    guards: tuple[Post, ...]  # from the covering signal backwards
    inductor_m: float | None
    dfu_m: float | None
    etcs: Etcs | None
    conditions: tuple[Condition, ...]
    outcomes: tuple[Outcome, ...]
    latest_m: float  # the last place at which the warning could start
    from_rest: bool  # no section meets the conditions, but trains start here, so the signal waits (ruling W6)
    slowed: bool

    @property
    def sections(self) -> tuple[str, ...]:
        return tuple(extent.section for extent in self.extents)

    @property
    def routes(self) -> tuple[str, ...]:
        return tuple(part.route for part in self.parts if part.route is not None)

    @property
    def guarding_signals(self) -> tuple[str, ...]:
        return tuple(post.signal.id for post in self.guards)

    @property
    def warning_distance_m(self) -> float:
        return self.target.road_m - self.extents[0].start_m

    @property
    def warning_time_s(self) -> float:
        return self.run_s(self.extents[0].start_m)

    @property
    def deciding(self) -> Outcome:
        """The condition that a nearer trigger would break first."""
        return min(self.outcomes, key=lambda outcome: outcome.margin_s)

    def run_s(self, from_m: float) -> float:
        return self.way.least_time_s(from_m, self.target.road_m)


def design_row(line: Line, target: Target, way: Way, dfu_m: float) -> Row:
    """WD 1(2), 1(3): the nearest section that meets every condition of every system, with reaction time (ruling W8)."""
    behind = [post for post in reversed(way.posts) if post.at_m <= target.road_m]
    from_rest = False
    try:
        guarding = Guarding(behind[:1], None, dfu_m)  # ruling W9
        if "indusi" in way.runs:
            guarding = find_guarding(way, target.road, behind, target.stop_m, dfu_m)
    except TooShortError:
        if not way.legs[0].origin:
            raise
        guarding, from_rest = Guarding(behind, None, dfu_m), True
    conditions, etcs = _conditions(target, way, guarding, behind, line.reaction_s)
    latest_m, hardest = min((latest_start_m(way, each, line.reaction_s), each) for each in conditions)
    first = 0 if from_rest else max(0, way.index_at(latest_m))
    extents = way.extents[first : way.index_at(target.road_m) + 1]
    clause = situation(target.road, guarding, target.serving is not None, any(e.leg.route for e in extents), behind)
    conditions = [each._replace(clause=each.clause or clause) for each in conditions]
    if latest_m < way.start_m and not way.legs[0].origin:
        raise TooShortError(
            way.start_m - latest_m,
            f"{hardest.clause or clause} needs {hardest.needed_s:g} s, and {line.reaction_s:g} s to react, before "
            f"{hardest.place}, so the warning must start by {kilometre_post(way.flip(latest_m))}, "
            f"but the track begins at {kilometre_post(way.flip(way.start_m))}",
        )
    return Row(
        target=target,
        way=way,
        extents=tuple(extents),
        outer=way.extents[first - 1] if first else None,
        parts=tuple(_parts(way, extents, target.road_m)),
        guards=tuple(guarding.posts),
        inductor_m=None if guarding.inductor_m is None else way.flip(guarding.inductor_m),
        dfu_m=guarding.dfu_m if "indusi" in way.runs else None,
        etcs=etcs,
        conditions=tuple(conditions),
        outcomes=tuple(_outcome(way, each, extents[0].start_m, line.reaction_s) for each in conditions),
        latest_m=way.flip(latest_m),
        from_rest=from_rest or latest_m < way.start_m or not extents[0].leg.path.edges[0].section.detected,
        slowed=guarding.slowed,
    )


def _conditions(
    target: Target, way: Way, guarding: Guarding, behind: list[Post], reaction_s: float
) -> tuple[list[Condition], Etcs | None]:
    """That of a train without ETCS is left without a clause, which depends on where the trigger turns out to be."""
    taas_s = target.crossing.taas_s
    to_road = (Condition("WD 3.1", "the road", target.road_m, cfr.LEAST_WARNING_S, system) for system in way.runs)
    conditions, etcs = [min(to_road, key=lambda each: latest_start_m(way, each, reaction_s))], None
    if guarding.inductor_m is not None:
        conditions.append(Condition("", "the inductor", guarding.inductor_m, taas_s, "indusi"))
    elif "indusi" in way.runs:
        signal, at_m, _ = guarding.posts[-1]
        at_m += min(0.0, signal.inductor_offset_m)  # WD 1(4): an inductor before the signal must be live in time too
        conditions.append(Condition("", f"signal {signal.id}", at_m, taas_s, "indusi"))
    if run := way.runs.get("etcs"):
        b_m = run.last_braking_point_m(target.stop_m)
        a_m = run.point_at(run.time_at(b_m) - cfr.RADIO_TIMEOUT_S).at_m
        etcs = Etcs(target.stop_m - b_m, way.flip(a_m), way.flip(b_m))
        clause = (
            "WD 6.1.1" if target.road.stretch else "WD 6.1.2.1" if behind[0].signal.kind == "entry" else "WD 6.1.2.2"
        )
        conditions.append(Condition(clause, "point B", b_m, taas_s + cfr.RADIO_TIMEOUT_S, "etcs"))
    return conditions, etcs


def latest_start_m(way: Way, condition: Condition, reaction_s: float) -> float:
    """The last place at which a warning can start and still meet a condition."""
    run = way.runs[condition.system]
    start_s = run.time_at(condition.at_m) - condition.needed_s - reaction_s + ROUNDING
    return -math.inf if run.points[0].mps == 0 and not 0 <= start_s < math.inf else run.point_at(start_s).at_m


def _outcome(way: Way, condition: Condition, trigger_m: float, reaction_s: float) -> Outcome:
    run = way.runs[condition.system]
    run_s = run.time_at(max(condition.at_m, trigger_m)) - run.time_at(trigger_m)
    margin_s = max(0.0, run_s - condition.needed_s - reaction_s)
    return Outcome(condition.clause, condition.place, condition.needed_s, run_s, margin_s)


def _parts(way: Way, extents: list[Extent], road_m: float) -> Iterator[Part]:
    for route, grouped in groupby(extents, lambda extent: extent.leg.route):
        part = list(grouped)
        sections = tuple(extent.section for extent in part)
        yield Part(route.id if route else None, sections, way.least_time_s(part[0].start_m, road_m))
