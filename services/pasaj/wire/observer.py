"""Judges frames as their receivers would, from the side. It sends nothing, so it learns each receiver's boot and clock
from the frames that the receiver itself sends."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field

from google.protobuf.message import DecodeError, Message

from pasaj.v1 import link_pb2 as pb
from pasaj.wire.link import Identity, Inbox, Keys, RejectedError
from pasaj.wire.peer import Peer
from pasaj.wire.topics import Channel, Network

_MOST_BOOTS = 4
_LAG_S = 0.1  # a clock is always seen late, which would put sound frames in its future


@dataclass
class Seen:
    topic: str
    channel: Channel | None
    envelope: pb.Envelope | None = None  # both as the frame claims them, true or not
    message: Message | None = None
    accepted: list[str] = field(default_factory=list)
    rejected: dict[str, RejectedError] = field(default_factory=dict)
    unjudged: list[str] = field(default_factory=list)  # we lack their key, or have not heard them yet


class _Shadow:
    """One boot of one receiver."""

    def __init__(self, me: Identity) -> None:
        self.me = me
        self.latest_ms = -1
        self.offsets_s: deque[float] = deque(maxlen=32)  # its clock less ours
        self._peers: dict[str, Peer] = {}
        self._inboxes: dict[Channel, Inbox] = {}

    def inbox(self, channel: Channel) -> Inbox:
        if channel not in self._inboxes:
            peer = self._peers.setdefault(channel.sender, Peer(channel.sender))
            self._inboxes[channel] = Inbox(channel, self.me, peer)
        return self._inboxes[channel]


class Observer:
    """`keys` has, for each node whose file is at hand, the keys in it."""

    def __init__(self, network: Network, keys: Mapping[str, Keys]) -> None:
        self._digest = network.digest
        self._keys = keys
        self._channels = {channel.name: channel for channel in network.channels}
        self._present: dict[str, _Shadow] = {}
        self._boots: dict[str, dict[int, _Shadow]] = {node: {} for node in network.nodes}

    def see(self, topic: str, content: bytes, now_s: float) -> Seen:
        seen = Seen(topic, self._channels.get(topic))
        if seen.channel is None:
            seen.rejected["every node"] = RejectedError(pb.REJECTION_MALFORMED, "the line has no such topic")
            return seen
        try:
            seen.envelope = pb.Envelope.FromString(pb.Frame.FromString(content).envelope)
            seen.message = seen.channel.topic.message.FromString(seen.envelope.payload)
        except DecodeError:
            pass  # the receivers say why
        for receiver in seen.channel.receivers:
            try:
                judged = self._judge(seen.channel, receiver, content, now_s)
                (seen.accepted if judged else seen.unjudged).append(receiver)
            except RejectedError as rejected:
                seen.rejected[receiver] = rejected
        return seen

    def _judge(self, channel: Channel, receiver: str, content: bytes, now_s: float) -> bool:
        pair = (channel.sender, receiver)
        keys = next((self._keys[node] for node in reversed(pair) if pair in self._keys.get(node, ())), None)
        if keys is None:
            return False
        shadow = self._present.get(receiver)
        if shadow is None:
            stranger = Inbox(channel, Identity(receiver, 0, self._digest, keys), Peer(channel.sender))
            self._sight(stranger.unseal(content, now_s), now_s)
            return False
        shadow.me = shadow.me._replace(keys=keys)
        inbox = shadow.inbox(channel)
        envelope = inbox.unseal(content, now_s)
        self._sight(envelope, now_s)
        inbox.accept(envelope, now_s + max(shadow.offsets_s) + _LAG_S)
        return True

    def _sight(self, envelope: pb.Envelope, now_s: float) -> None:
        boots = self._boots[envelope.source]
        if envelope.boot_id not in boots:
            if len(boots) == _MOST_BOOTS:
                del boots[next(iter(boots))]
            boots[envelope.boot_id] = _Shadow(Identity(envelope.source, envelope.boot_id, self._digest, {}))
        shadow = boots[envelope.boot_id]
        if envelope.clock_ms > shadow.latest_ms:
            shadow.latest_ms = envelope.clock_ms
            shadow.offsets_s.append(envelope.clock_ms / 1000 - now_s)
            self._present[envelope.source] = shadow
