"""Lets the event loop go before the recorder's threads.

Beside a busy thread, the loop waits for the interpreter's lock at every callback. On a large network it would fall so
far behind that its links went stale, and that would give the recorder still more to do."""

import asyncio
import math
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

_TICK_S, _LATE_S, _NAP_S = 0.01, 0.005, 0.002
_MOST_NAPS = 500  # in one transaction, which others wait for

T = TypeVar("T")


class RightOfWay:
    def __init__(self) -> None:
        self._due_s = math.inf

    async def keep(self) -> None:
        """Until cancelled. Nothing gives way unless this runs."""
        try:
            while True:
                self._due_s = time.monotonic() + _TICK_S + _LATE_S
                await asyncio.sleep(_TICK_S)
        finally:
            self._due_s = math.inf

    def give(self, work: Iterable[T]) -> Iterator[T]:
        """For a thread: each piece comes when the loop is on time."""
        naps = 0
        for piece in work:
            while time.monotonic() > self._due_s and naps < _MOST_NAPS:
                time.sleep(_NAP_S)
                naps += 1
            yield piece
