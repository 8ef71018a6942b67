"""One connection to one broker. No other file touches the MQTT client."""

import asyncio
import logging
import secrets
import socket
import ssl
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self
from urllib.parse import unquote, urlsplit

import aiomqtt

from pasaj.files.errors import UserError

log = logging.getLogger(__name__)
_client_log = logging.getLogger("aiomqtt")
_client_log.setLevel(logging.CRITICAL)  # its troubles reach us as exceptions, or are counted

_QUEUE = 1024
_RETRY_S = 0.25
_TIMEOUT_S = 5
_STARTING_S = 1.0  # a broker that starts with us may need this long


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

    def publish(self, topic: str, content: bytes) -> None:
        if self._outgoing is not None:
            if self._outgoing.full():
                self._outgoing.get_nowait()
                self._overflow()
            self._outgoing.put_nowait((topic, content))

    async def run(self) -> None:
        complain_s: float | None = time.monotonic() + _STARTING_S
        while True:
            try:
                async with self._client() as client:
                    await self._subscribe(client)
                    log.info("connected to the broker at %s", self._broker)
                    complain_s = 0.0
                    await self._exchange(client)
            except* (aiomqtt.MqttError, OSError) as errors:
                if complain_s is not None and time.monotonic() >= complain_s:
                    log.warning("no broker at %s (%s); retrying", self._broker, errors.exceptions[0])
                    complain_s = None
            await asyncio.sleep(_RETRY_S)

    async def _subscribe(self, client: aiomqtt.Client) -> None:
        codes = await client.subscribe([(topic, 0) for topic in self._topics])
        if refused := [topic for topic, code in zip(self._topics, codes, strict=False) if code != 0]:
            log.warning("the broker at %s does not let this account read %s", self._broker, ", ".join(refused[:5]))

    async def _exchange(self, client: aiomqtt.Client) -> None:
        async def send(outgoing: asyncio.Queue[tuple[str, bytes]]) -> None:
            while True:
                await client.publish(*await outgoing.get())

        self._outgoing = asyncio.Queue(_QUEUE)
        try:
            async with asyncio.TaskGroup() as tasks:
                tasks.create_task(send(self._outgoing))
                async for message in client.messages:
                    self._receive(message.topic.value, message.payload)
        finally:
            self._outgoing = None

    def _client(self) -> aiomqtt.Client:
        overflow = self._overflow

        class NewestKept(asyncio.Queue[aiomqtt.Message]):
            def put_nowait(self, item: aiomqtt.Message) -> None:
                if self.full():
                    self.get_nowait()
                    overflow()
                super().put_nowait(item)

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
            queue_type=NewestKept,
            max_queued_incoming_messages=_QUEUE,
            socket_options=[(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)],
        )
