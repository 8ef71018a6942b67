"""The stations' part of the picture: routes, points and forced releases, from the interlocking's overview."""

from collections.abc import Iterator
from copy import copy
from datetime import datetime
from typing import Literal, NamedTuple

from pasaj.design.plan import Plan
from pasaj.supervision.view import words
from pasaj.supervision.view.history import dated
from pasaj.supervision.view.status import Cause, Point, Route, Station
from pasaj.v1 import interlocking_pb2
from pasaj.v1 import route_pb2 as pb
from pasaj.wire.logic import News, refresh


class Gone(NamedTuple):
    """A route that has left the status."""

    id: str
    stage: Literal["released", "unknown"]


class Stations:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._overview: interlocking_pb2.Overview | None = None
        self._states: dict[str, pb.RouteState] = {}
        self._points_told: dict[str, tuple[int, bool, bool]] = {}
        self._unreleased: set[str] = set()  # as far as is known, so also during a silence
        self.routes: dict[str, Route] = {}
        self.points = {name: _point(name) for name in plan.layout.points}
        self.stations = {each.id: Station(id=each.id, forced_releases=None) for each in plan.line.stations}

    @property
    def heard(self) -> bool:
        return self._overview is not None

    def hear(self, news: News | None, now: datetime) -> Iterator[Route | Gone | Station]:
        was_heard = self.heard
        self._overview = overview = news.message if news else None
        states = {each.id: copy(each) for each in overview.routes if each.id in self._plan.routes} if overview else {}
        for name in refresh(self._states, self._states | states, states):
            if news and name in states:
                self.routes[name] = _route(states[name], self._causes(name, was_heard), news, now)
                yield self.routes[name]
            else:
                del self.routes[name]
        yield from (Gone(name, "released" if news else "unknown") for name in sorted(self._unreleased - states.keys()))
        if news:
            self._unreleased = set(states)
        for name, before in self.stations.items():
            count = overview.forced_releases.get(name, 0) if overview else None
            if count != before.forced_releases:
                self.stations[name] = Station(id=name, forced_releases=count)
                yield self.stations[name]

    def renew_points(self, lineside_heard: bool) -> Iterator[Point]:
        """Without the lineside no point is proved, which is no fault of theirs."""
        listed = self._overview.points if self._overview and lineside_heard else ()
        told = {each.id: (each.lie, each.moving, each.locked) for each in listed}
        for name in refresh(self._points_told, self.points, told):
            if (point := _point(name, *told.get(name, ()))) != self.points[name]:
                self.points[name] = point
                yield point

    def ahead_of(self, signal: str) -> Route | None:
        """The route that is set from a signal, and that no train has entered."""
        waiting = (route for route in self.routes.values() if route.stage not in ("in_use", "arrived"))
        return next((route for route in waiting if self._plan.routes[route.id].start.id == signal), None)

    def _causes(self, route: str, was_heard: bool) -> list[Cause] | None:
        return self.routes[route].stopped_by if route in self.routes else [] if was_heard else None


def _route(state: pb.RouteState, before: list[Cause] | None, news: News, now: datetime) -> Route:
    stage = words.word(pb.RouteStage, state.stage)
    causes = [] if stage == "releasing" else words.obstacles(state.obstacles)
    causes += [words.cause(stage)] * (stage in ("releasing", "at_stop"))
    return Route(
        id=state.id,
        stage=stage,
        overlap=state.overlap or None,
        fully_locked=state.fully_locked,
        sections=list(state.sections),
        overlap_sections=list(state.overlap_sections),
        stopped_by=dated(causes, before, now),
        releases_at=words.time_of(state.releases_ms, news, now) if state.HasField("releases_ms") else None,
    )


def _point(name: str, number: int | None = None, moving: bool | None = None, locked: bool | None = None) -> Point:
    lie = words.word(pb.Lie, number or 0)
    abnormal = None if number is None else lie == "unknown" and not moving
    return Point(id=name, lie=lie, moving=moving, locked=locked, abnormal=abnormal)
