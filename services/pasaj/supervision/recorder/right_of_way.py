"""Lets the event loop and the recorder's threads take turns, with the loop first.

Beside a busy thread, the loop waits for the interpreter's lock at every callback. On a large network it would fall so
far behind that its links went stale, and that would give the recorder still more to do. So threads wait while the loop
is late. A loop that has caught up stands still for a while: the threads then run freely, and the frames that gather
cost less together than one by one."""

import asyncio
import math
import time
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

_TICK_S, _LATE_S, _NAP_S = 0.01, 0.005, 0.002
_MOST_NAPS = 500  # in one transaction, which others wait for
_REST_S = 0.06

T = TypeVar("T")


class RightOfWay:
    def __init__(self) -> None:
        self.may_rest: Callable[[], bool] = lambda: False  # no person or program is waiting for the loop
        self._due_s = math.inf

    async def keep(self) -> None:
        """Until cancelled. Nothing gives way unless this runs."""
        try:
            while True:
                self._due_s, before_s = time.monotonic() + _TICK_S + _LATE_S, time.thread_time()
                await asyncio.sleep(_TICK_S)
                caught_up = time.monotonic() < self._due_s and time.thread_time() - before_s < _TICK_S / 2
                if caught_up and self.may_rest():
                    self._due_s = math.inf
                    time.sleep(_REST_S)  # noqa: ASYNC251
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
