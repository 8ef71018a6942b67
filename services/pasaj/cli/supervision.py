"""Puts supervision into a process: a node for each line, and one desk and one record for them all."""

import os
import secrets
import socket
from functools import partial
from pathlib import Path

from pasaj.cli.settings import retention_days, spool_bytes
from pasaj.cli.store import DATABASE_VARIABLE
from pasaj.cli.wiring import Wiring, together
from pasaj.demo import controls
from pasaj.demo.director import Director
from pasaj.hosts.live import LiveNode, now_s
from pasaj.hosts.up import LINK_TOKEN_VARIABLE
from pasaj.supervision.api.front import Front
from pasaj.supervision.logic import Supervisor
from pasaj.supervision.running import Host
from pasaj.supervision.service import serve
from pasaj.supervision.standby.turn import take_turn
from pasaj.supervision.storage import Storage
from pasaj.wire.topics import Network


def add_supervision(
    wiring: Wiring, networks: list[Network], front: Front, listener: socket.socket, *, many: bool
) -> None:
    hosts, extras, database = [], None, os.environ.get(DATABASE_VARIABLE)
    for network in networks:
        supervisor, state = Supervisor(network), wiring.state_of(network)
        hosts.append(_host(supervisor, wiring.add_node(network, "supervision", supervisor), state.folder))
        if "director" in network.nodes:
            director, database = Director(network), None  # the demo keeps nothing
            poke = wiring.add_node(network, "director", director).poke
            extras = controls.router(director, network.plan.line, now_s, poke)
    root, nodes = wiring.state, wiring.jobs
    storage = Storage(database or root.database, root.folder, retention_days(), spool_bytes())

    async def work() -> None:
        async with take_turn(storage, hosts, front, listener, partial(setattr, wiring, "standing_by")) as keep_turn:
            served = partial(serve, hosts, listener, storage, link_token(front, listener), extras, front, many=many)
            await together([*nodes, served, keep_turn])

    wiring.jobs = [work]


def link_token(front: Front, listener: socket.socket) -> str:
    """The one that the parent process has announced, or else a new one, whose link is printed."""
    token = os.environ.get(LINK_TOKEN_VARIABLE)
    if not token:
        token = secrets.token_urlsafe(24)
        print(f"This link logs you in:\n{front.link(listener.getsockname()[1], token)}", flush=True)
    return token


def _host(supervisor: Supervisor, live: LiveNode, folder: Path) -> Host:
    return Host(supervisor, folder, now_s, live.poke, lambda: live.node.health(now_s()), live.offer)
