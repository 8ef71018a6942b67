"""Speed limits and gradients, looked up by place."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Generic, TypeVar

from pasaj.design.path import Path, points_of
from pasaj.design.profile import Limit
from pasaj.line import cfr
from pasaj.line.layout import Layout
from pasaj.line.model import Direction, Point, Span, along

S = TypeVar("S", bound=Span)
_BUCKET_M = 5000


class _Index(Generic[S]):
    def __init__(self, spans: Iterable[S]) -> None:
        self._buckets: dict[int, list[S]] = defaultdict(list)
        for span in spans:
            for bucket in self._range(span.start_m, span.end_m):
                self._buckets[bucket].append(span)

    def between(self, a_m: float, b_m: float) -> list[S]:
        low_m, high_m = sorted((a_m, b_m))
        near = {id(span): span for bucket in self._range(low_m, high_m) for span in self._buckets.get(bucket, ())}
        return [span for span in near.values() if span.start_m < high_m and low_m < span.end_m]

    @staticmethod
    def _range(low_m: float, high_m: float) -> range:
        return range(math.floor(low_m / _BUCKET_M), math.floor(high_m / _BUCKET_M) + 1)


def _limit(places_m: Iterable[float], direction: Direction, kmh: float) -> Limit:
    places = [along(place_m, direction) for place_m in places_m]
    return Limit(min(places), max(places), kmh / 3.6)


class Terrain:
    def __init__(self, layout: Layout) -> None:
        self.line = layout.line
        self.top_mps = self.line.speed_kmh / 3.6
        self._point_sections = set(layout.point_sections.values())
        self._speeds, self._gradients = _Index(self.line.speeds), _Index(self.line.gradients)

    def limits(self, path: Path, system: str, margin_m: float = 0.0) -> list[Limit]:
        """Along a path, for `indusi` or `etcs`. The line's own limits are also given for `margin_m` around it."""
        way = path.direction
        speeds = self._speeds.between(path.start.at_m - along(margin_m, way), path.end.at_m + along(margin_m, way))
        return [
            *(_limit((each.start_m, each.end_m), way, each.kmh) for each in speeds),
            *(_limit((e.low.at_m, e.high.at_m), way, e.track.speed_kmh) for e in path.edges if e.track.speed_kmh),
            *self._over_points(path, system),
        ]

    def _over_points(self, path: Path, system: str) -> Iterator[Limit]:
        """WD 3.4: under ETCS each diverging point has its own speed. A signal orders one for a whole zone of points."""
        for zone in self._zones(path):
            diverging = [point for point in zone if path.lies[point.id] == "reverse"]
            if system == "etcs":
                yield from (_limit((each.tip, each.fouling), path.direction, each.etcs_kmh) for each in diverging)
            elif diverging:
                places_m = [place_m for point in zone for place_m in (point.tip, point.fouling)]
                yield _limit(places_m, path.direction, min(point.speed_kmh for point in diverging))

    def _zones(self, path: Path) -> Iterator[list[Point]]:
        """WD 3.4, note 2. A zone ends at a section without points, or at a main signal facing either way."""
        zone: list[Point] = []
        for edge in path.edges:
            signals = edge.start(path.direction).signals.values()
            if zone and (edge.section.id not in self._point_sections or any(signal.main for signal in signals)):
                yield zone
                zone = []
            zone += points_of(edge)
        yield zone

    def _slopes(self, a_m: float, b_m: float) -> list[tuple[float, float]]:
        """Lengths and gradients. Where the file gives none, the line's characteristic gradient holds."""
        low_m, high_m = sorted((a_m, b_m))
        given = [(min(g.end_m, high_m) - max(g.start_m, low_m), g.permille) for g in self._gradients.between(a_m, b_m)]
        rest_m = high_m - low_m - sum(length_m for length_m, _ in given)
        return [*given, (rest_m, self.line.gradient_permille)] if rest_m > 1e-6 or not given else given

    def dfu_m(self, a_m: float, b_m: float) -> float:
        """Ruling W2: where gradients differ, the longest holds."""
        return self.line.project_dfu_m or max(cfr.table_dfu_m(permille) for _, permille in self._slopes(a_m, b_m))

    def mean_permille(self, span: Span) -> float:
        slopes = self._slopes(span.start_m, span.end_m)
        return abs(sum(length_m * permille for length_m, permille in slopes)) / span.length_m
