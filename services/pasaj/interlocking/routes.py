"""The routes of a line's stations: setting, locking and releasing them (ruling R1; RL)."""

from collections.abc import Iterable, Iterator

from pasaj.design.approach_locking import approaches
from pasaj.design.conflicts import Claim
from pasaj.design.overlaps import NO_OVERLAP, Overlap
from pasaj.design.plan import Plan
from pasaj.design.routes import Route
from pasaj.interlocking.activation import Activation
from pasaj.interlocking.conditions import Conditions
from pasaj.interlocking.lock import Lock
from pasaj.interlocking.stored import Stored, StoredRoute
from pasaj.v1 import command_pb2 as commands
from pasaj.v1 import route_pb2 as pb
from pasaj.wire.commands import accepted, refused
from pasaj.wire.directions import LIE_FROM_WIRE
from pasaj.wire.logic import Moment


class Routes:
    def __init__(self, plan: Plan, kept: Stored, locks: dict[str, Lock], conditions: Conditions, now_s: float) -> None:
        self._plan = plan
        self._kept = kept
        self._locks = locks
        self._conditions = conditions
        self.activation = Activation(plan, conditions.guards, locks, conditions.detection)
        for name, stored in list(kept.routes.items()):
            route = plan.routes.get(name)
            if route is not None and stored.overlap in route.overlaps and tuple(stored.sections) == route.path.sections:
                self.lock(route, stored)
            else:  # the line file has changed under it
                del kept.routes[name]
                kept.locks_lost = True
        self._thaws_s = now_s + max((station.release_delay_s for station in plan.line.stations), default=0.0)

    def carry_out(self, command: commands.Command, now_s: float) -> commands.CommandResult:
        """A command that is refused has changed nothing."""
        if command.HasField("point"):
            return self._move_point(command, now_s)
        route, lock = self._plan.routes.get(command.route.id), self._locks.get(command.route.id)
        if route is None:
            return refused(command, commands.REASON_UNKNOWN_ROUTE)
        if command.route.action == pb.ROUTE_ACTION_SET:
            return self._set(command, route, lock, now_s)
        if command.route.action not in (pb.ROUTE_ACTION_CANCEL, pb.ROUTE_ACTION_FORCE_RELEASE):
            return refused(command, commands.REASON_NOT_SUPPORTED)
        if lock is None:
            return refused(command, commands.REASON_ROUTE_NOT_SET)
        if command.route.action == pb.ROUTE_ACTION_FORCE_RELEASE:
            if not lock.kept.forced:
                self._kept.forced_releases[route.station.id] = self._kept.forced_releases.get(route.station.id, 0) + 1
                lock.force(now_s)
            return accepted(command)
        return self._cancel(command, lock)

    def follow_trains(self, moment: Moment) -> None:
        conditions = self._conditions
        self._kept.locks_lost = self._kept.locks_lost and not moment.reached(self._thaws_s)
        passed = set()  # the signals that a train has passed just now
        for lock in self._locks.values():
            was_entered = lock.entered
            lock.follow_train(conditions.detection)
            lock.kept.proved |= not any(conditions.lineside.unproved(lock.claim.lies))
            if lock.entered and not was_entered:
                passed.add(lock.route.start.id)
        self._lock_fully()
        for name, lock in list(self._locks.items()):
            if lock.route.next_signal in passed:
                lock.see_end_signal_passed()
            if lock.done(lock.route.start.id in conditions.lineside.at_stop, moment) and not lock.held:
                del self._locks[name], self._kept.routes[name]
        self.activation.work(moment)

    def work_signals(self, moment: Moment) -> bool:
        """Returns whether one has cleared, which other conditions rest on."""
        cleared = False
        for lock in self._locks.values():
            was_clear = lock.clear
            obstacles = list(self._conditions.against_signal(lock, moment)) if lock.asked else []
            if lock.asked and lock.held and not lock.clear:  # it never had to pass our conditions for setting
                obstacles += [*self._frozen(), *self._conditions.against_mirror(lock)]
            if lock.asked and not lock.clear and not obstacles:
                obstacles = list(self.activation.waits(lock, moment))
            lock.show(_distinct(obstacles), moment.now_s)
            cleared |= lock.clear and not was_clear
        self._lock_fully()
        return cleared

    def _lock_fully(self) -> None:
        """RL. A route's approach reaches through the fully locked ones before it, so go in a train's order."""
        detection = self._conditions.detection
        waiting = (lock for lock in self._locks.values() if not lock.kept.fully_locked)
        for lock in sorted(waiting, key=lambda lock: lock.route.path.at_m(lock.route.path.start)):
            if lock.kept.cleared:  # a track without detection is never free, so a route from one locks at once
                ways = approaches(self._plan, lock.route, self._locked_before)
                lock.kept.fully_locked = not all(detection.all_free(sections) for sections, _ in ways)
            else:  # emergency locking
                first = lock.route.path.sections[0]
                lock.kept.fully_locked = not detection.all_free(lock.start_sections) and not detection.free(first)

    def _locked_before(self, signal: str) -> Iterator[tuple[Route, Iterable[str]]]:
        for route in self._plan.routes_to[signal]:
            if (lock := self._locks.get(route.id)) and lock.kept.fully_locked and not lock.kept.arrived:
                yield route, lock.claim.sections

    def lock(self, route: Route, stored: StoredRoute) -> Lock:
        self._kept.routes[route.id] = stored
        self._locks[route.id] = Lock(route, stored, self._plan.fronts[route.start.id].path.sections)
        return self._locks[route.id]

    def _set(self, command: commands.Command, route: Route, lock: Lock | None, now_s: float) -> commands.CommandResult:
        name = command.route.overlap
        overlap = route.overlaps.get(name) if name else lock.overlap if lock else self._usual_overlap(route)
        if overlap is None:
            return refused(command, commands.REASON_UNKNOWN_OVERLAP)
        claim = Claim(route, overlap)
        obstacles = [*self._frozen(), *self._conditions.against_setting(claim)]
        if lock is not None and (lock.entered or lock.overlap is not overlap):
            obstacles.insert(0, pb.Obstacle(kind=pb.OBSTACLE_KIND_ROUTE, id=route.id))
        if obstacles:
            return refused(command, commands.REASON_OBSTRUCTED, _distinct(obstacles))
        lock = lock or self.lock(route, StoredRoute(sections=list(route.path.sections), overlap=overlap.name))
        lock.asked, lock.cancelled, lock.kept.forced = True, False, False
        self._conditions.lineside.move(claim.lies, now_s)
        return accepted(command)

    def _cancel(self, command: commands.Command, lock: Lock) -> commands.CommandResult:
        if lock.kept.fully_locked:
            return refused(command, commands.REASON_ROUTE_FULLY_LOCKED)
        # A train that did not show in front of the signal may have taken its proceed aspect.
        if lock.kept.cleared and (obstacles := list(self._conditions.detection.obstacles(lock.route.running_sections))):
            return refused(command, commands.REASON_OBSTRUCTED, obstacles)
        lock.cancelled, lock.asked = True, False
        return accepted(command)

    def _usual_overlap(self, route: Route) -> Overlap:
        """OV 3: the default, unless the route beyond is set another way."""
        beyond = [lock.claim for lock in self._locks.values() if lock.route.start.id == route.next_signal]
        fitting = (
            overlap
            for overlap in route.overlaps.values()
            if overlap.name != NO_OVERLAP and not any(Claim(route, overlap).clashes_with(each) for each in beyond)
        )
        default = next(iter(route.overlaps.values()))
        return next(fitting, default) if beyond else default

    def _move_point(self, command: commands.Command, now_s: float) -> commands.CommandResult:
        point, lie, lineside = command.point.id, LIE_FROM_WIRE.get(command.point.lie), self._conditions.lineside
        if point not in self._plan.layout.points:
            return refused(command, commands.REASON_UNKNOWN_POINT)
        if lie is None:
            return refused(command, commands.REASON_NOT_SUPPORTED)
        holders = (name for name, lock in self._locks.items() if lock.claim.lies.get(point, lie) != lie)
        obstacles = [*self._frozen(), *(pb.Obstacle(kind=pb.OBSTACLE_KIND_ROUTE, id=name) for name in holders)]
        obstacles += lineside.against_moving({point: lie}) if lineside.heard else [_LINESIDE_SILENT]
        if obstacles:
            return refused(command, commands.REASON_OBSTRUCTED, obstacles)
        lineside.move({point: lie}, now_s)
        return accepted(command)

    def _frozen(self) -> list[pb.Obstacle]:
        return [pb.Obstacle(kind=pb.OBSTACLE_KIND_LOCKS_LOST)] if self._kept.locks_lost else []


_LINESIDE_SILENT = pb.Obstacle(kind=pb.OBSTACLE_KIND_LINESIDE_SILENT)


def _distinct(obstacles: list[pb.Obstacle]) -> list[pb.Obstacle]:
    return list({(each.kind, each.id): each for each in obstacles}.values())
