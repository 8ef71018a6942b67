"""Puts together the nodes of one process, and runs them until it is told to end."""

import asyncio
import logging
import os
import random
import secrets
import signal
from collections.abc import Callable, Coroutine, Iterable
from contextlib import ExitStack
from functools import partial

import uvloop

from pasaj.cli.settings import READY_PORT_VARIABLE, ready_port, spool_bytes
from pasaj.hosts import tuning
from pasaj.hosts.handover import Handover
from pasaj.hosts.intake import Intake
from pasaj.hosts.live import LiveNode, now_s
from pasaj.hosts.logs import speaker
from pasaj.hosts.mqtt import Broker
from pasaj.hosts.ports import listen
from pasaj.hosts.readiness import notify_systemd, serve_readiness
from pasaj.hosts.services import start_logic
from pasaj.hosts.state import State
from pasaj.wire.backlog import MANY_LINES
from pasaj.wire.logic import Logic
from pasaj.wire.node import Node
from pasaj.wire.topics import HEARTBEAT_S, NOTES, SECTIONS, Network

log = logging.getLogger(__name__)

Job = Callable[[], Coroutine[None, None, None]]

_MOST_CAUSES = 20
_IN_STEP = 25  # nodes that beat together: waking a process costs more than sealing a frame
_AFTER_THE_VITAL_S = 0.003
_NICENESS = 2


class Wiring(ExitStack):
    def __init__(self, state: State, brokers: list[Broker]) -> None:
        super().__init__()
        self.state = state
        self.jobs: list[Job] = []
        self.standing_by = False
        self._brokers, self._intake = brokers, Intake()
        self._nodes: dict[str, LiveNode] = {}
        self._phase_s = 0.0
        self._states: dict[str, State] = {}
        tuning.prepare()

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
        if len(self._nodes) % _IN_STEP == 0:
            self._phase_s = random.uniform(0, HEARTBEAT_S)
        node.next_beat_s = partial(_next_beat_s, self._phase_s)
        brokers = state.brokers_for(name, self._brokers)
        live = LiveNode(node, f"pasaj-{line}-{name}", brokers, partial(state.write_latches, name), self._intake)
        if name == "interlocking":
            live.after_controllers = {each.name for each in network.channels if each.topic is SECTIONS}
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
        self._pace(many=len(self._states) >= MANY_LINES)
        tuning.settle()
        run_jobs(jobs)

    def _pace(self, many: bool) -> None:
        """Supervision hears every frame, and may share its cores with those that must react."""
        for live in self._nodes.values():
            live.crowded = many
        listening = [live for live in self._nodes.values() if live.node.name == "supervision"]
        if listening and many:
            os.nice(_NICENESS)
        for connection in (each for live in listening for each in live.connections if not many):
            connection.wait_s = _AFTER_THE_VITAL_S

    def _lacking(self) -> list[str]:
        nodes = {} if self.standing_by else self._nodes
        causes = [f"{name} has no broker" for name, live in nodes.items() if not any(c.up for c in live.connections)]
        causes += [f"{name} waits for its disk" for name, live in nodes.items() if live.storing.stuck]
        return causes[:_MOST_CAUSES]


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


def _next_beat_s(phase_s: float, now_s: float) -> float:
    return now_s + HEARTBEAT_S - (now_s - phase_s) % HEARTBEAT_S


async def _as(line: str, node: str, job: Job) -> None:
    speaker.set((line, node))
    await job()
