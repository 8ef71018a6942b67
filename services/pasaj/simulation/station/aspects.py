"""What forbids the aspect that a signal shows (ruling R1, OV, BAT 11)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from pasaj.line.model import Crossing, Direction, Line, Point, Signal, along, opposite
from pasaj.simulation.station.scene import Scene
from pasaj.simulation.station.track import Place, Rail, Track

_NO_OVERLAP_KMH = 20  # OV 4

Objection = tuple[str, str]  # the id of what is wrong, and the words for it


@dataclass
class Verdict:
    objections: list[Objection] = field(default_factory=list)
    route: str | None = None
    relies_on: set[tuple[str, str]] = field(default_factory=set)  # sections, with each point that must lie still for it


class Inspection:
    """Of one signal that does not show stop."""

    def __init__(self, line: Line, track: Track, scene: Scene, signal: Signal) -> None:
        self._line, self._track, self._scene, self._signal = line, track, scene, signal
        self._way: Direction = signal.facing
        self._aspect = scene.get(signal.id, "aspect")
        self._shown_kmh = scene.get(signal.id, "speed_kmh") or math.inf
        self._rails = self._way_to_next_signal()
        self._own = {rail.section.id for rail in self._rails}
        self._route = scene.get(self._rails[0].section.id, "held_by") if self._rails else None
        rules = (rule for station in line.stations for rule in station.routes if rule.id == self._route)
        self._rule = next(rules, None)
        self._relies_on: set[tuple[str, str]] = set()

    def verdict(self) -> Verdict:
        checks = self._shunting() if self._aspect == "shunt" else self._running()
        return Verdict(list(checks) if self._rails else [], self._route, self._relies_on)

    def _follow(self, place: Place) -> Iterator[Rail]:
        """Over the points as they lie."""
        while rails := place.leaving[self._way]:
            diverges = len(rails) > 1 and place.point and self._scene.get(place.point.id, "lie") == "reverse"
            yield (rail := rails[1] if diverges else rails[0])
            place = rail.ends[self._way]

    def _way_to_next_signal(self) -> list[Rail]:
        rails, shunting = [], self._aspect == "shunt"
        for rail in self._follow(self._track.posts[self._signal.id]):
            rails.append(rail)
            end = rail.ends[self._way]
            signal = end.signals.get(self._way)
            if (signal and (signal.main or shunting)) or (shunting and end.is_entry(opposite(self._way))):
                break
        return rails

    def _shunting(self) -> Iterator[Objection]:
        """It may lead onto a track that is occupied."""
        yield from self._locked()
        for rail in self._rails:
            yield from self._points(rail)
            if rail.legs and rail.section is not self._rails[-1].section:
                yield from self._free(rail, "its way")
            for road in rail.roads:
                yield from self._closed(road)

    def _running(self) -> Iterator[Objection]:
        yield from self._locked()
        for rail in self._rails:
            yield from self._safe(rail, "its way")
        yield from self._speed()
        yield from self._block()
        end = self._rails[-1].ends[self._way]
        target = end.signals.get(self._way)
        if target and self._scene.proceeds(target.id):
            return
        if self._aspect == "clear" and (target or end.buffer_stop):
            yield (target.id, f"{target.id} at stop") if target else (self._signal.id, "a buffer stop ahead")
        if target and target.kind in ("exit", "intermediate"):
            yield from self._overlap(end)

    def _locked(self) -> Iterator[Objection]:
        for section in (rail.section for rail in self._rails if self._scene.routes_known):
            inside = section.detected and section.id in self._track.inside
            if inside and (self._route is None or self._scene.get(section.id, "held_by") != self._route):
                yield section.id, f"section {section.id} not locked for it"

    def _safe(self, rail: Rail, part: str) -> Iterator[Objection]:
        yield from self._free(rail, part)
        yield from self._points(rail)
        for point in rail.legs if self._rule is None or self._rule.flank is None else ():
            (unused,) = (leg for leg in rail.ends[opposite(point.opens)].leaving[point.opens] if leg is not rail)
            yield from self._flank(unused, point.opens, rail.section.id)

    def _free(self, rail: Rail, part: str) -> Iterator[Objection]:
        if rail.section.detected and self._scene.occupied(rail.section.id):
            yield rail.section.id, f"section {rail.section.id} of {part} occupied"

    def _points(self, rail: Rail) -> Iterator[Objection]:
        for point, leg in rail.legs.items():
            self._relies_on.add((rail.section.id, point.id))
            if self._proved(point) != leg:
                yield point.id, f"point {point.id} not proved {leg}"

    def _proved(self, point: Point) -> object:
        return self._scene.get(point.id, "detected") and self._scene.get(point.id, "lie")

    def _flank(self, rail: Rail, away: Direction, guarded: str) -> Iterator[Objection]:
        """Free track, as far as the section of a point that lies away, a signal at stop or the track's end."""
        end = rail.ends[away]
        if end.point in rail.legs and self._proved(end.point) not in (rail.legs[end.point], False):
            self._relies_on.add((guarded, end.point.id))
            return
        if signal := end.signals.get(opposite(away)):
            if self._scene.get(signal.id, "aspect") != "stop":
                yield signal.id, f"{signal.id} on its flank not at stop"
        else:
            for onward in end.leaving[away]:
                yield from self._flank(onward, away, guarded)
        if rail.section.id not in self._own and end.point is None:  # each section is judged at its far end
            yield from self._free(rail, "its flank")

    def _closed(self, road: Crossing) -> Iterator[Objection]:
        booms = (self._scene.get(road.id, f"{pair}_booms") for pair in road.booms)
        if not self._scene.get(road.id, "red") or any(state != "down" for state in booms):
            yield road.id, f"{road.id} not closed"

    def _speed(self) -> Iterator[Objection]:
        limits = [point.speed_kmh for rail in self._rails for point, leg in rail.legs.items() if leg == "reverse"]
        allowed = min([(self._rule and self._rule.speed_kmh) or math.inf, *limits])
        if min(self._shown_kmh, self._line.speed_kmh) > allowed + 0.5:
            yield self._signal.id, f"more than the {allowed:g} km/h that its way allows"

    def _block(self) -> Iterator[Objection]:
        """Nothing may come the other way on the open line, as far as the next station."""
        scene, against = self._scene, opposite(self._way)
        if not any(rail.ends[self._way].is_entry(against) for rail in self._rails):
            return
        beyond = False  # the next station's entry signal
        for rail in self._follow(self._track.posts[self._signal.id]):
            name, end = rail.section.id, rail.ends[self._way]
            for train in scene.trains(name) if not beyond else ():
                if scene.get(train, "entered") == against and train not in scene.unprotected:
                    yield name, f"train {train} coming the other way"
            facing = end.signals.get(against)
            if facing and facing.main and (beyond or facing.kind == "block"):
                if scene.proceeds(facing.id) and all(self._proved(p) == leg for p, leg in rail.legs.items()):
                    yield facing.id, f"{facing.id} cleared the other way"
                if beyond:
                    return
            if beyond and any(self._proved(point) != leg for point, leg in rail.legs.items()):
                return
            beyond = beyond or end.is_entry(self._way)

    def _overlap(self, start: Place) -> Iterator[Objection]:
        scene, way = self._scene, self._way
        waived = scene.get(self._route, "overlap") == "D0" if self._route else self._shown_kmh <= _NO_OVERLAP_KMH
        if waived:
            if self._shown_kmh > _NO_OVERLAP_KMH:
                yield self._signal.id, f"no overlap, and no limit of {_NO_OVERLAP_KMH} km/h"
            return
        end_m = along(start.at_m, way) + (50 if min(self._shown_kmh, self._line.speed_kmh) <= 40 else 100)
        rails, technical = [], False
        for rail in self._follow(start):
            points_m = [min(along(point.tip, way), along(point.fouling, way)) for point in rail.legs]
            roads = [road for road in rail.roads if along(road.at, way) - road.width_m / 2 < end_m]
            fouls = min(points_m, default=math.inf) < end_m
            if fouls or along(rail.ends[opposite(way)].at_m, way) < end_m:
                rails.append((rail, fouls))
                technical = technical or fouls or bool(roads)
                for road in roads:
                    yield from self._closed(road)
            if along(rail.ends[way].at_m, way) >= end_m:
                break
        self._own |= {rail.section.id for rail, _ in rails}
        for rail, fouls in rails if technical else ():
            name = rail.section.id
            yield from self._safe(rail, "its overlap") if fouls else self._free(rail, "its overlap")
            if self._route and name in self._track.inside and name not in scene.get(self._route, "overlap_sections"):
                yield name, f"section {name} of its overlap not locked"
