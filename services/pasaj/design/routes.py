"""A station's routes, derived from its track graph (ruling R1)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import takewhile

from pasaj.design.flank import Flank, clearance, protect
from pasaj.design.overlaps import Overlap, overlaps, room_m, safety_distance
from pasaj.design.path import Path, best_paths
from pasaj.design.terrain import Terrain
from pasaj.files.document import Place, Problem
from pasaj.files.values import nearest
from pasaj.line import cfr
from pasaj.line.layout import Layout, Node, Stretch, plain_track
from pasaj.line.model import Direction, RouteRule, Signal, Station, opposite


@dataclass(frozen=True, eq=False)
class Route:
    id: str
    station: Station
    kind: str  # that of its signal for a train route, or "shunting"
    start: Signal
    path: Path  # to the next signal, a buffer stop or the station's limit
    speed_kmh: float | None  # the reduced speed that its signal orders
    flank: Flank
    destination: int  # the index of the first section of the track on which it ends; past the last for the open line
    stretch: Stretch | None  # the open line that it leads to
    line_sections: tuple[str, ...]  # there, as far as the next signal
    next_signal: str | None
    overlaps: Mapping[str, Overlap]  # by name, the default first
    room_m: float  # past its end, to the first point of conflict
    overlap_hold_s: float  # from when a train is wholly on the destination track
    conflicts: frozenset[str]  # beyond those that follow from the layout
    approach: tuple[str, ...]  # likewise

    @property
    def direction(self) -> Direction:
        return self.path.direction

    @property
    def shunting(self) -> bool:
        return self.kind == "shunting"

    @property
    def running_sections(self) -> tuple[str, ...]:
        """Those of its own that must be free. A shunting route may end on an occupied track."""
        return self.path.sections[: self.destination] if self.shunting else self.path.sections


class RouteFinder:
    """`problems` are the mistakes in the station's `routes` key."""

    def __init__(self, layout: Layout, terrain: Terrain, station: Station, signals: list[Signal], place: Place) -> None:
        self._layout = layout
        self._station = station
        self._steep = terrain.mean_permille(station) > cfr.STATION_GRADIENT_PERMILLE + 1e-9
        self._rules = {rule.id: rule for rule in station.routes}
        self._places = {rule.id: (*place, "routes", index) for index, rule in enumerate(station.routes)}
        self.problems: list[Problem] = []
        self._onward = {signal.id: self._paths(signal, shunting=False) for signal in signals}
        found = [
            self._route(name, signal, path, shunting)
            for shunting in (False, True)
            for signal in signals
            if (signal.kind != "entry" if shunting else signal.main)
            for name, path in (self._paths(signal, shunting) if shunting else self._onward[signal.id]).items()
            if shunting or _fit_for_trains(path)
        ]
        self._check_rules({route.id for route in found})
        self.routes = [route for route in found if not self._rule(route.id).exclude]

    def _rule(self, name: str) -> RouteRule:
        return self._rules.get(name) or RouteRule(id="none")

    def _complain(self, name: str, cause: str) -> None:
        self.problems.append((self._places[name], f"route {name}: {cause}"))

    def _paths(self, signal: Signal, shunting: bool) -> dict[str, Path]:
        start, way = self._layout.signal_nodes[signal.id], signal.facing

        def ends(node: Node) -> bool:
            return way in node.leads_to or (way in node.signals if shunting else node.main_signal(way) is not None)

        paths = {f"{signal.id}-{_end_name(path)}{'/shunt' * shunting}": path for path in best_paths(start, way, ends)}
        for name, path in paths.items():
            if wanted := self._rule(name).points:
                paths[name] = next(each for each in best_paths(start, way, ends, wanted) if each.end is path.end)
                if not wanted.items() <= paths[name].lies.items():
                    self._complain(name, "no path between its ends runs over these points, lying so")
        return paths

    def _route(self, name: str, start: Signal, path: Path, shunting: bool) -> Route:
        rule, way = self._rule(name), path.direction
        speeds = [self._layout.points[point].speed_kmh for point, lie in path.lies.items() if lie == "reverse"]
        speed_kmh = min([*speeds, rule.speed_kmh or math.inf])
        stretch = None if shunting else path.end.leads_to.get(way)
        beyond = Path(way, plain_track(path.end, way) if stretch and stretch.edges else ())
        end = (beyond.end if beyond.edges else path.end).signals.get(way)
        onward = list(self._onward.get(end.id, {}).values()) if end and way not in path.end.leads_to else []
        flank = self._flank(name, path, shunting)
        found = [_dp(path, onward)] if shunting else self._overlaps(path, flank, end, onward, speed_kmh)
        choices = {each.name: each for each in found}
        for unknown in (each for each in rule.overlaps if each not in choices):
            self._complain(
                name, f"it has no overlap {unknown}, only {', '.join(filter(None, choices)) or 'a physical one'}"
            )
        destination = len(path.sections) if stretch else _destination(path)
        track_m = sum(self._layout.sections[section].length_m for section in path.sections[destination:])
        return Route(
            id=name,
            station=self._station,
            kind="shunting" if shunting else start.kind,
            start=start,
            path=path,
            speed_kmh=speed_kmh if speed_kmh < self._layout.line.speed_kmh and not shunting else None,
            flank=flank,
            destination=destination,
            stretch=stretch,
            line_sections=beyond.sections,
            next_signal=end.id if end else None,
            overlaps={each: choices[each] for each in rule.overlaps if each in choices} or choices,
            room_m=room_m(onward),
            overlap_hold_s=rule.overlap_hold_s or math.ceil(track_m / (cfr.NO_OVERLAP_KMH / 3.6)),
            conflicts=frozenset(rule.conflicts),
            approach=rule.approach,
        )

    def _flank(self, name: str, path: Path, shunting: bool) -> Flank:
        flank = clearance(self._layout, path) if shunting else protect(self._layout, path, path.lies)
        given = self._rule(name).flank
        for point in (point for point in given or () if point in path.lies):
            self._complain(name, f"it runs over point {point}, which therefore cannot protect its flank")
        return flank if given is None else replace(flank, points=given)

    def _overlaps(self, path: Path, flank: Flank, end: Signal | None, onward: list[Path], kmh: float) -> list[Overlap]:
        if end is None or not onward:
            return [Overlap()]
        length_m = cfr.overlap_m(min(kmh, self._layout.line.speed_kmh))
        return overlaps(self._layout, path, {**flank.points, **path.lies}, end, onward, length_m, self._steep)

    def _check_rules(self, names: set[str]) -> None:
        points = [point.id for point in self._station.points]
        for rule in self._station.routes:
            for what, given, known in (
                ("route", (rule.id, *rule.conflicts), names),
                ("point", rule.flank or (), points),
                ("section", rule.approach, self._layout.sections),
            ):
                for name in (each for each in given if each not in known):
                    self._complain(rule.id, f"station {self._station.id} has no {what} '{name}'{nearest(name, known)}")


def _end_name(path: Path) -> str:
    """The signal at its end, the entry signal that it passes on leaving the station, or the track of a buffer stop."""
    way, end = path.direction, path.end
    signal = end.signals[opposite(way)] if way in end.leads_to else end.signals.get(way)
    return signal.id if signal else path.edges[-1].track.id


def _fit_for_trains(path: Path) -> bool:
    """A train route needs detection, and ends at a buffer stop only on a track that a main signal leads out of."""
    way = path.direction
    leads_out = any(signal.main and signal.facing != way for signal in path.edges[-1].track.signals)
    return all(edge.section.detected for edge in path.edges) and (leads_out or not path.end.buffer_stop)


def _dp(path: Path, onward: list[Path]) -> Overlap:
    """OV 5. Past an entry signal that stands back to back with another, the next station's routes begin at once."""
    stretch = path.end.leads_to.get(path.direction)
    if stretch is not None and not stretch.edges:
        beyond = path.end.out[path.direction][0].section.id
        return Overlap(length_m=cfr.SHUNTING_SAFETY_M, safety_sections=(beyond,))
    return safety_distance(onward, cfr.SHUNTING_SAFETY_M) if onward else Overlap()


def _destination(path: Path) -> int:
    """On its last track, after the last signal that faces the other way; or else the last section."""
    way, last = path.direction, path.edges[-1]
    straight = takewhile(
        lambda edge: edge.track is last.track and "reverse" not in edge.lies.values(), path.edges[:0:-1]
    )
    behind = [edge for edge in straight if opposite(way) in edge.start(way).signals]  # the last one first
    main = [edge for edge in behind if edge.start(way).main_signal(opposite(way))]
    return path.sections.index((main or behind or [last])[0].section.id)
