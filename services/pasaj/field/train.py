"""A simulated train and its driver. It moves along a computed run, so nothing wakes it between two marks."""

import math
from collections.abc import Iterator

from pasaj.design.path import Path
from pasaj.design.plan import Plan
from pasaj.design.profile import Limit, Point, Run, braking_m, fastest
from pasaj.field.cab import Cab, within_reach
from pasaj.field.calls import Calls
from pasaj.field.circuits import SECTION_FAULTS
from pasaj.field.course import Kind, Mark, Scenery
from pasaj.field.world import World
from pasaj.line import cfr, scenario
from pasaj.line.layout import follow_points
from pasaj.line.model import along, opposite
from pasaj.v1 import route_pb2
from pasaj.wire.logic import Moment

_SHORT_OF_SIGNAL_M = 1.0
_STRANDED_S = 180.0


class Train:
    def __init__(self, plan: Plan, scenery: Scenery, booked: scenario.Train, calls: Calls, world: World) -> None:
        self.booked = booked
        self.section = ""  # where its head is
        self._plan = plan
        self._scenery = scenery
        self._calls = calls
        self._world = world
        self._cab = Cab(plan.line.rbc, booked, world) if plan.line.rbc and world.under_etcs(booked) else None
        self._top_mps = min(booked.speed_kmh / 3.6, plan.terrain.top_mps)
        dfu_mps2 = plan.terrain.top_mps**2 / (2 * plan.shortest_dfu_m) * 1.001
        self._emergency_mps2 = max(cfr.EMERGENCY_BRAKING_MPS2, dfu_mps2)
        self._passed: set[Mark] = set()
        self._passed_at_stop: list[Mark] = []
        self._overran_road = False
        self._creeping: list[Limit] = []  # past a signal that ordered 20 km/h
        self._aim: tuple[float, list[Limit]] | None = None
        self._standing = False
        self._stranded_s: float | None = None  # since when it has stood past a station signal with no route
        start = plan.layout.end_of(plan.layout.tracks[booked.track], opposite(booked.direction))
        self._take(Path(booked.direction, follow_points(start, booked.direction, world.lies)))
        here = Point(self._path.at_m(start), 0.0 if start.buffer_stop else math.inf)
        end, goal = Point(self._path.at_m(self._path.end), math.inf), self._goal()
        if (
            goal
            and (self._in_station(goal) or goal.kind is Kind.BUFFER_STOP)
            and goal.at_m - _SHORT_OF_SIGNAL_M > here.at_m
        ):
            end = Point(goal.at_m - _SHORT_OF_SIGNAL_M, 0)  # it has been warned of that from beyond the file
        self._run = fastest(self._limits, self._top_mps, here, end)
        self._run_since_s = self._entered_s = world.now_s
        if world.has_stations:
            world.tell(booked.id, "entered", booked.direction)

    @property
    def gone(self) -> bool:
        return not self._ahead

    def report(self) -> route_pb2.TrainReport:
        return route_pb2.TrainReport(
            id=self.booked.id,
            section=self.section,
            next_signal=next((mark.id for mark in self._main_signals()), ""),
            standing=self._standing,
            automatic=self.booked.routing == "automatic",
            track=self.booked.track,
            calls=self._calls.report(),
        )

    def drive(self, moment: Moment) -> None:
        if self._moves_seen != self._world.point_moves:
            self._look_at_points(moment.now_s)
        while self._ahead:
            if self._cab:
                self._cab.listen(self._plan.layout.signals, moment.now_s)
            if self._passed_at_stop and self._halted(moment):
                self._consider_going_on(moment)
            if not self._passed_at_stop:
                self._obey_signals(moment)
            if self.gone or not moment.reached(self._run_since_s + self._run.time_at(self._ahead[-1].at_m)):
                stood, self._standing = self._standing, self._halted(moment)
                if self._cab and self._standing and not stood:
                    at_m = along(self._here(moment.now_s).at_m, self.booked.direction)
                    self._world.tell(self.booked.id, "halted", round(at_m, 1))
                return
            self._pass(self._ahead.pop(), moment.now_s)

    def _take(self, path: Path) -> None:
        self._path, self._moves_seen, self._aim = path, self._world.point_moves, None
        self._limits = self._plan.terrain.limits(path, "etcs" if "etcs" in self._plan.line.train_control else "indusi")
        marks = self._scenery.marks(path, self.booked.length_m, self._cab is not None)
        self._ahead = sorted(set(marks) - self._passed, reverse=True)

    def _look_at_points(self, now_s: float) -> None:
        path, at_m = self._path, self._here(now_s).at_m
        run = [edge for edge in path.edges if path.at_m(edge.start(path.direction)) <= at_m]
        run += follow_points(run[-1].end(path.direction), path.direction, self._world.lies)
        self._moves_seen = self._world.point_moves
        if tuple(run) != path.edges:
            self._take(Path(path.direction, run))

    def _here(self, now_s: float) -> Point:
        return self._run.point_at(now_s - self._run_since_s)

    def _halted(self, moment: Moment) -> bool:
        return self._run.points[-1].mps == 0 and moment.reached(self._run_since_s + self._run.duration_s)

    def _main_signals(self) -> Iterator[Mark]:
        return (m for m in reversed(self._ahead) if m.kind is Kind.SIGNAL and m.id in self._plan.layout.signals)

    def _in_station(self, mark: Mark) -> bool:
        signal = self._plan.layout.signals.get(mark.id) if mark.kind is Kind.SIGNAL else None
        return signal is not None and signal.kind != "block"

    def _goal(self) -> Mark | None:
        return next(filter(self._must_stop_at, reversed(self._ahead)), None)

    def _must_stop_at(self, mark: Mark) -> bool:
        if mark.kind is Kind.SIGNAL:
            return (self._cab or self._world).means_stop(mark.id) or self._calls.stops_at(mark)
        return mark.kind is Kind.BUFFER_STOP

    def _creep(self, signal: Mark) -> list[Limit]:
        """OV 4: 20 km/h holds from the signal to the next. Other reduced speeds hold over the points (WD 3.4)."""
        if signal.id not in self._world.slow_signals:
            return []
        end_m = next((mark.at_m for mark in self._main_signals() if mark.at_m > signal.at_m), math.inf)
        return [Limit(signal.at_m, end_m, self._world.orders[signal.id].speed_kmh / 3.6)]

    def _obey_signals(self, moment: Moment) -> None:
        now_s = moment.now_s
        goal = self._goal()
        goal_m = goal.at_m - _SHORT_OF_SIGNAL_M if goal else math.inf
        signals = self._main_signals() if self._world.slow_signals else ()
        ordered = [*self._creeping, *(limit for mark in signals for limit in self._creep(mark))]
        by_radio = []
        if self._cab:
            here, by_radio = self._here(now_s), self._cab.limits
            halt_m = min(self._cab.stop_m(here) - _SHORT_OF_SIGNAL_M, self._cab.halt_m(here, moment))
            goal, goal_m = (None, halt_m) if halt_m < goal_m else (goal, goal_m)
        if (aim := (goal_m, [*ordered, *by_radio])) != self._aim:
            self._aim, here = aim, self._here(now_s)
            limits = [*self._limits, *ordered, *within_reach(by_radio, here)]
            if goal_m == math.inf:
                beyond = Point(max(here.at_m, self._ahead[0].at_m) + 1, math.inf)
                self._follow(fastest(limits, self._top_mps, here, beyond), now_s)
            elif goal_m - here.at_m > braking_m(here.mps) + 1e-3:
                self._follow(fastest(limits, self._top_mps, here, Point(goal_m, 0)), now_s)
            else:
                self._brake(goal_m - here.at_m, now_s)
        if goal is not None and self._calls.stops_at(goal) and self._halted(moment):
            self._calls.stand(moment)
            if not self._calls.stops_at(goal) and goal.kind is Kind.BUFFER_STOP:
                self.leave_line()
            elif not self._calls.stops_at(goal):
                self._obey_signals(moment)

    def _brake(self, room_m: float, now_s: float) -> None:
        """Harder than service braking: to halt within `room_m`, or else as soon as the brakes allow."""
        here = self._here(now_s)
        halt_m = max(room_m, braking_m(here.mps, self._emergency_mps2))
        moving = here.mps > 1e-3
        self._follow(Run([here, Point(here.at_m + halt_m, 0)] if moving else [Point(here.at_m, 0)]), now_s)

    def _follow(self, run: Run, now_s: float) -> None:
        self._run, self._run_since_s = run, now_s

    def _pass(self, mark: Mark, now_s: float) -> None:
        world = self._world
        self._passed.add(mark)
        if mark.kind is Kind.SECTION_START:
            self.section = mark.id
            world.occupy(mark.id, self, self.booked.id)
        elif mark.kind is Kind.SECTION_END:
            world.vacate(mark.id, self)
        elif mark.kind is Kind.ROAD_START:
            self._overran_road = bool(self._passed_at_stop)
            world.tell(self.booked.id, "at_road", mark.id)
            if self._cab:
                world.tell(self.booked.id, "road_speed_kmh", round(self._here(now_s).mps * 3.6, 1))
        elif mark.kind is Kind.ROAD_END:
            world.tell(self.booked.id, "past_road", mark.id)
        elif mark.kind is Kind.POINT:
            world.tell(self.booked.id, "at_point", {"id": mark.id, "leg": self._path.lies[mark.id]})
        elif mark.kind is Kind.BALISE_GROUP and self._cab:
            self._cab.pass_group(mark.id)
        else:
            self._pass_signal(mark, now_s)

    def _pass_signal(self, mark: Mark, now_s: float) -> None:
        """Or an inductor."""
        if self._calls.stops_at(mark):  # it was too fast to stop there
            self._calls.leave()
        if mark.id in self._plan.layout.signals:
            self._creeping = self._creep(mark)
        if self._world.means_stop(mark.id) if mark.kind is Kind.SIGNAL else self._world.inductor_live(mark.id):
            if self._in_station(mark):
                self._world.tell(self.booked.id, "overran", mark.id)
            if not self._passed_at_stop:
                self._brake(0, now_s)
            if self._overran_road and mark.kind is Kind.SIGNAL:  # the road excuses only what stood before it
                self._passed_at_stop, self._overran_road = [], False
            self._passed_at_stop.append(mark)

    def _consider_going_on(self, moment: Moment) -> None:
        if self._overran_road or all(map(self._would_clear, self._passed_at_stop)):
            self._passed_at_stop, self._overran_road, self._aim, self._stranded_s = [], False, None, None
            return
        orders = (self._world.orders.get(mark.id) for mark in self._passed_at_stop if self._in_station(mark))
        if all(order is None or order.route for order in orders):
            self._stranded_s = None
            return
        self._stranded_s = self._stranded_s or moment.now_s
        if moment.reached(self._stranded_s + _STRANDED_S):  # no route can be set over it, so it would stay for ever
            self.leave_line()

    def leave_line(self) -> None:
        for section in self._path.sections:
            self._world.vacate(section, self)
        self._world.tell(self.booked.id, "removed", self.section)
        self._ahead = []

    def _would_clear(self, mark: Mark) -> bool:
        """But for this train."""
        world = self._world
        if mark.kind is Kind.INDUCTOR:
            return not world.inductor_live(mark.id)
        if mark.id not in self._plan.layout.signals:
            return not world.means_stop(mark.id)
        order = world.orders.get(mark.id)
        if order is None or order.against_block or order.held_by or world.lamp_failed(mark.id):
            return False
        block = self._beyond(mark)
        # A signal names its route only until a train has left the first section.
        if self._in_station(mark) and not order.route and self in world.wheels[block.sections[0]]:
            return False
        if any(("point_detection", point) in world.faults for point in block.lies):
            return False
        faulty = any((fault, section) in world.faults for fault in SECTION_FAULTS for section in block.sections)
        others = (wheels for section in block.sections for wheels in world.wheels[section])
        # A train behind is waiting for this one, so it must not be waited for.
        return not faulty and all(isinstance(each, Train) and each._entered_s >= self._entered_s for each in others)

    def _beyond(self, signal: Mark) -> Path:
        """Its own way from a main signal to the next."""
        path, edges = self._path, []
        for edge in (each for each in path.edges if path.at_m(each.start(path.direction)) >= signal.at_m):
            edges.append(edge)
            if edge.end(path.direction).main_signal(path.direction):
                break
        return Path(path.direction, edges)
