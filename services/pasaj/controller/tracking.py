"""Follows trains past one crossing, from its sections alone (rulings C5 and C6, BAT 78).

A section's side is -1 at lower kilometres than the road, 0 at the road and +1 beyond. A heading is +1 for up trains.

     outer    trigger                   road           trigger    outer
    |  -1   |   -1    |      -1      |  0  |    +1   |    +1    |  +1  |
            '---------- the two warning distances --------------'

On the open line a site is one track. In a station it branches, so a section can have several neighbours each way.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from pasaj.design.site import Site
from pasaj.line.model import Crossing
from pasaj.v1 import crossing_pb2 as pb
from pasaj.v1 import fault_pb2, track_pb2
from pasaj.wire.logic import Moment

_LOST_TRAIN_ALARM_S = 600.0


@dataclass(eq=False)
class _Passage:
    """A train that came onto the road from one side. Once its tail has left the road in order, it is a departure."""

    heading: int
    road: str
    sections: list[str]  # from its tail to its head
    departed_s: float | None = None


class TrackWatch:
    def __init__(self, crossing: Crossing, site: Site) -> None:
        self.site = site
        self.name = next(iter(site.roads))
        self._crossing = crossing
        self._distance = site.runs_s.keys()  # the sections of the warning distances
        self._roads = set(site.roads.values())

        self.occupations = 0  # rises with each new occupation of a warning distance
        self._unknown = set(site.sides)  # ruling C8
        self._occupied: dict[str, float] = {}  # since when
        self._passages: list[_Passage] = []
        self._came_from: dict[str, set[int]] = {}  # the sides that were occupied when a road section became so
        self._arrived: set[str] = set()  # occupied by a train whose head has reached the road
        self._outbound: dict[str, str] = {}  # occupied from the side of a road section, in full order or not
        self._order_broken = True
        self._late_until_s = 0.0
        self._lost: dict[str, float] = {}  # where a train vanished, and until when it holds the warning
        self._lost_alarm_until_s = 0.0
        self._overdue = False

    # What the rest of the controller asks

    @property
    def departing(self) -> set[str]:
        return {section for each in self._passages if each.departed_s is not None for section in each.sections}

    @property
    def approaching(self) -> set[str]:
        """Ruling C5: every occupation of a warning distance that is not a known departure."""
        return (self._not_free - self.departing) & self._distance

    @property
    def occupied_roads(self) -> set[str]:
        return self._roads & self._not_free

    @property
    def wheels_on_road(self) -> bool:
        return not self._roads.isdisjoint(self._occupied)

    @property
    def holds_lost_train(self) -> bool:
        return bool(self._lost)

    def train_near(self, now_s: float) -> bool:
        """In a warning distance or just outside one, coming or going, or lost there of late."""
        watched = self._distance | self.site.outer_runs_s.keys()
        return bool(self._not_free & watched or self._lost) or now_s < self._lost_alarm_until_s

    def expects(self, track: str, heading: int) -> bool:
        """Whether a train may be coming to the road on this track with this heading."""
        coming = self.site.leading_to[track].intersection((*self.approaching, *self._lost))
        return any(self.site.sides[section] != heading for section in coming)

    def leaving(self, track: str, heading: int) -> bool:
        road, sides = self.site.roads[track], self.site.sides
        return any(
            of == road and sides[name] == heading and name in self._distance for name, of in self._outbound.items()
        )

    def passing(self, track: str, heading: int) -> bool:
        """BAT 24 a: from the section before the road section until the far warning distance is clear."""
        road = self.site.roads[track]
        before_road = any(
            name in self._occupied and name not in self._outbound for name in self.site.ahead[road, -heading]
        )
        on_road = any((each.road, each.heading, each.departed_s) == (road, heading, None) for each in self._passages)
        return before_road or on_road or self.leaving(track, heading)

    def least_run_s(self) -> float | None:
        """How soon a train could be at the road, or None if none is coming."""
        return 0.0 if self._lost else min((self.site.runs_s[section] for section in self.approaching), default=None)

    def next_train_s(self, after_train: bool) -> float:
        """BAT 77: how long to wait for a train that is just outside a warning distance.

        A silent section counts only after a train: at a start, one concentrator is always heard before another.
        """
        waiting = (self._not_free if after_train else self._occupied.keys()) - self.departing
        return max((run_s for section, run_s in self.site.outer_runs_s.items() if section in waiting), default=0.0)

    def demands(self, moment: Moment) -> Iterator[pb.Demand]:
        for section in sorted(self.approaching):
            kind = pb.DEMAND_KIND_SECTION_UNKNOWN if section in self._unknown else pb.DEMAND_KIND_OCCUPIED
            yield pb.Demand(kind=kind, part=section)
        if self._lost:
            yield pb.Demand(kind=pb.DEMAND_KIND_LOST_TRAIN, part=self.name)
        elif not moment.reached(self._late_until_s):
            yield pb.Demand(kind=pb.DEMAND_KIND_BROKEN_ORDER, part=self.name)

    def alarms(self, moment: Moment) -> Iterator[fault_pb2.Fault]:
        if not moment.reached(self._lost_alarm_until_s):
            yield fault_pb2.Fault(kind=fault_pb2.FAULT_KIND_TRAIN_LOST, part=self.name)
        if self._overdue:
            yield fault_pb2.Fault(kind=fault_pb2.FAULT_KIND_DEPARTURE_OVERDUE, part=self.name)

    # What happens to it

    def observe(self, occupancies: Mapping[str, track_pb2.Occupancy], now_s: float) -> None:
        """Changes that arrive together have no order, so each is judged against the state before them all."""
        states = {section: occupancies.get(section) for section in self.site.sides}
        occupied = {section for section, state in states.items() if state == track_pb2.OCCUPANCY_OCCUPIED}
        free = {section for section, state in states.items() if state == track_pb2.OCCUPANCY_FREE}
        unknown = states.keys() - occupied - free
        before, was_approaching = dict(self._occupied), self.approaching
        entered, cleared, blinded = occupied - before.keys(), free & before.keys(), unknown - self._unknown
        unseen, self._unknown = blinded | (entered & self._unknown), unknown

        if blinded & self._distance:
            self._order_broken = True
        heads = [(each, each.sections[-1]) for each in self._passages]
        for section in sorted(entered):
            self._enter(section, before, heads)
            self._occupied[section] = now_s
        # An occupation that began or went on unseen has no place in a train's order.
        self._passages = [each for each in self._passages if unseen.isdisjoint(each.sections)]
        self._clear(cleared, before, now_s)
        self._occupied = {section: since_s for section, since_s in self._occupied.items() if section in occupied}
        self._arrived &= occupied
        self._outbound = {section: road for section, road in self._outbound.items() if section in occupied}
        self._overdue &= not self._distance.isdisjoint(self._outbound)

        if self._order_broken and was_approaching - self.approaching:
            self._late_until_s = now_s + self._crossing.broken_order_delay_s
        if (entered | blinded) & self._distance or self.approaching - was_approaching:
            self.occupations += 1

    def advance(self, moment: Moment) -> None:
        """Let the timers run."""
        limit_s = self._crossing.departure_limit_s
        self._distrust(
            [p for p in self._passages if p.departed_s is not None and moment.reached(p.departed_s + limit_s)]
        )
        for section, until_s in list(self._lost.items()):
            if moment.reached(until_s):
                del self._lost[section]
                side = self.site.sides[section]
                if not any(self.site.sides[name] in (0, side) for name in (*self.approaching, *self._lost)):
                    self._lost_alarm_until_s = until_s + _LOST_TRAIN_ALARM_S
        if not self.approaching and not self._lost and moment.reached(self._late_until_s):
            self._order_broken = False

    def block_turned(self, stretch: str) -> None:
        departures = (each for each in self._passages if each.departed_s is not None)
        self._distrust([each for each in departures if stretch in map(self.site.stretches.get, each.sections)])

    def drop_delays(self) -> None:
        self._lost, self._late_until_s = {}, 0.0

    def resume_lost_train(self, now_s: float) -> None:
        """After a restart, the hold for a vanished train runs again in full."""
        self._lost |= dict.fromkeys(self._roads, now_s + self._lost_hold_s)

    # The rules

    @property
    def _not_free(self) -> set[str]:
        return self._unknown | self._occupied.keys()

    @property
    def _lost_hold_s(self) -> float:
        return max(self._crossing.lost_train_hold_s or 0.0, self._crossing.broken_order_delay_s)

    def _inner(self, section: str) -> list[str]:
        return self.site.ahead[section, -self.site.sides[section]] if self.site.sides[section] else []

    def _outer(self, section: str) -> list[str]:
        return self.site.ahead[section, self.site.sides[section]]

    def _distrust(self, departures: list[_Passage]) -> None:
        """Ruling C5: a departure can hide another train, so these become approaches."""
        for departure in departures:
            self._passages.remove(departure)
            if not self._distance.isdisjoint(departure.sections):
                self._overdue = self._order_broken = True
                self.occupations += 1

    def _enter(self, section: str, before: dict[str, float], heads: list[tuple[_Passage, str]]) -> None:
        self._find_lost(section, before)
        followed = [p for p, head in heads if p.sections[-1] == head and section in self.site.ahead[head, p.heading]]
        for passage in followed:
            passage.sections.append(section)
        if section in self._roads:
            self._enter_road(section, before, followed)
            return
        side, outer = self.site.sides[section], self._outer(section)
        behind = [name for name in self._inner(section) if name in before]
        roads = [self._outbound.get(name) for name in behind]
        roads += [name for name in behind if name in self._roads and side not in self._came_from[name]]
        road = followed[0].road if followed else next(filter(None, roads), None)
        if road is not None and (followed or before.keys().isdisjoint(outer)):
            self._outbound[section] = road
        elif outer and self._distance >= set(outer) and before.keys().isdisjoint(outer):
            self._order_broken = True

    def _find_lost(self, section: str, before: dict[str, float]) -> None:
        """A train that shows again where it vanished, or farther on; not one ahead of it that merely moves on."""
        for lost in list(self._lost):
            side, onward = self.site.sides[lost], list(self._inner(lost))
            for name in onward:
                onward += [each for each in self._inner(name) if each not in onward]
            if section == lost or (section in onward and before.keys().isdisjoint(self.site.ahead[section, side])):
                del self._lost[lost]

    def _enter_road(self, road: str, before: dict[str, float], followed: list[_Passage]) -> None:
        beside = {(side, name) for side in (-1, 1) for name in self.site.ahead[road, side] if name in before}
        coming = {(side, name) for side, name in beside if name not in self.departing} or beside
        self._came_from[road] = {side for side, _ in coming}
        self._lost_alarm_until_s = 0.0
        if len(coming) != 1:
            self._order_broken = True
        elif not followed:  # else it is changing tracks at the road
            ((side, name),) = coming
            self._passages.append(_Passage(-side, road, [name, road]))
        train = list(coming)
        for side, name in train:
            self._arrived.add(name)
            # A section that was occupied later holds a following train.
            train += [
                (side, each) for each in self.site.ahead[name, side] if before.get(each, math.inf) <= before[name]
            ]

    def _clear(self, cleared: set[str], before: dict[str, float], now_s: float) -> None:
        in_order = self.departing
        for passage in [each for each in self._passages if not cleared.isdisjoint(each.sections)]:
            left = [section for section in passage.sections if section not in cleared]
            # Only the tail has moved on, and into a section that the head had already reached.
            if left and left == passage.sections[-len(left) :] and left[0] in before:
                in_order |= set(passage.sections)
                passage.sections = left
                if passage.departed_s is None and self._roads.isdisjoint(left):
                    passage.departed_s = now_s
            else:
                self._passages.remove(passage)
                if passage.departed_s is None or not self._distance.isdisjoint(left):
                    self._order_broken = True
        for section in sorted((cleared & self._distance) - in_order):
            inner = self._inner(section)
            self._meet(section, inner)
            if not inner or section in self._outbound or not self._unknown.isdisjoint(inner):
                self._order_broken = True
            elif not _went_on(section, inner, before):
                self._order_broken = True
                shunted_back = section in self.site.in_station and _went_on(section, self._outer(section), before)
                if section not in self._arrived and not shunted_back:
                    self._lost[section] = now_s + self._lost_hold_s

    def _meet(self, left: str, inner: list[str]) -> None:
        """Ruling C5: an approach that is gone may now hide in a train that was coming towards it."""
        for passage in list(self._passages):
            if passage.heading == self.site.sides[left] and passage.sections[-1] in inner:
                self._passages.remove(passage)
                self._order_broken = True


def _went_on(section: str, into: list[str], since_s: dict[str, float]) -> bool:
    return any(since_s.get(name, -math.inf) >= since_s[section] for name in into)
