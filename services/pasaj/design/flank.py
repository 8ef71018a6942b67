"""Flank protection (ruling R1): what keeps other movements off the legs of points that a path does not use."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from pasaj.design.path import Path
from pasaj.line.layout import Edge, Layout
from pasaj.line.model import Lie, Point, along, opposite


@dataclass
class Flank:
    points: dict[str, Lie] = field(default_factory=dict)  # that must lead away
    signals: list[str] = field(default_factory=list)  # that must show stop
    sections: list[str] = field(default_factory=list)  # between those and the path, which must be free
    gaps: list[str] = field(default_factory=list)  # sections without detection from which nothing protects it


def protect(layout: Layout, path: Path, fixed: Mapping[str, Lie]) -> Flank:
    """`fixed` are the lies that the route needs already."""
    flank, leading_away = Flank(), set[str]()
    for name, lie in path.lies.items():
        point = layout.points[name]
        leading_away.update(_search(flank, point, layout.tips[name].out[point.opens][lie == "normal"], fixed))
    # Other trains may run over a point that leads away, unless its section reaches within a fouling point of the path.
    exempt = {layout.point_sections[name] for name in leading_away} - _fouling(layout, path) | {*path.sections}
    flank.sections = [name for name in dict.fromkeys(flank.sections) if name not in exempt]
    flank.signals = list(dict.fromkeys(flank.signals))
    return flank


def clearance(layout: Layout, path: Path) -> Flank:
    """All that a shunting route asks of its flanks: that nothing stands foul of it."""
    fouling = _fouling(layout, path)
    return Flank(sections=[name for name in protect(layout, path, path.lies).sections if name in fouling])


def _fouling(layout: Layout, path: Path) -> set[str]:
    return {section for name in path.lies for section in fouling_sections(layout, layout.points[name])}


def _search(flank: Flank, point: Point, unused_leg: Edge, fixed: Mapping[str, Lie]) -> list[str]:
    """Adds to `flank`, and returns the points at which the search ended."""
    way, seen, leading_away = point.opens, set(), []
    edges = [(unused_leg, False)]  # and whether a signal already protects from it
    while edges:
        edge, behind_signal = edges.pop()
        fouls = along(edge.start(way).at_m, way) < along(point.fouling, way)
        if edge in seen or (behind_signal and not fouls):
            continue
        seen.add(edge)
        (flank.sections if edge.section.detected else flank.gaps).append(edge.section.id)
        node = edge.end(way)
        if node.point is not None and node.point.id in edge.lies and not behind_signal:
            away: Lie = "normal" if edge.lies[node.point.id] == "reverse" else "reverse"
            if (fixed.get(node.point.id) or flank.points.setdefault(node.point.id, away)) == away:
                leading_away.append(node.point.id)
                continue
        signal = node.signals.get(opposite(way))
        if signal is not None and not behind_signal:
            flank.signals.append(signal.id)
        edges += [(each, behind_signal or signal is not None) for each in node.out[way]]
    return leading_away


def fouling_sections(layout: Layout, point: Point) -> list[str]:
    """The point's own section, and any other with detection that reaches within its fouling point."""
    way, found = point.opens, []
    edges = list(layout.tips[point.id].out[way])
    while edges:
        edge = edges.pop()
        other = edge.end(way).point
        across = other is not None and other.crossover == point.id  # its trains run on the track beside
        if along(edge.start(way).at_m, way) < along(point.fouling, way) and not across:
            found += [edge.section.id] if edge.section.detected else []
            edges += edge.end(way).out[way]
    return list(dict.fromkeys(found))
