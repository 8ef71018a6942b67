"""Runs the API, the event store and the desk beside the supervision node, on the same event loop."""

import asyncio
import contextlib
import socket
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import uvicorn
from fastapi import APIRouter

from pasaj.supervision.api import login, operator
from pasaj.supervision.api.app import make_app
from pasaj.supervision.api.gate import Door, Gate
from pasaj.supervision.api.stream import Streams
from pasaj.supervision.dispatch import Dispatch
from pasaj.supervision.logic import Supervisor
from pasaj.supervision.login.attempts import Attempts
from pasaj.supervision.login.sessions import Sessions
from pasaj.supervision.store.database import open_database
from pasaj.supervision.store.journal import Journal
from pasaj.supervision.view.layout import layout_of
from pasaj.supervision.watch import Watch
from pasaj.v1 import link_pb2

_POLL_S = 0.5
_SYNC_S = 1.0
_DRAIN_S = 0.7  # for open requests at the end
_FLUSH_S = 0.8  # and then for queued events


@dataclass(frozen=True)
class Host:
    now_s: Callable[[], float]  # the node's clock
    poke: Callable[[], None]  # to be called after Supervisor.submit
    health: Callable[[], link_pb2.Health]  # of supervision's own links


async def serve(
    supervisor: Supervisor,
    host: Host,
    listener: socket.socket,
    database: Path,
    link_token: str,
    extras: APIRouter | None = None,
) -> None:
    """Until cancelled; it then ends within 2 s. `extras` are the demo's routes, which go behind the login."""
    supervisor.route_setter.on = False  # until it is known how the dispatcher left it
    engine = await asyncio.to_thread(open_database, database)
    journal = Journal(engine)
    try:
        sessions = await asyncio.to_thread(Sessions, engine, link_token)
        switched = await asyncio.to_thread(journal.read, ["route_setting"], None, None, 1)
        supervisor.route_setter.on = not switched or switched[0].value == "on"
        door = Door(sessions, listener.getsockname()[1])
        watch = Watch(supervisor, host.health, journal)
        streams = Streams(watch, journal)
        dispatch = Dispatch(supervisor, host.now_s, host.poke, journal)
        host.poke()
        layout = layout_of(supervisor.network.plan)
        routers = [
            login.router(door, Attempts(host.now_s), journal),
            operator.router(layout, watch, dispatch, journal, streams, door, demo=extras is not None),
            *([extras] if extras is not None else []),
        ]
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(_poll(watch))
            tasks.create_task(_sync(sessions))
            await _listen(make_app(watch.picture, door, routers), listener, streams)
    finally:
        await asyncio.to_thread(journal.close, _FLUSH_S)
        engine.dispose()


async def _poll(watch: Watch) -> None:
    while True:
        await asyncio.sleep(_POLL_S)
        watch.poll()


async def _sync(sessions: Sessions) -> None:
    while True:
        await asyncio.sleep(_SYNC_S)
        await sessions.sync()


class _Server(uvicorn.Server):
    @contextlib.contextmanager
    def capture_signals(self) -> Iterator[None]:
        yield  # signals are the host's


async def _listen(app: Gate, listener: socket.socket, streams: Streams) -> None:
    config = uvicorn.Config(
        app, lifespan="off", ws="none", log_config=None, log_level="error", access_log=False, server_header=False
    )
    server = _Server(config)
    serving = asyncio.create_task(server.serve([listener]))
    try:
        await asyncio.shield(serving)
    finally:
        streams.closing = server.should_exit = True
        await asyncio.wait([serving], timeout=_DRAIN_S)
        for connection in list(server.server_state.connections):
            connection.transport.abort()
        stragglers = [serving, *server.server_state.tasks]
        await asyncio.wait(stragglers, timeout=0.1)
        for task in stragglers:
            task.cancel()
        await asyncio.wait(stragglers, timeout=0.1)
