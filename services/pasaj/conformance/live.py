"""Runs the examiner over a broker, once it is sure that no line is running there."""

import asyncio
import math
import secrets
import signal
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from random import SystemRandom

from pasaj.conformance.examiner import Examiner, Terms
from pasaj.conformance.link import ADAPTER, Link
from pasaj.conformance.verdicts import Finding
from pasaj.design.territory import Territory
from pasaj.files.errors import UserError
from pasaj.hosts.live import now_s
from pasaj.hosts.mqtt import Broker, Connection
from pasaj.wire.link import Keys
from pasaj.wire.topics import OUTSIDERS, Network, service_of

_LISTEN_S = 2.0  # four heartbeats
_CONNECT_S = 15.0
_POLL_S = 0.1


class Session:
    def __init__(self, network: Network, territory: Territory, keys: Keys, broker: Broker) -> None:
        self._territory, self._broker = territory, broker
        self._link = Link(network, territory.node, keys, SystemRandom(), now_s())
        channels = (*network.sent_by(ADAPTER), *network.heard_by(ADAPTER))
        topics = [each.name for each in channels if service_of(each.sender) not in OUTSIDERS]
        client_id = f"pasaj-conformance-{secrets.token_hex(4)}"  # never the adapter's, which the broker would drop
        self._connection = Connection(broker, client_id, [*topics, self._link.requests.name], self._hear, lambda: None)
        self._ours: set[bytes] = set()
        self._heard: deque[bytes] = deque()
        self._news = asyncio.Event()
        self._stop = ""  # why the test must end
        self._listening = True

    async def run(self, terms: Terms, begin: Callable[[], None], ended: Callable[[], int | None]) -> list[Finding]:
        """`begin` has the vendor started, and `ended` gives its exit status."""
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            asyncio.get_running_loop().add_signal_handler(number, partial(setattr, self, "_stop", "interrupted"))
        task = asyncio.create_task(self._connection.run())
        try:
            await self._listen()
            begin()
            return await self._examine(terms, ended)
        finally:
            task.cancel()
            await asyncio.wait([task], timeout=1)

    def _hear(self, topic: str, content: bytes) -> None:
        if topic == self._link.requests.name:
            if not self._listening:
                self._heard.append(content)
                self._news.set()
        elif topic != self._link.reports.name or content not in self._ours:
            self._stop = f"{topic}: a line is running on the broker at {self._broker}; test on a broker of its own"

    def _check(self) -> None:
        if self._stop:
            raise UserError(self._stop)

    async def _listen(self) -> None:
        give_up_s, quiet_s = now_s() + _CONNECT_S, 0.0
        while quiet_s < _LISTEN_S:  # in steps, so that a stall of ours does not count as listening
            await asyncio.sleep(_POLL_S)
            self._check()
            quiet_s = quiet_s + _POLL_S if self._connection.up else 0.0
            if not quiet_s and now_s() > give_up_s:
                raise UserError(f"the broker at {self._broker} cannot be reached, or does not take the login")
        self._listening = False

    async def _examine(self, terms: Terms, ended: Callable[[], int | None]) -> list[Finding]:
        self._link.epoch_s = time.time() - now_s()
        examiner, deadline_s = Examiner(self._territory, self._link, terms, now_s()), -math.inf
        while examiner.findings is None:
            if not self._heard:
                self._news.clear()
                with suppress(TimeoutError):
                    async with asyncio.timeout(max(0.001, min(_POLL_S, deadline_s - now_s()))):
                        await self._news.wait()
            self._check()
            if not self._connection.up:
                raise UserError(f"the broker at {self._broker} was lost")
            if not self._link.heard and (status := ended()) is not None:
                raise UserError(f"the command ended with status {status} before it was heard")
            step = examiner.receive(self._heard.popleft(), now_s()) if self._heard else examiner.wake(now_s())
            deadline_s = step.deadline_s
            for topic, content in step.frames:
                self._ours.add(content)
                self._connection.publish(topic, content)
        return examiner.findings
