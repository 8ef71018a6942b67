"""The part of MQTT 3.1.1 that the link uses: a clean session, with nothing retained, at QoS 0.

docs/performance.md says why this is not a library's client."""

import asyncio
from collections.abc import Callable, Iterable, Sequence
from typing import cast

from pasaj.wire.link import LARGEST_FRAME_BYTES
from pasaj.wire.prefix import prefix

LARGEST_PACKET_BYTES = LARGEST_FRAME_BYTES + 4096  # with its topic
KEEPALIVE_S = 5

_CONNECT, _CONNACK, _PUBLISH, _SUBSCRIBE, _SUBACK, _PINGREQ, _DISCONNECT = 0x10, 0x20, 0x30, 0x82, 0x90, 0xC0, 0xE0
_CLEAN, _PASSWORD, _USER = 0x02, 0x40, 0x80
_REFUSALS = {2: "it refuses the client id", 3: "it is unavailable", 4: "wrong user or password", 5: "not authorised"}
_UNSENT_BYTES = 2**20
_LEAST_PIECE_BYTES = 512  # or a packet that trickles in would take many times its size
_TURN = 64  # packets, after which the process's timers and other connections get theirs
_MOST_QUIET_LOOKS = 3


def _sized(text: str) -> bytes:
    content = text.encode()
    return len(content).to_bytes(2) + content


def _packet(kind: int, body: bytes = b"") -> bytes:
    return prefix(kind, len(body)) + body


class Session(asyncio.Protocol):
    """`ready` gets the topics that the broker refused, and `ended` the cause. A frame that arrives is handed on
    after `wait_s`, so only the socket queues. For a broker that falls behind, each topic's newest frame is kept."""

    def __init__(
        self,
        topics: Sequence[str],
        receive: Callable[[str, bytes], None],
        overflow: Callable[[], None],
        wait_s: float = 0.0,
    ) -> None:
        self._loop = asyncio.get_running_loop()
        self.ready: asyncio.Future[list[str]] = self._loop.create_future()
        self.ended: asyncio.Future[str] = self._loop.create_future()
        self._topics, self._receive, self._overflow = topics, receive, overflow
        self._arrived, self._at = b"", 0  # and where its next packet begins
        self._later: list[bytes] = []
        self._lacking = 0  # bytes, of that packet
        self._skipping = 0  # bytes of a packet that is too large
        self._wait_s = wait_s
        self._paused = self._turn_due = False
        self._held: dict[str, bytes] | None = None
        self._quiet_looks = 0
        self._sent = False

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        self._transport.set_write_buffer_limits(_UNSENT_BYTES)

    def connection_lost(self, exc: Exception | None) -> None:
        self._end(str(exc or "it hung up"))

    def log_in(self, client_id: str, user: str | None, password: str | None) -> None:
        flags = _CLEAN | _USER * bool(user) | _PASSWORD * bool(user and password)
        names = filter(None, (client_id, user, user and password))
        body = _sized("MQTT") + bytes((4, flags)) + KEEPALIVE_S.to_bytes(2) + b"".join(map(_sized, names))
        self._write(_packet(_CONNECT, body))

    def publish(self, frames: Iterable[tuple[str, bytes]]) -> None:
        parts: list[bytes] = []
        for topic, content in frames:
            if self._held is None:
                name = _sized(topic)
                parts += prefix(_PUBLISH, len(name) + len(content)), name, content
                continue
            if self._held.pop(topic, None) is not None:
                self._overflow()
            self._held[topic] = content
        if parts:
            self._write(b"".join(parts))

    def pause_writing(self) -> None:
        self._held = {}

    def resume_writing(self) -> None:
        held, self._held = self._held or {}, None
        self.publish(held.items())

    def look(self) -> None:
        """Call it at least twice in KEEPALIVE_S. It counts looks, not seconds: we may have stood still ourselves."""
        if self._quiet_looks >= _MOST_QUIET_LOOKS:
            self._end("it does not answer")
        elif self.ready.done() and (self._quiet_looks or not self._sent):
            self._write(_packet(_PINGREQ))
        self._quiet_looks, self._sent = self._quiet_looks + 1, False

    def close(self) -> None:
        self._write(_packet(_DISCONNECT))
        self._end("closed")

    def data_received(self, data: bytes) -> None:
        self._quiet_looks = 0
        small = self._later and len(self._later[-1]) < _LEAST_PIECE_BYTES
        self._later.append(self._later.pop() + data if small else data)
        self._lacking -= len(data)
        if self._wait_s and not self._turn_due:
            self._turn_due = True
            self._loop.call_later(self._wait_s, self._take_turn)
        elif not self._turn_due:
            self._take_turn()

    def _take_turn(self) -> None:
        left = _TURN
        if self._lacking > 0:
            self._turn_due = False
            return
        if self._later:
            self._arrived, self._at = b"".join(filter(None, (self._arrived[self._at :], *self._later))), 0
            self._later = []
        while left and self._at < len(self._arrived) and not self.ended.done() and self._take_packet():
            left -= 1
        if self._at == len(self._arrived):
            self._arrived, self._at = b"", 0
        more = self._turn_due = not left
        if self.ended.done():
            return
        if more != self._paused:
            self._paused = more
            (self._transport.pause_reading if more else self._transport.resume_reading)()
        if more:
            self._loop.call_soon(self._take_turn)

    def _take_packet(self) -> bool:
        arrived, at = self._arrived, self._at
        if self._skipping:
            self._at = min(at + self._skipping, len(arrived))
            self._skipping -= self._at - at
            return True
        size = 0
        for count, byte in enumerate(arrived[at + 1 : at + 5]):
            size |= (byte & 0x7F) << 7 * count
            if byte < 0x80:
                break
        else:
            if len(arrived) >= at + 5:
                self._end("it does not speak MQTT")
            return False
        start, kind = at + count + 2, arrived[at] & 0xF0
        end = start + size
        if not self.ready.done() and kind not in (_CONNACK, _SUBACK, _PUBLISH):
            self._end("it does not speak MQTT")
        elif size > LARGEST_PACKET_BYTES:
            self._skipping = end - at
            self._overflow()
        elif len(arrived) < end:
            self._lacking = end - len(arrived)
            return False
        elif kind == _PUBLISH:
            self._at, middle = end, start + 2 + int.from_bytes(arrived[start : start + 2])
            self._receive(arrived[start + 2 : middle].decode(errors="replace"), arrived[middle:end])
        else:
            self._at = end
            self._answered(kind, arrived[start:end])
        return True

    def _answered(self, kind: int, body: bytes) -> None:
        if self.ready.done():
            return
        if kind == _CONNACK and (code := int.from_bytes(body[1:2])):
            self._end(_REFUSALS.get(code, "it does not take MQTT 3.1.1"))
        elif kind == _CONNACK and self._topics:
            self._write(_packet(_SUBSCRIBE, b"\0\1" + b"".join(_sized(topic) + b"\0" for topic in self._topics)))
        else:
            self.ready.set_result([topic for topic, code in zip(self._topics, body[2:], strict=False) if code])

    def _write(self, content: bytes) -> None:
        if not self._transport.is_closing():
            self._sent = True
            self._transport.write(content)

    def _end(self, cause: str) -> None:
        if not self.ended.done():
            self.ended.set_result(cause)
            self._transport.abort()
