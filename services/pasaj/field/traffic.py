"""The trains of one track: those on it, and those that wait outside."""

import math
from collections import deque
from collections.abc import Iterable

from pasaj.design.plan import Plan
from pasaj.field.train import Train
from pasaj.field.world import World
from pasaj.line import cfr, scenario
from pasaj.line.model import Direction, Track
from pasaj.wire.logic import Moment

# Nobody sends a train onto a section before the panel shows it free.
_SHOWN_FREE_S = cfr.FREE_AFTER_S + 0.5


class Traffic:
    def __init__(self, plan: Plan, track: Track, world: World) -> None:
        self.track = track
        self.running: list[Train] = []
        self.waiting: deque[scenario.Train] = deque()
        self.block_direction: Direction | None = track.direction  # as last heard
        self.request: Direction | None = None
        self._plan = plan
        self._world = world

    def work(self, moment: Moment) -> None:
        for train in self.running:  # the leading train first, so that each sees the wheels of those ahead
            train.drive(moment)
        self.running = [train for train in self.running if not train.gone]
        self.request = None
        while self.waiting and self._may_enter(self.waiting[0].direction, moment):
            self.running.append(Train(self._plan, self.waiting.popleft(), self._world))
            self.running[-1].drive(moment)

    def _may_enter(self, direction: Direction, moment: Moment) -> bool:
        way = self._plan.ways[self.track.id, direction]
        whole_track = (section.id for section in way.sections)
        if self._plan.line.block == "none":
            return self._empty(whole_track, moment)
        if direction != self.block_direction:
            self.request = direction if self._empty(whole_track, moment) else None
            return False
        entry_signals = (block.signal for block in way.blocks if block.at_m == way.start_m)
        return self._empty(way.first_block, moment) and not any(map(self._world.means_stop, entry_signals))

    def _empty(self, sections: Iterable[str], moment: Moment) -> bool:
        world = self._world
        return all(
            not world.wheels[section] and moment.reached(world.emptied_s.get(section, -math.inf) + _SHOWN_FREE_S)
            for section in sections
        )
