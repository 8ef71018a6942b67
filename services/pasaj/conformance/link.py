"""The adapter's end of the link, made by hand so that a trial can spoil any part of a frame."""

import hmac
from random import Random
from typing import NamedTuple

from google.protobuf.message import DecodeError

from pasaj.v1 import interlocking_pb2, vendor_pb2
from pasaj.v1 import link_pb2 as pb
from pasaj.v1.command_pb2 import CommandResult
from pasaj.wire.link import Identity, Inbox, Keys, RejectedError
from pasaj.wire.logic import milliseconds
from pasaj.wire.peer import ECHO_LIMIT_MS, Peer
from pasaj.wire.topics import REPORTS, REQUESTS, Network

ADAPTER = "interlocking"
_CLOCK_SLACK_MS = 50
_AT_STOP = (interlocking_pb2.ASPECT_UNSPECIFIED, interlocking_pb2.ASPECT_STOP)


class Heard(NamedTuple):
    """An authentic frame of the vendor's."""

    at_s: float
    life: int  # how many times the vendor has been seen to start
    envelope: pb.Envelope
    requests: vendor_pb2.Requests

    @property
    def proceeding(self) -> dict[str, interlocking_pb2.SignalAspect]:
        return {each.id: each for each in self.requests.signals if each.aspect not in _AT_STOP}

    @property
    def routes(self) -> list[str]:
        return [each.id for each in self.requests.routes]

    def result(self, command: str) -> CommandResult | None:
        return next((each for each in self.requests.results if each.id == command), None)


def born_ms(envelope: pb.Envelope) -> int:
    """The earliest that a frame of ours was made, on the vendor's clock."""
    echo = envelope.echoes[0]
    return echo.clock_ms + envelope.clock_ms - echo.heard_ms


class Link:
    def __init__(self, network: Network, node: str, keys: Keys, random: Random, now_s: float) -> None:
        self.reports = network.channel(REPORTS, ADAPTER, node)
        self.requests = network.channel(REQUESTS, node)
        self.node, self.keys = node, keys
        self.heard: list[Heard] = []
        self.flaws: dict[str, None] = {}  # what the real adapter would have dropped a frame for, in order
        self.only_life: int | None = None  # while it is set, a vendor that has restarted gets no echo
        self.extra = b""  # appended to each envelope and frame
        self.epoch_s = 0.0  # the wall clock less ours
        self._digest, self._random = network.digest, random
        self._inbox = Inbox(self.requests, Identity(ADAPTER, 0, network.digest, keys), Peer(node))
        self._sighted: Heard | None = None
        self.restart(now_s, 2**32)  # a clock that does not fit 32 bits

    def restart(self, now_s: float, clock_ms: int) -> None:
        self.boot_id = 2**63 + self._random.getrandbits(63)  # no float holds it, and no signed integer
        self.sequence = 0
        self._origin_s = now_s - clock_ms / 1000

    def clock_ms(self, now_s: float) -> int:
        return milliseconds(now_s - self._origin_s)

    def envelope(self, payload: bytes, now_s: float) -> pb.Envelope:
        self.sequence += 1
        envelope = pb.Envelope(source=ADAPTER, boot_id=self.boot_id, sequence=self.sequence, digest=self._digest)
        envelope.clock_ms, envelope.payload = self.clock_ms(now_s), payload
        envelope.unix_ms = milliseconds(now_s + self.epoch_s)
        if seen := self._sighted:
            theirs, heard_ms = seen.envelope, max(0, self.clock_ms(seen.at_s))
            envelope.echoes.add(receiver=self.node, boot_id=theirs.boot_id, clock_ms=theirs.clock_ms, heard_ms=heard_ms)
        return envelope

    def seal(self, envelope: pb.Envelope, *, key: bytes = b"", topic: str = "", mac_bytes: int = 16) -> bytes:
        sealed = envelope.SerializeToString() + self.extra
        signed = (topic or self.reports.name).encode() + b"\0" + sealed
        mac = hmac.digest(key or self.keys[ADAPTER, self.node], signed, "sha256")[:mac_bytes]
        return pb.Frame(envelope=sealed, macs={self.node: mac} if mac else {}).SerializeToString() + self.extra

    def open(self, content: bytes, now_s: float) -> Heard | None:
        try:
            envelope = self._inbox.unseal(content, now_s)
            requests = vendor_pb2.Requests.FromString(envelope.payload)
        except (RejectedError, DecodeError) as error:
            self.flaws[error.why if isinstance(error, RejectedError) else "its payload does not parse"] = None
            return None
        if self._second_copy(envelope):
            return None
        heard = Heard(now_s, self._life(envelope), envelope, requests)
        self._vet(heard)
        self.heard.append(heard)
        if self.only_life in (None, heard.life):
            self._sighted = heard
        return heard

    def vet_echo(self, answer: Heard) -> None:
        """A frame that answers a command of this boot must echo it."""
        envelope = answer.envelope
        echo = next((e for e in envelope.echoes if (e.receiver, e.boot_id) == (ADAPTER, self.boot_id)), None)
        if echo is None or not 0 <= envelope.clock_ms - echo.heard_ms <= ECHO_LIMIT_MS:
            self.flaws["it has no echo of the adapter's boot from the last 10 s"] = None
        elif echo.clock_ms + envelope.clock_ms - echo.heard_ms > self.clock_ms(answer.at_s) + _CLOCK_SLACK_MS:
            self.flaws["its echo dates it in the future"] = None

    def _second_copy(self, envelope: pb.Envelope) -> bool:
        """By another connection. The first copy was heard, or was lost and has been overtaken."""
        boot = [each.envelope for each in self.heard if each.envelope.boot_id == envelope.boot_id]
        if alike := [each for each in boot if each.sequence == envelope.sequence]:
            return envelope in alike
        return bool(boot) and envelope.sequence < boot[-1].sequence and envelope.clock_ms <= boot[-1].clock_ms

    def _life(self, envelope: pb.Envelope) -> int:
        if not self.heard:
            return 1
        last = self.heard[-1]
        return last.life + (envelope.boot_id != last.envelope.boot_id or envelope.sequence < last.envelope.sequence)

    def _vet(self, heard: Heard) -> None:
        envelope, last = heard.envelope, self.heard[-1].envelope if self.heard else pb.Envelope()
        if envelope.boot_id == 0:
            self.flaws["its boot id is 0"] = None
        elif envelope.boot_id == last.boot_id and envelope.sequence <= last.sequence:
            self.flaws["its sequence is not higher than the last of its boot id"] = None
        if envelope.input_age_ms:
            self.flaws["its input_age_ms is not 0"] = None
