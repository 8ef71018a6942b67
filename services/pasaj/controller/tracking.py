"""Follows the trains of one track past one crossing, from its sections alone (rulings C5 and C6, BAT 78).

Sections are numbered by their place from the road, and a heading is +1 for up and -1 for down:

     outer    trigger                   road           trigger    outer
    |  -3   |   -2    |      -1      |  0  |    +1   |    +2    |  +3  |
            '---------- the two warning distances --------------'
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from pasaj.design.approach import Approach
from pasaj.line.model import Crossing
from pasaj.v1 import crossing_pb2 as pb
from pasaj.v1 import fault_pb2, track_pb2
from pasaj.wire.logic import Moment

ROAD = 0
_LOST_TRAIN_ALARM_S = 600.0


@dataclass
class _Passage:
    """A train that came onto the road from one side. Once its tail has left the road in order, it is a departure."""

    heading: int
    tail: int
    head: int
    departed_s: float | None = None

    @property
    def places(self) -> range:
        return range(self.tail, self.head + self.heading, self.heading)


def _side(place: int) -> int:
    return 1 if place > 0 else -1


class TrackWatch:
    def __init__(self, crossing: Crossing, up: Approach, down: Approach) -> None:
        self.track = up.track
        self.sections: dict[int, str] = {}
        self.outer_runs_s: dict[int, float] = {}  # how long BAT 77 holds the warning for each outer section
        self._runs_s: dict[int, float] = {}  # for each place in a warning distance, the least time to the road
        for side, approach in ((-1, up), (1, down)):
            for count, (section, run_s) in enumerate(
                zip(approach.sections[::-1], approach.least_runs_s[::-1], strict=True)
            ):
                self.sections[side * count], self._runs_s[side * count] = section, run_s
            if approach.outer_section is not None:
                self.sections[side * len(approach.sections)] = approach.outer_section
                self.outer_runs_s[side * len(approach.sections)] = approach.outer_run_s
        self._crossing = crossing

        self.occupations = 0  # rises with each new occupation of a warning distance
        self._unknown = set(self.sections)  # ruling C8
        self._occupied: dict[int, float] = {}  # since when
        self._passages: list[_Passage] = []
        self._came_from: set[int] = set()  # the sides that were occupied when the road section became so
        self._arrived: set[int] = set()  # occupied by a train whose head has reached the road
        self._outbound: set[int] = set()  # occupied from the road's side, in full order or not
        self._order_broken = True
        self._late_until_s = 0.0
        self._lost: dict[int, float] = {}  # where a train vanished, and until when it holds the warning
        self._lost_alarm_until_s = 0.0
        self._overdue = False

    # What the rest of the controller asks

    @property
    def departing(self) -> set[int]:
        return {place for each in self._passages if each.departed_s is not None for place in each.places} - {ROAD}

    @property
    def approaching(self) -> set[int]:
        """Ruling C5: every occupation of a warning distance that is not a known departure."""
        return (self._not_free - self.departing) & self._runs_s.keys()

    @property
    def road_occupied(self) -> bool:
        return ROAD in self._not_free

    @property
    def wheels_on_road(self) -> bool:
        return ROAD in self._occupied

    @property
    def holds_lost_train(self) -> bool:
        return bool(self._lost)

    def expects(self, heading: int) -> bool:
        """Whether a train may be coming with this heading."""
        return any(place * heading <= 0 for place in (*self.approaching, *self._lost))

    def leaving(self, heading: int) -> bool:
        return any(place * heading > 0 for place in self._outbound & self._runs_s.keys())

    def passing(self, heading: int) -> bool:
        """BAT 24 a: from the section before the road section until the far warning distance is clear."""
        before_road = -heading in self._occupied and -heading not in self._outbound
        on_road = any(each.heading == heading and each.departed_s is None for each in self._passages)
        return before_road or on_road or self.leaving(heading)

    def least_run_s(self) -> float | None:
        """How soon a train could be at the road, or None if none is coming."""
        return 0.0 if self._lost else min((self._runs_s[place] for place in self.approaching), default=None)

    def next_train_s(self, after_train: bool) -> float:
        """BAT 77: how long to wait for a train that is just outside a warning distance.

        A silent section counts only after a train: at a start, one concentrator is always heard before another.
        """
        waiting = (self._not_free if after_train else self._occupied.keys()) - self.departing
        return max((run_s for place, run_s in self.outer_runs_s.items() if place in waiting), default=0.0)

    def demands(self, moment: Moment) -> Iterator[pb.Demand]:
        for place in sorted(self.approaching):
            kind = pb.DEMAND_KIND_SECTION_UNKNOWN if place in self._unknown else pb.DEMAND_KIND_OCCUPIED
            yield pb.Demand(kind=kind, part=self.sections[place])
        if self._lost:
            yield pb.Demand(kind=pb.DEMAND_KIND_LOST_TRAIN, part=self.track)
        elif not moment.reached(self._late_until_s):
            yield pb.Demand(kind=pb.DEMAND_KIND_BROKEN_ORDER, part=self.track)

    def alarms(self, moment: Moment) -> Iterator[fault_pb2.Fault]:
        if not moment.reached(self._lost_alarm_until_s):
            yield fault_pb2.Fault(kind=fault_pb2.FAULT_KIND_TRAIN_LOST, part=self.track)
        if self._overdue:
            yield fault_pb2.Fault(kind=fault_pb2.FAULT_KIND_DEPARTURE_OVERDUE, part=self.track)

    # What happens to it

    def observe(self, occupancies: Mapping[str, track_pb2.Occupancy], now_s: float) -> None:
        """Changes that arrive together have no order, so each is judged against the state before them all."""
        states = {place: occupancies.get(section) for place, section in self.sections.items()}
        occupied = {place for place, state in states.items() if state == track_pb2.OCCUPANCY_OCCUPIED}
        free = {place for place, state in states.items() if state == track_pb2.OCCUPANCY_FREE}
        unknown = states.keys() - occupied - free
        before, was_approaching = dict(self._occupied), self.approaching
        entered, cleared, blinded = occupied - before.keys(), free & before.keys(), unknown - self._unknown
        revealed, self._unknown = entered & self._unknown, unknown

        if blinded & self._runs_s.keys():
            self._order_broken = True
        self._passages = [each for each in self._passages if blinded.isdisjoint(each.places)]
        heads = [(each, each.head) for each in self._passages]
        for place in sorted(entered):
            self._enter(place, before, heads)
            self._occupied[place] = now_s
        # An occupation that began unseen has no place in a train's order.
        self._passages = [each for each in self._passages if revealed.isdisjoint(each.places)]
        self._clear(cleared, before, now_s)
        for place in cleared | blinded:
            self._occupied.pop(place, None)
        self._arrived &= occupied
        self._outbound &= occupied
        self._overdue &= self.leaving(1) or self.leaving(-1)

        if self._order_broken and was_approaching - self.approaching:
            self._late_until_s = now_s + self._crossing.broken_order_delay_s
        if (entered | blinded) & self._runs_s.keys() or self.approaching - was_approaching:
            self.occupations += 1

    def advance(self, moment: Moment) -> None:
        """Let the timers run."""
        limit_s = self._crossing.departure_limit_s
        self._distrust(
            [p for p in self._passages if p.departed_s is not None and moment.reached(p.departed_s + limit_s)]
        )
        for place, until_s in list(self._lost.items()):
            if moment.reached(until_s):
                del self._lost[place]
                if not self.expects(-_side(place)):
                    self._lost_alarm_until_s = until_s + _LOST_TRAIN_ALARM_S
        if not self.approaching and not self._lost and moment.reached(self._late_until_s):
            self._order_broken = False

    def block_turned(self) -> None:
        self._distrust([each for each in self._passages if each.departed_s is not None])

    def resume_lost_train(self, now_s: float) -> None:
        """After a restart, the hold for a vanished train runs again in full."""
        self._lost[ROAD] = now_s + self._lost_hold_s

    # The rules

    @property
    def _not_free(self) -> set[int]:
        return self._unknown | self._occupied.keys()

    @property
    def _lost_hold_s(self) -> float:
        return max(self._crossing.lost_train_hold_s or 0.0, self._crossing.broken_order_delay_s)

    def _distrust(self, departures: list[_Passage]) -> None:
        """Ruling C5: a departure can hide another train, so these become approaches."""
        for departure in departures:
            self._passages.remove(departure)
            if not self._runs_s.keys().isdisjoint(departure.places):
                self._overdue = self._order_broken = True
                self.occupations += 1

    def _enter(self, place: int, before: dict[int, float], heads: list[tuple[_Passage, int]]) -> None:
        for lost in list(self._lost):  # a train that shows again, and not one ahead of it that moves on
            side = _side(lost)
            if place == lost or (0 <= place * side < lost * side and place + side not in before):
                del self._lost[lost]
        if place == ROAD:
            self._enter_road(before)
            return
        side = _side(place)
        inner, outer = place - side, place + side
        followed = [passage for passage, head in heads if passage.heading == side and head == inner]
        for passage in followed:
            passage.head = place
        from_road = inner in before and (side not in self._came_from if inner == ROAD else inner in self._outbound)
        if followed or (from_road and outer not in before):
            self._outbound.add(place)
        elif outer in self._runs_s and outer not in before:
            self._order_broken = True

    def _enter_road(self, before: dict[int, float]) -> None:
        sides: set[int] = {side for side in (-1, 1) if side in before}
        self._came_from = sides - self.departing or sides
        self._lost_alarm_until_s = 0.0
        if len(self._came_from) == 1:
            (side,) = self._came_from
            self._passages.append(_Passage(heading=-side, tail=side, head=ROAD))
        else:
            self._order_broken = True
        for side in self._came_from:
            place = side
            self._arrived.add(place)
            while place + side in before and before[place + side] <= before[place]:  # else it is a following train
                place += side
                self._arrived.add(place)

    def _clear(self, cleared: set[int], before: dict[int, float], now_s: float) -> None:
        in_order = self.departing
        for passage in [each for each in self._passages if not cleared.isdisjoint(each.places)]:
            places = list(passage.places)
            left = [place for place in places if place not in cleared]
            if left and left == places[-len(left) :]:  # only the tail has moved on
                in_order |= set(places)
                passage.tail = left[0]
                if passage.departed_s is None and passage.tail * passage.heading > 0:
                    passage.departed_s = now_s
            else:
                self._passages.remove(passage)
                if passage.departed_s is None or not self._runs_s.keys().isdisjoint(left):
                    self._order_broken = True
        for place in (cleared & self._runs_s.keys()) - in_order:
            inner = place - _side(place)
            if place == ROAD or place in self._outbound or inner in self._unknown:
                self._order_broken = True
            elif inner not in before or before[inner] < before[place]:  # it has not moved on towards the road
                self._order_broken = True
                if place not in self._arrived:
                    self._lost[place] = now_s + self._lost_hold_s
