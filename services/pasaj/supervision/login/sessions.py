"""Sessions. They are checked in memory, so that no request waits for the database, and copied to it to outlive us."""

import asyncio
import contextlib
import hmac
import secrets
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from sqlalchemy import Engine
from sqlalchemy.exc import SQLAlchemyError

from pasaj.supervision.login.roles import EVERYTHING, Grant
from pasaj.supervision.store.logins import Login, read_logins, write_logins
from pasaj.supervision.store.tokens import digest, read_tokens
from pasaj.supervision.store.users import LINK_USER, password_matches, read_accounts

LIFETIME = timedelta(hours=16)  # a shift of twelve hours, with room to spare
_MOST_FOR_A_USER = 50


class Person(NamedTuple):
    name: str
    grant: Grant


_LINK = Person(LINK_USER, EVERYTHING)


class Sessions:
    def __init__(self, engine: Engine, link_token: str) -> None:
        """This reads the database: call it off the event loop."""
        self._engine = engine
        self._link_token = link_token
        self._accounts, self._tokens = read_accounts(engine), read_tokens(engine)
        self._logins = {login.token_hash: login for login in read_logins(engine)}
        self._stored = list(self._logins.values())
        self._syncing = asyncio.Lock()
        self._hashing = asyncio.Lock()  # one at a time: each takes 64 MB

    def is_link(self, token: str) -> bool:
        return bool(token) and hmac.compare_digest(digest(token), digest(self._link_token))

    async def is_password(self, name: str, password: str) -> bool:
        await self.sync()
        async with self._hashing:
            checked = self._password_hash(name)
            return await asyncio.to_thread(password_matches, checked, password) and checked == self._password_hash(name)

    def is_user(self, name: str) -> bool:
        return name in self._accounts

    def by_cookie(self, token: str) -> Person | None:
        login = self._logins.get(digest(token))
        if login is None or not self._holds(login):
            return None
        return _LINK if login.user == LINK_USER else Person(login.user, self._accounts[login.user].grant)

    def by_bearer(self, secret: str) -> Person | None:
        if self.is_link(secret):
            return _LINK
        token = self._tokens.get(digest(secret))
        if token is None or token.expired or token.user not in self._accounts:
            return None
        return Person(token.user, token.grant.within(self._accounts[token.user].grant))

    async def open(self, user: str, replaced: str) -> str:
        """The new session's token, of which only a hash is kept. The one that the browser held until now ends."""
        self._logins.pop(digest(replaced), None)
        token = secrets.token_urlsafe(32)
        login = Login(digest(token), user, self._credential(user), datetime.now(UTC) + LIFETIME)
        self._logins[login.token_hash] = login
        for oldest in [each for each in self._logins.values() if each.user == user][:-_MOST_FOR_A_USER]:
            del self._logins[oldest.token_hash]
        await self.sync()
        return token

    async def close(self, token: str) -> None:
        self._logins.pop(digest(token), None)
        await self.sync()

    async def sync(self) -> None:
        """Learn what `pasaj user` has done, and store our sessions. What fails is made good by a later call."""
        async with self._syncing:
            with contextlib.suppress(SQLAlchemyError):
                self._accounts, self._tokens = await asyncio.to_thread(
                    lambda: (read_accounts(self._engine), read_tokens(self._engine))
                )
                self._logins = {key: login for key, login in self._logins.items() if self._holds(login)}
                if (logins := list(self._logins.values())) != self._stored:
                    await asyncio.to_thread(write_logins, self._engine, logins)
                    self._stored = logins

    def _password_hash(self, user: str) -> str | None:
        return self._accounts[user].password_hash if user in self._accounts else None

    def _credential(self, user: str) -> str:
        return digest(self._link_token if user == LINK_USER else self._password_hash(user) or "")

    def _holds(self, login: Login) -> bool:
        known = login.user == LINK_USER or login.user in self._accounts
        return known and datetime.now(UTC) < login.expires and login.credential == self._credential(login.user)
