"""Puts a date's trips on a line. docs/timetable.md explains the method."""

import math
from collections import defaultdict
from itertools import count, pairwise
from statistics import fmean

from pasaj.files.errors import UserError
from pasaj.line.layout import Layout
from pasaj.line.model import DIRECTIONS, Line
from pasaj.line.scenario import Scenario, Stop, Train
from pasaj.timetable.course import Course, Leg
from pasaj.timetable.feed import Trip
from pasaj.timetable.limits import MOST_TRAINS
from pasaj.timetable.running import Running

_DAY_S = 86_400
_LONGEST_SCENARIO_S = 10_000_000
_BETWEEN_TRAINS_S = 60  # for the crossings to open and the block to turn
_LEAST_DWELL_S = 30
_LONGEST_NAME = 90  # leaves room in an id for the number of a pass


class Placing:
    def __init__(self, line: Line, trips: list[Trip], length_m: float) -> None:
        self.left_out: dict[str, list[str]] = defaultdict(list)  # trains, by cause
        self.remarks: dict[str, list[str]] = defaultdict(list)  # likewise, of those placed
        self._line = line
        self._length_m = length_m
        layout = Layout(line)
        self._ways = {direction: Running(layout, direction) for direction in DIRECTIONS}
        self._extent_m = min(each.start_m for each in line.sections), max(each.end_m for each in line.sections)
        self._trip_ids = {trip.id for trip in trips}
        self._trains: dict[str, Train] = {}
        for trip in sorted(trips, key=lambda trip: trip.id):
            self._place(trip)
        trains = sorted(self._trains.values(), key=lambda train: (train.at, train.id))
        self.scenario = Scenario(format=1, duration_s=self._duration_s(trains), trains=tuple(trains))

    def _place(self, trip: Trip) -> None:
        course = Course(trip.calls, self._line.stops)
        wanted = " or ".join(map(str, course.wanted_stops(*self._extent_m)))
        advice = f"; the line's stops could add {wanted}" if wanted else ""
        passes = [(leg, marks_m) for leg in course.legs if (marks_m := self._marks_m(leg))]
        if cause := trip.objection or _backwards(course):
            self.left_out[cause] += trip.starts
        elif not passes:
            self.left_out[self._no_pass(course) + advice] += trip.starts
        else:
            for leg, marks_m in passes:
                self._add(trip, leg, marks_m, advice)

    def _add(self, trip: Trip, leg: Leg, marks_m: list[float], advice: str) -> None:
        way = self._ways[leg.direction]
        entry_s = fmean(leg.time_at(at_m) - way.passing_s(at_m) for at_m in marks_m)
        calls = [(station, halt) for halt in leg.halts if (station := way.station_at(halt.at_m))]
        calls = list({station.id: (station, halt) for station, halt in calls}.values())
        if calls:
            entry_s = calls[0][1].arrival_s - way.stopping_s(calls[0][0])
        if len(self._trains) + len(trip.starts) > MOST_TRAINS:
            raise UserError(f"the date has more than the limit of {MOST_TRAINS:,} trains over the line")
        for name, later_s in trip.starts.items():
            train = Train(
                id=self._unused(name),
                track=way.track.id,
                direction=leg.direction,
                at=max(0, round(entry_s + later_s)),
                speed_kmh=self._line.speed_kmh,
                length_m=self._length_m,
                stops=tuple(
                    Stop(
                        station=station.id,
                        track=way.loop(station),
                        dwell_s=_LEAST_DWELL_S,
                        until=max(0, halt.departure_s + later_s),
                    )
                    for station, halt in calls
                ),
            )
            self._trains[train.id] = train
            if self._shared_m(leg) != self._extent_m:
                self.remarks[f"timetabled over part of the line, but run over all of it{advice}"].append(train.id)
            if round(entry_s + later_s) < 0:
                self.remarks["due on the line before midnight, and held until then"].append(train.id)

    def _shared_m(self, leg: Leg) -> tuple[float, float]:
        return max(leg.span_m[0], self._extent_m[0]), min(leg.span_m[1], self._extent_m[1])

    def _marks_m(self, leg: Leg) -> list[float]:
        """Where the simulated train should keep time: at the roads that it crosses, or midway on a line with none."""
        low_m, high_m = self._shared_m(leg)
        marks_m = [crossing.at for crossing in self._line.crossings] or [(low_m + high_m) / 2]
        return [at_m for at_m in marks_m if low_m <= at_m <= high_m and low_m < high_m]

    def _no_pass(self, course: Course) -> str:
        if not course.fixes:
            return "no stop with a time and a position"
        if not course.legs:
            return f"only one stop with a time and a position, {course.fixes[0].stop}"
        if any(low_m < high_m for low_m, high_m in map(self._shared_m, course.legs)):
            return "on the line, but over no crossing between the stops that have a position"
        return "not on the line between the stops that have a position"

    def _unused(self, name: str) -> str:
        name = name[:_LONGEST_NAME]
        if name not in self._trains:
            return name
        numbered = (f"{name}/{number}" for number in count(2))
        return next(each for each in numbered if each not in self._trains and each not in self._trip_ids)

    def _duration_s(self, trains: list[Train]) -> int:
        """Enough even if each train starts from rest, and only once the one before it has left its track."""
        alone_s = {direction: way.alone_s(self._length_m) for direction, way in self._ways.items()}
        free_s: dict[str, float] = defaultdict(float)
        for train in trains:
            start_s = max(train.at, free_s[train.track], *(stop.until for stop in train.stops))
            stopping_s = len(train.stops) * (_LEAST_DWELL_S + _BETWEEN_TRAINS_S)
            free_s[train.track] = start_s + alone_s[train.direction] + stopping_s + _BETWEEN_TRAINS_S
        return min(math.ceil(max(free_s.values(), default=_DAY_S) / 60) * 60, _LONGEST_SCENARIO_S)


def _backwards(course: Course) -> str:
    stops = (b.stop for a, b in pairwise(course.fixes) if b.time_s < a.time_s)
    return next((f"time goes back at {stop}; after midnight, hours count on from 24" for stop in stops), "")
