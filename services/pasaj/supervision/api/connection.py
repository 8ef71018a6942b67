"""One HTTP connection, with bounds on how long and how much a client may send. Uvicorn itself sets none."""

import asyncio
import contextlib
import socket
import ssl
from collections.abc import Callable
from http import HTTPStatus

import h11
import uvicorn
from uvicorn.protocols.http.h11_impl import H11Protocol

from pasaj.supervision.api.errors import ApiError
from pasaj.supervision.api.gate import HEADERS, TURNED_AWAY
from pasaj.supervision.api.shares import REST_S

PATIENCE_S = 10  # for a handshake and a whole request, and for a client that takes nothing of its answer
LARGEST_REQUEST_BYTES = 65_536
MOST_LINES = 1_000  # headers and chunks, which cost far more to parse than their bytes
_PIECE_BYTES = 4_096
_FAREWELL_S = 0.1


class Connection(H11Protocol):
    def __init__(self, server: uvicorn.Server, accepted: socket.socket, now_s: Callable[[], float]) -> None:
        super().__init__(server.config, server.server_state, {})
        self._socket, self._now_s = accepted, now_s
        self._lost = asyncio.Event()
        self._ending = False
        self._bytes = self._lines = 0  # not yet answered
        self._unsent, self._moved_s = 0, now_s()
        self.since_s = self.loop.time()  # when it was opened, or last answered

    async def run(self, tls: ssl.SSLContext | None) -> None:
        """Until it is closed."""
        with contextlib.suppress(OSError):  # a failed handshake is the client's affair
            self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            await self.loop.connect_accepted_socket(lambda: self, self._socket, ssl=tls)
            await self._lost.wait()

    @property
    def waiting(self) -> bool:
        """For its client, and not for an answer."""
        return self.cycle is None or self.cycle.response_complete or self.cycle.more_body

    def look(self) -> None:
        """Ends it if its client is too slow. One that stops reading would keep its place, and its buffer, for ever."""
        now_s, unsent = self._now_s(), self.transport.get_write_buffer_size() if self.transport else 0
        if not self._unsent or unsent < self._unsent:
            self._moved_s = now_s
        self._unsent = unsent
        if now_s - self._moved_s >= PATIENCE_S:
            self.transport.abort()
        elif self.waiting and not unsent and self.loop.time() - self.since_s >= PATIENCE_S:
            self.end(ApiError(408, "too_slow", f"A request must arrive whole within {PATIENCE_S} s"))

    def end(self, why: ApiError) -> None:
        """It says why, if a request has begun that has no answer yet."""
        if self._ending or self._lost.is_set():
            return
        self._ending = True
        if self.transport is None:
            with contextlib.suppress(OSError):
                self._socket.shutdown(socket.SHUT_RDWR)
            return
        if self._bytes and self.conn.our_state in (h11.IDLE, h11.SEND_RESPONSE) and not self.transport.is_closing():
            self.transport.write(in_bytes(why))
        if self.cycle is not None:
            self.cycle.disconnected = True
        self.transport.close()
        self.loop.call_later(_FAREWELL_S, self.transport.abort)

    def data_received(self, data: bytes) -> None:
        for start in range(0, len(data), _PIECE_BYTES):
            if self._ending or self.transport.is_closing():
                return
            piece = data[start : start + _PIECE_BYTES]
            self._bytes, self._lines = self._bytes + len(piece), self._lines + piece.count(b"\n")
            if self._bytes > LARGEST_REQUEST_BYTES or self._lines > MOST_LINES:
                limits = f"{LARGEST_REQUEST_BYTES} bytes and {MOST_LINES} lines"
                self.end(ApiError(413, "too_large", f"A request, with its headers, is at most {limits}"))
            else:
                super().data_received(piece)

    def send_400_response(self, msg: str) -> None:
        self.end(ApiError(400, "bad_request", "This is not HTTP/1.1, or its headers are too long"))

    def on_response_complete(self) -> None:
        ahead, _ = self.conn.trailing_data
        self.since_s, self._bytes, self._lines = self.loop.time(), len(ahead), ahead.count(b"\n")
        if self.scope["state"].get(TURNED_AWAY) and not self.transport.is_closing():
            self.flow.pause_reading()  # or refusing a flood would take all our time
            self.loop.call_later(REST_S, super().on_response_complete)
        else:
            super().on_response_complete()

    def connection_lost(self, exc: Exception | None) -> None:
        self._lost.set()
        super().connection_lost(exc)


def in_bytes(error: ApiError) -> bytes:
    """As the last answer on a connection."""
    status = HTTPStatus(error.response.status_code)
    headers = {**error.response.headers, **HEADERS, "Connection": "close"}
    lines = [f"HTTP/1.1 {status.value} {status.phrase}", *(f"{name}: {value}" for name, value in headers.items())]
    return "\r\n".join([*lines, "", ""]).encode() + error.response.body
