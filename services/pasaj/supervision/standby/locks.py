"""Whose turn it is: PostgreSQL's advisory lock on each line, which ends with its session."""

import asyncio
import hashlib
import ipaddress
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import psycopg
from sqlalchemy import URL

from pasaj.supervision.api.front import Front

CLAIM_S = 0.5
_LAPSE_S = 5  # of silence, after which the server ends the session of one that froze or was cut off
_COURTESY_S = 3.0  # when the server is back, the one that worked without it claims first
_HOLDER = """
    SELECT application_name, host(client_addr), client_addr IS NOT DISTINCT FROM inet_client_addr()
    FROM pg_locks JOIN pg_stat_activity USING (pid)
    WHERE locktype = 'advisory' AND granted AND database = datid AND datname = current_database()
        AND classid::bigint << 32 | objid::bigint = %s
"""


class Locks:
    """On the event loop, so that only a loop that runs keeps the turn. The session's name says where our desk is."""

    def __init__(self, url: URL, lines: Iterable[str], address: str, port: int) -> None:
        self._url, self._name = url, f"pasaj-desk {address} {port}"
        self._keys = sorted(int.from_bytes(hashlib.sha256(line.encode()).digest()[:7]) for line in lines)
        self._session: psycopg.AsyncConnection[Any] | None = None
        self._ours = False  # by the server's last answer
        self.desk: tuple[str, int] | None = None  # of the one whose turn it is, if we can reach it

    async def claim(self) -> bool:
        """All of them or none. Call it every CLAIM_S to keep them. It waits for a server that is away."""
        away = False
        while True:
            try:
                if self._session is None:
                    self._session = await self._connect()
                    await asyncio.sleep(_COURTESY_S if away and not self._ours else 0)
                elif self._ours:
                    await self._session.execute("SELECT")
                    return True
                self._ours = await self._take(self._session)
                return self._ours
            except psycopg.Error:
                await self.close()
                await asyncio.sleep(CLAIM_S if away else 0)  # one that was replaced must learn it at once
                away = True

    async def close(self) -> None:
        if self._session is not None:
            await self._session.close()
        self._session = None

    async def _connect(self) -> psycopg.AsyncConnection[Any]:
        address = self._url.set(drivername="postgresql").render_as_string(hide_password=False)
        session = await psycopg.AsyncConnection.connect(address, autocommit=True, application_name=self._name)
        with suppress(psycopg.errors.UndefinedObject):  # before version 14
            await session.execute(f"SET idle_session_timeout = '{_LAPSE_S}s'")
        return session

    async def _take(self, session: psycopg.AsyncConnection[Any]) -> bool:
        async def ask(query: str, *values: int) -> Any:
            return await (await session.execute(query, values)).fetchone()

        for key in self._keys:
            if await ask("SELECT pg_try_advisory_lock(%s::bigint)", key) != (True,):
                await ask("SELECT pg_advisory_unlock_all()")
                holder = await ask(_HOLDER, key)
                self.desk = holder and self._desk_of(*holder)
                return False
        return True

    def _desk_of(self, name: str, client: str | None, same_machine: bool) -> tuple[str, int] | None:
        with suppress(ValueError):
            _, listening, port = name.split()
            address = ipaddress.ip_address(listening)
            if same_machine:  # our own name is that of a session which has outlived our last start
                return (Front(listening).own_address, int(port)) if name != self._name else None
            if not address.is_unspecified:
                return None if address.is_loopback else (listening, int(port))
            on_the_server = client is None or ipaddress.ip_address(client).is_loopback
            return (self._url.host if on_the_server else client) or "", int(port)
        return None
