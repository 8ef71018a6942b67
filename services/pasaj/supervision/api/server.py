"""Serves the application on a socket, on the caller's event loop."""

import asyncio
import contextlib
import socket
from collections.abc import Callable, Iterator

import uvicorn

from pasaj.supervision.api.gate import Gate
from pasaj.supervision.api.stream import Streams

_STUCK_S = 10.0  # a client that takes nothing for this long is dropped
_LOOK_S = 1.0
_DRAIN_S = 0.7  # for open requests at the end


async def listen(app: Gate, listener: socket.socket, streams: Streams, now_s: Callable[[], float]) -> None:
    """Until cancelled."""
    server = _Server(_config(app))
    async with asyncio.TaskGroup() as tasks:
        tasks.create_task(_drop_stuck_clients(server, now_s))
        await _listen(server, listener, streams)


class _Server(uvicorn.Server):
    @contextlib.contextmanager
    def capture_signals(self) -> Iterator[None]:
        yield  # signals are the host's


def _config(app: Gate) -> uvicorn.Config:
    return uvicorn.Config(
        app, lifespan="off", ws="none", log_config=None, log_level="error", access_log=False, server_header=False
    )


async def _drop_stuck_clients(server: _Server, now_s: Callable[[], float]) -> None:
    """One that stops reading would otherwise keep its stream's place, and its buffer, for ever."""
    behind: dict[asyncio.Transport, tuple[int, float]] = {}  # by how many bytes, and when that last shrank
    while True:
        await asyncio.sleep(_LOOK_S)
        before, behind = behind, {}
        for transport in [connection.transport for connection in server.server_state.connections]:
            if size := transport.get_write_buffer_size():
                was, since_s = before.get(transport, (size, now_s()))
                behind[transport] = size, now_s() if size < was else since_s
                if now_s() - behind[transport][1] >= _STUCK_S:
                    transport.abort()


async def _listen(server: _Server, listener: socket.socket, streams: Streams) -> None:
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
