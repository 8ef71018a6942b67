"""One run up to a crossing, as its trains meet it. Its positions grow in the direction of travel."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from pasaj.design.legs import Leg
from pasaj.design.path import Path
from pasaj.design.profile import Point, braking_m, fastest
from pasaj.design.terrain import Terrain
from pasaj.line.model import Signal, along


class Extent(NamedTuple):
    section: str
    start_m: float
    end_m: float
    leg: Leg


class Post(NamedTuple):
    """A main signal, and the leg that it lets a train into."""

    signal: Signal
    at_m: float
    leg: Leg


class Way:
    def __init__(self, terrain: Terrain, legs: Sequence[Leg], run_up_m: float = 0.0) -> None:
        """With `run_up_m`, trains come from that far before the file begins."""
        self.legs = legs
        self.direction = way = legs[0].path.direction
        self.path = path = Path(way, (edge for leg in legs for edge in leg.path.edges))
        self.start_m = path.at_m(path.start)
        self.extents = []
        for leg in legs:
            for section, grouped in groupby(leg.path.edges, lambda edge: edge.section.id):
                part = Path(way, grouped)
                self.extents.append(Extent(section, part.at_m(part.start), part.at_m(part.end), leg))
        self.posts = [Post(s, path.at_m(leg.path.start), leg) for leg in legs if (s := leg.path.start.main_signal(way))]

        # Trains brake for a limit beyond the last leg too.
        last_m = max(along(track.end_m(way), way) for track in terrain.line.tracks)
        end_m = max(path.at_m(path.end), min(last_m, path.at_m(path.end) + braking_m(terrain.top_mps)))
        self.runs = {
            system: fastest(
                terrain.limits(path, system, max(run_up_m, end_m - path.at_m(path.end))),
                terrain.top_mps,
                Point(self.start_m - run_up_m, entry_mps),
                Point(end_m, math.inf),
            )
            for system, entry_mps in legs[0].entry_mps.items()
        }

    def flip(self, position_m: float) -> float:
        """A position of the line as one of this way, and back."""
        return along(position_m, self.direction)

    def index_at(self, at_m: float) -> int:
        return bisect_right(self.extents, at_m, key=lambda extent: extent.start_m) - 1

    def least_time_s(self, start_m: float, end_m: float) -> float:
        """For the quickest kind of train."""
        return max(0.0, min(run.time_at(end_m) - run.time_at(start_m) for run in self.runs.values()))
