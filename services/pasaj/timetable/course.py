"""Where a trip is along the line's kilometres, and when."""

from collections.abc import Iterator, Mapping
from itertools import groupby, pairwise
from typing import NamedTuple

from pasaj.line.model import Direction
from pasaj.timetable.feed import Call, Stop


class Fix(NamedTuple):
    """An arrival or a departure at a stop that has a position."""

    stop: Stop
    at_m: float
    time_s: int


class Halt(NamedTuple):
    at_m: float
    arrival_s: int
    departure_s: int


class Leg(NamedTuple):
    """A run in one direction, from stop to stop."""

    direction: Direction
    hops: list[tuple[Fix, Fix]]

    @property
    def span_m(self) -> tuple[float, float]:
        ends_m = self.hops[0][0].at_m, self.hops[-1][1].at_m
        return min(ends_m), max(ends_m)

    @property
    def halts(self) -> list[Halt]:
        """Its stops, the first and the last included."""
        fixes = (fix for hop in self.hops for fix in hop)
        times_s = ((at_m, [fix.time_s for fix in same]) for at_m, same in groupby(fixes, lambda fix: fix.at_m))
        return [Halt(at_m, min(times), max(times)) for at_m, times in times_s]

    def time_at(self, at_m: float) -> float:
        """At a steady speed from one stop's departure to the next one's arrival."""
        a, b = next((a, b) for a, b in self.hops if min(a.at_m, b.at_m) <= at_m <= max(a.at_m, b.at_m))
        return a.time_s + (b.time_s - a.time_s) * (at_m - a.at_m) / (b.at_m - a.at_m)


class Course:
    def __init__(self, calls: list[Call], positions_m: Mapping[str, float]) -> None:
        self.calls = calls
        self._places_m = [positions_m.get(call.stop.id, positions_m.get(call.stop.station)) for call in calls]
        self._fixed = [n for n, call in enumerate(calls) if call.times_s and self._places_m[n] is not None]
        self.fixes = [
            Fix(call.stop, at_m, time_s)
            for call, at_m in zip(calls, self._places_m, strict=True)
            if at_m is not None
            for time_s in call.times_s
        ]
        hops = [(a, b) for a, b in pairwise(self.fixes) if a.at_m != b.at_m]
        self.legs = [
            Leg("up" if rising else "down", list(run))
            for rising, run in groupby(hops, key=lambda hop: hop[0].at_m < hop[1].at_m)
        ]

    def wanted_stops(self, low_m: float, high_m: float) -> list[Stop]:
        """Stops whose positions would tell whether the trip covers more of this stretch."""
        unknown = [n for n, call in enumerate(self.calls) if call.times_s and self._places_m[n] is None]
        found = self._beyond(unknown, low_m, high_m) if self._fixed else unknown[:1] + unknown[-1:]
        return sorted({self.calls[n].stop for n in found})

    def _beyond(self, unknown: list[int], low_m: float, high_m: float) -> Iterator[int]:
        def more_ahead(a: Fix, b: Fix) -> bool:
            return b.at_m < high_m if a.at_m < b.at_m else b.at_m > low_m

        if not self.legs or more_ahead(*reversed(self.legs[0].hops[0])):
            yield from [n for n in unknown if n < self._fixed[0]][-1:]
        if not self.legs or more_ahead(*self.legs[-1].hops[-1]):
            yield from [n for n in unknown if n > self._fixed[-1]][:1]
