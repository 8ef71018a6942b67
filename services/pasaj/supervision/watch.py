"""Follows the node: keeps the picture up to date, records which nodes it hears, and publishes the status."""

import asyncio
import contextlib
import time
from collections.abc import Callable, Iterator
from datetime import UTC, datetime

from pasaj.supervision.alarms.book import AlarmBook
from pasaj.supervision.dispatch import Dispatch
from pasaj.supervision.logic import Supervisor
from pasaj.supervision.recorder.journal import Journal
from pasaj.supervision.sealed.register import Register
from pasaj.supervision.served import Feed, Status
from pasaj.supervision.site.maintenance import Maintenance
from pasaj.supervision.view.lookout import Lookout
from pasaj.supervision.view.picture import Picture
from pasaj.v1 import link_pb2
from pasaj.wire.logic import News
from pasaj.wire.topics import Channel

_GAP_S = 0.03  # changes within this go out as one
_LONGEST_GAP_S = 0.4
_REST = 4  # times as long as the last publishing took: on a busy machine, the streams give way to frames
_POLL_S = 0.5


class Watch:
    """A frame is only put aside. The picture and the status catch up later, between frames."""

    def __init__(
        self,
        supervisor: Supervisor,
        health: Callable[[], link_pb2.Health],
        journal: Journal,
        dispatch: Dispatch,
        book: AlarmBook,
        register: Register,
    ) -> None:
        self.picture = Picture(supervisor.network)
        self.maintenance = Maintenance(journal.record, supervisor.network.plan.line.time_zone)
        self._route_setter = supervisor.route_setter
        self._health = health
        self._journal = journal
        self._dispatch = dispatch
        self._book = book
        self._register = register
        self._lookout = Lookout(self.picture, journal.record, lambda: datetime.now(UTC))
        self._unseen: dict[tuple[Channel, bool], tuple[News | None, datetime]] = {}  # the last news, and silence
        self._stale = asyncio.Event()
        self._published = asyncio.Event()
        self._readers, self._read = 0, asyncio.Event()
        self._lookout.on_change = self.announce
        self._lookout.hear_own_health(health())
        self._lookout.begin(supervisor.latest)
        self.feed = Feed(self._compose())
        supervisor.on_news = self._hear
        supervisor.on_clock = book.installation.hear_clock
        dispatch.on_change = self.announce

    def announce(self) -> None:
        """Something in the status may have changed."""
        self._stale.set()

    def catch_up(self) -> None:
        """Call it before reading `picture`."""
        unseen, self._unseen = self._unseen, {}
        for (channel, _), (news, at) in unseen.items():
            self._lookout.hear(channel, news, at)

    def status(self) -> Status:
        """That of this moment, which the streams then get too."""
        self.catch_up()
        self._stale.clear()
        if not self._readers:
            self.feed.start_over(self._compose())
        elif self.feed.advance(self._compose()):
            self._published.set()
            self._published.clear()
        return self.feed.status

    async def keep_published(self, turn: asyncio.Lock) -> None:
        """`turn` is shared by a process's lines."""
        while True:
            await self._stale.wait()
            while not self._readers:  # until then the poll is soon enough for the alarms
                self._read.clear()
                await self._read.wait()
            took_s = await self._publish(turn)
            await asyncio.sleep(min(max(_GAP_S, _REST * took_s), _LONGEST_GAP_S))

    async def keep_polling(self, turn: asyncio.Lock, later_s: float) -> None:
        """For what does not announce its changes: our own links, the store, and whatever ends with time."""
        while True:
            await asyncio.sleep(_POLL_S + later_s * (not self._readers))
            self._lookout.hear_own_health(self._health())
            self._journal.tick()
            self._register.review(datetime.now(UTC))
            if self._readers:
                self.announce()
            else:
                await self._publish(turn)

    async def _publish(self, turn: asyncio.Lock) -> float:
        """Returns how long it took. When every line changes at once, frames still get half the time."""
        async with turn:
            began_s = time.monotonic()
            self.status()
            busy_s = time.monotonic() - began_s
            await asyncio.sleep(0)  # the streams write
            took_s = time.monotonic() - began_s
            if busy_s > _GAP_S / 3:
                await asyncio.sleep(min(busy_s, _GAP_S * 3))
            return took_s

    @contextlib.contextmanager
    def being_read(self) -> Iterator[None]:
        """Changes are published as they come only meanwhile."""
        self._readers += 1
        self._read.set()
        try:
            yield
        finally:
            self._readers -= 1

    async def wait(self, version: int, timeout_s: float) -> None:
        """Until the feed has a later version than this, or the time has passed."""
        if version == self.feed.version:
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(timeout_s):
                    await self._published.wait()

    def _hear(self, channel: Channel, news: News | None) -> None:
        self._unseen.pop((channel, news is None), None)
        self._unseen[channel, news is None] = news, datetime.now(UTC)
        self.announce()

    def _compose(self) -> Status:
        self._dispatch.follow(self.picture)
        seen = self.picture.status(datetime.now(UTC), self._journal.status(), self._route_setter.on)
        self._book.update(seen)
        return Status.model_construct(
            **dict(seen),
            alarms=list(self._book.listed()),
            commands=self._dispatch.progress.listed(),
            seals=list(self._register.seals.values()),
            maintenance=self.maintenance.in_force(seen.time),
        )
