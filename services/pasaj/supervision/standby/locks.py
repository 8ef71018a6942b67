"""Whose turn it is: PostgreSQL's advisory lock on each line, which ends with its session."""

import hashlib
import ipaddress
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import psycopg
from sqlalchemy import URL

LAPSE_S = 5  # of silence, after which the server ends the session of one that froze or was cut off
_NAME = "pasaj-desk"
_HOLDER = """
    SELECT application_name, host(client_addr), client_addr IS NOT DISTINCT FROM inet_client_addr()
    FROM pg_locks JOIN pg_stat_activity USING (pid)
    WHERE locktype = 'advisory' AND granted AND database = datid AND datname = current_database()
        AND classid::bigint << 32 | objid::bigint = %s
"""


class Locks:
    """It blocks, and raises psycopg.Error. The session's name tells the others where our desk listens."""

    def __init__(self, url: URL, lines: Iterable[str], address: str, port: int) -> None:
        self._url, self._name = url, f"{_NAME} {address} {port}"
        self._keys = sorted(int.from_bytes(hashlib.sha256(line.encode()).digest()[:7]) for line in lines)
        self._session: psycopg.Connection[Any] | None = None
        self._held = False
        self.desk: tuple[str, int] | None = None  # of the one whose turn it is, if we can reach it

    def reach(self) -> psycopg.Connection[Any]:
        if self._session is None:
            address = self._url.set(drivername="postgresql").render_as_string(hide_password=False)
            session = psycopg.connect(address, autocommit=True, application_name=self._name)
            with suppress(psycopg.errors.UndefinedObject):  # before version 14
                session.execute(f"SET idle_session_timeout = '{LAPSE_S}s'")
            self._session = session
        return self._session

    def claim(self) -> bool:
        """All of them or none. Call it again and again, to keep them."""
        try:
            session = self.reach()
            if self._held:
                session.execute("SELECT")
                return True
            for key in self._keys:
                if session.execute("SELECT pg_try_advisory_lock(%s::bigint)", [key]).fetchone() != (True,):
                    session.execute("SELECT pg_advisory_unlock_all()")
                    holder = session.execute(_HOLDER, [key]).fetchone()
                    self.desk = holder and self._desk_of(*holder)
                    return False
        except psycopg.Error:
            self.close()
            raise
        self._held = True
        return True

    def close(self) -> None:
        if self._session is not None:
            self._session.close()
        self._session, self._held = None, False

    def _desk_of(self, name: str, client: str | None, same_machine: bool) -> tuple[str, int] | None:
        try:
            _, listening, port = name.split()
            address = ipaddress.ip_address(listening)
            if not address.is_unspecified:
                return (listening, int(port)) if same_machine or not address.is_loopback else None
            if same_machine:
                return "::1" if address.version == 6 else "127.0.0.1", int(port)
            on_the_server = client is None or ipaddress.ip_address(client).is_loopback
            return (self._url.host if on_the_server else client) or "", int(port)
        except ValueError:
            return None
