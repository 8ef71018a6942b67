"""Keeps a picture up to date from what supervision hears, and records which nodes those are."""

from collections.abc import Callable, Iterable, Mapping
from datetime import datetime

from pasaj.supervision.view.changes import Changes
from pasaj.supervision.view.events import Happening
from pasaj.supervision.view.picture import Picture, Thing
from pasaj.supervision.view.status import Node
from pasaj.v1 import link_pb2
from pasaj.wire.logic import News
from pasaj.wire.topics import Channel


class Lookout:
    """The other things' events come from the notes of the nodes that report them."""

    def __init__(self, picture: Picture, record: Callable[[Happening], None], now: Callable[[], datetime]) -> None:
        self.on_change: Callable[[], None] = lambda: None
        self._picture, self._record, self._now = picture, record, now
        self._changes = Changes()

    def begin(self, latest: Mapping[Channel, News]) -> None:
        for channel, news in latest.items():
            self._picture.hear(channel, news, self._now())
        self._tell(self._picture.nodes.values())

    def hear(self, channel: Channel, news: News | None, at: datetime | None = None) -> None:
        self._tell(self._picture.hear(channel, news, at or self._now()))

    def hear_own_health(self, health: link_pb2.Health) -> None:
        self._tell(self._picture.hear_own_health(health))

    def _tell(self, things: Iterable[Thing]) -> None:
        for thing in things:
            for happening in self._changes.of(thing) if isinstance(thing, Node) else ():
                self._record(happening)
            self.on_change()
