"""The pieces of which a train's run is made, and how fast it can enter each."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from pasaj.design.fronts import Front
from pasaj.design.path import Path
from pasaj.design.profile import Point, fastest
from pasaj.design.routes import Route
from pasaj.design.terrain import Terrain
from pasaj.line.layout import Edge, Layout, Node
from pasaj.line.model import DIRECTIONS, Direction


@dataclass(eq=False, slots=True)
class Leg:
    """A train route, a section of open line, or a track that no train route leads to, on which trains start."""

    path: Path
    route: Route | None = None
    origin: bool = False
    entry_mps: dict[str, float] = field(default_factory=dict)  # the highest, by train control system


class Legs:
    def __init__(self, layout: Layout, terrain: Terrain, routes: Iterable[Route], fronts: Mapping[str, Front]) -> None:
        legs = [Leg(Path(way, [edge])) for edge in layout.edges if edge.stretch is not None for way in DIRECTIONS]
        legs += [Leg(route.path, route) for route in routes if not route.shunting]
        self._ending: dict[tuple[Node, Direction], list[Leg]] = defaultdict(list)
        self._over: dict[tuple[Edge, Direction], list[Leg]] = defaultdict(list)
        for leg in legs:
            self._ending[leg.path.end, leg.path.direction].append(leg)
            for _, edge in leg.path.crossings:
                if leg not in self._over[edge, leg.path.direction]:
                    self._over[edge, leg.path.direction].append(leg)
        for leg in list(legs):
            if leg.route is not None and not self.before(leg) and (start := fronts[leg.route.start.id].path).edges:
                legs.append(Leg(start, origin=True))
                self._ending[leg.path.start, leg.path.direction].append(legs[-1])
        for system in dict.fromkeys(layout.line.train_control):
            self._find_speeds(terrain, sorted(legs, key=lambda leg: leg.path.at_m(leg.path.start)), system)

    def before(self, leg: Leg) -> list[Leg]:
        return [] if leg.origin else self._ending[leg.path.start, leg.path.direction]

    def over(self, road: Edge, direction: Direction) -> list[Leg]:
        return self._over[road, direction]

    def _find_speeds(self, terrain: Terrain, legs: list[Leg], system: str) -> None:
        """Ruling W1: where the file begins, a train is already at the permitted speed."""
        exits_mps: dict[Leg, float] = {}
        for leg in legs:
            path = leg.path
            entry_mps = max((exits_mps[each] for each in self.before(leg)), default=0.0 if leg.origin else math.inf)
            leg.entry_mps[system] = entry_mps
            start, end = Point(path.at_m(path.start), entry_mps), Point(path.at_m(path.end), math.inf)
            limits = terrain.limits(path, system)
            exits_mps[leg] = fastest(limits, terrain.top_mps, start, end).points[-1].mps
