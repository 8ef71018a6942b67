"""Follows the node: keeps the picture up to date, records its changes, and wakes those who wait for one."""

import asyncio
import contextlib
from collections.abc import Callable, Iterable
from datetime import UTC, datetime

from pasaj.supervision.logic import Supervisor
from pasaj.supervision.store.journal import Journal
from pasaj.supervision.view.changes import Changes
from pasaj.supervision.view.picture import Picture, Thing
from pasaj.supervision.view.status import Status, Store
from pasaj.v1 import link_pb2
from pasaj.wire.logic import News
from pasaj.wire.topics import Channel

_LAST_UNIX_MS = 253_402_300_799_000  # the end of the year 9999


class Watch:
    def __init__(self, supervisor: Supervisor, health: Callable[[], link_pb2.Health], journal: Journal) -> None:
        self.picture = Picture(supervisor.network)
        self.version = 0  # rises whenever the status changes
        self._route_setter = supervisor.route_setter
        self._automatic = self._route_setter.on
        self._health = health
        self._journal = journal
        self._changes = Changes()
        self._changed = asyncio.Event()
        self._store = Store(failing=False, dropped=0)
        self._json: str | None = None
        self.poll()
        for channel, news in supervisor.latest.items():
            self.picture.hear(channel, news, datetime.now(UTC))
        self._record(self.picture.things, None)
        supervisor.on_news = self._hear

    def poll(self) -> None:
        """Take in what does not announce its changes."""
        self._record(self.picture.hear_own_health(self._health()), None)
        store = Store(failing=self._journal.failing, dropped=self._journal.dropped)
        if (store, self._route_setter.on) != (self._store, self._automatic):
            self._store, self._automatic = store, self._route_setter.on
            self._announce()

    def status(self) -> Status:
        return self.picture.status(datetime.now(UTC), self._store, self._automatic)

    def status_json(self) -> str:
        """Made once for each version, however many streams ask."""
        self._json = self._json or self.status().model_dump_json()
        return self._json

    async def wait(self, version: int, timeout_s: float) -> None:
        """Until there is a later version than this, or the time has passed."""
        if version == self.version:
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(timeout_s):
                    await self._changed.wait()

    def _hear(self, channel: Channel, news: News | None) -> None:
        dated = news is not None and 0 < news.unix_ms < _LAST_UNIX_MS
        source_time = datetime.fromtimestamp(news.unix_ms / 1000, UTC) if news and dated else None
        self._record(self.picture.hear(channel, news, datetime.now(UTC)), source_time)

    def _record(self, things: Iterable[Thing], source_time: datetime | None) -> None:
        for thing in things:
            for happening in self._changes.of(thing):
                self._journal.record(happening, source_time)
            self._announce()

    def _announce(self) -> None:
        self.version += 1
        self._json = None
        self._changed.set()
        self._changed.clear()
