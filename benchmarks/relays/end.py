"""The measuring end. All three contenders are timed by this code, and the field stands still while one is."""

import asyncio
import re
import time
from collections import deque
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, closing, suppress
from typing import Any

from pasaj.field.logic import Field
from pasaj.field.script import Script
from pasaj.hosts.live import now_s
from pasaj.hosts.mqtt import Broker, Connection
from pasaj.hosts.ports import LOOPBACK
from pasaj.hosts.state import State
from pasaj.line.scenario import Event
from pasaj.v1.link_pb2 import Envelope, Frame
from pasaj.wire.node import Frames, Node, Step
from pasaj.wire.topics import Channel, Network

PATIENCE_S = 5

Stream = tuple[asyncio.StreamReader, asyncio.StreamWriter]


def state_in(channel: Channel, content: bytes) -> Any:
    return channel.topic.message.FromString(Envelope.FromString(Frame.FromString(content).envelope).payload)


class End:
    """The simulated field on a connection that also hears the relays' `topics`. It runs only within `play`."""

    def __init__(self, network: Network, state: State, broker: Broker, topics: list[str]) -> None:
        self._field = Field(network, Script(None, now_s()), lambda at_s, name, key, value: None)
        self._node = Node(network, "field", self._field, state.keys_of(network, "field"), boot_id=1)
        self._deadline_s = 0.0
        self._inbox: deque[tuple[str, bytes]] = deque()
        self._arrived = asyncio.Event()
        self._see: Callable[[float, str, bytes], None] | None = None
        self._latest: dict[str, bytes] = {}
        self.connection = Connection(broker, "end", [*self._node.topics, *topics], self._receive, lambda: None)

    def shows(self, channel: Channel, condition: Callable[[Any], bool]) -> bool:
        return channel.name in self._latest and condition(state_in(channel, self._latest[channel.name]))

    async def play(self, seconds: float) -> None:
        until_s = now_s() + seconds
        while True:
            while self._inbox:
                topic, content = self._inbox.popleft()
                if topic in self._node.topics:
                    self._latest[topic] = content
                    self.publish(self._take(self._node.receive(topic, content, now_s())))
            self.publish(self._take(self._node.wake(now_s())))
            if now_s() >= until_s:
                return
            self._arrived.clear()
            with suppress(TimeoutError):
                await asyncio.wait_for(self._arrived.wait(), max(0.001, min(until_s, self._deadline_s) - now_s()))

    def change(self, **event: str) -> Frames:
        """What the field would send for a scenario's event."""
        self._field.add(Event.model_validate({"at": 0, **event}))
        return self._take(self._node.poke(now_s()))

    def publish(self, frames: Frames) -> None:
        for topic, content in frames:
            self.connection.publish(topic, content)

    async def time(self, frames: Frames, topic: str, answers: Callable[[bytes], bool]) -> float:
        """From handing the frames to the connection until it hands over the answer."""
        answered = asyncio.Future[float]()

        def see(at_s: float, heard: str, content: bytes) -> None:
            if heard == topic and not answered.done() and answers(content):
                answered.set_result(at_s)

        self._see, start_s = see, time.perf_counter()
        self.publish(frames)
        return await asyncio.wait_for(answered, PATIENCE_S) - start_s

    def _receive(self, topic: str, content: bytes) -> None:
        if self._see:
            self._see(time.perf_counter(), topic, content)
        self._inbox.append((topic, content))
        self._arrived.set()

    def _take(self, step: Step) -> Frames:
        self._deadline_s = step.deadline_s
        return step.frames


@asynccontextmanager
async def connect(port: int) -> AsyncIterator[Stream]:
    reader, writer = await asyncio.open_connection(LOOPBACK, port)
    with closing(writer):
        yield reader, writer


async def post(stream: Stream, path: str, token: str, body: str) -> tuple[float, bytes]:
    """The time from writing the request to having read the response, and the response's body."""
    reader, writer = stream
    headers = f"Host: {LOOPBACK}\r\nAuthorization: Bearer {token}\r\nContent-Type: application/json"
    request = f"POST {path} HTTP/1.1\r\n{headers}\r\nContent-Length: {len(body)}\r\n\r\n{body}".encode()
    async with asyncio.timeout(PATIENCE_S):
        start_s = time.perf_counter()
        writer.write(request)
        head = await reader.readuntil(b"\r\n\r\n")
        if not (length := re.match(rb"HTTP/1.1 20.*content-length: (\d+)", head, re.I | re.S)):
            raise ConnectionError(f"{path}: {head!r}")
        content = await reader.readexactly(int(length[1]))
        return time.perf_counter() - start_s, content
