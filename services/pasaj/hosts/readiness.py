"""Tells a service manager how this process is: over HTTP for a container's check, and on systemd's socket."""

import asyncio
import contextlib
import json
import os
import socket
from collections.abc import Callable
from http import HTTPStatus

_PATIENCE_S = 2.0
_WATCHDOG_S = 0.5


async def serve_readiness(listener: socket.socket, lacking: Callable[[], list[str]]) -> None:
    """Until cancelled. `lacking` says why the process is not ready. A loop that stands still answers nothing."""

    async def answer(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with contextlib.closing(writer), contextlib.suppress(OSError, EOFError, asyncio.LimitOverrunError):
            async with asyncio.timeout(_PATIENCE_S):
                request = await reader.readuntil(b"\r\n\r\n")
            causes = lacking()
            status = HTTPStatus.SERVICE_UNAVAILABLE if causes else HTTPStatus.OK
            body = json.dumps({"ready": not causes, "causes": causes})
            if not request.startswith(b"GET /readyz "):
                status, body = HTTPStatus.NOT_FOUND, json.dumps({"message": "Only GET /readyz is served here"})
            head = f"HTTP/1.0 {status.value} {status.phrase}\r\nContent-Type: application/json\r\n"
            writer.write(f"{head}Content-Length: {len(body)}\r\n\r\n{body}".encode())

    async with await asyncio.start_server(answer, sock=listener):
        await asyncio.Future()


async def notify_systemd(address: str) -> None:
    """Until cancelled. It is ready once it runs: a broker that is away must not fail the unit's start."""
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM | socket.SOCK_NONBLOCK) as own:

        def say(state: bytes) -> None:
            with contextlib.suppress(OSError):
                own.sendto(state, "\0" + address[1:] if address.startswith("@") else address)

        say(b"READY=1")
        try:
            while True:
                await asyncio.sleep(_WATCHDOG_S if "WATCHDOG_USEC" in os.environ else 3600)
                say(b"WATCHDOG=1")
        finally:
            say(b"STOPPING=1")
