"""Automatic route setting. It asks as a dispatcher would, and the interlocking judges its requests alike."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from pasaj.design.conflicts import Claim
from pasaj.design.overlaps import NO_OVERLAP
from pasaj.design.plan import Plan
from pasaj.design.profile import braking_m
from pasaj.design.routes import Route
from pasaj.line.model import Signal, along
from pasaj.v1 import route_pb2 as pb
from pasaj.wire.logic import Moment

_LEAD_S = 15.0  # for points to move, before a train would have to brake or would start a warning
_RETRY_S = 2.0
_IN_VAIN_S = 30.0  # at most, for a route that was refused for a section which is still occupied
_AGAIN_S = 10.0  # for a route that is set: longer than a point takes
_PATIENCE_S = 300.0  # standing, for its booked track
_ENTERED = (pb.ROUTE_STAGE_IN_USE, pb.ROUTE_STAGE_ARRIVED)
_ASK_AGAIN = (pb.OBSTACLE_KIND_POINT, pb.OBSTACLE_KIND_BLOCK_DIRECTION)


class _Tries(NamedTuple):
    option: int  # the next one to ask for
    again_s: float
    standing_since_s: float


class RouteSetter:
    def __init__(self, plan: Plan, occupied: Callable[[str], bool]) -> None:
        self.on = True
        self._plan, self._occupied = plan, occupied
        self._refusals: dict[tuple[str, str], tuple[list[str], float]] = {}  # by route and overlap: sections, and when
        self._tries: dict[tuple[str, str, str | None], _Tries] = {}  # by train, signal and the route that is set
        lead_m = _LEAD_S * plan.terrain.top_mps
        # A through train gets its exit route before it enters, or that signal might have to wait for a crossing.
        entered_m = {
            name: max((r.path.length_m for r in each if r.stretch is None), default=0)
            for name, each in plan.routes_to.items()
        }
        self._reach_m = {
            name: entered_m[name] + braking_m(plan.terrain.top_mps) + lead_m
            for name, each in plan.routes_from.items()
            if each
        }
        for row in plan.rows:
            for post in (post for post in row.way.posts if post.signal.id in self._reach_m):
                before_trigger_m = post.at_m - row.extents[0].start_m + lead_m
                self._reach_m[post.signal.id] = max(self._reach_m[post.signal.id], before_trigger_m)
        self._farthest_m = max(self._reach_m.values(), default=0.0)

    def wishes(
        self, trains: Sequence[pb.TrainReport], routes: Sequence[pb.RouteState], moment: Moment
    ) -> list[pb.RouteCommand]:
        if not self.on or not self._reach_m:
            return []
        layout = self._plan.layout
        known = [train for train in trains if train.next_signal in layout.signals and train.section in layout.sections]
        first_at = {train.next_signal: train for train in sorted(known, key=self._head_m)}
        ours = self._plan.routes
        set_from = {ours[each.id].start.id: each for each in routes if each.id in ours and each.stage not in _ENTERED}
        wishes, tries = [], {}
        for train in (each for each in first_at.values() if each.automatic):
            for signal, route in self._needs(train, first_at, set_from):
                so_far = self._tries.get(
                    (train.id, signal, route), _Tries(0, moment.now_s + _AGAIN_S * bool(route), moment.now_s)
                )
                wish: list[pb.RouteCommand] = []
                while moment.reached(so_far.again_s) and not wish:
                    wish, so_far = self._try(train, signal, route, so_far, moment.now_s)
                    wish = [each for each in wish if not self._in_vain(each, moment.now_s)]
                wishes += wish
                tries[train.id, signal, route] = so_far
        self._tries = tries
        return wishes

    def answered(self, wish: pb.RouteCommand, obstacles: Iterable[pb.Obstacle], now_s: float) -> None:
        sections = [each.id for each in obstacles if each.kind == pb.OBSTACLE_KIND_SECTION]
        self._refusals[wish.id, wish.overlap] = sections, now_s

    def _in_vain(self, wish: pb.RouteCommand, now_s: float) -> bool:
        """Each refusal costs the interlocking a write to its disk, and the record two notes."""
        sections, at_s = self._refusals.get((wish.id, wish.overlap), ((), now_s))
        return now_s < at_s + _IN_VAIN_S and any(map(self._occupied, sections))

    def _try(
        self, train: pb.TrainReport, signal: str, route: str | None, so_far: _Tries, now_s: float
    ) -> tuple[list[pb.RouteCommand], _Tries]:
        """A running train keeps to its best way. One that stands at the signal tries each in turn, the best first."""
        if route is not None:
            return [pb.RouteCommand(id=route, action=pb.ROUTE_ACTION_SET)], _Tries(0, now_s + _AGAIN_S, now_s)
        stands = train.standing and train.next_signal == signal
        since_s = so_far.standing_since_s if stands else now_s
        if now_s - since_s > _PATIENCE_S:
            options = self._options(train, signal) + self._options(pb.TrainReport(track=train.track), signal)
        else:
            options = self._options(train, signal)[: None if stands else 1]
        wish, more = options[so_far.option : so_far.option + 1], so_far.option + 1 < len(options)
        return wish, _Tries(so_far.option + 1, now_s, since_s) if more else _Tries(0, now_s + _RETRY_S, since_s)

    def _head_m(self, train: pb.TrainReport) -> float:
        """The farthest that it can have got."""
        section, way = self._plan.layout.sections[train.section], self._plan.layout.signals[train.next_signal].facing
        return max(along(section.start_m, way), along(section.end_m, way))

    def _needs(
        self, train: pb.TrainReport, first_at: dict[str, pb.TrainReport], set_from: dict[str, pb.RouteState]
    ) -> Iterator[tuple[str, str | None]]:
        """The signals ahead that need a command, each with its route if it has one.

        They go as far as another train, a booked stop or the first signal without a route.
        """
        plan, head_m = self._plan, self._head_m(train)
        name: str | None = train.next_signal
        while name is not None and first_at.get(name, train) is train:
            signal = plan.layout.signals[name]
            distance_m = along(signal.at, signal.facing) - head_m
            if distance_m > self._farthest_m or self._calls_before(train, signal):
                return
            if signal.kind == "block":
                name = plan.blocks[name].next_signal
            elif state := set_from.get(name):
                if state.stage == pb.ROUTE_STAGE_RELEASING:  # asking for it would undo the dispatcher's command
                    return
                # A point that stuck has lost its drive, and a block that turned back stays so.
                if state.stage == pb.ROUTE_STAGE_AT_STOP or any(each.kind in _ASK_AGAIN for each in state.obstacles):
                    yield name, state.id
                name = plan.routes[state.id].next_signal
            else:
                if distance_m <= self._reach_m.get(name, -1) and not self._would_fill(signal, first_at):
                    yield name, None
                return

    def _calls_before(self, train: pb.TrainReport, signal: Signal) -> bool:
        stations = {route.station.id for route in self._plan.routes_from[signal.id]}
        return signal.kind == "exit" and any(call.station in stations for call in train.calls)

    def _would_fill(self, entry: Signal, first_at: dict[str, pb.TrainReport]) -> bool:
        """On a single line, one track of a station is left for trains from the other end, or neither could move."""
        routes = self._plan.routes_from[entry.id]
        ends = {route.next_signal for route in routes if route.stretch is None and route.next_signal}
        onward = {each.stretch for end in ends for each in self._plan.routes_from[end]}
        return entry.kind == "entry" and len(onward) == 1 and len(ends & first_at.keys()) >= max(1, len(ends) - 1)

    def _options(self, train: pb.TrainReport, signal: str) -> list[pb.RouteCommand]:
        """The routes that suit it, the straightest first, with their overlaps; then those that can do without."""
        routes = self._suitable(train, signal)
        choices = [(route.id, self._overlap(train, route)) for route in routes]
        choices += [(route.id, NO_OVERLAP) for route in routes if NO_OVERLAP in route.overlaps]
        return [pb.RouteCommand(id=name, action=pb.ROUTE_ACTION_SET, overlap=overlap) for name, overlap in choices]

    def _suitable(self, train: pb.TrainReport, signal: str | None) -> list[Route]:
        merits = {route: self._merit(train, route) for route in self._plan.routes_from.get(signal or "", ())}
        return [route for route, merit in merits.items() if merit == max(merits.values())]

    def _merit(self, train: pb.TrainReport, route: Route) -> tuple[bool, int]:
        """Whether it leads over the booked track; then whether to the train's own line, to another, or to none."""
        booked = pb.Call(station=route.station.id, track=route.path.edges[-1].track.id) in train.calls
        if route.stretch is not None:
            return False, 1 + (route.stretch.track.id == train.track)
        onward = [self._merit(train, each) for each in self._plan.routes_from.get(route.next_signal or "", ())]
        later, leads = max(onward, default=(False, 0))
        return booked or later, leads

    def _overlap(self, train: pb.TrainReport, route: Route) -> str:
        """The one along which it will leave."""
        onward = [
            Claim(each, next(iter(each.overlaps.values()))) for each in self._suitable(train, route.next_signal)[:1]
        ]
        choices = (name for name in route.overlaps if name != NO_OVERLAP)
        return next((n for n in choices if not any(map(Claim(route, route.overlaps[n]).clashes_with, onward))), "")
