"""Puts together the nodes of one process, and runs them until it is told to end."""

import asyncio
import gc
import logging
import os
import resource
import secrets
import signal
import sys
from collections.abc import Callable, Coroutine, Iterable
from contextlib import ExitStack, suppress
from functools import partial

import uvloop

from pasaj.cli.settings import READY_PORT_VARIABLE, ready_port, spool_bytes
from pasaj.hosts.handover import Handover
from pasaj.hosts.intake import Intake
from pasaj.hosts.live import LiveNode, now_s
from pasaj.hosts.logs import speaker
from pasaj.hosts.mqtt import Broker
from pasaj.hosts.ports import listen
from pasaj.hosts.readiness import notify_systemd, serve_readiness
from pasaj.hosts.services import start_logic
from pasaj.hosts.state import State
from pasaj.wire.logic import Logic
from pasaj.wire.node import Node
from pasaj.wire.topics import NOTES, Network

log = logging.getLogger(__name__)

Job = Callable[[], Coroutine[None, None, None]]

_MOST_FILES = 65_536
_MOST_CAUSES = 20
_SWITCH_S = 0.0005  # after each read or write, the loop waits this long for a thread that is busy with the record


class Wiring(ExitStack):
    def __init__(self, state: State, brokers: list[Broker]) -> None:
        super().__init__()
        self.state = state
        self.jobs: list[Job] = []
        self.standing_by = False
        self._brokers, self._intake = brokers, Intake()
        self._nodes: dict[str, LiveNode] = {}
        self._states: dict[str, State] = {}
        _allow_more_files()

    def state_of(self, network: Network) -> State:
        if (line := network.plan.line.id) not in self._states:
            state = self._states[line] = self.state.of_line(network)
            if state.make_keys(network, first_use_only=True):
                log.info("made keys in %s; a node on another machine needs its file from there", state.keys_folder)
        return self._states[line]

    def add_node(self, network: Network, name: str, logic: Logic | None = None) -> LiveNode:
        state, line = self.state_of(network), network.plan.line.id
        self.enter_context(state.lock(name))
        logic = logic or start_logic(network, name, state.read_latches(name), now_s())
        node = Node(network, name, logic, state.keys_of(network, name), boot_id=1 + secrets.randbelow(2**64 - 1))
        brokers = state.brokers_for(name, self._brokers)
        live = LiveNode(node, f"pasaj-{line}-{name}", brokers, partial(state.write_latches, name), self._intake)
        self._nodes[f"{line}/{name}"] = live
        self.jobs.append(partial(_as, line, name, live.run))
        for channel in network.sent_by(name):
            if channel.topic is NOTES:
                handover = Handover(live, channel, state.folder / "spool" / name, spool_bytes())
                self.jobs.append(partial(_as, line, name, handover.run))
        return live

    def run(self) -> None:
        jobs = list(self.jobs)
        if port := ready_port():
            jobs.append(partial(serve_readiness, self.enter_context(listen(port, READY_PORT_VARIABLE)), self._lacking))
        if address := os.environ.get("NOTIFY_SOCKET"):
            jobs.append(partial(notify_systemd, address))
        sys.setswitchinterval(_SWITCH_S)
        gc.collect()
        gc.freeze()  # a full collection would go through every line's plan, and hold up the frames
        run_jobs(jobs)

    def _lacking(self) -> list[str]:
        cut_off = [name for name, live in self._nodes.items() if not any(each.up for each in live.connections)]
        return [] if self.standing_by else [f"{name} has no broker" for name in cut_off[:_MOST_CAUSES]]


def run_jobs(jobs: list[Job]) -> None:
    """Until one ends, or a signal comes."""
    uvloop.run(together([*jobs, _signalled]))


async def together(jobs: Iterable[Job]) -> None:
    """Until one ends."""
    tasks = [asyncio.create_task(job()) for job in jobs]
    try:
        done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
    finally:
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
    for task in done:
        task.result()


async def _signalled() -> None:
    came = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, came.set)
    await came.wait()
    log.info("ending")


async def _as(line: str, node: str, job: Job) -> None:
    speaker.set((line, node))
    await job()


def _allow_more_files() -> None:
    """Each node has a lock and a connection to each broker, and the usual limit is 1,024."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _MOST_FILES if hard == resource.RLIM_INFINITY else min(hard, _MOST_FILES)
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, wanted), hard))
