"""The railway that the vendor is told of. Left alone it is sound and empty, obeys at once, and permits nothing."""

from pasaj.design.routes import Route
from pasaj.design.territory import Territory
from pasaj.v1 import command_pb2, fault_pb2, route_pb2, track_pb2, vendor_pb2
from pasaj.v1 import crossing_pb2 as crossings
from pasaj.v1 import interlocking_pb2 as signals
from pasaj.wire.directions import TO_WIRE

# Fields 2046 and 2047, a number and a string, as a later minor version might add to any message.
UNKNOWN_FIELDS = b"\xf0\x7f\x01\xfa\x7f\x03new"


def roads_of(route: Route, overlap: str | None = None) -> list[str]:
    """The crossings in it, or else in one of its overlaps."""
    if overlap is not None:
        return list(route.overlaps[overlap].crossings)
    return list(dict.fromkeys(crossing.id for crossing, _ in route.path.crossings))


def usable(territory: Territory) -> list[Route]:
    """The routes that can be cleared and cancelled again: a track without detection may always have a train on it."""
    detected = set(territory.sections)
    return [
        route
        for route in territory.routes.values()
        if detected.issuperset((*route.path.sections, *territory.approach_sections[route.id]))
    ]


class Scene:
    def __init__(self, territory: Territory) -> None:
        self._territory = territory
        self._requests = vendor_pb2.Requests()
        self._lies = dict.fromkeys(territory.points, route_pb2.LIE_NORMAL)
        self.reset()

    def reset(self) -> None:
        territory = self._territory
        self.crossings = {
            name: crossings.CrossingStatus(id=name, severity=fault_pb2.SEVERITY_NONE, signals_may_clear=True)
            for name in territory.crossings
        }
        self.permits = {name: signals.SignalAspect(id=name, aspect=signals.ASPECT_STOP) for name in territory.signals}
        self.departures = {(r.stretch.id, TO_WIRE[r.direction]) for r in territory.routes.values() if r.stretch}
        self.occupied: set[str] = set()
        self.obstacles: list[route_pb2.Obstacle] = []
        self.commands: list[command_pb2.Command] = []
        self.results: dict[str, command_pb2.CommandResult] = {}
        self.newer = False  # whether it has fields that the vendor cannot know

    def follow(self, requests: vendor_pb2.Requests) -> None:
        self._requests = requests
        self._lies |= {each.id: each.lie for each in requests.throws if each.id in self._lies}

    def permit(self, route: Route) -> signals.SignalAspect:
        aspect = signals.ASPECT_SHUNT if route.shunting else signals.ASPECT_CLEAR
        permit = signals.SignalAspect(id=route.start.id, aspect=aspect, speed_kmh=route.speed_kmh, route=route.id)
        self.permits[permit.id], self.obstacles = permit, []
        return permit

    def withhold(self, route: Route, road: str | None = None, kind: route_pb2.ObstacleKind | None = None) -> None:
        permit = signals.SignalAspect(id=route.start.id, aspect=signals.ASPECT_STOP, route=route.id)
        self.permits[permit.id] = permit
        if road is not None:
            permit.held_by.append(road)
            self.obstacles = [route_pb2.Obstacle(kind=kind, id=road)]

    def close(self, road: str, *, secured: bool, bib: bool = False) -> crossings.CrossingStatus:
        status = self.crossings[road] = crossings.CrossingStatus(id=road, severity=fault_pb2.SEVERITY_NONE, bib=bib)
        status.warning, status.secured, status.signals_may_clear = True, secured, secured
        status.entry_booms = crossings.BOOM_STATE_DOWN if secured else crossings.BOOM_STATE_LOWERING
        status.demands.add(kind=crossings.DEMAND_KIND_BIB if bib else crossings.DEMAND_KIND_ACTIVATED)
        return status

    def fail(self, road: str, kind: int) -> None:
        faults = [fault_pb2.Fault(kind=fault_pb2.FaultKind.Name(kind))]
        self.crossings[road] = crossings.CrossingStatus(id=road, severity=fault_pb2.SEVERITY_MAJOR, faults=faults)

    def payload(self) -> bytes:
        territory, requests = self._territory, self._requests
        locked = [territory.routes[each.id] for each in requests.routes if each.id in territory.routes]
        blocks = {route.stretch.id: TO_WIRE[route.direction] for route in locked if route.stretch}
        reports = vendor_pb2.Reports(permits=self.permits.values(), commands=self.commands)
        for status in self.crossings.values():
            reports.crossings.add(status=status, desk_bell=bool(status.faults))
        for name in territory.sections:
            occupancy = track_pb2.OCCUPANCY_OCCUPIED if name in self.occupied else track_pb2.OCCUPANCY_FREE
            reports.sections.add(id=name, occupancy=occupancy)
        for told in requests.routes:
            reports.routes.add(id=told.id, stage=told.stage, overlap=told.overlap, obstacles=self.obstacles)
        for name, lie in self._lies.items():
            reports.points.add(id=name, lie=lie)
        shown = {each.id: each.aspect for each in requests.signals}
        for name, permit in self.permits.items():
            proved = shown.get(name) if permit.aspect != signals.ASPECT_STOP else None
            reports.signals.add(id=name, aspect=proved or signals.ASPECT_STOP)
        for stretch in sorted(territory.stretches):
            reports.blocks.add(stretch=stretch, direction=blocks.get(stretch, track_pb2.DIRECTION_UP))
        for stretch, direction in sorted(self.departures):
            reports.departures.add(stretch=stretch, direction=direction)
        reports.results.extend(self.results[each.id] for each in requests.commands if each.id in self.results)
        if self.newer:
            statuses = (each.status for each in reports.crossings)
            for message in (reports, *statuses, *reports.sections, *reports.permits, *reports.commands):
                message.MergeFromString(UNKNOWN_FIELDS)
        return reports.SerializeToString()
