"""The trains that enter by one track: those on the line, and those that wait outside."""

import math
from collections import deque
from collections.abc import Iterable

from pasaj.design.path import Path
from pasaj.design.plan import Plan
from pasaj.field.calls import Calls
from pasaj.field.course import Scenery
from pasaj.field.train import Train
from pasaj.field.world import World
from pasaj.line import cfr, scenario
from pasaj.line.layout import plain_track
from pasaj.line.model import Direction, Track, opposite
from pasaj.wire.logic import Moment

# Nobody sends a train onto a section before the panel shows it free.
_SHOWN_FREE_S = cfr.FREE_AFTER_S + 0.5


class Traffic:
    def __init__(self, plan: Plan, track: Track, scenery: Scenery, world: World) -> None:
        self.running: list[Train] = []
        self.waiting: deque[tuple[scenario.Train, float]] = deque()  # each with its scenario's zero
        self.request: tuple[str, Direction] | None = None  # for a stretch's block to turn
        self._track = track
        self._plan = plan
        self._scenery = scenery
        self._world = world

    def work(self, moment: Moment) -> None:
        for train in self.running:  # the leading train first, so that each sees the wheels of those ahead
            train.drive(moment)
        self.running = [train for train in self.running if not train.gone]
        self.request = None
        while self.waiting and self._may_enter(self.waiting[0][0], moment):
            booked, zero_s = self.waiting.popleft()
            calls = Calls(booked, self._plan.layout, self._world, zero_s)
            self.running.append(Train(self._plan, self._scenery, booked, calls, self._world))
            self.running[-1].drive(moment)

    def remove(self, name: str) -> None:
        self.waiting = deque(each for each in self.waiting if each[0].id != name)
        for train in [each for each in self.running if each.booked.id == name]:
            train.leave_line()
            self.running.remove(train)

    def _may_enter(self, booked: scenario.Train, moment: Moment) -> bool:
        direction = booked.direction
        if self._world.under_etcs(booked) and not self._world.radio.reaches(booked.id):
            return False
        if self._plan.line.stations and booked.routing == "automatic" and self._could_jam(direction):
            return False
        start = self._plan.layout.end_of(self._track, opposite(direction))
        first_block = Path(direction, plain_track(start, direction))
        stretch = first_block.edges[0].stretch
        if stretch is not None and self._world.block_directions.get(stretch.id, direction) != direction:
            self.request = (stretch.id, direction) if self._empty(stretch.sections, moment) else None
            return False
        signal = start.main_signal(direction)
        return self._empty(first_block.sections, moment) and not (signal and self._world.means_stop(signal.id))

    def _could_jam(self, direction: Direction) -> bool:
        """Two trains each way cannot pass at one loop. On a double line, no track is kept free for a meet at all."""
        same = 1 + sum(train.booked.direction == direction for train in self.running)
        return min(same, len(self.running) + 1 - same) > (len(self._plan.line.tracks) == 1)

    def _empty(self, sections: Iterable[str], moment: Moment) -> bool:
        world = self._world
        return all(
            not world.wheels[section] and moment.reached(world.emptied_s.get(section, -math.inf) + _SHOWN_FREE_S)
            for section in sections
        )
