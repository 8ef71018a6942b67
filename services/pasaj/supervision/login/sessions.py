"""Sessions. They are checked in memory, so that no request waits for the database, and copied to it to outlive us."""

import asyncio
import contextlib
import hashlib
import hmac
import secrets
from datetime import UTC, datetime, timedelta

from sqlalchemy import Engine
from sqlalchemy.exc import SQLAlchemyError

from pasaj.supervision.store.logins import Login, read_logins, write_logins
from pasaj.supervision.store.users import LINK_USER, password_hashes, password_matches

LIFETIME = timedelta(hours=16)  # a shift of twelve hours, with room to spare
_MOST_FOR_A_USER = 50


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


class Sessions:
    def __init__(self, engine: Engine, link_token: str) -> None:
        """This reads the database: call it off the event loop."""
        self._engine = engine
        self._link_token = link_token
        self._hashes = password_hashes(engine)
        self._logins = {login.token_hash: login for login in read_logins(engine)}
        self._stored = list(self._logins.values())
        self._syncing = asyncio.Lock()
        self._hashing = asyncio.Lock()  # one at a time: each takes 64 MB

    def is_link(self, token: str) -> bool:
        return bool(token) and hmac.compare_digest(_digest(token), _digest(self._link_token))

    async def is_password(self, name: str, password: str) -> bool:
        await self.sync()
        async with self._hashing:
            checked = self._hashes.get(name)
            return await asyncio.to_thread(password_matches, checked, password) and checked == self._hashes.get(name)

    def user_of(self, token: str) -> str | None:
        login = self._logins.get(_digest(token))
        return login.user if login and self._holds(login) else None

    async def open(self, user: str) -> str:
        """The new session's token, of which only a hash is kept."""
        token = secrets.token_urlsafe(32)
        login = Login(_digest(token), user, self._credential(user), datetime.now(UTC) + LIFETIME)
        self._logins[login.token_hash] = login
        for oldest in [each for each in self._logins.values() if each.user == user][:-_MOST_FOR_A_USER]:
            del self._logins[oldest.token_hash]
        await self.sync()
        return token

    async def close(self, token: str) -> None:
        self._logins.pop(_digest(token), None)
        await self.sync()

    async def sync(self) -> None:
        """Learn what `pasaj user` has done, and store our sessions. What fails is made good by a later call."""
        async with self._syncing:
            with contextlib.suppress(SQLAlchemyError):
                self._hashes = await asyncio.to_thread(password_hashes, self._engine)
                self._logins = {key: login for key, login in self._logins.items() if self._holds(login)}
                if (logins := list(self._logins.values())) != self._stored:
                    await asyncio.to_thread(write_logins, self._engine, logins)
                    self._stored = logins

    def _credential(self, user: str) -> str:
        return _digest(self._link_token if user == LINK_USER else self._hashes.get(user, ""))

    def _holds(self, login: Login) -> bool:
        return datetime.now(UTC) < login.expires and login.credential == self._credential(login.user)
