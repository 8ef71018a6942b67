"""The trace's states that exist only on the wire, read from the frames as their receivers would."""

from pasaj.field.world import Observer
from pasaj.hosts.virtual import VirtualHost
from pasaj.v1 import fault_pb2, interlocking_pb2, link_pb2, track_pb2
from pasaj.wire.topics import OVERVIEW, SECTIONS, Channel, Network, concentrator_of

_SEVERITIES = {fault_pb2.SEVERITY_NONE: "none", fault_pb2.SEVERITY_MINOR: "minor"}


class Tap:
    def __init__(self, network: Network, host: VirtualHost, show: Observer) -> None:
        self._line = network.plan.line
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
        overviews = {each.id: each for each in interlocking_pb2.Overview.FromString(payload).crossings}
        for crossing in self._line.crossings:
            overview = overviews.get(crossing.id, interlocking_pb2.CrossingOverview(desk_bell=True))
            self._show(now_s, crossing.id, "secured", overview.secured)
            self._show(now_s, crossing.id, "severity", _SEVERITIES.get(overview.severity, "major"))
            self._show(now_s, crossing.id, "desk_bell", overview.desk_bell)
