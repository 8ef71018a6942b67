"""Where a line breaks the limits of CFR's other documents. None of these stops a service."""

from collections.abc import Iterator

from pasaj.design.approach_locking import widest_approach
from pasaj.design.overlaps import NO_OVERLAP, room_m
from pasaj.design.plan import Plan
from pasaj.design.routes import Route
from pasaj.line import cfr
from pasaj.line.model import Line, along
from pasaj.report.words import Language

_ROUNDING_M = 1e-6


def findings(plan: Plan, language: Language) -> list[str]:
    found = [*_sections(plan.line, language), *_limits(plan.line, language)]
    found += [*_joints(plan, language), *_entry_overlaps(plan, language)]
    for route in (route for route in plan.routes.values() if not route.shunting):
        found += [*_overlaps(route, language), *_flank(route, language), *_approach(plan, route, language)]
    return found


def _sections(line: Line, language: Language) -> Iterator[str]:
    for section in line.sections:
        values = {"section": section.id, "m": section.length_m}
        if section.length_m < cfr.SHORTEST_SECTION_M - _ROUNDING_M:
            yield language.say("short section", **values, limit=cfr.SHORTEST_SECTION_M)
        elif section.single_rail and section.length_m > cfr.LONGEST_SINGLE_RAIL_SECTION_M + _ROUNDING_M:
            yield language.say("long single rail", **values, limit=cfr.LONGEST_SINGLE_RAIL_SECTION_M)
        elif section.length_m > cfr.LONGEST_SECTION_M + _ROUNDING_M:
            yield language.say("long section", **values, limit=cfr.LONGEST_SECTION_M)


def _limits(line: Line, language: Language) -> Iterator[str]:
    start_m = min(track.end_m("down") for track in line.tracks)
    end_m = max(track.end_m("up") for track in line.tracks)
    for limit in line.speeds:
        if limit.kmh > line.speed_kmh or limit.end_m <= start_m or limit.start_m >= end_m:
            key = "high limit" if limit.kmh > line.speed_kmh else "stray limit"
            yield language.say(key, kmh=limit.kmh, at=language.post(limit.start_m))


def _joints(plan: Plan, language: Language) -> Iterator[str]:
    """TC 8.1.4: the first joint on each leg of a point, that in the middle of a crossover too."""
    limit_m = cfr.JOINT_BEYOND_FOULING_M
    for point in plan.line.points:
        way, edges = point.opens, list(plan.layout.tips[point.id].out[point.opens])
        while edges:
            edge = edges.pop(0)
            beyond_m = along(edge.end(way).at_m - point.fouling, way)
            for onward in edge.end(way).out[way] if beyond_m <= limit_m + _ROUNDING_M else ():
                if onward.section is edge.section:
                    edges.append(onward)
                    continue
                key, names = "joint beyond" if beyond_m >= 0 else "joint before", (edge.section.id, onward.section.id)
                yield language.say(key, a=names[0], b=names[1], m=abs(beyond_m), point=point.id, limit=limit_m)
                break


def _entry_overlaps(plan: Plan, language: Language) -> Iterator[str]:
    for signal in (signal for signal in plan.line.signals if signal.kind == "entry"):
        length_m = room_m([route.path for route in plan.routes_from[signal.id]])
        if length_m < signal.overlap_m - _ROUNDING_M:
            yield language.say("entry overlap", signal=signal.id, m=length_m, limit=signal.overlap_m)


def _overlaps(route: Route, language: Language) -> Iterator[str]:
    if list(route.overlaps) == [NO_OVERLAP]:
        yield language.say("only d0", route=route.id, kmh=cfr.NO_OVERLAP_KMH)


def _flank(route: Route, language: Language) -> Iterator[str]:
    flanks = (route.flank, *(overlap.flank for overlap in route.overlaps.values()))
    if gaps := dict.fromkeys(section for flank in flanks for section in flank.gaps):
        yield language.say("flank gap", route=route.id, sections=", ".join(gaps))


def _approach(plan: Plan, route: Route, language: Language) -> Iterator[str]:
    """Only where a train can come at that speed: not on a track that every route enters more slowly."""
    kmh = route.speed_kmh or plan.line.speed_kmh
    if route.kind != "entry":
        kmh = min(kmh, max((each.speed_kmh or kmh for each in plan.routes_to[route.start.id]), default=0.0))
    least_m = cfr.least_approach_m(kmh)
    if least_m and (length_m := widest_approach(plan, route)[1]) < least_m - _ROUNDING_M:
        yield language.say("short approach", route=route.id, m=length_m, limit=least_m, kmh=kmh)
