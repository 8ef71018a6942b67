"""Runs a node in real time, over one MQTT broker or two."""

import asyncio
import logging
import os
import time
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial

from google.protobuf.message import Message

from pasaj.hosts.intake import Intake
from pasaj.hosts.mqtt import Broker, Connection
from pasaj.hosts.storing import Storing
from pasaj.v1 import link_pb2
from pasaj.wire.node import Frames, Node, Step
from pasaj.wire.topics import Channel

log = logging.getLogger(__name__)

_LATE_S = 0.001  # timers count in milliseconds, and one that came early would only be set again
_SUPERSEDED = link_pb2.REJECTION_SUPERSEDED
_DOUBLED = 5  # fresh frames of a superseded boot in a minute. A restart leaves one or two under way
# CLOCK_MONOTONIC stands still while a machine sleeps, which would make old frames look fresh.
_CLOCK = getattr(time, "CLOCK_BOOTTIME", None)


now_s: Callable[[], float] = time.monotonic if _CLOCK is None else partial(time.clock_gettime, _CLOCK)


class LiveNode:
    def __init__(
        self, node: Node, client_id: str, brokers: Sequence[Broker], store: Callable[[str], None], intake: Intake
    ) -> None:
        self.node = node
        self.crowded = False  # its process has many lines, and so saves time on the record (docs/networks.md)
        self.storing, self._intake = Storing(store, self._publish), intake
        self.connections = [  # two brokers may be one cluster, where a client id can be connected only once
            Connection(each, f"{number}-{client_id}", node.topics, self._receive, self._overflow)
            for number, each in enumerate(brokers, 1)
        ]
        node.on_silence = lambda channel: log.info("%s has fallen silent", channel.short_name)
        node.send_early = self._send_early
        if len(brokers) > 1:
            node.lost_brokers = lambda: [str(each.broker) for each in self.connections if not each.up]
        self.after_step: Callable[[], None] | None = None  # called once, at the end of the step
        self.after_controllers: set[str] = set()  # topics whose frames a controller needs sooner than this node
        self._timer: asyncio.TimerHandle | None = None
        self._deadline_s = 0.0
        self._failure: asyncio.Future[None] | None = None
        self._superseded: Counter[str] = Counter()  # by topic, in this minute
        self._minute = 0

    async def run(self) -> None:
        """Until cancelled. If the logic or the disk fails it raises, and the silence makes the rest safe."""
        self._failure = asyncio.get_running_loop().create_future()
        tasks = [asyncio.create_task(each) for each in (self.storing.run(), *map(Connection.run, self.connections))]
        try:
            self._wake()
            done, _ = await asyncio.wait([self._failure, *tasks], return_when=asyncio.FIRST_COMPLETED)
            done.pop().result()
        finally:
            self._failure.cancel()
            for task in tasks:
                task.cancel()
            await asyncio.wait(tasks, timeout=1)

    def poke(self) -> None:
        """Call after giving the logic an input that is not a frame."""
        self._step(self.node.poke)

    def offer(self, channel: Channel, message: Message, urgent: bool) -> None:
        self._step(partial(self.node.offer, may_wait=self.crowded and not urgent), channel, message)

    def _wake(self) -> None:
        self._timer = None
        self.node.epoch_s = time.time() - now_s()
        self._step(self.node.wake)

    def _receive(self, topic: str, content: bytes) -> None:
        node = self.node
        if node.repeats(topic, content):
            return
        if topic in self.after_controllers and not self.crowded:
            os.sched_yield()  # one that has the same frame may be waiting for this core, with a warning to begin
        before = node.rejections.get(_SUPERSEDED)
        if not node.misses(topic):
            self._step(node.receive, topic, content)
        elif self._intake.admits(self, at_s := now_s()):
            self._step(node.receive, topic, content)
            if not node.misses(topic):  # a forged frame must not use up the others' share
                self._intake.charge(self, now_s() - at_s)
        if node.rejections.get(_SUPERSEDED) != before:
            self._note_superseded(topic)

    def _note_superseded(self, topic: str) -> None:
        if (minute := int(now_s() / 60)) != self._minute:
            self._minute, self._superseded = minute, Counter()
        self._superseded[topic] += 1
        if self._superseded[topic] == _DOUBLED:
            log.warning("%s: two copies of its sender are running; only the later one is heard", topic)

    def _overflow(self) -> None:
        self.node.rejections[link_pb2.REJECTION_OVERFLOW] += 1

    def _send_early(self, frames: Frames) -> None:
        self.storing.send(frames)
        if not self.crowded:
            os.sched_yield()  # the broker may be waiting for this core

    def _publish(self, frames: Frames) -> None:
        for connection in self.connections:
            connection.publish_all(frames)

    def _step(self, advance: Callable[..., Step], *arguments: object) -> None:
        """`advance` is also given the time."""
        if self._failure is None or self._failure.done():
            return
        try:
            frames, store, deadline_s = advance(*arguments, now_s())
        except Exception as error:
            self._failure.set_exception(error)
            return
        if store is not None:
            self.storing.store(store)
        if frames:
            self.storing.send(frames)
        if after_step := self.after_step:
            self.after_step = None
            after_step()
        if self._timer is None or deadline_s < self._deadline_s:
            if self._timer is not None:
                self._timer.cancel()
            self._deadline_s = deadline_s
            self._timer = asyncio.get_running_loop().call_later(max(0.0, deadline_s - now_s()) + _LATE_S, self._wake)
