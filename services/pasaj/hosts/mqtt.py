"""One connection to one broker. No other file touches the MQTT client."""

import asyncio
import logging
import secrets
import socket
import ssl
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Self, TypeVar
from urllib.parse import unquote, urlsplit

import aiomqtt

from pasaj.files.errors import UserError
from pasaj.wire.link import LARGEST_FRAME_BYTES

log = logging.getLogger(__name__)
_client_log = logging.getLogger("aiomqtt")
_client_log.setLevel(logging.CRITICAL)  # its troubles reach us as exceptions, or are counted

_QUEUE = 1024
_QUEUE_BYTES = 8 * LARGEST_FRAME_BYTES
_RETRY_S = 0.25
_TIMEOUT_S = 5
_STARTING_S = 1.0  # a broker that starts with us may need this long
_BRIEF_S = 2.0
_MOST_BRIEF = 3  # connections in a row, after which the log says so once and is spared the rest

T = TypeVar("T")


@dataclass(frozen=True)
class Broker:
    host: str
    port: int
    user: str | None = None
    password: str | None = field(default=None, repr=False)
    tls: bool = False
    authority: Path | None = None  # the only one to trust, in place of the system's

    @classmethod
    def parse(cls, address: str) -> Self:
        try:
            url = urlsplit(address if "://" in address else f"mqtt://{address}")
            if url.scheme not in ("mqtt", "mqtts") or not url.hostname or url.port == 0 or url.path.strip("/"):
                raise ValueError(address)
            url.hostname.encode("idna")  # as the socket will: an empty or overlong label is a ValueError
            user, password = (unquote(part) if part else None for part in (url.username, url.password))
            tls = url.scheme == "mqtts"
            return cls(url.hostname, url.port or (8883 if tls else 1883), user, password, tls)
        except ValueError:
            shown = address.rpartition("@")[2]
            raise UserError(f"--broker: '{shown}' is not of the form mqtt[s]://HOST[:PORT]") from None

    def tls_context(self) -> ssl.SSLContext | None:
        try:
            return ssl.create_default_context(cafile=self.authority) if self.tls else None
        except OSError:
            raise UserError(f"{self.authority}: cannot be read as a certificate in PEM form") from None

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"


class _NewestKept(asyncio.Queue[T]):
    """Makes room by dropping the oldest, when it has too many items or too many bytes."""

    def __init__(self, size_of: Callable[[T], int], overflow: Callable[[], None], maxsize: int) -> None:
        super().__init__(maxsize)
        self._size_of = size_of
        self._overflow = overflow
        self._bytes = 0

    def put_nowait(self, item: T) -> None:
        self._bytes += self._size_of(item)
        while self.full() or (self._bytes > _QUEUE_BYTES and not self.empty()):
            self.get_nowait()
            self._overflow()
        super().put_nowait(item)

    def get_nowait(self) -> T:
        item = super().get_nowait()  # `get` ends in this too
        self._bytes -= self._size_of(item)
        return item


class Connection:
    """Keeps trying. What is published while it is down is dropped: a state is only worth having fresh."""

    def __init__(
        self,
        broker: Broker,
        client_id: str,
        topics: Sequence[str],
        receive: Callable[[str, bytes], None],
        overflow: Callable[[], None],
    ) -> None:
        self._broker = broker
        self._tls = broker.tls_context()
        self._client_id = client_id
        if broker.password:  # a broker drops a client when another account takes its id, so that must not be guessable
            self._client_id += f"-{secrets.token_hex(8)}"
        self._topics = topics
        self._receive = receive
        self._overflow = overflow
        self._outgoing: asyncio.Queue[tuple[str, bytes]] | None = None
        self._oversized: set[str] = set()
        self._brief = 0

    def publish(self, topic: str, content: bytes) -> None:
        if len(content) > LARGEST_FRAME_BYTES:  # a broker would hang up on it, and so silence every other topic
            if topic not in self._oversized:
                self._oversized.add(topic)
                log.error("%s: a frame of %d bytes is over the limit of 4 MiB, and is not sent", topic, len(content))
            self._overflow()
        elif self._outgoing is not None:
            self._outgoing.put_nowait((topic, content))

    async def run(self) -> None:
        complain_s: float | None = time.monotonic() + _STARTING_S
        while True:
            connected_s = None
            try:
                async with self._client() as client:
                    await self._subscribe(client)
                    connected_s = time.monotonic()
                    if self._brief < _MOST_BRIEF:
                        log.info("connected to the broker at %s", self._broker)
                    await self._exchange(client)
            except* (aiomqtt.MqttError, OSError) as errors:
                if connected_s is not None:
                    self._note_loss(time.monotonic() - connected_s)
                    complain_s = 0.0 if self._brief < _MOST_BRIEF else time.monotonic() + _STARTING_S
                if complain_s is not None and time.monotonic() >= complain_s:
                    log.warning("no broker at %s (%s); retrying", self._broker, errors.exceptions[0])
                    complain_s = None
            await asyncio.sleep(_RETRY_S)

    def _note_loss(self, lasted_s: float) -> None:
        self._brief = self._brief + 1 if lasted_s < _BRIEF_S else 0
        if self._brief == _MOST_BRIEF:
            log.warning("the broker at %s keeps hanging up: is %s running twice?", self._broker, self._client_id)

    async def _subscribe(self, client: aiomqtt.Client) -> None:
        codes = await client.subscribe([(topic, 0) for topic in self._topics])
        if refused := [topic for topic, code in zip(self._topics, codes, strict=False) if code != 0]:
            log.warning("the broker at %s does not let this account read %s", self._broker, ", ".join(refused[:5]))

    async def _exchange(self, client: aiomqtt.Client) -> None:
        async def send(outgoing: asyncio.Queue[tuple[str, bytes]]) -> None:
            while True:
                await client.publish(*await outgoing.get())

        self._outgoing = _NewestKept(lambda item: len(item[1]), self._overflow, _QUEUE)
        try:
            async with asyncio.TaskGroup() as tasks:
                tasks.create_task(send(self._outgoing))
                async for message in client.messages:
                    self._receive(message.topic.value, message.payload)
        finally:
            self._outgoing = None

    def _client(self) -> aiomqtt.Client:
        incoming = partial(_NewestKept[aiomqtt.Message], lambda message: len(message.payload), self._overflow)
        return aiomqtt.Client(
            self._broker.host,
            self._broker.port,
            username=self._broker.user,
            password=self._broker.password,
            tls_context=self._tls,
            identifier=self._client_id,
            logger=_client_log,
            clean_session=True,
            keepalive=_TIMEOUT_S,
            timeout=_TIMEOUT_S,
            queue_type=incoming,  # type: ignore[arg-type]  # it is only called
            max_queued_incoming_messages=_QUEUE,
            socket_options=[(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)],
        )
