"""The blocks, routes and signals of a line, worked together whenever something that they rest on has changed."""

from collections.abc import Iterable, Mapping
from functools import cache

from pasaj.design.plan import Plan
from pasaj.design.routes import Route
from pasaj.design.territory import territories
from pasaj.interlocking.aspects import Aspects
from pasaj.interlocking.block import Block
from pasaj.interlocking.conditions import Conditions
from pasaj.interlocking.detection import Detection
from pasaj.interlocking.guard import Guard
from pasaj.interlocking.holds import Holds
from pasaj.interlocking.lineside import Lineside
from pasaj.interlocking.lock import Lock
from pasaj.interlocking.mirror import Mirror
from pasaj.interlocking.routes import Routes
from pasaj.interlocking.stored import Stored
from pasaj.line.layout import Stretch
from pasaj.v1 import crossing_pb2
from pasaj.v1 import interlocking_pb2 as pb
from pasaj.wire.directions import TO_WIRE
from pasaj.wire.logic import Moment


class Railway:
    def __init__(self, plan: Plan, guards: Mapping[str, Guard], kept: Stored, now_s: float) -> None:
        self._plan = plan
        self._guards = guards
        self._kept = kept
        self.detection = Detection(plan.line)
        self.lineside = Lineside(plan.layout, self.detection)
        self._locks: dict[str, Lock] = {}
        self._holds = Holds(guards, self._locks)
        _fit_directions(plan, kept)
        self._blocks = {
            name: Block(stretch, _proving(plan, stretch), kept.directions[name], self.detection)
            for name, stretch in plan.blocked.items()
        }
        self._conditions = conditions = Conditions(
            self.detection, self.lineside, self._blocks, guards, self._holds, self._locks
        )
        self.routes = Routes(plan, kept, self._locks, conditions, now_s)
        self.mirrors = [Mirror(each, self.routes, self._locks, self.detection, kept) for each in territories(plan)]
        self._aspects = Aspects(plan, conditions, self.mirrors)
        self.only_fell = self._aspects.only_fell
        self._by_routes: Mapping[str, crossing_pb2.CrossingOrders] = {}

    def work(self, moment: Moment) -> None:
        self.lineside.work(moment)
        for mirror in self.mirrors:
            mirror.follow(moment.now_s)
        self.routes.follow_trains(moment)
        for mirror in self.mirrors:
            mirror.throw(self.lineside, moment)
        self.detection.forget_entries()
        # A vendor may lock a route against one that already leads onto a stretch. The older one keeps the block.
        routed = {lock.route.stretch: lock.route.direction for lock in reversed(self._locks.values())}
        for name, block in self._blocks.items():
            if not self._kept.locks_lost:  # or else a train may be leaving a station by a route that nobody knows of
                block.work(routed.get(block.stretch), self.lineside.requests.get(name), moment)
            self._kept.directions[name] = block.settled
        self._holds.update(self.routes.activation)
        while self.routes.work_signals(moment):  # a signal that clears can make one before it a guarding signal
            self._holds.update(self.routes.activation)
        self._by_routes = self.routes.activation.orders()

    def aspects(self) -> bytes:
        return self._aspects.payload(live_inductors=self._holds.inductors, throws=self.lineside.throws)

    def directions(self) -> list[crossing_pb2.BlockDirection]:
        return [block.message() for block in self._blocks.values()]

    def departures(self, routes: Iterable[Route]) -> list[crossing_pb2.BlockDirection]:
        ways = {(route.stretch.id, route.direction): route for route in routes if route.stretch}
        return [
            crossing_pb2.BlockDirection(stretch=stretch, direction=TO_WIRE[direction])
            for (stretch, direction), route in ways.items()
            if self._conditions.may_leave(route)
        ]

    def activated(self) -> set[str]:
        """The crossings that are ordered to close."""
        names = {name for name, each in self._by_routes.items() if each.activate}
        return names.union(self._routes_unknown(), *(mirror.activated for mirror in self.mirrors))

    def _routes_unknown(self) -> set[str]:
        """The crossings whose warning a route may have begun that nobody knows of."""
        return set(filter(self._plan.depends_on_routes, self._guards)) if self._kept.locks_lost else set()

    def orders(self) -> dict[str, bytes]:
        """Each as a payload that has nothing else."""
        orders = {}
        for name, guard in self._guards.items():
            blind = self._kept.locks_lost and (self._plan.depends_on_routes(name) or self._holds.routed(guard))
            proved = not blind and self._holds.proved(guard, self.lineside)
            each = orders[name] = _orders(name, guard.activated, proved)
            if name in self._by_routes:
                merged = crossing_pb2.Orders.FromString(each)
                merged.crossings[0].MergeFrom(self._by_routes[name])
                orders[name] = merged.SerializeToString()
        return orders

    def overview(self) -> bytes:
        """Its part of that payload."""
        told = {state.id: state for mirror in self.mirrors for state in mirror.states()}
        routes = pb.Overview(routes=[told.get(name) or lock.state() for name, lock in self._locks.items()])
        locked = {point for lock in self._locks.values() for point in lock.claim.lies}
        counts = pb.Overview(forced_releases=self._kept.forced_releases).SerializeToString(deterministic=True)
        return routes.SerializeToString() + self.lineside.states(locked) + counts


@cache
def _orders(crossing: str, activate: bool, at_stop: bool) -> bytes:
    orders = crossing_pb2.CrossingOrders(id=crossing, activate=activate, guarding_at_stop=at_stop)
    return crossing_pb2.Orders(crossings=[orders]).SerializeToString()


def _fit_directions(plan: Plan, kept: Stored) -> None:
    """Stretches are numbered along their track. One that the line file has moved has no direction until it is free."""
    before, kept.stretches = kept.stretches, {n: s.sections[:1] + s.sections[-1:] for n, s in plan.blocked.items()}
    moved = {name for name, ends in kept.stretches.items() if before and before.get(name) != ends}
    usual = {name: stretch.track.direction for name, stretch in plan.blocked.items()}
    kept.directions = {name: None if name in moved else kept.directions.get(name, way) for name, way in usual.items()}


def _proving(plan: Plan, stretch: Stretch) -> list[str]:
    """The sections that must be free for its block to turn. Between entry signals back to back, one on each side."""
    return stretch.sections or [route.path.sections[-1] for route in plan.routes.values() if route.stretch is stretch]
