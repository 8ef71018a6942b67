"""A vendor's concentrator, written from the text of link.proto alone, and a node of ours that hears it."""

import hashlib
import hmac

from pasaj.v1 import link_pb2, track_pb2
from pasaj.wire.logic import Actions
from pasaj.wire.node import Node
from pasaj.wire.topics import Network
from support.lines import single
from support.run import plan_of

NETWORK = Network(plan_of(single()))
KEYS = {pair: hashlib.sha256(repr(pair).encode()).digest() for pair in NETWORK.pairs}
SECTIONS = "pasaj/v1/test/sections/concentrator"
HEALTH = "pasaj/v1/test/health/concentrator"
FREE, OCCUPIED = (
    track_pb2.Sections(sections=[{"id": "S1", "occupancy": occupancy}]).SerializeToString()
    for occupancy in (track_pb2.OCCUPANCY_FREE, track_pb2.OCCUPANCY_OCCUPIED)
)


def mac(key, topic, envelope):
    return hmac.digest(key, topic.encode("ascii") + b"\0" + envelope, "sha256")[:16]


def envelope_of(content):
    return link_pb2.Envelope.FromString(link_pb2.Frame.FromString(content).envelope)


def counts(node):
    causes = link_pb2.Rejection
    return {causes.Name(cause).removeprefix("REJECTION_").lower(): n for cause, n in node.rejections.items()}


class Vendor:
    """Its clock has another origin than the controller's."""

    def __init__(self, boot_id=77, origin_ms=9_000_000):
        self.boot_id, self.origin_ms, self.sequence, self.echoes = boot_id, origin_ms, 0, []

    def clock_ms(self, now_s):
        return self.origin_ms + round(now_s * 1000)

    def hear(self, topic, content, now_s):
        frame, envelope = link_pb2.Frame.FromString(content), envelope_of(content)
        assert frame.macs["concentrator"] == mac(KEYS["controller", "concentrator"], topic, frame.envelope)
        seen = {"boot_id": envelope.boot_id, "clock_ms": envelope.clock_ms, "heard_ms": self.clock_ms(now_s)}
        self.echoes = [link_pb2.Echo(receiver=envelope.source, **seen)]

    def frame(self, now_s, payload=FREE, topic=SECTIONS, key=KEYS["concentrator", "controller"], **changes):
        self.sequence += 1
        fields = {
            "source": "concentrator",
            "boot_id": self.boot_id,
            "sequence": self.sequence,
            "clock_ms": self.clock_ms(now_s),
            "digest": NETWORK.digest,
            "echoes": self.echoes,
            "payload": payload,
        }
        envelope = link_pb2.Envelope(**fields | changes).SerializeToString()
        return link_pb2.Frame(envelope=envelope, macs={"controller": mac(key, topic, envelope)}).SerializeToString()


class Listener:
    """A controller's link with no logic behind it."""

    def __init__(self, boot_id=1):
        self.states = {}
        self.sent = []
        self.node = Node(NETWORK, "controller", self, KEYS, boot_id)

    def hear(self, channel, news):
        self.states[channel.name] = news and news.message.SerializeToString()

    def act(self, now_s):
        return Actions()

    def meet(self, vendor, now_s):
        """The vendor announces itself, and hears the Health that the node answers with."""
        rejections = self.node.rejections.copy()
        self.node.wake(now_s - 0.1)
        step = self.node.receive(HEALTH, vendor.frame(now_s, b"", HEALTH), now_s)
        self.node.rejections = rejections
        ((topic, content),) = step.frames
        vendor.hear(topic, content, now_s)
        return vendor

    def take(self, content, now_s, topic=SECTIONS):
        self.sent += self.node.receive(topic, content, now_s).frames

    def state(self, now_s):
        self.node.wake(now_s)
        return self.states.get(SECTIONS)
