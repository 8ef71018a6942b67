"""A train for each approach and route, and the phases of its passage, both found by running it without a fault."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from pasaj.design.approach import Approach
from pasaj.design.overlaps import Overlap
from pasaj.design.plan import Plan
from pasaj.design.routes import Route
from pasaj.line.scenario import Event, Train
from pasaj.verify.recovery import Outcome, conclude, entrances
from pasaj.verify.trial import Trial
from pasaj.verify.troubles import Case, Piece, event, train

TRAIN = "T1"
_ENTERS_S = 60.0  # its routes are set by then, and a road that is closed by hand has had its 50 s
_BEFORE_S = 5.0
_AFTER_S = 0.25  # a phase has reached every node
_SAME_S = 1.0  # changes closer than this are one phase
_SHUNTING_STEP_S = 10.0

_Line = tuple[float, str, str, Any]


class Passage(NamedTuple):
    subject: str  # an approach or a route
    case: Case
    phases_s: list[float]
    targets: set[str]  # the ids on which it depends
    outcome: Outcome  # without a fault


def passages(plan: Plan, only: set[str]) -> Iterator[Passage | str]:
    """Or the id of one that no train could be brought through. `only` has crossings and routes, or nothing."""
    runs: dict[Case, tuple[list[_Line], Outcome]] = {}

    def play(case: Case) -> tuple[list[_Line], Outcome]:
        if case not in runs:
            lines: list[_Line] = []
            runs[case] = lines, conclude(Trial(plan, case, lambda *line: lines.append(line)), probe=False)
        return runs[case]

    for approach in (each for each in plan.all_approaches if not only or each.crossing in only):
        for row in approach.rows:
            subject = " ".join([approach.id, *row.routes])
            routes = [plan.routes[name] for name in row.routes]
            for case in _trains(plan, approach.direction, routes):
                lines, outcome = play(case)
                if _ran(plan, case, lines, row.sections):
                    phases_s = _road_phases(lines, approach.crossing, row.sections)
                    yield Passage(subject, case, phases_s, _road_targets(plan, approach, row.sections), outcome)
                    break
            else:
                yield subject
    for route in (each for each in plan.routes.values() if not only or each.id in only):
        for case in [_shunting(plan, route)] if route.shunting else _trains(plan, route.direction, [route]):
            lines, outcome = play(case)
            if _ran(plan, case, lines, ()):
                yield Passage(route.id, case, _route_phases(lines, route), _route_targets(route), outcome)
                break
        else:
            yield route.id


def _trains(plan: Plan, direction: str, routes: list[Route]) -> Iterator[Case]:
    """From each entrance, with these routes set beforehand, and those that lead to them in their station.

    The last is set first, so that the one before it takes the overlap that agrees with it.
    """
    chains = [routes]
    while chains:
        chain = chains.pop(0)
        before = plan.routes_to[chain[0].start.id] if chain and chain[0].start.kind != "entry" else []
        chains += [[each, *chain] for each in before]
        if not before:
            setting = [Piece((event(1 + 6 * number, route=each.id),)) for number, each in enumerate(chain[::-1])]
            for track, way in (each for each in entrances(plan) if each[1] == direction):
                yield (*setting, Piece((train(plan, TRAIN, track, way, _ENTERS_S),)))


def _shunting(plan: Plan, route: Route) -> Case:
    """Simulated trains do not shunt, so wheels are put on one section after another."""
    overlap = next(iter(route.overlaps.values()), Overlap())
    held = {*route.path.sections, *overlap.sections, *overlap.safety_sections}
    roads = [name for name, edges in plan.layout.roads.items() if any(edge.section.id in held for edge in edges)]
    sections = list(dict.fromkeys([*plan.fronts[route.start.id].path.sections[-1:], *route.path.sections]))
    entries: list[Event | Train] = [event(1, command="BIB", target=name) for name in roads]
    entries += [event(2, occupy=sections[0]), event(10, route=route.id)]
    at_s = _ENTERS_S + _SHUNTING_STEP_S
    for behind, ahead in zip(sections, [*sections[1:], None], strict=True):
        entries += [*([event(at_s, occupy=ahead)] if ahead else []), event(at_s + _SHUNTING_STEP_S / 2, vacate=behind)]
        at_s += _SHUNTING_STEP_S
    return (Piece((*entries, *(event(at_s, release="BIB", target=name) for name in roads))),)


def _ran(plan: Plan, case: Case, lines: list[_Line], sections: tuple[str, ...]) -> bool:
    """Over these sections, and over each route that was set for it."""
    routes = [plan.routes[e.route] for piece in case for e in piece.entries if isinstance(e, Event) and e.route]
    run = {name for _, name, key, value in lines if key == "wheels" and TRAIN in value}
    stages = {(name, value) for _, name, key, value in lines if key == "route"}
    used = all({(each.id, "in_use"), (each.id, "clear")} & stages for each in routes)
    return used and run >= {*sections, *(name for each in routes if not each.shunting for name in each.path.sections)}


def _road_phases(lines: list[_Line], crossing: str, sections: tuple[str, ...]) -> list[float]:
    """Each change of the road, and each section that the train's head enters on its way there."""
    changes_s = [at_s for at_s, name, key, _ in lines if name == crossing and key != "command" and at_s > 0]
    heads_s = {name: at_s for at_s, name, key, value in reversed(lines) if key == "wheels" and value}
    return _phases([*changes_s, *(heads_s[name] for name in sections)])


def _route_phases(lines: list[_Line], route: Route) -> list[float]:
    return _phases([at_s for at_s, name, key, _ in lines if name == route.id and key != "command" and at_s > 0])


def _phases(changes_s: list[float]) -> list[float]:
    phases_s = [max(0.0, min(changes_s) - _BEFORE_S)]
    for at_s in sorted(changes_s):
        if at_s + _AFTER_S >= phases_s[-1] + _SAME_S:
            phases_s.append(at_s + _AFTER_S)
    return [round(at_s, 2) for at_s in phases_s]


def _road_targets(plan: Plan, approach: Approach, sections: tuple[str, ...]) -> set[str]:
    """The section after the road too, and the fault signal of either direction (BAT 25)."""
    road = next(edge for edge in plan.layout.roads[approach.crossing] if edge.track.id == approach.track)
    beyond = plan.layout.neighbours[road.section.id, approach.direction]
    signals = (each.fault_signal for each in plan.approaches[approach.crossing] if each.track == approach.track)
    return {approach.crossing, *sections, *beyond, *filter(None, signals)}


def _route_targets(route: Route) -> set[str]:
    overlap = next(iter(route.overlaps.values()), Overlap())
    held = {*route.path.sections, *route.path.lies, *route.flank.points, *route.flank.sections}
    return held | {
        *overlap.sections,
        *overlap.points,
        *overlap.crossings,
        *(each.id for each, _ in route.path.crossings),
    }
