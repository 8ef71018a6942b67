"""Holds a node's frames back until what it had to store before them is on the disk."""

import asyncio
from collections.abc import Callable

from pasaj.wire.node import Frames


class Storing:
    """A thread does the writing, so a slow disk silences only the nodes that wait for it, and not their whole process.
    Meanwhile the node goes on, and only its newest content and each topic's newest frame are kept."""

    def __init__(self, store: Callable[[str], None], publish: Callable[[Frames], None]) -> None:
        self._store, self._publish = store, publish
        self._wanted = asyncio.Event()
        self._content: str | None = None  # to be written next
        self._held: dict[str, bytes] | None = None  # frames that wait for that, or else for the write under way

    def store(self, content: str) -> None:
        if self._content is None:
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
            content, held, self._content = self._content, self._held, None
            assert content is not None and held is not None
            await asyncio.to_thread(self._store, content)
            self._publish(list(held.items()))
            if self._content is None:
                self._held = None
