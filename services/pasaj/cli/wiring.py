"""Puts together the nodes of one process, and runs them until it is told to end."""

import asyncio
import logging
import os
import secrets
import signal
import socket
from collections.abc import Callable, Coroutine
from contextlib import ExitStack
from functools import partial

import uvloop

from pasaj.cli.store import DATABASE_VARIABLE, retention_days, spool_bytes
from pasaj.hosts.handover import Handover
from pasaj.hosts.live import LiveNode, now_s
from pasaj.hosts.mqtt import Broker
from pasaj.hosts.ports import listen
from pasaj.hosts.services import start_logic
from pasaj.hosts.state import State
from pasaj.hosts.up import LINK_TOKEN_VARIABLE
from pasaj.supervision.api.front import Front
from pasaj.wire.logic import Logic
from pasaj.wire.node import Node
from pasaj.wire.topics import NOTES, Network

log = logging.getLogger(__name__)

Job = Callable[[], Coroutine[None, None, None]]


class Wiring(ExitStack):
    def __init__(self, network: Network, state: State, brokers: list[Broker]) -> None:
        super().__init__()
        self.network = network
        self._line = network.plan.line
        self.demo = "director" in network.nodes
        self._state = state
        self._brokers = brokers
        self.jobs: list[Job] = []
        if state.make_keys(network, first_use_only=True):
            log.info("made keys in %s; a node on another machine needs its file from there", state.keys_folder)

    def add_node(self, name: str, logic: Logic | None = None) -> LiveNode:
        self.enter_context(self._state.lock(name))
        logic = logic or start_logic(self.network, name, self._state.read_latches(name), now_s())
        keys = self._state.keys_of(self.network, name)
        node = Node(self.network, name, logic, keys, boot_id=1 + secrets.randbelow(2**64 - 1))
        brokers = self._state.brokers_for(name, self._brokers)
        live = LiveNode(node, f"pasaj-{self._line.id}-{name}", brokers, partial(self._state.write_latches, name))
        self.jobs.append(live.run)
        for channel in self.network.sent_by(name):
            if channel.topic is NOTES:
                self.jobs.append(Handover(live, channel, self._state.folder / "spool" / name, spool_bytes()).run)
        return live

    def add_supervision(self, front: Front, port: int, descriptor: int | None, database: str | None = None) -> None:
        listener = self.enter_context(
            listen(port, "--port", front.address) if descriptor is None else socket.socket(fileno=descriptor)
        )

        from pasaj.demo import controls
        from pasaj.demo.director import Director
        from pasaj.supervision.logic import Supervisor
        from pasaj.supervision.service import Host, serve
        from pasaj.supervision.storage import Storage

        named = None if self.demo else database or os.environ.get(DATABASE_VARIABLE)  # the demo keeps nothing
        storage = Storage(named or self._state.database, self._state.folder, retention_days(), spool_bytes())
        supervisor, extras = Supervisor(self.network), None
        live = self.add_node("supervision", supervisor)
        if self.demo:
            director = Director(self.network)
            extras = controls.router(director, self._line, now_s, self.add_node("director", director).poke)
        host = Host(now_s, live.poke, lambda: live.node.health(now_s()), live.offer)
        token = link_token(front, listener)
        self.jobs.append(partial(serve, supervisor, host, listener, storage, token, extras, front))

    def run(self) -> None:
        run_jobs(self.jobs)


def link_token(front: Front, listener: socket.socket) -> str:
    """The one that the parent process has announced, or else a new one, whose link is printed."""
    token = os.environ.get(LINK_TOKEN_VARIABLE)
    if not token:
        token = secrets.token_urlsafe(24)
        print(f"This link logs you in:\n{front.link(listener.getsockname()[1], token)}", flush=True)
    return token


def run_jobs(jobs: list[Job]) -> None:
    """Until one ends, or a signal comes."""
    uvloop.run(_run(jobs))


async def _run(jobs: list[Job]) -> None:
    ended = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, ended.set)
    tasks = [asyncio.create_task(job()) for job in (*jobs, ended.wait)]
    done, running = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
    for task in running:
        task.cancel()
    await asyncio.gather(*running, return_exceptions=True)
    for task in done:
        task.result()
