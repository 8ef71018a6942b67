"""The monitor's own picture of the track, drawn from the line file."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

from pasaj.line.model import DIRECTIONS, Crossing, Direction, Line, Point, Section, Signal, opposite


@dataclass(eq=False)
class Place:
    at_m: float
    leaving: dict[Direction, list["Rail"]] = field(default_factory=lambda: {"up": [], "down": []})
    signals: dict[Direction, Signal] = field(default_factory=dict)
    point: Point | None = None  # whose tip is here
    buffer_stop: bool = False

    def is_entry(self, way: Direction) -> bool:
        return way in self.signals and self.signals[way].kind == "entry"


@dataclass(eq=False)
class Rail:
    section: Section
    ends: dict[Direction, Place]  # where it leads a train of each direction
    legs: dict[Point, str] = field(default_factory=dict)  # of which points it is a leg, and which one
    roads: list[Crossing] = field(default_factory=list)


class Track:
    def __init__(self, line: Line) -> None:
        self.posts: dict[str, Place] = {}  # by signal
        self.point_sections: dict[str, str] = {}
        self.inside: set[str] = set()  # the stations' sections
        self._places: dict[tuple[str, float], Place] = {}
        tips = defaultdict(list)
        for point in line.points:
            tips[point.track].append(point.tip)
        for track in line.all_tracks:
            for section in track.sections:
                within = sorted(at_m for at_m in tips[track.id] if section.start_m < at_m < section.end_m)
                for low_m, high_m in pairwise([section.start_m, *within, section.end_m]):
                    rail = _join(section, self._place(track.id, low_m), self._place(track.id, high_m))
                    rail.roads += [road for road in line.crossings if low_m <= road.at < high_m]
            for signal in track.signals:
                self.posts[signal.id] = self._place(track.id, signal.at)
                self.posts[signal.id].signals[signal.facing] = signal
            for way in track.buffer_stops:
                self._place(track.id, track.end_m(way)).buffer_stop = True
        self._lay_points(line)
        self._find_stations(line)

    def _place(self, track: str, at_m: float) -> Place:
        return self._places.setdefault((track, at_m), Place(at_m))

    def _lay_points(self, line: Line) -> None:
        tracks, points = {each.id: each for each in line.all_tracks}, {each.id: each for each in line.points}
        for point in points.values():
            tip = self._place(point.track, point.tip)
            tip.point, straight = point, tip.leaving[point.opens][0]
            if point.crossover is None:
                end = self._place(str(point.to), tracks[str(point.to)].end_m(opposite(point.opens)))
            else:
                end = self._place(
                    str(sorted((point.id, point.crossover))), (point.tip + points[point.crossover].tip) / 2
                )
            straight.legs[point] = "normal"
            _join(straight.section, tip, end).legs[point] = "reverse"
            self.point_sections[point.id] = straight.section.id

    def _find_stations(self, line: Line) -> None:
        """All that can be reached from behind an entry signal without passing another."""
        todo = [rail for s in line.signals if s.kind == "entry" for rail in self.posts[s.id].leaving[s.facing]]
        found = set(todo)
        while todo:
            rail = todo.pop()
            self.inside.add(rail.section.id)
            for place in (end for end in rail.ends.values() if not any(map(end.is_entry, DIRECTIONS))):
                beside = {*place.leaving["up"], *place.leaving["down"]} - found
                found |= beside
                todo += beside


def _join(section: Section, one: Place, other: Place) -> Rail:
    low, high = sorted((one, other), key=lambda place: place.at_m)
    rail = Rail(section, {"up": high, "down": low})
    low.leaving["up"].append(rail)
    high.leaving["down"].append(rail)
    return rail
