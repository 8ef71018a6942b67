"""The line as a track graph. Every move runs towards higher or lower kilometres, so no direction has a cycle."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import pairwise
from types import MappingProxyType
from typing import Any

from pasaj.line.model import DIRECTIONS, Crossing, Direction, Lie, Line, Point, Section, Signal, Track, along, opposite


@cache
def _nothing() -> Mapping[Any, Any]:
    """One for all, as a network would have a hundred thousand."""
    return MappingProxyType({})


@dataclass(eq=False, slots=True)
class Node:
    """A joint, the tip of a point, or a track's end."""

    at_m: float
    signals: Mapping[Direction, Signal] = field(default_factory=_nothing)
    out: dict[Direction, list["Edge"]] = field(default_factory=lambda: {"up": [], "down": []})  # the straight one first
    point: Point | None = None
    buffer_stop: bool = False
    # At a station's limit, for trains that leave it.
    leads_to: Mapping[Direction, "Stretch"] = field(default_factory=_nothing)

    def main_signal(self, direction: Direction) -> Signal | None:
        signal = self.signals.get(direction)
        return signal if signal is not None and signal.main else None


@dataclass(eq=False, slots=True)
class Edge:
    """A piece of track within one section."""

    section: Section
    track: Track
    low: Node = field(repr=False)
    high: Node = field(repr=False)
    lies: Mapping[str, Lie] = field(default_factory=_nothing)  # how the points at its ends must lie for a train
    crossings: tuple[Crossing, ...] = ()
    stretch: "Stretch | None" = field(default=None, repr=False)  # None within a station

    def start(self, direction: Direction) -> Node:
        return self.low if direction == "up" else self.high

    def end(self, direction: Direction) -> Node:
        return self.high if direction == "up" else self.low


@dataclass(eq=False)
class Stretch:
    """The open line of one running track, between two stations or ends of the file. It has one block direction."""

    id: str
    track: Track
    edges: list[Edge] = field(default_factory=list)  # none where two entry signals stand back to back

    @property
    def sections(self) -> list[str]:
        return [edge.section.id for edge in self.edges]

    @cached_property
    def signalled(self) -> set[Direction]:
        """The directions for which it has block signals."""
        return {way for edge in self.edges for way in DIRECTIONS if way in edge.start(way).signals}


class Layout:
    """Of a line that has passed its checks."""

    def __init__(self, line: Line) -> None:
        self.line = line
        self.tracks = {track.id: track for track in line.all_tracks}
        self.sections = {section.id: section for track in line.all_tracks for section in track.sections}
        self.points = {point.id: point for point in line.points}
        self.signals = {signal.id: signal for signal in line.signals}
        self.edges: list[Edge] = []
        self.stretches: dict[str, Stretch] = {}
        self.signal_nodes: dict[str, Node] = {}
        self.tips: dict[str, Node] = {}
        self.point_sections: dict[str, str] = {}
        self.roads: dict[str, list[Edge]] = {crossing.id: [] for crossing in line.crossings}  # one for each track
        self._nodes: dict[tuple[str, float], Node] = {}
        self._serving: dict[tuple[str | None, str, Direction], str] = {}

        tips = defaultdict(list)
        for point in line.points:
            tips[point.track].append(point.tip)
        edges = {track.id: self._lay(track, tips[track.id]) for track in line.all_tracks}
        for point in line.points:
            self._lay_point(point)
        for track in line.tracks:
            self._find_stretches(track, edges[track.id])
        for crossing in line.crossings:
            self._lay_road(crossing)
        ends = ((track.id, track.end_m(way)) for track in line.all_tracks for way in DIRECTIONS)
        self._nodes = {place: self._nodes[place] for place in ends}  # no other is asked for again

    def end_of(self, track: Track, direction: Direction) -> Node:
        return self._nodes[track.id, track.end_m(direction)]

    def fault_signal(self, crossing: Crossing, road: Edge, direction: Direction) -> str | None:
        """The block signal that serves as one, or else its own id. In a station there is none (BAT 82)."""
        own = f"{crossing.id}.{road.track.id}.{direction}"
        return None if road.stretch is None else self._serving.get((crossing.id, road.track.id, direction), own)

    @cached_property
    def neighbours(self) -> dict[tuple[str, Direction], list[str]]:
        """The sections that a train can enter from each."""
        found: dict[tuple[str, Direction], list[str]] = {
            (name, way): [] for name in self.sections for way in DIRECTIONS
        }
        for edge in self.edges:
            for way in DIRECTIONS:
                found[edge.section.id, way] += [
                    e.section.id for e in edge.end(way).out[way] if e.section is not edge.section
                ]
        return found

    def _lay(self, track: Track, tips_m: list[float]) -> list[Edge]:
        places = sorted({*(section.start_m for section in track.sections), track.end_m("up"), *tips_m})
        self._nodes |= {(track.id, at_m): Node(at_m) for at_m in places}
        for signal in track.signals:
            node = self.signal_nodes[signal.id] = self._nodes[track.id, signal.at]
            node.signals = {**node.signals, signal.facing: signal}
            self._serving[signal.serves, track.id, signal.facing] = signal.id
        for direction in track.buffer_stops:
            self.end_of(track, direction).buffer_stop = True
        return [
            self._join(section, track, self._nodes[track.id, low_m], self._nodes[track.id, high_m])
            for low_m, high_m in pairwise(places)
            if (section := track.section_at(low_m))
        ]

    def _join(self, section: Section, track: Track, a: Node, b: Node) -> Edge:
        low, high = sorted((a, b), key=lambda node: node.at_m)
        self.edges.append(edge := Edge(section, track, low, high))
        low.out["up"].append(edge)
        high.out["down"].append(edge)
        return edge

    def _lay_point(self, point: Point) -> None:
        """The diverging leg is in the point's own section, as far as the next track or the middle of a crossover."""
        tip = self.tips[point.id] = self._nodes[point.track, point.tip]
        tip.point, straight = point, tip.out[point.opens][0]
        straight.lies = {**straight.lies, point.id: "normal"}
        self.point_sections[point.id] = straight.section.id
        if point.crossover is None:
            end = self.end_of(self.tracks[str(point.to)], opposite(point.opens))
        else:
            middle_m = (point.tip + self.points[point.crossover].tip) / 2
            end = self._nodes.setdefault((f"\0{min(point.id, point.crossover)}", middle_m), Node(middle_m))
        self._join(straight.section, straight.track, tip, end).lies = {point.id: "reverse"}

    def _find_stretches(self, track: Track, edges: list[Edge]) -> None:
        found: list[Stretch] = []
        first = edges[0].low
        stretch = None if first.buffer_stop or first.out["down"] else Stretch("", track)
        for edge in edges:
            if _is_entry(edge.low, "down"):
                stretch = Stretch("", track)
                edge.low.leads_to = {"up": stretch}
            if stretch is not None and stretch not in found[-1:]:
                found.append(stretch)
            if _is_entry(edge.low, "up") and stretch is not None:
                edge.low.leads_to, stretch = {**edge.low.leads_to, "down": stretch}, None
            if stretch is not None:
                stretch.edges.append(edge)
            edge.stretch = stretch
        for number, stretch in enumerate(found, 1):
            stretch.id = track.id if len(stretch.edges) == len(edges) else f"{track.id}/{number}"
            self.stretches[stretch.id] = stretch

    def _lay_road(self, crossing: Crossing) -> None:
        for track in self.tracks.values():
            if section := track.section_at(crossing.at):
                edge = self._nodes[track.id, section.start_m].out["up"][0]
                while edge.high.at_m <= crossing.at:
                    edge = edge.high.out["up"][0]
                edge.crossings += (crossing,)
                self.roads[crossing.id].append(edge)


def _is_entry(node: Node, direction: Direction) -> bool:
    return direction in node.signals and node.signals[direction].kind == "entry"


def plain_track(node: Node, direction: Direction) -> Iterator[Edge]:
    """Straight on from a node, as far as the next main signal or the track's end."""
    for edge in follow_points(node, direction, {}):
        yield edge
        if edge.end(direction).main_signal(direction):
            return


def near_edge_m(crossing: Crossing, direction: Direction) -> float:
    """Along the direction of travel."""
    return along(crossing.at, direction) - crossing.width_m / 2


def follow_points(node: Node, direction: Direction, lies: Mapping[str, Lie]) -> Iterator[Edge]:
    """To the end of the track. A point that is not in `lies` is normal."""
    while choices := node.out[direction]:
        yield (edge := choices[len(choices) > 1 and node.point is not None and lies.get(node.point.id) == "reverse"])
        node = edge.end(direction)
