"""A vendor's routes as locks of ours, so that one code works the crossings under any interlocking (BAT 22)."""

import math
from collections.abc import Container, Iterable, Iterator
from typing import TypeVar

from pasaj.design.routes import Route
from pasaj.design.territory import Territory
from pasaj.interlocking.detection import Detection
from pasaj.interlocking.lineside import Lineside
from pasaj.interlocking.lock import Lock
from pasaj.interlocking.routes import Routes
from pasaj.interlocking.stored import Stored, StoredRoute
from pasaj.v1 import interlocking_pb2 as signals
from pasaj.v1 import route_pb2 as pb
from pasaj.v1 import vendor_pb2
from pasaj.wire.directions import LIE_FROM_WIRE
from pasaj.wire.logic import Moment

E = TypeVar("E", vendor_pb2.CrossingRequest, vendor_pb2.LockedRoute, signals.SignalAspect, pb.PointLie)

_MOST_COMPLAINTS = 20
_AT_ONCE_S = 0.001
_ASKING = (pb.ROUTE_STAGE_WAITING, pb.ROUTE_STAGE_CLEAR)
_PROCEED = (signals.ASPECT_CAUTION, signals.ASPECT_CLEAR, signals.ASPECT_SHUNT)


class Mirror:
    """We follow the trains ourselves. A lock goes once the vendor has released it and our own rules agree."""

    def __init__(
        self, territory: Territory, routes: Routes, locks: dict[str, Lock], detection: Detection, kept: Stored
    ) -> None:
        self.territory = territory
        self.heard = False
        self.activated = territory.dependent
        self.permits: dict[str, signals.SignalAspect] = {}
        self._routes = routes
        self._locks = locks
        self._detection = detection
        self._kept = kept
        self.complaints: list[str] = []
        self._listed: dict[str, vendor_pb2.LockedRoute] = {}
        self._shown: dict[str, signals.SignalAspect] = {}
        self._throws: dict[str, pb.PointLie] = {}
        self._stages: dict[str, pb.RouteStage] = {}  # as last followed
        for lock in self._own():
            lock.held = True

    def complain(self, what: str, name: str, cause: str) -> None:
        if len(self.complaints) < _MOST_COMPLAINTS:
            self.complaints.append(f"{what} {name[:64]!r}: {cause}")

    def hear(self, requests: vendor_pb2.Requests | None) -> None:
        territory = self.territory
        self.heard, self.complaints = requests is not None, []
        requests = requests or vendor_pb2.Requests()
        self._listed = self._by_id("route", requests.routes, territory.routes)
        self._shown = self._by_id("signal", requests.signals, territory.signals)
        self._throws = self._by_id("point", requests.throws, territory.points)
        crossings = self._by_id("crossing", requests.crossings, territory.commands)
        automatic = {name for name, each in crossings.items() if each.activation == vendor_pb2.ACTIVATION_AUTOMATIC}
        self.activated = set(territory.commands) - automatic if self.heard else territory.dependent
        for name in (name for name in territory.commands if self.heard and name not in crossings):
            self.complain("crossing", name, "left out, so it closes")
        for name, route in self._listed.items():
            if route.overlap and route.overlap not in territory.routes[name].overlaps:
                self.complain("route", name, f"it has no overlap {route.overlap[:64]!r}, so it gets no permit")
                self._listed[name] = vendor_pb2.LockedRoute(id=name)

    def follow(self, now_s: float) -> None:
        """While the vendor is silent its locks stand, with their signals at stop."""
        current = {name: told for name, told in self._listed.items() if not self._is_next(told)}
        for name, told in current.items():
            self._follow(self._locks.get(name) or self._lock(self.territory.routes[name], told), told.stage, now_s)
        for lock in self._own():
            if lock.route.id in current:
                continue
            lock.asked = False
            lock.held &= not self.heard
            if not lock.held:
                self._stages.pop(lock.route.id, None)
                self._release(lock, now_s)

    def throw(self, lineside: Lineside, moment: Moment) -> None:
        if not self._listed.keys() <= self._locks.keys():  # a lock has just gone, and its next setting is waiting
            moment.reached(moment.now_s + _AT_ONCE_S)
        for point, throw in self._throws.items():
            lie = LIE_FROM_WIRE.get(throw.lie)
            if lie is None or any(lock.claim.lies.get(point, lie) != lie for lock in self._locks.values()):
                continue
            if lineside.heard and not any(lineside.against_moving({point: lie})):
                lineside.move({point: lie}, moment.now_s)
                lineside.work(moment)

    def restrict(self, aspect: signals.SignalAspect) -> None:
        """Takes what we would show as the permit, and lowers it to what the vendor shows."""
        permit = self.permits[aspect.id] = signals.SignalAspect()
        permit.CopyFrom(aspect)
        shown = self._shown.get(aspect.id, signals.SignalAspect())
        agree = (shown.aspect == signals.ASPECT_SHUNT) == (permit.aspect == signals.ASPECT_SHUNT)
        if agree and shown.aspect in _PROCEED and permit.aspect in _PROCEED and 0 <= shown.speed_kmh < math.inf:
            aspect.aspect = min(shown.aspect, permit.aspect)
            aspect.speed_kmh = min(filter(None, (shown.speed_kmh, permit.speed_kmh)), default=0)
        else:
            aspect.aspect, aspect.speed_kmh, aspect.next_speed_kmh = signals.ASPECT_STOP, 0, 0

    def states(self) -> Iterator[pb.RouteState]:
        """A route is clear once its signal is, which may be later than its permit."""
        for lock in self._own():
            state, stage = lock.state(), self._stages.get(lock.route.id)
            if state.stage == pb.ROUTE_STAGE_CLEAR and stage != pb.ROUTE_STAGE_CLEAR:
                state.stage = pb.ROUTE_STAGE_WAITING
            yield state

    def _own(self) -> list[Lock]:
        return [lock for name, lock in self._locks.items() if name in self.territory.routes]

    def _by_id(self, what: str, entries: Iterable[E], own: Container[str]) -> dict[str, E]:
        found: dict[str, E] = {}
        for entry in entries:
            if entry.id not in own:
                self.complain(what, entry.id, "not yours to work, so it is ignored")
            elif entry.id in found:
                self.complain(what, entry.id, "listed twice, so it reads as the worst case")
                found[entry.id] = type(entry)(id=entry.id)
            else:
                found[entry.id] = entry
        return found

    def _is_next(self, told: vendor_pb2.LockedRoute) -> bool:
        """Whether it is a new setting, for another train or with another overlap. The lock of the last one is then
        released by our own rules first, as if it had been left out."""
        lock = self._locks.get(told.id)
        if lock is None or told.stage not in _ASKING:
            return False
        again = lock.entered and told.stage == pb.ROUTE_STAGE_WAITING != self._stages.get(told.id)
        return again or lock.overlap.name != _overlap(lock.route, told)

    def _lock(self, route: Route, told: vendor_pb2.LockedRoute) -> Lock:
        return self._routes.lock(route, StoredRoute(sections=list(route.path.sections), overlap=_overlap(route, told)))

    def _follow(self, lock: Lock, stage: pb.RouteStage, now_s: float) -> None:
        before, self._stages[lock.route.id] = self._stages.get(lock.route.id), stage
        lost = stage == pb.ROUTE_STAGE_CLEAR and lock.kept.cleared and not lock.asked  # only WAITING asks anew (R1)
        lock.held, lock.asked = True, stage in _ASKING and not (lock.entered or lost)
        if stage != pb.ROUTE_STAGE_RELEASING:
            lock.cancelled = lock.kept.forced = False
        elif before != stage:
            if lock.kept.fully_locked and not lock.kept.forced:
                counts, station = self._kept.forced_releases, lock.route.station.id
                counts[station] = counts.get(station, 0) + 1
            self._release(lock, now_s)

    def _release(self, lock: Lock, now_s: float) -> None:
        """As our own would go: at once, or after the station's delay if a train may be coming."""
        unseen_train = lock.kept.cleared and not self._detection.all_free(lock.route.running_sections)
        lock.cancelled = not (lock.kept.fully_locked or unseen_train)
        if not lock.cancelled and not lock.kept.forced:
            lock.force(now_s)


def _overlap(route: Route, told: vendor_pb2.LockedRoute) -> str:
    return told.overlap or next(iter(route.overlaps))
