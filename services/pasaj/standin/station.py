"""The stand-in's routes and points, and the commands for them."""

import math
from collections.abc import Iterator

from pasaj.design.conflicts import Claim
from pasaj.design.overlaps import NO_OVERLAP
from pasaj.design.routes import Route
from pasaj.design.territory import Territory
from pasaj.line.model import Lie
from pasaj.standin.route import Kept, SetRoute
from pasaj.standin.view import View
from pasaj.v1 import command_pb2 as commands
from pasaj.v1 import interlocking_pb2, vendor_pb2
from pasaj.v1 import route_pb2 as pb
from pasaj.wire.commands import accepted, refused
from pasaj.wire.directions import LIE_FROM_WIRE, LIE_TO_WIRE, TO_WIRE
from pasaj.wire.logic import Moment

_DRIVE_S = 10.0  # a point that has not begun to move by then is left alone


class Station:
    def __init__(self, territory: Territory, kept: dict[str, Kept]) -> None:
        self.view = self._before = View(vendor_pb2.Reports())
        self._territory = territory
        self._set: dict[str, SetRoute] = {}
        self._throws: dict[str, tuple[Lie, float]] = {}  # where to, and until when
        for name, each in kept.items():
            if name in territory.routes and each.overlap in territory.routes[name].overlaps:
                self._add(territory.routes[name], each)

    @property
    def kept(self) -> dict[str, Kept]:
        return {name: each.kept for name, each in self._set.items()}

    def work(self, moment: Moment) -> None:
        view = self.view
        entered = view.trains & self._before.free
        passed = {each.route.start.id for each in self._set.values() if each.route.path.sections[0] in entered}
        self._set = {
            name: each for name, each in self._set.items() if not each.work(view, self._before, passed, moment)
        }
        self._before = view
        for point, (lie, until_s) in list(self._throws.items()):
            if view.lies.get(point) == lie or moment.reached(until_s):
                del self._throws[point]

    def requests(self) -> vendor_pb2.Requests:
        requests = vendor_pb2.Requests()
        for name, each in self._set.items():
            requests.routes.add(id=name, stage=each.stage, overlap=each.kept.overlap)
        clear = (self.view.permit(each.route) for each in self._set.values() if each.stage == pb.ROUTE_STAGE_CLEAR)
        permits = {permit.id: permit for permit in clear if permit}
        for name in self._territory.signals:
            permit = permits.get(name, interlocking_pb2.SignalAspect(aspect=interlocking_pb2.ASPECT_STOP))
            requests.signals.add(id=name, aspect=permit.aspect, speed_kmh=permit.speed_kmh)
        for point, (lie, _) in self._throws.items():
            requests.throws.add(id=point, lie=LIE_TO_WIRE[lie])
        return requests

    def move_point(self, command: commands.Command, now_s: float) -> commands.CommandResult:
        point, lie = command.point.id, LIE_FROM_WIRE.get(command.point.lie)
        if point not in self._territory.points or lie is None:
            return refused(command, commands.REASON_UNKNOWN_POINT if lie else commands.REASON_NOT_SUPPORTED)
        holders = [name for name, each in self._set.items() if each.claim.lies.get(point, lie) != lie]
        if holders:
            return refused(command, commands.REASON_OBSTRUCTED, map(_route, holders))
        self._throws[point] = (lie, now_s + _DRIVE_S)
        return accepted(command)

    def work_route(self, command: commands.Command, now_s: float) -> commands.CommandResult:
        route, action = self._territory.routes.get(command.route.id), command.route.action
        if route is None:
            return refused(command, commands.REASON_UNKNOWN_ROUTE)
        if action == pb.ROUTE_ACTION_SET:
            return self._set_route(command, route, now_s)
        if action not in (pb.ROUTE_ACTION_CANCEL, pb.ROUTE_ACTION_FORCE_RELEASE):
            return refused(command, commands.REASON_NOT_SUPPORTED)
        if (own := self._set.get(route.id)) is None:
            return refused(command, commands.REASON_ROUTE_NOT_SET)
        if action == pb.ROUTE_ACTION_CANCEL and own.kept.approached:
            return refused(command, commands.REASON_ROUTE_FULLY_LOCKED)
        delay_s = 0 if action == pb.ROUTE_ACTION_CANCEL else route.station.release_delay_s
        own.stage, own.releases_s = pb.ROUTE_STAGE_RELEASING, min(own.releases_s, now_s + delay_s)
        return accepted(command)

    def _add(self, route: Route, kept: Kept) -> SetRoute:
        self._set[route.id] = SetRoute(route, kept, self._territory.approach_sections[route.id])
        return self._set[route.id]

    def _set_route(self, command: commands.Command, route: Route, now_s: float) -> commands.CommandResult:
        own = self._set.get(route.id)
        name = command.route.overlap or (own.kept.overlap if own else self._free_overlap(route))
        if name not in route.overlaps:
            return refused(command, commands.REASON_UNKNOWN_OVERLAP)
        claim = Claim(route, route.overlaps[name])
        obstacles = [_route(route.id)] if own and (own.kept.entered or own.kept.overlap != name) else []
        if obstacles := [*obstacles, *self._in_the_way(claim)]:
            return refused(command, commands.REASON_OBSTRUCTED, obstacles)
        own = own or self._add(route, Kept(overlap=name))
        own.stage, own.releases_s = pb.ROUTE_STAGE_WAITING, math.inf
        self._throws |= {point: (lie, now_s + _DRIVE_S) for point, lie in claim.lies.items()}
        return accepted(command)

    def _free_overlap(self, route: Route) -> str:
        names = (name for name in route.overlaps if name != NO_OVERLAP)
        free = (name for name in names if not self._conflicts(Claim(route, route.overlaps[name])))
        return next(free, next(iter(route.overlaps)))

    def _conflicts(self, claim: Claim) -> list[str]:
        return [name for name, each in self._set.items() if name != claim.route.id and claim.clashes_with(each.claim)]

    def _in_the_way(self, claim: Claim) -> Iterator[pb.Obstacle]:
        route, view = claim.route, self.view
        yield from map(_route, self._conflicts(claim))
        yield from view.occupied((*route.running_sections, *route.line_sections, *claim.overlap.sections))
        stretch = route.stretch
        if stretch and (stretch.id, TO_WIRE[route.direction]) not in view.departures:
            yield pb.Obstacle(kind=pb.OBSTACLE_KIND_BLOCK_DIRECTION, id=stretch.id)
        roads = dict.fromkeys((*(crossing.id for crossing, _ in route.path.crossings), *claim.overlap.crossings))
        for road in (road for road in roads if road in self._territory.crossings):  # V6
            if road not in view.sound:
                yield pb.Obstacle(kind=pb.OBSTACLE_KIND_CROSSING_FAULT, id=road)
            elif route.shunting and road not in view.closed_by_hand:
                yield pb.Obstacle(kind=pb.OBSTACLE_KIND_CROSSING_NOT_CLOSED_BY_HAND, id=road)


def _route(name: str) -> pb.Obstacle:
    return pb.Obstacle(kind=pb.OBSTACLE_KIND_ROUTE, id=name)
