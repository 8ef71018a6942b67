"""Trains over one track of one crossing, told from the order in which its sections are occupied."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from pasaj.design.plan import Plan
from pasaj.diagnosis.occupations import Occupations, Step
from pasaj.line import cfr
from pasaj.line.layout import Edge
from pasaj.line.model import DIRECTIONS, Direction, opposite

_UNSEEN_FOR_S = 30.0  # how long a short train may be hidden in a road section that does not show it


class Arrival(NamedTuple):
    """The head of a train reached the road between these times."""

    direction: Direction
    earliest_s: float | None  # None if the road section did not show it
    latest_s: float


@dataclass
class _Visit:
    """An occupation of the road section, not yet known to be a train that passes."""

    since_s: float
    behind: set[Direction]  # the directions in which a train could have come
    aside: bool  # it may run through the section's points and not over this track's road
    drawn_in: list[Direction] = field(default_factory=list)  # those whose section behind has cleared since


class Road:
    def __init__(self, plan: Plan, crossing: str, edge: Edge, occupations: Occupations) -> None:
        self.crossing, self.track, self._section = crossing, edge.track.id, edge.section.id
        self._all = occupations
        self._ahead = {way: set(_exits(edge, way)) for way in DIRECTIONS}
        self._aside = set(plan.circuits[self._section].adjacent) - self._ahead["up"] - self._ahead["down"]
        self.sections = {self._section, *self._aside, *self._ahead["up"], *self._ahead["down"]}
        self._least_s: dict[Direction, tuple[float, float]] = {}  # from the section's start to the road, and to its end
        for approach in (each for each in plan.approaches[crossing] if each.track == self.track and each.rows):
            runs = [(row, row.extents[-1]) for row in approach.rows]
            self._least_s[approach.direction] = (
                min(row.run_s(extent.start_m) for row, extent in runs),
                min(row.way.least_time_s(extent.start_m, extent.end_m) for row, extent in runs),
            )
        self._visit: _Visit | None = None
        self._counted: set[str] = set()  # the sections whose latest occupation is of a train already told

    def see(self, at_s: float, name: str, step: Step) -> Arrival | None:
        if step == "entered":
            self._counted.discard(name)
        if name == self._section:
            return self._on_road(at_s, step)
        if name in self._aside:
            if self._visit and step == "entered":
                self._visit.aside = True
            return None
        side: Direction = "up" if name in self._ahead["up"] else "down"
        visit = self._visit
        if visit and step == "entered":
            from_road = self._all[name].beside == (self._section,)
            if side in visit.behind or (from_road and not visit.aside):
                return self._tell(side, visit.since_s, at_s)
            if not visit.behind:  # a train is coming up to whatever occupies the road section
                self._visit = None
        elif visit and step == "left" and name not in self._counted and opposite(side) in visit.behind:
            visit.drawn_in.append(opposite(side))
        return None if self._visit else self._unseen()

    def _on_road(self, at_s: float, step: Step) -> Arrival | None:
        visit, self._visit = self._visit, None
        if step == "entered":
            beside = set(self._all[self._section].beside)
            behind = {way for way in DIRECTIONS if beside & self._ahead[opposite(way)]}
            self._visit = _Visit(at_s, behind, aside=not behind and bool(beside))
        elif visit and step == "left" and visit.drawn_in and not visit.aside:  # the section ahead did not show it
            return self._tell(visit.drawn_in[0], visit.since_s, max(visit.since_s, at_s - cfr.FREE_AFTER_S))
        return None

    def _unseen(self) -> Arrival | None:
        """A train that has left one side and is on the other, although the road section showed nothing."""
        for way in DIRECTIONS:
            for ahead in (self._all[name] for name in sorted(self._ahead[way] - self._counted)):
                if ahead.state != "shunted" or ahead.entered_s is None or set(ahead.beside) - {self._section}:
                    continue
                for behind in (self._all[name] for name in self._ahead[opposite(way)] - self._counted):
                    came_first = behind.entered_s is None or behind.entered_s < ahead.entered_s
                    if behind.state == "free" and came_first and ahead.entered_s <= behind.left_s + _UNSEEN_FOR_S:
                        return self._tell(way, None, ahead.entered_s)
        return None

    def _tell(self, way: Direction, entered_s: float | None, beyond_s: float) -> Arrival:
        self._visit = None
        self._counted |= self.sections
        if entered_s is None:
            return Arrival(way, None, beyond_s)
        to_road_s, through_s = self._least_s.get(way, (0.0, 0.0))
        if through_s > beyond_s - entered_s:  # faster than the line allows
            to_road_s *= (beyond_s - entered_s) / through_s
        return Arrival(way, min(beyond_s, entered_s + to_road_s), beyond_s)


def _exits(edge: Edge, way: Direction) -> Iterator[str]:
    """The sections into which a train that is on the edge can go on."""
    for onward in edge.end(way).out[way]:
        yield from _exits(onward, way) if onward.section is edge.section else [onward.section.id]
