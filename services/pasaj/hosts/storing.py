"""Holds a node's frames back until what it had to store before them is on the disk."""

import asyncio
import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future

from pasaj.wire.node import Frames

log = logging.getLogger(__name__)

STUCK_S = 5.0  # a write that takes this long is a failing disk
_LAST_WRITE_S = 0.3
_given_up = threading.Event()


def wait_for_last(written: threading.Event) -> None:
    """At the end. A disk that hangs must not keep the process from ending, so it is waited for only once."""
    if not (_given_up.is_set() or written.wait(_LAST_WRITE_S)):
        _given_up.set()


class Storing:
    """A thread does the writing, so a slow disk silences only the nodes that wait for it, and not their whole process.
    Meanwhile the node goes on, and only its newest content and each topic's newest frame are kept."""

    def __init__(self, store: Callable[[str], None], publish: Callable[[Frames], None]) -> None:
        self.stuck = False
        self._store, self._publish = store, publish
        self._wanted = asyncio.Event()
        self._content = ""  # to be written next
        self._held: dict[str, bytes] | None = None  # frames that wait for that, or else for the write under way

    @property
    def holding(self) -> bool:
        return self._held is not None

    def store(self, content: str) -> None:
        if not self._wanted.is_set():
            self._held = {}
        self._content = content
        self._wanted.set()

    def send(self, frames: Frames) -> None:
        if self._held is None:
            self._publish(frames)
        else:
            self._held.update(frames)

    async def run(self) -> None:
        """Until cancelled. If the disk fails it raises, and no frame is sent from then on."""
        while True:
            await self._wanted.wait()
            self._wanted.clear()
            held = self._held
            await self._write(self._content)
            self._publish(list(held.items()) if held else [])
            if not self._wanted.is_set():
                self._held = None

    async def _write(self, content: str) -> None:
        outcome: Future[None] = Future()
        ended = threading.Event()

        def write() -> None:
            try:
                outcome.set_result(self._store(content))
            except Exception as error:
                outcome.set_exception(error)
            ended.set()

        written = asyncio.wrap_future(outcome)
        threading.Thread(target=write, name="latches", daemon=True).start()
        try:
            if not (await asyncio.wait([written], timeout=STUCK_S))[0]:
                self.stuck = True
                log.error("the disk hangs, and the node sends nothing until its latches are written")
            await asyncio.shield(written)
        except asyncio.CancelledError:
            wait_for_last(ended)
            raise
        self.stuck = False
