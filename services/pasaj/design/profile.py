"""How a train, taken as a point, runs under speed limits (WD 4, ruling W1). Positions grow as it travels."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from pasaj.line.cfr import ACCELERATION_MPS2, SERVICE_BRAKING_MPS2


class Limit(NamedTuple):
    start_m: float
    end_m: float
    mps: float


class Point(NamedTuple):
    at_m: float
    mps: float


class Run:
    """Constant acceleration from each point to the next, and constant speed before the first and after the last."""

    def __init__(self, points: Sequence[Point]) -> None:
        self.points = points
        self._places_m = [point.at_m for point in points]
        self._times_s = [0.0]
        for a, b in pairwise(points):
            self._times_s.append(self._times_s[-1] + 2 * (b.at_m - a.at_m) / (a.mps + b.mps))

    @property
    def duration_s(self) -> float:
        return self._times_s[-1]

    def time_at(self, at_m: float) -> float:
        """Counted from the first point. Infinite for a place that the run stops short of."""
        point, since_s, mps2 = self._leg(bisect_right(self._places_m, at_m) - 1)
        run_m = at_m - point.at_m
        if run_m == 0:
            return since_s
        speeds = point.mps + math.sqrt(max(0.0, point.mps**2 + 2 * mps2 * run_m))
        return since_s + 2 * run_m / speeds if speeds else math.inf

    def point_at(self, time_s: float) -> Point:
        point, since_s, mps2 = self._leg(bisect_right(self._times_s, time_s) - 1)
        mps = max(0.0, point.mps + mps2 * (time_s - since_s))
        return Point(point.at_m + (point.mps + mps) / 2 * (time_s - since_s), mps)

    def between(self, start_m: float, end_m: float) -> list[Point]:
        """Both ends, and each point between them at which the acceleration changes."""
        points = [Point(start_m, self.point_at(self.time_at(start_m)).mps)]
        for index, point in enumerate(self.points):
            changes = abs(self._leg(index)[2] - self._leg(index - 1)[2]) > 1e-3
            if changes and start_m + 1e-6 < point.at_m < end_m - 1e-6:
                points.append(point)
        return [*points, Point(end_m, self.point_at(self.time_at(end_m)).mps)]

    def last_braking_point_m(self, stop_m: float) -> float:
        """Ruling W4: the first point from which service braking no longer ends before `stop_m`."""
        before = None
        for point in self.points:
            if _halt_m(point) >= stop_m:
                if before is None:
                    return stop_m - braking_m(point.mps)
                share = (stop_m - _halt_m(before)) / (_halt_m(point) - _halt_m(before))
                return before.at_m + share * (point.at_m - before.at_m)
            before = point
        return stop_m - braking_m(self.points[-1].mps)

    def _leg(self, index: int) -> tuple[Point, float, float]:
        """A leg's first point, its time and the acceleration."""
        if not 0 <= index < len(self.points) - 1:
            return self.points[max(index, 0)], self._times_s[max(index, 0)], 0.0
        a, b = self.points[index : index + 2]
        return a, self._times_s[index], (b.mps**2 - a.mps**2) / (2 * (b.at_m - a.at_m))


def braking_m(mps: float, mps2: float = SERVICE_BRAKING_MPS2) -> float:
    """WD 3.6(3)."""
    return mps**2 / (2 * mps2)


def _halt_m(point: Point) -> float:
    return point.at_m + braking_m(point.mps)


def fastest(limits: Sequence[Limit], top_mps: float, start: Point, end: Point) -> Run:
    """The quickest run between two places, at no more than the speeds given for them."""
    inside = (edge for limit in limits for edge in limit[:2] if start.at_m < edge < end.at_m)
    edges = sorted({start.at_m, end.at_m, *inside})
    caps = [
        min([top_mps, *(limit.mps for limit in limits if limit.start_m < high and low < limit.end_m)])
        for low, high in pairwise(edges)
    ]
    # Squared speeds at the edges: what both sides allow, then what braking and accelerating allow.
    squares = [min(pair) ** 2 for pair in pairwise([start.mps, *caps, end.mps])]
    for n in reversed(range(len(caps))):
        squares[n] = min(squares[n], squares[n + 1] + 2 * SERVICE_BRAKING_MPS2 * (edges[n + 1] - edges[n]))
    for n in range(len(caps)):
        squares[n + 1] = min(squares[n + 1], squares[n] + 2 * ACCELERATION_MPS2 * (edges[n + 1] - edges[n]))
    points = [Point(at_m, math.sqrt(square)) for at_m, square in zip(edges, squares, strict=True)]
    between = [point for (a, b), cap in zip(pairwise(points), caps, strict=True) for point in _crest(a, b, cap)]
    return Run(sorted(points + between))


def _crest(a: Point, b: Point, cap_mps: float) -> list[Point]:
    """Where a train between two points stops accelerating, and where it starts to brake."""
    up, down = 2 * ACCELERATION_MPS2, 2 * SERVICE_BRAKING_MPS2
    peak = (up * down * (b.at_m - a.at_m) + down * a.mps**2 + up * b.mps**2) / (up + down)
    top = min(peak, cap_mps**2)
    places = [a.at_m + (top - a.mps**2) / up, b.at_m - (top - b.mps**2) / down]
    if places[1] - places[0] < 1e-9:
        del places[1]
    return [Point(at_m, math.sqrt(top)) for at_m in places if a.at_m + 1e-9 < at_m < b.at_m - 1e-9]
