"""How long a simulated train of one direction needs along its running track."""

import math

from pasaj.design.path import Path
from pasaj.design.profile import Point, fastest
from pasaj.design.terrain import Terrain
from pasaj.line.layout import Layout, follow_points
from pasaj.line.model import Direction, Station, along, opposite


class Running:
    def __init__(self, layout: Layout, direction: Direction) -> None:
        starts = {track.id: layout.end_of(track, opposite(direction)) for track in layout.line.tracks}
        enterable = [track for track in layout.line.tracks if not all(starts[track.id].out.values())]
        self.track = next((track for track in enterable if track.direction == direction), enterable[0])
        self._path = path = Path(direction, follow_points(starts[self.track.id], direction, {}))
        self._terrain = Terrain(layout)
        self._limits = self._terrain.limits(path, "indusi")
        self._start = Point(path.at_m(path.start), math.inf)
        self._through = fastest(self._limits, self._terrain.top_mps, self._start, Point(path.at_m(path.end), math.inf))

    def passing_s(self, position_m: float) -> float:
        """From entering the line, without stopping."""
        return self._through.time_at(along(position_m, self._path.direction))

    def station_at(self, position_m: float) -> Station | None:
        return next((each for each in self._terrain.line.stations if each.start_m <= position_m <= each.end_m), None)

    def loop(self, station: Station) -> str | None:
        """A track beside the running one with an exit signal, where a train can wait without holding others up."""
        way = self._path.direction
        beside = {point.to for point in station.points if point.id in self._path.lies and point.opens == way}
        loops = (track for track in station.tracks if track.id in beside)
        return next(
            (track.id for track in loops if any((s.kind, s.facing) == ("exit", way) for s in track.signals)), None
        )

    def stopping_s(self, station: Station) -> float:
        """From entering the line to standing at the station's exit signal, or else in its middle."""
        way = self._path.direction
        signals = filter(None, (edge.end(way).main_signal(way) for edge in self._path.edges))
        exits_m = (signal.at for signal in signals if signal.kind == "exit" and station.holds(signal))
        end_m = along(next(exits_m, (station.start_m + station.end_m) / 2), way)
        if end_m <= self._start.at_m:
            return 0.0
        return fastest(self._limits, self._terrain.top_mps, self._start, Point(end_m, 0)).duration_s

    def alone_s(self, length_m: float) -> float:
        """From rest at one end until its tail has left the other."""
        limits = [limit._replace(end_m=limit.end_m + length_m) for limit in self._limits]  # until the tail is past
        end = Point(self._path.at_m(self._path.end) + length_m, math.inf)
        return fastest(limits, self._terrain.top_mps, self._start._replace(mps=0), end).duration_s
