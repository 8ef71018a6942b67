"""Each station's route table."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from pasaj.design.approach_locking import widest_approach
from pasaj.design.conflicts import conflict_table
from pasaj.design.flank import Flank
from pasaj.design.overlaps import NO_OVERLAP, Overlap
from pasaj.design.plan import Plan
from pasaj.design.routes import Route
from pasaj.line import cfr
from pasaj.line.model import Lie, Station, along
from pasaj.report.table import Cell, Column, Table
from pasaj.report.words import Language

_WIDTHS = {
    "route": 18,
    "kind": 12,
    "speed": 9,
    "points": 13,
    "sections": 25,
    "flank": 20,
    "overlaps": 36,
    "dp": 12,
    "conflicts": 46,
    "approach": 27,
}


class Entry(NamedTuple):
    route: Route
    conflicts: list[str]
    approach: list[str]
    approach_m: float


def entries(plan: Plan) -> Iterator[tuple[Station, list[Entry]]]:
    by_station: dict[str, list[Route]] = {station.id: [] for station in plan.line.stations}
    for route in plan.routes.values():
        by_station[route.station.id].append(route)
    for station, routes in zip(plan.line.stations, by_station.values(), strict=True):
        conflicts = conflict_table(routes)
        yield station, [_entry(plan, route, conflicts[route.id]) for route in routes]


def _entry(plan: Plan, route: Route, conflicts: list[str]) -> Entry:
    sections, length_m = widest_approach(plan, route)
    nearest_first = sorted(sections, key=lambda name: -along(plan.layout.sections[name].start_m, route.direction))
    return Entry(route, conflicts, nearest_first, length_m)


def route_tables(plan: Plan, language: Language) -> list[Table]:
    columns = [Column(language.say(key), width, "km/h" * (key == "speed")) for key, width in _WIDTHS.items()]
    return [
        Table(
            language.say("routes"),
            language.say("routes of", station=station.name or station.id),
            [language.say("lies")],
            columns,
            [_cells(plan, entry, language) for entry in found],
        )
        for station, found in entries(plan)
    ]


def _cells(plan: Plan, entry: Entry, language: Language) -> list[Cell]:
    route = entry.route
    overlaps = route.overlaps.values()
    kmh = route.speed_kmh or plan.line.speed_kmh
    return [
        route.id,
        language.say(route.kind),
        "" if route.shunting else int(kmh) if kmh.is_integer() else kmh,
        _lies(route.path.lies),
        ", ".join((*route.path.sections, *route.line_sections)),
        _flank(route.flank, language),
        [_overlap(each, language) for each in overlaps if not route.shunting and (each.name or each.length_m)],
        [_dp(each, language) for each in overlaps if each.safety_sections or (route.shunting and each.length_m)],
        ", ".join(entry.conflicts),
        f"{', '.join(entry.approach)} ({language.number(entry.approach_m)} m)" if entry.approach else "",
    ]


def _lies(lies: Mapping[str, Lie]) -> str:
    return ", ".join(f"{point}{'+' if lie == 'normal' else '-'}" for point, lie in lies.items())


def _named(lists: Mapping[str, Iterable[str]], language: Language) -> list[str]:
    return [language.say(key, ids=ids) for key, names in lists.items() if (ids := ", ".join(names))]


def _flank(flank: Flank, language: Language) -> list[str]:
    return _named({"of points": [_lies(flank.points)], "at stop": flank.signals, "free": flank.sections}, language)


def _overlap(overlap: Overlap, language: Language) -> str:
    if overlap.name == NO_OVERLAP:
        return f"{NO_OVERLAP}: {language.say('none', kmh=cfr.NO_OVERLAP_KMH)}"
    flank = "; ".join(_flank(overlap.flank, language))
    held = {"free": overlap.sections, "of points": [_lies(overlap.points)], "closed": overlap.crossings}
    parts = [f"{language.number(overlap.length_m)} m", *_named({**held, "of flank": [flank]}, language)]
    return f"{overlap.name or language.say('physical')}: {'; '.join(parts)}"


def _dp(overlap: Overlap, language: Language) -> str:
    parts = [f"{language.number(overlap.length_m)} m", ", ".join(overlap.safety_sections)]
    text = "; ".join(filter(None, [*parts, *_named({"closed": overlap.crossings}, language)]))
    return f"{overlap.name}: {text}" if overlap.name else text
