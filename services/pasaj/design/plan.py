"""A line with everything that is derived from it. Every service starts from one of these."""

import hashlib
import json
from bisect import bisect_left, bisect_right
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any

from pasaj.design.approach import Approach, design_approach
from pasaj.design.fronts import block, front
from pasaj.design.legs import Legs
from pasaj.design.placements import Placer
from pasaj.design.routes import Route, RouteFinder
from pasaj.design.row import Row, Target
from pasaj.design.site import Site, own_extents, sites
from pasaj.design.terrain import Terrain
from pasaj.files.document import Document, Problem
from pasaj.files.errors import UnsafeLineError, UserError
from pasaj.line import cfr
from pasaj.line.circuits import Circuit, circuits
from pasaj.line.layout import Layout
from pasaj.line.model import DIRECTIONS, Line
from pasaj.line.reader import parse_line

_NAME = {"__all__": {"name"}}
_NOT_CONFIGURATION: dict[str, Any] = {"crossings": _NAME, "stations": _NAME}
_NOT_CONFIGURATION |= dict.fromkeys(("name", "note", "time_zone", "stops"), True)


class DerivationError(UserError):
    """Mistakes in the file that show only in what is derived from it."""

    def __init__(self, problems: list[Problem]) -> None:
        super().__init__("\n".join(cause for _, cause in problems))
        self.problems = problems


class Plan:
    def __init__(self, line: Line) -> None:
        self.line = line
        self.layout = layout = Layout(line)
        self.terrain = Terrain(layout)
        self.blocks = {signal.id: block(layout, signal) for signal in line.signals if signal.kind == "block"}
        # The stretches that have a block direction. Stations agree on one even without block signals.
        self.blocked = {
            name: each for name, each in layout.stretches.items() if line.block != "none" or name != each.track.id
        }
        self.fronts = {signal.id: front(layout, signal) for signal in line.signals}
        self.routes = self._routes()
        self.routes_from: dict[str, list[Route]] = {
            signal.id: [] for signal in line.signals
        }  # train routes, best first
        self.routes_to: dict[str, list[Route]] = {signal.id: [] for signal in line.signals}
        for route in (route for route in self.routes.values() if not route.shunting):
            self.routes_from[route.start.id].append(route)
            if route.next_signal is not None:
                self.routes_to[route.next_signal].append(route)
        self._edges = {edge.section.id: edge for edge in layout.edges if edge.section.detected}
        self.approaches = self._approaches()
        placer = Placer(line, self.approaches)
        if placer.problems:
            raise DerivationError(placer.problems)
        self.placements = placer.placements  # by crossing; none without an RBC
        slopes = (line.gradient_permille, *(each.permille for each in line.gradients))
        self.shortest_dfu_m = line.project_dfu_m or min(map(cfr.table_dfu_m, slopes))

    @cached_property
    def circuits(self) -> dict[str, Circuit]:
        return circuits(self.layout)

    @property
    def all_approaches(self) -> list[Approach]:
        return [approach for approaches in self.approaches.values() for approach in approaches]

    @property
    def rows(self) -> list[Row]:
        return [row for approach in self.all_approaches for row in approach.rows]

    def sites(self, crossing: str) -> list[Site]:
        roads = self.layout.roads[crossing]
        return sites(self.approaches[crossing], roads, self.layout.neighbours, self._edges, self.terrain.top_mps)

    def depends_on_routes(self, crossing: str) -> bool:
        """Ruling C9: whether any of its approaches is triggered through the interlocking."""
        rows = (row for approach in self.approaches[crossing] for row in approach.rows)
        return any(row.from_rest or len(own_extents(row)) < len(row.extents) for row in rows)

    def digest(self) -> bytes:
        """Of the settings and the rules derived from them. Names, notes, comments and layout do not count."""
        settings = self.line.model_dump(by_alias=True, exclude_defaults=True, exclude=_NOT_CONFIGURATION)
        rows = [(row.sections, row.guarding_signals) for row in self.rows]
        routes = [(route.id, route.path.sections, list(route.overlaps)) for route in self.routes.values()]
        return hashlib.sha256(json.dumps([settings, rows, routes], sort_keys=True).encode()).digest()[:8]

    def _routes(self) -> dict[str, Route]:
        signals = sorted((signal for signal in self.line.signals if signal.kind != "block"), key=lambda each: each.at)
        places_m = [signal.at for signal in signals]
        routes: dict[str, Route] = {}
        problems: list[Problem] = []
        for index, station in enumerate(self.line.stations):
            near = signals[bisect_left(places_m, station.start_m) : bisect_right(places_m, station.end_m)]
            finder = RouteFinder(
                self.layout, self.terrain, station, list(filter(station.holds, near)), ("stations", index)
            )
            problems += finder.problems
            for route in finder.routes:
                if routes.setdefault(route.id, route) is not route:
                    problems.append(
                        (("stations", index), f"two routes would have the id '{route.id}'; rename a signal")
                    )
        if problems:
            raise DerivationError(problems)
        return routes

    def _approaches(self) -> dict[str, list[Approach]]:
        layout, legs = self.layout, Legs(self.layout, self.terrain, self.routes.values(), self.fronts)
        approaches: dict[str, list[Approach]] = {crossing.id: [] for crossing in self.line.crossings}
        unsafe = []
        for crossing in self.line.crossings:
            for road, way in product(layout.roads[crossing.id], DIRECTIONS):
                fault_signal = layout.fault_signal(crossing, road, way)
                target = Target(crossing, road, way, layout.signals.get(fault_signal or ""))
                try:
                    approaches[crossing.id].append(design_approach(self.terrain, legs, target, fault_signal))
                except UnsafeLineError as error:
                    unsafe.append(str(error))
        if unsafe:
            raise UnsafeLineError("\n".join(unsafe))
        return approaches


def read_plan(path: Path) -> Plan:
    document = Document(path)
    try:
        return Plan(parse_line(document))
    except DerivationError as error:
        document.refuse(error.problems)
        raise
    except UnsafeLineError as error:
        raise UnsafeLineError("\n".join(f"{path}: {cause}" for cause in str(error).splitlines())) from None
