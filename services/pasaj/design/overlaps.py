"""Overlaps and safety distances past the signal at which a route ends (OV)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from pasaj.design.flank import Flank, protect
from pasaj.design.path import Path, points_of
from pasaj.line.layout import Layout, near_edge_m
from pasaj.line.model import Lie, Signal, along, opposite

NO_OVERLAP = "D0"


@dataclass(frozen=True)
class Overlap:
    """What a route holds past its end. It has no name where there is no choice: it is physical, or not needed."""

    name: str = ""
    length_m: float = 0.0
    sections: tuple[str, ...] = ()  # free and locked
    points: Mapping[str, Lie] = field(default_factory=dict)
    flank: Flank = field(default_factory=Flank)
    crossings: tuple[str, ...] = ()  # closed before the route's signal clears
    safety_sections: tuple[str, ...] = ()  # Dp: closed to other trains' routes, but neither locked nor proved free


def room_m(onward: Sequence[Path]) -> float:
    """From a signal to the first point of conflict or road, on any of the paths that start at it, or to their end."""
    places = [math.inf]
    for path in onward:
        way, start_m = path.direction, path.at_m(path.start)
        conflicts = [min(along(p.tip, way), along(p.fouling, way)) for edge in path.edges for p in points_of(edge)]
        conflicts += [near_edge_m(crossing, way) for crossing, _ in path.crossings]
        nodes = [path.start, *(edge.end(way) for edge in path.edges)]
        opposing = [node for node in nodes if node.main_signal(opposite(way))]
        conflicts += [path.at_m(node) for node in opposing if node is not path.start or way not in node.leads_to]
        places += [conflict_m - start_m for conflict_m in (*conflicts, path.at_m(path.end))]
    return max(0.0, min(places))


def _first(path: Path, length_m: float) -> Path:
    """The whole sections that cover a length."""
    end_m = path.at_m(path.start) + length_m
    wanted = {edge.section.id for edge in path.edges if path.at_m(edge.start(path.direction)) < end_m}
    return Path(path.direction, (edge for edge in path.edges if edge.section.id in wanted))


def _roads_within(paths: Sequence[Path], length_m: float) -> tuple[str, ...]:
    found = (c.id for p in paths for c, _ in p.crossings if near_edge_m(c, p.direction) - p.at_m(p.start) < length_m)
    return tuple(dict.fromkeys(found))


def _sections_within(paths: Sequence[Path], length_m: float) -> tuple[str, ...]:
    return tuple(dict.fromkeys(section for path in paths for section in _first(path, length_m).sections))


def safety_distance(onward: Sequence[Path], length_m: float) -> Overlap:
    """OV 5: Dp past the end of a shunting route."""
    if room_m(onward) >= length_m:
        return Overlap(length_m=length_m)
    roads, sections = _roads_within(onward, length_m), _sections_within(onward, length_m)
    return Overlap(length_m=length_m, crossings=roads, safety_sections=sections)


def overlaps(
    layout: Layout,
    route: Path,
    lies: Mapping[str, Lie],
    end: Signal,
    onward: Sequence[Path],
    length_m: float,
    steep: bool,
) -> list[Overlap]:
    """The physical overlap; or else D1, along the straightest way on, then D2 to Dn, and D0 (OV 1 to 4).

    `lies` are those that the route and its flank need, which no overlap may undo.
    """
    if room_m(onward) >= length_m:
        return [Overlap(length_m=length_m)]
    found: dict[object, Overlap] = {}
    for path in (each for each in onward if each.length_m >= length_m - 1e-6):  # a shorter one would be no overlap
        reach_m = max(length_m, _steep_reach_m(path, end) if steep else 0.0)
        part = _first(path, reach_m)
        key = (part.sections, tuple(part.lies.items()))
        fits = all(lies.get(point, lie) == lie for point, lie in part.lies.items())
        if key not in found and fits and all(edge.section.detected for edge in part.edges):
            flank = protect(layout, part, {**lies, **part.lies})
            flank.sections = [section for section in flank.sections if section not in route.sections]
            roads = _roads_within([part], reach_m)
            found[key] = Overlap(f"D{len(found) + 1}", reach_m, part.sections, part.lies, flank, roads)
    # OV 6: with a road in the overlap, doing without it still keeps other trains Dp away.
    safety = _sections_within(onward, length_m) if _roads_within(onward, length_m) else ()
    return [*found.values(), Overlap(NO_OVERLAP, length_m if safety else 0.0, safety_sections=safety)]


def _steep_reach_m(path: Path, end: Signal) -> float:
    """Over 2 per mille: out to the open line, or for an intermediate signal to where routes last converge."""
    if end.kind == "exit":
        return path.length_m
    trailing = [p for edge in path.edges for p in points_of(edge) if p.opens != path.direction]
    return max((along(point.tip, path.direction) - path.at_m(path.start) for point in trailing), default=0.0)
