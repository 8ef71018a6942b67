"""The live stream. Nothing is queued for a reader: whenever it is ready for more, it takes that from the feed."""

import json
import time
from collections.abc import AsyncIterator, Callable
from datetime import UTC, datetime

from fastapi.responses import StreamingResponse
from starlette.types import Receive, Scope, Send

from pasaj.supervision.api.errors import ApiError
from pasaj.supervision.recorder.journal import Journal
from pasaj.supervision.watch import Watch

MOST_STREAMS = 200
_HEARTBEAT_S = 0.45
_RECOUNT_S = 1.0  # each rise in the count of events makes every desk fetch them


class EventStream(StreamingResponse):
    media_type = "text/event-stream"


class Streams:
    def __init__(self, watch: Watch, journal: Journal) -> None:
        self._watch = watch
        self._journal = journal
        self._open: set[EventStream] = set()
        self._stored, self._recount_s = 0, 0.0

    def open(self, allowed: Callable[[], bool]) -> EventStream:
        """It ends as soon as the reader is no longer `allowed`."""
        if len(self._open) >= MOST_STREAMS:
            raise ApiError(503, "too_many_streams", f"{MOST_STREAMS} streams are open already")
        return _Counted(self._messages(allowed), self._open, self._watch)

    def _events_stored(self) -> int:
        if self._stored != self._journal.written and time.monotonic() >= self._recount_s:
            self._stored, self._recount_s = self._journal.written, time.monotonic() + _RECOUNT_S
        return self._stored

    async def _messages(self, allowed: Callable[[], bool]) -> AsyncIterator[bytes]:
        self._watch.status()  # so that it starts from this moment
        feed, version = self._watch.feed, None
        while allowed():
            news, version = feed.since(version), feed.version
            beat = json.dumps({"time": datetime.now(UTC).isoformat(), "events_stored": self._events_stored()})
            yield news + f"event: heartbeat\ndata: {beat}\n\n".encode()
            await self._watch.wait(version, _HEARTBEAT_S)


class _Counted(EventStream):
    def __init__(self, messages: AsyncIterator[bytes], among: set[EventStream], watch: Watch) -> None:
        super().__init__(messages, headers={"X-Accel-Buffering": "no"})
        self._among, self._watch = among, watch

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        self._among.add(self)
        try:
            with self._watch.being_read():
                await super().__call__(scope, receive, send)
        finally:
            self._among.discard(self)
