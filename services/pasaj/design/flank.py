"""Flank protection (ruling R1): what keeps other movements off the legs of points that a path does not use."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from pasaj.design.path import Path
from pasaj.line.layout import Edge, Layout
from pasaj.line.model import Lie, Point, along, opposite


@dataclass(slots=True)
class Flank:
    points: dict[str, Lie] = field(default_factory=dict)  # that must lead away
    signals: list[str] = field(default_factory=list)  # that must show stop
    sections: list[str] = field(default_factory=list)  # between those and the path, which must be free
    gaps: list[str] = field(default_factory=list)  # sections without detection from which nothing protects it


def protect(layout: Layout, path: Path, fixed: Mapping[str, Lie]) -> Flank:
    """`fixed` are the lies that the route needs already."""
    flank = Flank()
    for name, lie in path.lies.items():
        point = layout.points[name]
        unused_leg = layout.tips[name].out[point.opens][lie == "normal"]
        _search(flank, point, unused_leg, fixed, fouling_sections(layout, point))
    flank.sections = [name for name in dict.fromkeys(flank.sections) if name not in path.sections]
    flank.signals = list(dict.fromkeys(flank.signals))
    return flank


def clearance(layout: Layout, path: Path) -> Flank:
    """All that a shunting route asks of its flanks: that nothing stands foul of it."""
    fouling = {section for name in path.lies for section in fouling_sections(layout, layout.points[name])}
    return Flank(sections=[name for name in protect(layout, path, path.lies).sections if name in fouling])


def _search(flank: Flank, point: Point, unused_leg: Edge, fixed: Mapping[str, Lie], fouling: list[str]) -> None:
    way, seen = point.opens, set()
    edges = [(unused_leg, False)]  # and whether a signal already protects from it
    while edges:
        edge, behind_signal = edges.pop()
        fouls = along(edge.start(way).at_m, way) < along(point.fouling, way)
        if edge in seen or (behind_signal and not fouls):
            continue
        seen.add(edge)
        node, section = edge.end(way), edge.section
        turned = not behind_signal and _turn_away(flank, node.point, edge, fixed)
        # Other trains may run over a point that leads away, so a section counts only if the search goes right through.
        through = not turned and {each.section.id for each in node.out[way]} != {section.id}
        if through or section.id in fouling:
            (flank.sections if section.detected else flank.gaps).append(section.id)
        if turned:
            continue
        signal = node.signals.get(opposite(way))
        if signal is not None and not behind_signal:
            flank.signals.append(signal.id)
        edges += [(each, behind_signal or signal is not None) for each in node.out[way]]


def _turn_away(flank: Flank, point: Point | None, leg: Edge, fixed: Mapping[str, Lie]) -> bool:
    """Lays a point away from this leg of it, unless it is needed the other way already."""
    if point is None or point.id not in leg.lies:
        return False
    away: Lie = "normal" if leg.lies[point.id] == "reverse" else "reverse"
    return (fixed.get(point.id) or flank.points.setdefault(point.id, away)) == away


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
