"""Crossings that depend on routes: when a route starts the warning, and when its signal waits (BAT 11-14, W6)."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from pasaj.design.plan import Plan
from pasaj.design.routes import Route
from pasaj.design.row import Row
from pasaj.design.site import outer_runs_s
from pasaj.interlocking.detection import Detection
from pasaj.interlocking.guard import Guard
from pasaj.interlocking.lock import Lock
from pasaj.v1 import crossing_pb2
from pasaj.v1 import route_pb2 as pb
from pasaj.wire.logic import Moment, milliseconds


def _roads_before(plan: Plan, route: Route) -> Iterator[tuple[str, tuple[str, ...]]]:
    """The crossings on the station track from which a route starts, each with the sections on its far side."""
    front = plan.fronts[route.start.id].path
    for crossing, edge in front.crossings:
        if edge.stretch is None:
            yield crossing.id, front.sections[: front.sections.index(edge.section.id)]


class Activation:
    def __init__(
        self, plan: Plan, guards: Mapping[str, Guard], locks: Mapping[str, Lock], detection: Detection
    ) -> None:
        self._plan = plan
        self._guards = guards
        self._locks = locks
        self._detection = detection
        self.late: set[Row] = set()  # whose guarding signals are held, as the warning began with a train inside
        self._occupations = Counter[str]()  # by crossing
        self._rows: dict[str, list[tuple[Row, int]]] = defaultdict(list)  # by route, with the index of its part
        for row in plan.rows:
            for index, part in enumerate(row.parts):
                if part.route is not None:
                    self._rows[part.route].append((row, index))
        self._outer_runs_s = {row: outer_runs_s(row, plan.terrain.top_mps) for row in plan.rows}
        self._roads_before = {name: list(_roads_before(plan, route)) for name, route in plan.routes.items()}

    def work(self, moment: Moment) -> None:
        """The last route before the road begins the warning, and keeps it until the train has released it."""
        for lock in self._locks.values():
            for row, index in self._rows[lock.route.id]:
                if row.routes[-1] == lock.route.id:
                    within = not self._detection.all_free(lock.claim.sections.intersection(row.parts[index].sections))
                    if within or (lock.armed and self._train_before(row, index)):
                        if lock.clear and row.guards and self._shunted_in(row, lock):
                            self.late.add(row)
                        self._activate(row)
                        self._occupations[row.target.crossing.id] += any(
                            self._detection.entered(each, ()) for each in row.sections
                        )
        self.late = {row for row in self.late if self._still_late(row, moment)}

    def waits(self, lock: Lock, moment: Moment) -> Iterator[pb.Obstacle]:
        """For a route that is ready to clear its signal: the crossings that must be secured first."""
        for row, index in self._rows[lock.route.id]:
            if not self._armed(row, index + 1):
                continue
            station_guards = any(post.signal.kind != "block" for post in row.guards)
            leaves_station = lock.route.stretch is not None and row.target.road.stretch is not None
            if self._train_before(row, index) or (leaves_station and station_guards and self._train_in_front(lock)):
                self._activate(row)
                crossing = row.target.crossing.id
                if row.guards and not station_guards:  # WD 5.1.2.8: the block signal waits in its place
                    self.late |= {row} if self._still_late(row, moment) else set()
                elif not self._guards[crossing].kept_closed(row.parts[index].run_s, moment):
                    yield pb.Obstacle(kind=pb.OBSTACLE_KIND_CROSSING_NOT_SECURED, id=crossing)
        for crossing in self._crossed_first(lock):
            if not self._guards[crossing].kept_closed(0, moment):
                yield pb.Obstacle(kind=pb.OBSTACLE_KIND_CROSSING_NOT_SECURED, id=crossing)

    def orders(self) -> dict[str, crossing_pb2.CrossingOrders]:
        """For the crossings that a route has to do with."""
        orders: dict[str, crossing_pb2.CrossingOrders] = defaultdict(crossing_pb2.CrossingOrders)
        for lock in self._locks.values():
            roads = {
                crossing.id: edge.section.id in lock.claim.sections for crossing, edge in lock.route.path.crossings
            }
            for name in (*(name for name, locked in roads.items() if locked), *lock.overlap.crossings):
                orders[name].route_locked = True
            in_overlap = () if lock.route.shunting else lock.overlap.crossings  # OV 2
            begun = (name for name in lock.kept.activated if roads.get(name, True))
            for name in (*begun, *in_overlap, *self._crossed_first(lock)):
                orders[name].activate = True
            for row, _ in self._rows[lock.route.id]:
                for wait_s in self._next_trains_s(row):
                    each = orders[row.target.crossing.id]
                    each.next_train_ms = max(each.next_train_ms, milliseconds(wait_s))
        for name, count in self._occupations.items():
            orders[name].occupations = count % 2**32
        return orders

    def held_routes(self) -> Iterator[tuple[str, str]]:
        """A stopped crossing between a train and its signal holds that signal too. Gives the crossing and the route."""
        for name, lock in self._locks.items():
            yield from ((crossing, name) for crossing in self._crossed_first(lock) if self._guards[crossing].stopped)

    def _activate(self, row: Row) -> None:
        activated = self._locks[row.routes[-1]].kept.activated
        if row.target.crossing.id not in activated:
            activated.append(row.target.crossing.id)

    def _still_late(self, row: Row, moment: Moment) -> bool:
        """A train can release the route before the crossing is secured. Its sections then keep the warning."""
        guard, run_s = self._guards[row.target.crossing.id], row.run_s(row.guards[0].at_m)
        if row.routes[-1] in self._locks:
            return not guard.kept_closed(run_s, moment)
        return guard.warning and not guard.ready(run_s, moment)

    def _shunted_in(self, row: Row, last: Lock) -> bool:
        """Whether a shunting move begins the warning. It need not have passed the trigger, yet may leave as a train."""
        shunted = (lock.claim.sections for lock in self._locks.values() if lock.route.shunting)
        return row.target.crossing.id not in last.kept.activated and not all(
            self._detection.all_free(sections.intersection(row.sections)) for sections in shunted
        )

    def _crossed_first(self, lock: Lock) -> list[str]:
        """The roads between a train on a station track and its signal. To the controller it may be a departure."""
        roads = self._roads_before[lock.route.id] if lock.armed else []
        return [crossing for crossing, beyond in roads if not self._detection.all_free(beyond)]

    def _next_trains_s(self, row: Row) -> Iterator[float]:
        """BAT 77, for a train just before the warning distance that has its way set to the road."""
        first = self._locks.get(row.parts[0].route or "")
        for section, run_s in self._outer_runs_s[row].items():
            within_first = first is not None and section in first.claim.sections
            if not self._detection.free(section) and self._armed(row, 1 if within_first else 0):
                yield run_s

    def _armed(self, row: Row, first: int) -> bool:
        routes = (part.route for part in row.parts[first:] if part.route is not None)
        return all(route in self._locks and self._locks[route].armed for route in routes)

    def _train_before(self, row: Row, index: int) -> bool:
        """Whether a train in the warning distance has its way set as far as the part at `index`. One that stands at a
        signal with no route has not, so it leaves the road open."""
        for number in reversed(range(index)):
            part = row.parts[number]
            if any(self._may_be_coming(section, row, number) for section in part.sections):
                return True
            if part.route is not None and not (part.route in self._locks and self._locks[part.route].armed):
                return False
        return row.from_rest

    def _may_be_coming(self, section: str, row: Row, number: int) -> bool:
        """An occupation counts unless another route that is locked over it leads elsewhere."""
        if self._detection.free(section):
            return False
        onward = self._locks.get(row.parts[number + 1].route or "")
        if onward is not None and section in onward.start_sections:
            return True
        holder = next((lock.route for lock in self._locks.values() if section in lock.claim.sections), None)
        if holder is None or holder.id == row.parts[number].route:
            return True
        return holder.shunting and onward is not None and holder.path.end is onward.route.path.start

    def _train_in_front(self, lock: Lock) -> bool:
        """WD 3.11: anywhere back to the previous signal."""
        before = (self._locks.get(route.id) for route in self._plan.routes_to[lock.route.start.id])
        return not self._detection.all_free(lock.start_sections) or any(each and each.entered for each in before)
