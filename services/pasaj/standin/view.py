"""One "reports" payload, read so that whatever is missing or unknown is the worst case (V3, V4)."""

from collections.abc import Iterable

from pasaj.design.routes import Route
from pasaj.v1 import fault_pb2, route_pb2, track_pb2, vendor_pb2
from pasaj.v1 import interlocking_pb2 as pb
from pasaj.wire.directions import LIE_FROM_WIRE

_PROCEED = (pb.ASPECT_CAUTION, pb.ASPECT_CLEAR, pb.ASPECT_SHUNT)
_SOUND = (fault_pb2.SEVERITY_NONE, fault_pb2.SEVERITY_MINOR)


class View:
    def __init__(self, reports: vendor_pb2.Reports) -> None:
        sections, statuses = reports.sections, [each.status for each in reports.crossings]
        self.free = {each.id for each in sections if each.occupancy == track_pb2.OCCUPANCY_FREE}
        self.trains = {
            each.id for each in sections if each.occupancy == track_pb2.OCCUPANCY_OCCUPIED and not each.faults
        }
        self.lies = {each.id: LIE_FROM_WIRE.get(each.lie) for each in reports.points if not each.moving}
        self.at_stop = {each.id for each in reports.signals if each.aspect == pb.ASPECT_STOP}
        self.departures = {(each.stretch, each.direction) for each in reports.departures}
        self.sound = {each.id for each in statuses if each.severity in _SOUND}
        self.closed_by_hand = {each.id for each in statuses if each.bib or (each.panel.key_turned and each.panel.close)}
        self._permits = {each.id: each for each in reports.permits if each.aspect in _PROCEED}

    def permit(self, route: Route) -> pb.SignalAspect | None:
        permit = self._permits.get(route.start.id)
        return permit if permit is not None and permit.route == route.id else None

    def occupied(self, sections: Iterable[str]) -> list[route_pb2.Obstacle]:
        names = (name for name in dict.fromkeys(sections) if name not in self.free)
        return [route_pb2.Obstacle(kind=route_pb2.OBSTACLE_KIND_SECTION, id=name) for name in names]
