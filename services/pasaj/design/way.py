"""A track as the trains of one direction meet it."""

import math
from bisect import bisect_right
from typing import NamedTuple

from pasaj.design.profile import Limit, Point, fastest
from pasaj.line.model import Crossing, Direction, Line, Track


class Stretch(NamedTuple):
    id: str
    start_m: float
    end_m: float


class Block(NamedTuple):
    """A signal, and the sections from it to the next signal or the track's end."""

    signal: str
    at_m: float
    sections: tuple[str, ...]


class Way:
    """Its positions grow in the direction of travel: for `down` they are the line's, negated."""

    def __init__(self, line: Line, track: Track, direction: Direction) -> None:
        self.track = track
        self.direction = direction
        self.sections = sorted(
            (Stretch(section.id, *self._span(section.start_m, section.end_m)) for section in track.sections),
            key=lambda section: section.start_m,
        )
        self._starts_m = [section.start_m for section in self.sections]
        self.start_m, self.end_m = self.sections[0].start_m, self.sections[-1].end_m
        self.limits = [Limit(*self._span(limit.start_m, limit.end_m), limit.kmh / 3.6) for limit in line.speeds]
        self.top_mps = line.speed_kmh / 3.6
        self.fastest = fastest(self.limits, self.top_mps, Point(self.start_m, math.inf), Point(self.end_m, math.inf))

        signals = sorted((self.flip(signal.at), signal.id) for signal in track.signals if signal.facing == direction)
        ends_m = [*(at_m for at_m, _ in signals), self.end_m]
        self.blocks = [Block(name, at_m, self._between(at_m, ends_m[n + 1])) for n, (at_m, name) in enumerate(signals)]
        self.first_block = self._between(self.start_m, ends_m[0]) or self.blocks[0].sections

    def flip(self, position_m: float) -> float:
        """A position of the line as one of this way, and back."""
        return position_m if self.direction == "up" else -position_m

    def road(self, crossing: Crossing) -> Stretch:
        return Stretch(crossing.id, *self._span(*crossing.edges_m))

    def index_at(self, at_m: float) -> int:
        return bisect_right(self._starts_m, at_m) - 1

    def _span(self, a_m: float, b_m: float) -> tuple[float, float]:
        return (a_m, b_m) if self.direction == "up" else (-b_m, -a_m)

    def _between(self, start_m: float, end_m: float) -> tuple[str, ...]:
        first, last = (len(self.sections) if at_m == self.end_m else self.index_at(at_m) for at_m in (start_m, end_m))
        return tuple(section.id for section in self.sections[first:last])
