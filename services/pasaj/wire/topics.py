"""The topic table, and the channels that it gives a line. proto/pasaj/v1/link.proto states the same for vendors."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from google.protobuf.message import Message

from pasaj.design.plan import Plan
from pasaj.line.model import Crossing, Section
from pasaj.v1 import (
    command_pb2,
    crossing_pb2,
    equipment_pb2,
    interlocking_pb2,
    link_pb2,
    rbc_pb2,
    record_pb2,
    route_pb2,
    self_test_pb2,
    simulation_pb2,
    track_pb2,
    vendor_pb2,
)

HEARTBEAT_S = 0.5
STALE_S = 1.8
SERVICES = ("concentrator", "controller", "interlocking", "supervision")
OUTSIDERS = ("vendor", "rbc")  # other makers' nodes. Each talks to the interlocking alone


@dataclass(frozen=True, eq=False)
class Topic:
    kind: str
    message: type[Message]
    sender: str
    receivers: tuple[str, ...]  # and supervision, unless it is external
    # How old the measurement behind a frame may get. Each hop allows a little more than the one before, so that a node
    # reports a silent input before its own frames run out, and the last stays within CFR's 3 s (BAT 26 c).
    oldest_input_s: float
    rests_on: tuple[str, ...] = ()
    addressed: bool = False  # each receiving node has a frame of its own
    every_beats: int = 1
    stale_s: float = STALE_S

    @cached_property
    def external(self) -> bool:
        return any(service in OUTSIDERS for service in (self.sender, *self.receivers))

    def holds_for_s(self, input_age_s: float) -> float:
        return min(self.stale_s, self.oldest_input_s - input_age_s)


RECEIVERS = Topic("receivers", track_pb2.Receivers, "field", ("concentrator",), 1.8, addressed=True)
PROOFS = Topic("proofs", equipment_pb2.Proofs, "field", ("controller",), 1.8, addressed=True)
LINESIDE = Topic("lineside", interlocking_pb2.Lineside, "field", ("interlocking",), 1.8)
TRAINS = Topic("trains", route_pb2.Trains, "field", ("supervision",), 1.8)
COMMANDS = Topic("commands", command_pb2.Commands, "supervision", ("interlocking",), 1.8)
REQUESTS = Topic("requests", vendor_pb2.Requests, "vendor", ("interlocking",), 1.8)
RECEIPTS = Topic("receipts", rbc_pb2.Receipts, "rbc", ("interlocking",), 1.8)
SECTIONS = Topic("sections", track_pb2.Sections, "concentrator", ("controller", "interlocking"), 2.1, ("receivers",))
_RAILWAY = ("lineside", "sections", "requests")
_CROSSINGS = ("sections", "status")
ORDERS = Topic("orders", crossing_pb2.Orders, "interlocking", ("controller",), 2.4, _RAILWAY, addressed=True)
STATUS = Topic("status", crossing_pb2.Status, "controller", ("interlocking",), 2.4, ("sections", "proofs"))
OUTPUTS = Topic("outputs", equipment_pb2.Outputs, "controller", ("field",), 2.7, ("sections", "proofs", "orders"))
ASPECTS = Topic("aspects", interlocking_pb2.Aspects, "interlocking", ("field",), 2.7, (*_RAILWAY, "status"))
REPORTS = Topic("reports", vendor_pb2.Reports, "interlocking", ("vendor",), 2.7, _CROSSINGS, addressed=True)
RESTRICTIONS = Topic("restrictions", rbc_pb2.Restrictions, "interlocking", ("rbc",), 2.7, _CROSSINGS)
OVERVIEW = Topic("overview", interlocking_pb2.Overview, "interlocking", ("supervision",), 2.7, _CROSSINGS)
TABLE = (
    *(RECEIVERS, PROOFS, LINESIDE, TRAINS, COMMANDS, REQUESTS, RECEIPTS),
    *(SECTIONS, ORDERS, STATUS, OUTPUTS, ASPECTS, REPORTS, RESTRICTIONS, OVERVIEW),
)
LONG_LISTS = (RECEIVERS, SECTIONS)  # their one field has an entry for each section

HEALTH = Topic("health", link_pb2.Health, "every node", ("its peers",), 6.0, every_beats=4, stale_s=6.0)
NOTES = Topic("notes", record_pb2.Notes, "every node", ("supervision",), 6.0, every_beats=4, stale_s=6.0)
CONFIRMATION = Topic(
    "confirmation", record_pb2.Confirmation, "supervision", ("every node",), 6.0, (), True, every_beats=4, stale_s=6.0
)
RECORDING = (NOTES, CONFIRMATION)  # they carry no state of the railway, and their silence means nothing for it
TESTS = Topic("tests", self_test_pb2.SelfTestRequests, "supervision", ("concentrator",), 1.8, addressed=True)
FINDINGS = Topic("findings", self_test_pb2.SelfTestFindings, "concentrator", ("supervision",), 1.8)
TESTING = (TESTS, FINDINGS)  # likewise, and neither is sent before the first request
CUES = Topic("cues", simulation_pb2.Cues, "director", ("field",), 1.8)
SCENE = Topic("scene", simulation_pb2.Scene, "field", ("director",), 1.8)


@dataclass(frozen=True, eq=False)
class Channel:
    """One MQTT topic of one line."""

    name: str
    topic: Topic
    sender: str
    receivers: tuple[str, ...]  # the addressee first

    @property
    def short_name(self) -> str:
        """Within its line, such as `status/controller`."""
        return self.name.split("/", 3)[3]


def service_of(node: str) -> str:
    return node.partition("-")[0]


def concentrator_of(section: Section) -> str:
    return f"concentrator-{section.concentrator}" if section.concentrator else "concentrator"


def controller_of(crossing: Crossing) -> str:
    return f"controller-{crossing.controller}" if crossing.controller else "controller"


class Network:
    """The nodes of a line and the channels between them. With `director`, the demo's controls are a node too. Without
    `gateways`, the one simulated field serves every hut."""

    def __init__(self, plan: Plan, *, director: bool = False, gateways: bool = True) -> None:
        line = plan.line
        self.plan = plan
        self.digest = plan.digest()
        self._gateways = {hut: f"field-{hut}" for hut in line.gateways if gateways}
        placed = [*map(concentrator_of, line.sections), *map(controller_of, line.crossings)]
        self.own_nodes = ["field", *self._gateways.values(), *dict.fromkeys(placed), "interlocking", "supervision"]
        outsiders = [*(f"vendor-{vendor.id}" for vendor in line.vendors), *(["rbc"] if line.rbc else [])]
        self.nodes = [*self.own_nodes, *outsiders, *(["director"] * director)]
        self.channels: list[Channel] = []
        self._sent: dict[str, list[Channel]] = defaultdict(list)
        self._heard: dict[str, list[Channel]] = defaultdict(list)
        for topic in (*TABLE, *TESTING):
            self._add_topic(topic)
        if director:
            self._add(CUES, "director", ["field"])
            self._add(SCENE, "field", ["director"])
        for node, peers in {node: self.peers(node) for node in self.nodes if node not in outsiders}.items():
            self._add(HEALTH, node, [peer for peer in peers if peer not in outsiders])
        for node in self.own_nodes:
            if node != "supervision":
                self._add(NOTES, node, ["supervision"])
                self._add(CONFIRMATION, "supervision", [node])
        self.pairs = sorted({(each.sender, receiver) for each in self.channels for receiver in each.receivers})

    def nodes_of(self, service: str) -> list[str]:
        return [node for node in self.nodes if service_of(node) == service]

    def field_of(self, node: str) -> str:
        """The field node that has the equipment of a concentrator, a controller or the interlocking."""
        return self._gateways.get(node.partition("-")[2], "field")

    def sent_by(self, node: str) -> list[Channel]:
        return self._sent[node]

    def heard_by(self, node: str) -> list[Channel]:
        return self._heard[node]

    def peers(self, node: str) -> list[str]:
        receivers = {receiver for channel in self._sent[node] for receiver in channel.receivers}
        return sorted(receivers | {channel.sender for channel in self._heard[node]})

    def channel(self, topic: Topic, sender: str, addressee: str | None = None) -> Channel:
        return next(c for c in self._sent[sender] if c.topic is topic and addressee in (None, c.receivers[0]))

    def _add_topic(self, topic: Topic) -> None:
        everyone = [node for service in topic.receivers for node in self.nodes_of(service)]
        listeners = [] if topic.external else ["supervision"]
        for sender in self.nodes_of(topic.sender):
            receivers = [node for node in everyone if self._joined(sender, node) and self._joined(node, sender)]
            groups = [[receiver] for receiver in receivers] if topic.addressed else [receivers]
            for group in filter(None, groups):
                self._add(topic, sender, [node for node in dict.fromkeys([*group, *listeners]) if node != sender])

    def _joined(self, node: str, other: str) -> bool:
        return service_of(node) != "field" or node == self.field_of(other)

    def _add(self, topic: Topic, sender: str, receivers: list[str]) -> None:
        words = ["pasaj", "v1", self.plan.line.id, topic.kind, sender, *receivers[: topic.addressed]]
        channel = Channel("/".join(words), topic, sender, tuple(receivers))
        self.channels.append(channel)
        self._sent[sender].append(channel)
        for receiver in receivers:
            self._heard[receiver].append(channel)
