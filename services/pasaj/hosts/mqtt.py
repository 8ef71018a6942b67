"""A broker's address, and a connection to it that keeps coming back."""

import asyncio
import logging
import secrets
import ssl
import time
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path
from typing import Any, Self
from urllib.parse import unquote, urlsplit

from pasaj.files.errors import UserError
from pasaj.hosts.mqtt_session import KEEPALIVE_S, Session
from pasaj.wire.link import LARGEST_FRAME_BYTES

log = logging.getLogger(__name__)

_RETRY_S = 0.25
_LOOK_S = 2.0
_STARTING_S = 1.0  # a broker that starts with us may need this long
_BRIEF_S = 2.0
_MOST_BRIEF = 3  # connections in a row, after which the log says so once and is spared the rest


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
            return _trusting(self.authority) if self.tls else None
        except OSError:
            raise UserError(f"{self.authority}: cannot be read as a certificate in PEM form") from None

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"


@cache
def _trusting(authority: Path | None) -> ssl.SSLContext:
    return ssl.create_default_context(cafile=authority)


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
        self.broker = broker
        self.wait_s = 0.0  # how long frames wait when they have arrived
        self._tls = broker.tls_context()
        self._client_id = client_id
        if broker.password:  # a broker drops a client when another account takes its id, so that must not be guessable
            self._client_id += f"-{secrets.token_hex(8)}"
        self._new_session = partial(Session, topics, receive, overflow)
        self._overflow = overflow
        self._session: Session | None = None
        self._oversized: set[str] = set()
        self._brief = 0

    @property
    def up(self) -> bool:
        return self._session is not None

    def publish(self, topic: str, content: bytes) -> None:
        self.publish_all([(topic, content)])

    def publish_all(self, frames: Sequence[tuple[str, bytes]]) -> None:
        fitting = [frame for frame in frames if len(frame[1]) <= LARGEST_FRAME_BYTES or self._refuse(*frame)]
        if self._session is not None:
            self._session.publish(fitting)

    async def run(self) -> None:
        complain_s: float | None = time.monotonic() + _STARTING_S
        while True:
            connected_s = None
            try:
                async with self.session() as session:
                    self._note_connection(session.ready.result())
                    self._session, connected_s = session, time.monotonic()
                    await _until(session, session.ended)
            except OSError as error:
                self._session = None
                if connected_s is not None:
                    self._note_loss(time.monotonic() - connected_s)
                    complain_s = 0.0 if self._brief < _MOST_BRIEF else time.monotonic() + _STARTING_S
                if complain_s is not None and time.monotonic() >= complain_s:
                    log.warning("no broker at %s (%s); retrying", self.broker, cause_of(error))
                    complain_s = None
            await asyncio.sleep(_RETRY_S)

    @asynccontextmanager
    async def session(self) -> AsyncIterator[Session]:
        """One attempt, which raises OSError or gives a session that is ready."""
        broker, loop = self.broker, asyncio.get_running_loop()
        async with asyncio.timeout(KEEPALIVE_S):  # asyncio sets TCP_NODELAY
            new_session = partial(self._new_session, self.wait_s)
            _, session = await loop.create_connection(new_session, broker.host, broker.port, ssl=self._tls)
        try:
            session.log_in(self._client_id, broker.user, broker.password)
            await _until(session, session.ready)
            yield session
        finally:
            session.close()

    def _refuse(self, topic: str, content: bytes) -> bool:
        """A broker would hang up on it, and so silence every other topic."""
        if topic not in self._oversized:
            self._oversized.add(topic)
            log.error("%s: a frame of %d bytes is over the limit of 4 MiB, and is not sent", topic, len(content))
        self._overflow()
        return False

    def _note_connection(self, refused: Sequence[str]) -> None:
        if refused:
            log.warning("the broker at %s does not let this account read %s", self.broker, ", ".join(refused[:5]))
        if self._brief < _MOST_BRIEF:
            log.info("connected to the broker at %s", self.broker)

    def _note_loss(self, lasted_s: float) -> None:
        self._brief = self._brief + 1 if lasted_s < _BRIEF_S else 0
        if self._brief == _MOST_BRIEF:
            log.warning("the broker at %s keeps hanging up: is %s running twice?", self.broker, self._client_id)


def cause_of(error: OSError) -> str:
    return str(error) or "it does not answer"


async def _until(session: Session, wanted: asyncio.Future[Any]) -> None:
    """Raises if the session has ended by then."""
    while not (await asyncio.wait([wanted, session.ended], timeout=_LOOK_S, return_when=asyncio.FIRST_COMPLETED))[0]:
        session.look()
    if session.ended.done():
        raise ConnectionError(session.ended.result())
