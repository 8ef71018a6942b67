"""The track ahead of a simulated train, as the points lie, and what stands along it."""

from collections import defaultdict
from collections.abc import Iterator
from enum import IntEnum
from itertools import groupby
from typing import NamedTuple

from pasaj.design.path import Path, points_of
from pasaj.design.placements import groups_on
from pasaj.design.plan import Plan
from pasaj.line.layout import Edge, near_edge_m
from pasaj.line.model import Direction, along


class Kind(IntEnum):
    """In the order in which marks at one place count."""

    BUFFER_STOP = 0
    SIGNAL = 1
    INDUCTOR = 2
    SECTION_START = 3
    ROAD_START = 4
    ROAD_END = 5
    SECTION_END = 6
    POINT = 7
    BALISE_GROUP = 8


class Mark(NamedTuple):
    at_m: float  # where the head is at the time, along the direction of travel
    kind: Kind
    id: str


class Scenery:
    def __init__(self, plan: Plan) -> None:
        self._fixed: dict[tuple[Edge, Direction], set[Mark]] = defaultdict(set)  # fault signals and inductors
        self._rbc = plan.line.rbc
        for approach in plan.all_approaches:
            way = approach.direction
            for row in approach.rows:
                marks = [] if row.inductor_m is None else [Mark(along(row.inductor_m, way), Kind.INDUCTOR, approach.id)]
                if approach.fault_signal is not None and not approach.served:
                    marks.append(Mark(row.target.stop_m, Kind.SIGNAL, approach.fault_signal))
                for mark in marks:
                    before = [edge for edge in row.way.path.edges if along(edge.start(way).at_m, way) <= mark.at_m]
                    self._fixed[(before or row.way.path.edges)[-1], way].add(mark)

    def marks(self, path: Path, length_m: float, etcs: bool) -> Iterator[Mark]:
        """A train under ETCS reads balise groups, and neither fault signals nor inductors."""
        way = path.direction
        for node in (path.start, *(edge.end(way) for edge in path.edges)):
            if signal := node.main_signal(way):
                yield Mark(path.at_m(node), Kind.SIGNAL, signal.id)
        if path.end.buffer_stop:
            yield Mark(path.at_m(path.end), Kind.BUFFER_STOP, path.edges[-1].track.id)
        for section, edges in groupby(path.edges, lambda edge: edge.section.id):
            part = Path(way, edges)
            yield Mark(part.at_m(part.start), Kind.SECTION_START, section)
            yield Mark(part.at_m(part.end) + length_m, Kind.SECTION_END, section)
        for crossing, _ in path.crossings:
            yield Mark(near_edge_m(crossing, way), Kind.ROAD_START, crossing.id)
            yield Mark(near_edge_m(crossing, way) + crossing.width_m + length_m, Kind.ROAD_END, crossing.id)
        for edge in path.edges:
            yield from () if etcs else self._fixed.get((edge, way), ())
            yield from (Mark(along(point.tip, way), Kind.POINT, point.id) for point in points_of(edge))
        if etcs and (rbc := self._rbc):
            for group in groups_on(path.edges, rbc.balise_groups):
                yield Mark(along(group.at, way), Kind.BALISE_GROUP, str(rbc.nid_lrbg(group)))
