"""The two ends of one channel: sealing a frame, and deciding whether to believe one (EN 50159's threats)."""

import hmac
import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.hmac import HMAC
from google.protobuf.message import DecodeError, Message

from pasaj.v1 import link_pb2 as pb
from pasaj.wire.difference import Cut, Difference, difference
from pasaj.wire.logic import News, milliseconds
from pasaj.wire.peer import ECHO_LIMIT_MS, Peer
from pasaj.wire.prefix import prefix, tag
from pasaj.wire.topics import HEALTH, LONG_LISTS, Channel

LARGEST_FRAME_BYTES = 4 * 2**20
_MAC_BYTES = 16
_CLOCK_SLACK_S = 0.05
_ENVELOPE = tag(pb.Frame.ENVELOPE_FIELD_NUMBER)

Pair = tuple[str, str]  # sender and receiver
Keys = Mapping[Pair, bytes]


class KeyRing(Keys):
    """Keys that the host may replace while the node runs, by setting `held`. A pair's first key seals its frames, and
    any of them opens one."""

    def __init__(self, held: Mapping[Pair, tuple[bytes, ...]]) -> None:
        self.held = held

    def __getitem__(self, pair: Pair) -> bytes:
        return self.held[pair][0]

    def __iter__(self) -> Iterator[Pair]:
        return iter(self.held)

    def __len__(self) -> int:
        return len(self.held)


class Identity(NamedTuple):
    name: str
    boot_id: int
    digest: bytes
    keys: Keys


class RejectedError(Exception):
    def __init__(self, cause: pb.Rejection, why: str = "") -> None:
        self.cause = cause
        self.why = why


class _Mac:
    def __init__(self, keys: Keys, pair: Pair, channel: Channel) -> None:
        self._ring = keys if isinstance(keys, KeyRing) else KeyRing({pair: (keys[pair],)})
        self._pair = pair
        self._prefix = channel.name.encode() + b"\0"
        self._held: object = None
        self._begun: list[HMAC] = []

    def of(self, envelope: bytes, number: int = 0) -> bytes:
        """With the key that seals, or with another of the pair's."""
        if (held := self._ring.held) is not self._held and number == 0:
            self._held, self._begun = held, [HMAC(key, SHA256()) for key in held[self._pair]]
            for mac in self._begun:
                mac.update(self._prefix)
        mac = self._begun[number].copy()
        mac.update(envelope)
        return mac.finalize()[:_MAC_BYTES]

    def proves(self, given: bytes, envelope: bytes) -> bool:
        return hmac.compare_digest(given, self.of(envelope)) or any(
            hmac.compare_digest(given, self.of(envelope, number)) for number in range(1, len(self._begun))
        )


class Outbox:
    def __init__(self, channel: Channel, me: Identity, peers: Mapping[str, Peer]) -> None:
        self.channel = channel
        self.payload: bytes | None = None
        self.measured_s = math.inf  # the time of the oldest input behind the last frame sent
        self._me = me
        self._peers = [peers[name] for name in channel.receivers]
        self._macs = [
            (_before_mac(name), _Mac(me.keys, (me.name, name), channel)) for name in sorted(channel.receivers)
        ]
        self._sequence = 0
        self._header = b""

    def renew_echoes(self) -> None:
        self._header = b""

    def seal(self, now_s: float, unix_s: float, measured_s: float) -> bytes:
        if not self._header:
            me, echoes = self._me, [echo for peer in self._peers for echo in peer.echoes()]
            header = pb.Envelope(source=me.name, boot_id=me.boot_id, digest=me.digest, echoes=echoes)
            self._header = header.SerializeToString()
        self._sequence += 1
        self.measured_s = measured_s
        envelope = pb.Envelope()
        envelope.sequence = self._sequence
        envelope.clock_ms = milliseconds(now_s)
        envelope.unix_ms = int(unix_s * 1000)
        envelope.input_age_ms = math.ceil((now_s - measured_s) * 1000)
        envelope.payload = self.payload or b""
        sealed = self._header + envelope.SerializeToString()  # protobuf merges what is concatenated
        parts = [prefix(_ENVELOPE, len(sealed)), sealed]
        for before, mac in self._macs:
            parts += before, mac.of(sealed)
        return b"".join(parts)


def _before_mac(receiver: str) -> bytes:
    return pb.Frame(macs={receiver: bytes(_MAC_BYTES)}).SerializeToString()[:-_MAC_BYTES]


class Inbox:
    """The steps are those of link.proto."""

    def __init__(self, channel: Channel, me: Identity, peer: Peer) -> None:
        self.channel = channel
        self.peer = peer
        self.payload: bytes | None = None  # None while the channel is silent
        self.frame: bytes | None = None  # the last that was accepted
        self.measured_s = 0.0
        self.expires_s = 0.0
        self._me = me
        self._mac = _Mac(me.keys, (channel.sender, me.name), channel)
        self._boot_id = self._sequence = 0
        self._sound = Cut()  # the last payload that parsed

    def unseal(self, content: bytes, now_s: float) -> pb.Envelope:
        """Steps 1 and 2: the envelope, if the sender made it for this topic and this line."""
        try:
            if len(content) > LARGEST_FRAME_BYTES:
                raise RejectedError(pb.REJECTION_MALFORMED, "it is larger than 4 MiB")
            frame = pb.Frame.FromString(content)
            sealed = frame.envelope
            if not self._mac.proves(frame.macs.get(self._me.name, b""), sealed):
                wrong = "its MAC is wrong for this key, topic and envelope"
                raise RejectedError(pb.REJECTION_FORGED, wrong if self._me.name in frame.macs else "it has no MAC")
            envelope = pb.Envelope.FromString(sealed)
        except DecodeError:
            raise RejectedError(pb.REJECTION_MALFORMED, "its frame or envelope does not parse") from None
        if envelope.source != self.channel.sender:
            raise RejectedError(pb.REJECTION_FORGED, "its source is not the topic's sender")
        if envelope.digest != self._me.digest:
            self.peer.mismatched_until_s = now_s + HEALTH.stale_s
            raise RejectedError(pb.REJECTION_MISMATCHED, "its digest is that of another line file")
        return envelope

    def accept(self, envelope: pb.Envelope, now_s: float) -> News | None:
        """Steps 4 to 6. Returns None for a heartbeat that repeats the state."""
        boot_id, sequence, peer = envelope.boot_id, envelope.sequence, self.peer
        if boot_id == self._boot_id and sequence <= self._sequence:
            raise RejectedError(pb.REJECTION_REPEATED, "its sequence is not higher than the last")
        born_s = self._born_s(envelope)
        if born_s > now_s + _CLOCK_SLACK_S:
            raise RejectedError(pb.REJECTION_STALE, "its echo dates it in the future")
        born_s, input_age_s = min(born_s, now_s), envelope.input_age_ms / 1000
        expires_s = born_s + self.channel.topic.holds_for_s(input_age_s)
        if expires_s <= now_s:
            raise RejectedError(pb.REJECTION_STALE, "it, or the input behind it, is too old")
        payload, news = envelope.payload, None
        if payload != self.payload or boot_id != self._boot_id:
            parsed, change = self._parse(payload)
            news = News(parsed, envelope.clock_ms, envelope.unix_ms, born_s, now_s, payload, change)
        if boot_id != peer.boot_id and not peer.switch_to(boot_id, now_s, self.channel.topic.stale_s):
            raise RejectedError(pb.REJECTION_SUPERSEDED, "a later boot of its sender is being heard")
        self._boot_id, self._sequence = boot_id, sequence
        if news:
            self.payload = payload
        self.measured_s, self.expires_s = born_s - input_age_s, expires_s
        peer.heard_s = now_s
        return news

    def _parse(self, payload: bytes) -> tuple[Message, None] | tuple[type[Message], Difference]:
        """Of a long list, only the entries that have not been parsed before."""
        topic = self.channel.topic
        try:
            if topic not in LONG_LISTS:
                return topic.message.FromString(payload), None
            change = difference(self._sound, payload)
            for piece in change.come:
                topic.message.FromString(piece)
        except DecodeError:
            raise RejectedError(pb.REJECTION_MALFORMED, "its payload does not parse") from None
        self._sound = change.cut
        return topic.message, change

    def _born_s(self, envelope: pb.Envelope) -> float:
        me = self._me
        for echo in envelope.echoes:
            if echo.boot_id == me.boot_id and echo.receiver == me.name:
                held_ms = envelope.clock_ms - echo.heard_ms
                if 0 <= held_ms <= ECHO_LIMIT_MS:
                    return (echo.clock_ms + held_ms) / 1000
        raise RejectedError(pb.REJECTION_NO_ECHO, "it has no echo of the receiver's boot from the last 10 s")
