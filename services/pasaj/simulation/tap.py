"""The trace's states that exist only on the wire, read from the frames as their receivers would."""

from pasaj.field.world import Observer
from pasaj.hosts.virtual import VirtualHost
from pasaj.supervision.view.words import word
from pasaj.v1 import fault_pb2, interlocking_pb2, link_pb2, rbc_pb2, route_pb2, track_pb2
from pasaj.wire.topics import OVERVIEW, SECTIONS, Channel, Network, concentrator_of

_SEVERITIES = {fault_pb2.SEVERITY_NONE: "none", fault_pb2.SEVERITY_MINOR: "minor"}
_NOT_SET = route_pb2.RouteState()


class Tap:
    def __init__(self, network: Network, host: VirtualHost, show: Observer) -> None:
        self._line = network.plan.line
        self._shown = dict.fromkeys(network.plan.routes, _NOT_SET)
        self._host = host
        self._show = show
        self._payloads: dict[Channel, bytes] = {}  # of the channels that are not silent
        self._expires_s: dict[Channel, float] = {}

    def see(self, channel: Channel, content: bytes) -> bool:
        if channel.topic is SECTIONS or channel.topic is OVERVIEW:
            envelope = link_pb2.Envelope.FromString(link_pb2.Frame.FromString(content).envelope)
            self._expires_s[channel] = self._host.now_s + channel.topic.holds_for_s(envelope.input_age_ms / 1000)
            if channel not in self._payloads:
                self._host.at(self._expires_s[channel], self._check, channel)
            if self._payloads.get(channel) != envelope.payload:
                self._payloads[channel] = envelope.payload
                self._read(channel, envelope.payload)
        return True

    def _check(self, channel: Channel) -> None:
        if self._host.now_s < self._expires_s[channel]:
            self._host.at(self._expires_s[channel], self._check, channel)
        else:
            del self._payloads[channel]
            self._read(channel, b"")

    def _read(self, channel: Channel, payload: bytes) -> None:
        now_s = self._host.now_s
        if channel.topic is SECTIONS:
            reports = track_pb2.Sections.FromString(payload).sections
            free = {section.id for section in reports if section.occupancy == track_pb2.OCCUPANCY_FREE}
            for section in self._line.sections:
                if concentrator_of(section) == channel.sender:
                    self._show(now_s, section.id, "state", "free" if section.id in free else "occupied")
            return
        whole = interlocking_pb2.Overview.FromString(payload)
        if channel in self._payloads:  # while the interlocking is silent, its locks stand
            self._read_routes({each.id: each for each in whole.routes})
        overviews = {each.id: each for each in whole.crossings}
        orders = {each.id: each for each in whole.rbc.crossings}
        for crossing in self._line.crossings:
            overview = overviews.get(crossing.id, interlocking_pb2.CrossingOverview(desk_bell=True))
            self._show(now_s, crossing.id, "secured", overview.secured)
            self._show(now_s, crossing.id, "severity", _SEVERITIES.get(overview.severity, "major"))
            self._show(now_s, crossing.id, "desk_bell", overview.desk_bell)
            if self._line.rbc:
                order = orders.get(crossing.id, rbc_pb2.RbcOrderState())
                self._show(now_s, crossing.id, "rbc_order", word(rbc_pb2.RbcOrderKind, order.kind))
                self._show(now_s, crossing.id, "rbc_loading", word(rbc_pb2.RbcLoading, order.loading))

    def _read_routes(self, routes: dict[str, route_pb2.RouteState]) -> None:
        for name in self._shown | routes:
            state = routes.get(name, _NOT_SET)
            stage = route_pb2.RouteStage.Name(state.stage).removeprefix("ROUTE_STAGE_").lower()
            values = {
                "overlap": state.overlap,
                "sections": list(state.sections),
                "overlap_sections": list(state.overlap_sections),
                "fully_locked": state.fully_locked,
                "route": stage if name in routes else "none",
            }
            for key, value in values.items():
                self._show(self._host.now_s, name, key, value)
        self._shown = routes
