"""A simulated train and its driver. It moves along a computed run, so nothing wakes it between two marks."""

import math
from enum import IntEnum
from typing import NamedTuple

from pasaj.design.plan import Plan
from pasaj.design.profile import Point, Run, braking_m, fastest
from pasaj.design.way import Way
from pasaj.field.circuits import SECTION_FAULTS
from pasaj.field.world import World
from pasaj.line import cfr, scenario
from pasaj.wire.logic import Moment

_SHORT_OF_SIGNAL_M = 1.0


class Kind(IntEnum):
    """In the order in which marks at one place count."""

    SIGNAL = 0
    INDUCTOR = 1
    SECTION_START = 2
    ROAD_START = 3
    ROAD_END = 4
    SECTION_END = 5


class Mark(NamedTuple):
    at_m: float  # where the head is at the time
    kind: Kind
    id: str


def _marks(plan: Plan, way: Way, length_m: float) -> list[Mark]:
    marks = [Mark(block.at_m, Kind.SIGNAL, block.signal) for block in way.blocks]
    for name, start_m, end_m in way.sections:
        marks += [Mark(start_m, Kind.SECTION_START, name), Mark(end_m + length_m, Kind.SECTION_END, name)]
    for name, start_m, end_m in map(way.road, plan.line.crossings):
        marks += [Mark(start_m, Kind.ROAD_START, name), Mark(end_m + length_m, Kind.ROAD_END, name)]
    for approach in plan.rows:
        if (approach.track, approach.direction) == (way.track.id, way.direction) and not approach.served:
            marks.append(Mark(way.flip(approach.fault_signal_m), Kind.SIGNAL, approach.fault_signal))
            if approach.inductor_m is not None:
                marks.append(Mark(way.flip(approach.inductor_m), Kind.INDUCTOR, approach.fault_signal))
    return sorted(marks, reverse=True)


class Train:
    def __init__(self, plan: Plan, booked: scenario.Train, world: World) -> None:
        self.booked = booked
        self.section = ""  # where its head is
        self._world = world
        self._way = way = plan.ways[booked.track, booked.direction]
        self._ahead = _marks(plan, way, booked.length_m)  # the next one last
        self._top_mps = min(booked.speed_kmh / 3.6, way.top_mps)
        dfu_mps2 = way.top_mps**2 / (2 * plan.line.dfu_m) * 1.001
        self._emergency_mps2 = max(cfr.EMERGENCY_BRAKING_MPS2, dfu_mps2)
        self._run = Run([Point(way.start_m, min(self._top_mps, way.fastest.points[0].mps))])
        self._run_since_s = self._entered_s = world.now_s
        self._goal_m: float | None = None
        self._passed_at_stop: list[Mark] = []
        self._overran_road = False

    @property
    def gone(self) -> bool:
        return not self._ahead

    def drive(self, moment: Moment) -> None:
        while self._ahead:
            if self._passed_at_stop and moment.reached(self._run_since_s + self._run.duration_s):
                self._consider_going_on()
            if not self._passed_at_stop:
                self._obey_signals(moment.now_s)
            if not moment.reached(self._run_since_s + self._run.time_at(self._ahead[-1].at_m)):
                return
            self._pass(self._ahead.pop(), moment.now_s)

    def _obey_signals(self, now_s: float) -> None:
        signals = (mark for mark in reversed(self._ahead) if mark.kind is Kind.SIGNAL)
        goal_m = next((mark.at_m - _SHORT_OF_SIGNAL_M for mark in signals if self._world.means_stop(mark.id)), math.inf)
        if goal_m == self._goal_m:
            return
        self._goal_m = goal_m
        here = self._run.point_at(now_s - self._run_since_s)
        room_m = goal_m - here.at_m
        if goal_m == math.inf:
            beyond = Point(max(here.at_m, self._ahead[0].at_m) + 1, math.inf)
            self._follow(fastest(self._way.limits, self._top_mps, here, beyond), now_s)
        elif room_m > braking_m(here.mps) + 1e-3:
            self._follow(fastest(self._way.limits, self._top_mps, here, Point(goal_m, 0)), now_s)
        else:
            self._brake(room_m, now_s)

    def _brake(self, room_m: float, now_s: float) -> None:
        """Harder than service braking: to halt within `room_m`, or else as soon as the brakes allow."""
        here = self._run.point_at(now_s - self._run_since_s)
        halt_m = max(room_m, braking_m(here.mps, self._emergency_mps2))
        moving = here.mps > 1e-3
        self._follow(Run([here, Point(here.at_m + halt_m, 0)] if moving else [Point(here.at_m, 0)]), now_s)

    def _follow(self, run: Run, now_s: float) -> None:
        self._run, self._run_since_s = run, now_s

    def _pass(self, mark: Mark, now_s: float) -> None:
        world = self._world
        if mark.kind is Kind.SECTION_START:
            self.section = mark.id
            world.occupy(mark.id, self)
        elif mark.kind is Kind.SECTION_END:
            world.vacate(mark.id, self)
        elif mark.kind is Kind.ROAD_START:
            self._overran_road = bool(self._passed_at_stop)
            world.tell(self.booked.id, "at_road", mark.id)
        elif mark.kind is Kind.ROAD_END:
            world.tell(self.booked.id, "past_road", mark.id)
        elif world.means_stop(mark.id) if mark.kind is Kind.SIGNAL else world.inductor_live(mark.id):
            if not self._passed_at_stop:
                self._brake(0, now_s)
            if self._overran_road and mark.kind is Kind.SIGNAL:  # the road excuses only what stood before it
                self._passed_at_stop, self._overran_road = [], False
            self._passed_at_stop.append(mark)

    def _consider_going_on(self) -> None:
        if self._overran_road or all(map(self._would_clear, self._passed_at_stop)):
            self._passed_at_stop, self._overran_road, self._goal_m = [], False, None

    def _would_clear(self, mark: Mark) -> bool:
        """But for this train."""
        world = self._world
        if mark.kind is Kind.INDUCTOR:
            return not world.inductor_live(mark.id)
        block = next((block for block in self._way.blocks if block.signal == mark.id), None)
        if block is None:
            return not world.means_stop(mark.id)
        order = world.orders.get(mark.id)
        if order is None or order.against_block or order.held_by or world.lamp_failed(mark.id):
            return False
        faulty = any((fault, section) in world.faults for fault in SECTION_FAULTS for section in block.sections)
        others = (wheels for section in block.sections for wheels in world.wheels[section])
        # A train behind is waiting for this one, so it must not be waited for.
        return not faulty and all(isinstance(each, Train) and each._entered_s >= self._entered_s for each in others)
