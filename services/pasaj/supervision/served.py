"""The status as it is served, and its changes as the stream sends them."""

from collections import deque
from datetime import UTC, datetime
from itertools import islice
from typing import Any

from pydantic import Field
from pydantic_core import to_json

from pasaj.supervision.alarms.alarm import Alarm
from pasaj.supervision.progress import Command
from pasaj.supervision.sealed.register import Seals
from pasaj.supervision.site.maintenance import Work
from pasaj.supervision.view import status

_BY_ID = ("crossings", "sections", "signals", "blocks", "stations", "points", "nodes", "seals")
_MOST_KEPT_BYTES = 1_000_000


class Status(status.Status):
    alarms: list[Alarm] = Field(description="The worst first.")
    commands: list[Command] = Field(description="The recent ones, the newest first.")
    seals: list[Seals]
    maintenance: list[Work] = Field(default=[], description="The crossings and sections in maintenance mode.")


class Feed:
    """Each message is made once, however many read it. Nothing is kept for any one reader."""

    def __init__(self, first: Status) -> None:
        self.status = first
        self.version = 0
        self._kept: deque[bytes] = deque()  # the changes that led to the latest versions
        self._kept_bytes = 0
        self._whole: bytes | None = None

    def advance(self, latest: Status) -> bool:
        """Whether anything has changed."""
        changes, self.status = _changes(self.status, latest), latest
        if changes:
            self.version += 1
            self._whole = None
            self._kept.append(b"event: changes\ndata: %b\n\n" % to_json({"time": latest.time, **changes}))
            self._kept_bytes += len(self._kept[-1])
            while self._kept_bytes > _MOST_KEPT_BYTES:
                self._kept_bytes -= len(self._kept.popleft())
        return bool(changes)

    def start_over(self, latest: Status) -> None:
        """In place of `advance` while nobody reads."""
        self.status, self.version = latest, self.version + 1
        self._kept, self._kept_bytes, self._whole = deque(), 0, None

    def since(self, version: int | None) -> bytes:
        """What brings a reader from that version to the latest: the changes if they are still kept, else the whole."""
        if version is not None and self.version - version <= len(self._kept):
            return b"".join(reversed(list(islice(reversed(self._kept), self.version - version))))
        self._whole = self._whole or to_json(self.status, exclude={"time"})
        return b'event: status\ndata: {"time":%b,%b\n\n' % (to_json(datetime.now(UTC)), self._whole[1:])


def _changes(before: Status, after: Status) -> dict[str, Any]:
    """What has not changed is nearly always the same object, so it costs one comparison of addresses."""
    changes = {}
    for name, value in after:
        old = getattr(before, name)
        if name == "time" or value == old:
            continue
        if name in _BY_ID:  # these lists keep their order, and only grow
            value = [new for new, was in zip(value, old, strict=False) if new is not was and new != was] + value[
                len(old) :
            ]
        changes[name] = value
    return changes
