"""The link of a vendor's interlocking, for asyncio. docs/vendors.md has the contract and an example."""

import asyncio
import secrets
import uuid
from collections.abc import AsyncIterator, Callable
from contextlib import AsyncExitStack, suppress
from os import PathLike
from pathlib import Path
from typing import Self

from pasaj.design.plan import read_plan
from pasaj.design.territory import territory_of
from pasaj.files.errors import UserError
from pasaj.hosts.intake import Intake
from pasaj.hosts.live import LiveNode, now_s
from pasaj.hosts.mqtt import Broker
from pasaj.hosts.ports import is_loopback
from pasaj.hosts.state import State
from pasaj.v1.command_pb2 import Button, Command, CommandResult
from pasaj.v1.vendor_pb2 import Reports, Requests
from pasaj.wire.commands import LIFETIME_S, Sender
from pasaj.wire.logic import Actions, News
from pasaj.wire.node import Node
from pasaj.wire.topics import REQUESTS, Channel, Network

__all__ = ["Client"]

_PATIENCE_S = 0.7  # longer than the adapter's own, so that its answer arrives first


class Client:
    """Use it in `async with`. It reconnects by itself. A wrong file, id or address raises UserError, with the cause."""

    def __init__(
        self,
        line: str | PathLike[str],
        vendor: str,
        broker: str,
        *,
        state: str | PathLike[str],
        allow_plaintext: bool = False,
    ) -> None:
        address = Broker.parse(broker)
        if not (address.tls or allow_plaintext or is_loopback(address.host)):
            raise UserError(f"the broker at {address} is beyond loopback; use mqtts://, or allow_plaintext=True")
        network = Network(read_plan(Path(line)))
        self._state = State(Path(state)).of_line(network)
        self._name = name = territory_of(network.plan, vendor).node
        self._logic = _Logic(network.channel(REQUESTS, name))
        node = Node(network, name, self._logic, self._state.keys_of(network, name), 1 + secrets.randbelow(2**64 - 1))
        brokers = self._state.brokers_for(name, [address])
        self._live = LiveNode(node, f"pasaj-{network.plan.line.id}-{name}", brokers, lambda latches: None, Intake())
        self._exits = AsyncExitStack()
        self._task: asyncio.Task[None] | None = None

    async def __aenter__(self) -> Self:
        if self._task is not None:
            raise RuntimeError("a Client can be entered only once")
        self._exits.enter_context(self._state.lock(self._name))
        self._task = asyncio.create_task(self._live.run())
        self._task.add_done_callback(lambda task: self._logic.end())
        return self

    async def __aexit__(self, *error: object) -> None:
        async with self._exits:
            if self._task is not None:
                self._task.cancel()
                with suppress(asyncio.CancelledError):
                    await self._task

    @property
    def reports(self) -> Reports | None:
        """The adapter's present state, or None while it is silent."""
        return self._logic.reports

    async def __aiter__(self) -> AsyncIterator[Reports | None]:
        """`reports` now, and after each change. A slow reader skips to the newest."""
        while True:
            self._check_running()
            changed = self._logic.changed
            yield self.reports
            await changed.wait()

    async def wait_for(self, condition: Callable[[Reports], object]) -> Reports:
        """The first state in which the condition holds. Bound the wait with `asyncio.timeout`."""
        return await anext(reports async for reports in self if reports is not None and condition(reports))

    def send(self, requests: Requests) -> None:
        """Sets the vendor's whole state, which then repeats. Silence drops its `signals`, until you send them anew."""
        self._logic.requests.CopyFrom(requests)
        self._live.poke()

    async def command(self, crossing: str, button: Button, *, release: bool = False) -> CommandResult:
        """Presses BIB, BDB, BAF or BIS. There is a result within 3 s, and nothing is kept for later."""
        self._check_running()
        command = Command(id=str(uuid.uuid4()), crossing=crossing, button=button, release=release)
        answer = self._logic.answers[command.id] = asyncio.Future[CommandResult]()
        self._logic.sender.send(command, now_s() + LIFETIME_S)
        self._live.poke()
        return await answer

    def _check_running(self) -> None:
        if self._task is None or self._task.done():
            raise RuntimeError("the client is not running: use it in 'async with'")


class _Logic:
    def __init__(self, channel: Channel) -> None:
        self.reports: Reports | None = None
        self.requests = Requests()
        self.changed = asyncio.Event()  # set once, and then replaced
        self.sender: Sender[Command] = Sender(_PATIENCE_S)
        self.answers: dict[str, asyncio.Future[CommandResult]] = {}
        self._channel = channel

    def hear(self, channel: Channel, news: News | None) -> None:
        self.reports = news.message if news else None
        self.sender.hear(news.message.results if news else None)
        self.changed.set()
        self.changed = asyncio.Event()

    def act(self, now_s: float) -> Actions:
        for result in self.sender.take_results(now_s):
            if not (answer := self.answers.pop(result.id)).done():
                answer.set_result(result)
        if self.reports is None:
            del self.requests.signals[:]
        requests = Requests(commands=self.sender.listed.values())
        requests.MergeFrom(self.requests)
        return Actions({self._channel: requests}, deadline_s=self.sender.deadline_s)

    def end(self) -> None:
        self.hear(self._channel, None)
        for answer in self.answers.values():
            answer.cancel()
