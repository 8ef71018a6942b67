"""Serves the application on a socket, on the caller's event loop. It accepts connections itself, so that they are
counted before their handshake."""

import asyncio
import contextlib
import socket
import ssl
from collections import Counter
from collections.abc import Callable, Iterator

import uvicorn
from starlette.types import Receive, Scope, Send

from pasaj.supervision.api.connection import Connection, in_bytes
from pasaj.supervision.api.errors import ApiError
from pasaj.supervision.api.gate import Door, Gate

MOST_CONNECTIONS = 700  # a process commonly may have 1,024 files open
MOST_NEW_EACH_SECOND = 500
_BATCH = 10  # their handshakes fall in one pass of the event loop
_LOOK_S = 1.0
_DRAIN_S = 0.7  # for open requests at the end


async def listen(
    app: Gate, listener: socket.socket, tls: ssl.SSLContext | None, door: Door, now_s: Callable[[], float]
) -> None:
    """Until cancelled."""

    async def answer(scope: Scope, receive: Receive, send: Send) -> None:
        brief = not scope["path"].endswith("/stream")
        door.under_way += brief
        try:
            with contextlib.suppress(asyncio.CancelledError):  # at the end, and uvicorn would log it as a failure
                await app(scope, receive, send)
        finally:
            door.under_way -= brief

    config = uvicorn.Config(
        answer,
        lifespan="off",
        ws="none",
        log_config=None,
        log_level="error",
        access_log=False,
        server_header=False,
        proxy_headers=tls is None,  # from a proxy on loopback, which then has the certificate
    )
    server = _Server(config)
    connections = _Connections(server, tls, now_s)
    serving = asyncio.create_task(server.serve([]))
    try:
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(connections.keep_accepting(listener))
            tasks.create_task(connections.keep_looking())
            await asyncio.shield(serving)
    finally:
        door.closing = server.should_exit = True
        await asyncio.wait([serving], timeout=_DRAIN_S)
        for connection in list(server.server_state.connections):
            connection.transport.abort()
        stragglers = [serving, *server.server_state.tasks, *connections.tasks]
        await asyncio.wait(stragglers, timeout=0.1)
        for task in stragglers:
            task.cancel()
        await asyncio.wait(stragglers, timeout=0.1)


class _Server(uvicorn.Server):
    @contextlib.contextmanager
    def capture_signals(self) -> Iterator[None]:
        yield  # signals are the host's


class _Connections:
    def __init__(self, server: _Server, tls: ssl.SSLContext | None, now_s: Callable[[], float]) -> None:
        self._server, self._tls, self._now_s = server, tls, now_s
        self._open: dict[Connection, str] = {}  # with the client's address
        self.tasks: set[asyncio.Task[None]] = set()

    async def keep_accepting(self, listener: socket.socket) -> None:
        listener.setblocking(False)
        while True:
            batch = []
            with contextlib.suppress(OSError):  # there are no more, or we have no file to spare for now
                batch.append(await asyncio.get_running_loop().sock_accept(listener))
                while len(batch) < _BATCH:
                    batch.append(listener.accept())
            for accepted, (address, *_) in batch:
                self._admit(accepted, address)
            await asyncio.sleep((len(batch) or _BATCH) / MOST_NEW_EACH_SECOND)

    async def keep_looking(self) -> None:
        while True:
            await asyncio.sleep(_LOOK_S)
            for connection in list(self._open):
                connection.look()

    def _admit(self, accepted: socket.socket, address: str) -> None:
        accepted.setblocking(False)
        if len(self._open) >= MOST_CONNECTIONS and not self._make_room():
            with accepted, contextlib.suppress(OSError):
                if self._tls is None:
                    accepted.send(in_bytes(_full()))
            return
        connection = Connection(self._server, accepted, self._now_s)
        self._open[connection] = address
        task = asyncio.create_task(connection.run(self._tls))
        self.tasks.add(task)
        task.add_done_callback(self.tasks.discard)
        task.add_done_callback(lambda _: self._open.pop(connection, None))

    def _make_room(self) -> bool:
        """Refusing the newcomer instead would let one client keep out all others, merely by connecting."""
        waiting = {connection: address for connection, address in self._open.items() if connection.waiting}
        if not waiting:
            return False
        [(greediest, _)] = Counter(waiting.values()).most_common(1)
        oldest = min((each for each in waiting if waiting[each] == greediest), key=lambda each: each.since_s)
        del self._open[oldest]
        oldest.end(_full())
        return True


def _full() -> ApiError:
    return ApiError(503, "too_many_connections", f"{MOST_CONNECTIONS} connections are open", {"Retry-After": "1"})
