"""Passes each connection on, byte for byte, so that TLS and logins stay the business of the one that works."""

import asyncio
import contextlib
import socket
from collections.abc import AsyncIterator, Callable

from pasaj.supervision.api.listening import MOST_CONNECTIONS

_CONNECT_S = 2.0
_CHUNK_BYTES = 2**16


@contextlib.asynccontextmanager
async def passing_on(listener: socket.socket, desk: Callable[[], tuple[str, int] | None]) -> AsyncIterator[None]:
    """A connection is closed while there is no desk to pass it to, and at the end."""
    passing: set[asyncio.Task[None]] = set()

    async def pass_on(reader: asyncio.StreamReader, writer: asyncio.StreamWriter, address: tuple[str, int]) -> None:
        with contextlib.closing(writer), contextlib.suppress(OSError):
            far_reader, far_writer = await asyncio.wait_for(asyncio.open_connection(*address), _CONNECT_S)
            with contextlib.closing(far_writer):
                asking = asyncio.create_task(_copy(reader, far_writer))
                try:
                    await _copy(far_reader, writer)
                finally:
                    asking.cancel()

    def accept(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        if (address := desk()) is None or len(passing) >= MOST_CONNECTIONS:
            writer.close()
            return
        task = asyncio.create_task(pass_on(reader, writer, address))
        passing.add(task)
        task.add_done_callback(passing.discard)

    server = await asyncio.start_server(accept, sock=listener.dup(), backlog=socket.SOMAXCONN)  # it sets the listener's
    try:
        yield
    finally:
        server.close()
        for task in list(passing):
            task.cancel()


async def _copy(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
    with contextlib.closing(writer), contextlib.suppress(OSError):
        while chunk := await reader.read(_CHUNK_BYTES):
            writer.write(chunk)
            await writer.drain()
