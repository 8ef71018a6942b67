"""Which signals and inductors the crossings hold at stop (BAT 20, 82). Near a station that depends on the routes."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from pasaj.design.approach import Approach
from pasaj.design.row import Row
from pasaj.interlocking.activation import Activation
from pasaj.interlocking.guard import Guard
from pasaj.interlocking.lineside import Lineside
from pasaj.interlocking.lock import Lock


class Post(NamedTuple):
    """A guarding signal, or with no `signal` an inductor."""

    signal: str | None
    route: str | None  # the one from it that leads to the road
    later_routes: tuple[str, ...]  # between it and the road

    @property
    def routed(self) -> bool:
        return self.route is not None or bool(self.later_routes)


def posts(row: Row) -> Iterator[Post]:
    way = row.way
    legs = [(leg.path.at_m(leg.path.start), leg.route.id) for leg in way.legs if leg.route]
    for signal, at_m, leg in row.guards:
        yield Post(signal.id, leg.route.id if leg.route else None, tuple(name for m, name in legs if m > at_m))
    if row.inductor_m is not None:
        yield Post(None, None, tuple(name for at_m, name in legs if at_m > way.flip(row.inductor_m)))


class Holds:
    def __init__(self, guards: Mapping[str, Guard], locks: Mapping[str, Lock]) -> None:
        self._guards = guards
        self._locks = locks
        approaches = (approach for guard in guards.values() for approach in guard.approaches)
        self._posts = {each: list(dict.fromkeys(p for row in each.rows for p in posts(row))) for each in approaches}
        self._always = {  # the guarding signals that no route has a say in
            guard: [p.signal for a in guard.approaches for p in self._posts[a] if p.signal and not p.routed]
            for guard in guards.values()
        }
        self.signals: dict[str, list[str]] = {}  # block signals, each with the crossings that hold it
        self.routes: dict[str, list[str]] = {}
        self.inductors: list[str] = []

    def update(self, activation: Activation) -> None:
        self.signals, self.routes, self.inductors = defaultdict(list), defaultdict(list), []
        for name, guard in self._guards.items():
            if not (guard.stopped or guard.lit or guard.major):
                continue
            for approach in guard.approaches:
                self._hold_approach(name, approach, approach in guard.stopped, approach in guard.lit)
            # BAT 82: in a station the covering signals are the fault signals, so they do not wait for taas.
            for approach in (each for each in guard.approaches if guard.major and each.fault_signal is None):
                for post in (post for post in self._posts[approach] if post.route and not post.later_routes):
                    self._hold(name, post)
        for row in activation.late:
            for post in posts(row):
                self._hold(row.target.crossing.id, post)
        for crossing, route in activation.held_routes():
            self._hold(crossing, Post(self._locks[route].route.start.id, route, ()))

    def proved(self, guard: Guard, lineside: Lineside) -> bool:
        """Ruling C7: whether the lineside proves that no train has a way to the road."""
        if not (lineside.heard and lineside.at_stop.issuperset(self._always[guard])):  # as nearly always
            return False
        return all(
            post.signal in lineside.at_stop if post.signal else approach.id in lineside.live_inductors
            for approach in guard.approaches
            for post in self._posts[approach]
            if (post.route is None or post.route in self._locks) and self._leads_to_road(post)
        )

    def routed(self, guard: Guard) -> bool:
        """Whether routes decide which signals guard it. They may, though none of them begins its warning."""
        return any(post.routed for approach in guard.approaches for post in self._posts[approach])

    def _hold_approach(self, crossing: str, approach: Approach, stopped: bool, lit: bool) -> None:
        live = [post for post in self._posts[approach] if self._leads_to_road(post)] if stopped else []
        if approach.served and (lit or stopped):
            live.append(Post(approach.fault_signal, None, ()))
        for post in live:
            self._hold(crossing, post)
        if any(post.signal is None for post in live):
            self.inductors.append(approach.id)

    def _hold(self, crossing: str, post: Post) -> None:
        if post.signal is not None:
            holders = self.signals[post.signal] if post.route is None else self.routes[post.route]
            holders += [] if crossing in holders else [crossing]

    def _leads_to_road(self, post: Post) -> bool:
        """A later signal that has never cleared for this train stops it by itself."""
        locks = (self._locks.get(route) for route in post.later_routes)
        return all(lock is not None and lock.kept.cleared and not lock.entered for lock in locks)
