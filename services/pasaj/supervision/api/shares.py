"""Each client's share of the service. Reading and sending are counted apart, so that neither uses up the other."""

import asyncio
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from pasaj.supervision.api.errors import ApiError


class Share(NamedTuple):
    each_second: int
    at_once: int


READING = Share(200, 120)  # fewer at once than there are streams
SENDING = Share(50, 16)  # fewer at once than there can be commands under way
SAVED_S = 10  # a client that has been quiet may spend this many seconds' worth in a burst
REST_S = 1
LONGEST_TURN_S = 0.25


class Client(NamedTuple):
    user: str | None
    address: str
    by_token: bool  # a program is not its owner's browser


@dataclass
class _Use:
    paid_until_s: float = float("-inf")
    under_way: int = 0
    turn: asyncio.Lock = field(default_factory=asyncio.Lock)


class Shares:
    def __init__(self, now_s: Callable[[], float]) -> None:
        self._now_s = now_s
        self._uses: dict[tuple[Client, Share], _Use] = {}
        self._swept_s = now_s()

    @contextmanager
    def take(self, client: Client, share: Share) -> Iterator[ApiError | None]:
        """For as long as a request lasts. It gives the refusal, if there is one; a refused request is not counted."""
        now_s = self._now_s()
        if now_s > self._swept_s + SAVED_S:
            self._uses = {key: use for key, use in self._uses.items() if use.under_way or use.paid_until_s > now_s}
            self._swept_s = now_s
        use = self._uses.setdefault((client, share), _Use())
        if use.under_way >= share.at_once:
            yield _refusal(f"{share.at_once} such requests under way")
        elif use.paid_until_s > now_s + SAVED_S:
            yield _refusal(f"{share.each_second} such requests a second")
        else:
            use.paid_until_s = max(use.paid_until_s, now_s) + 1 / share.each_second
            use.under_way += 1
            try:
                yield None
            finally:
                use.under_way -= 1

    async def turn(self, client: Client, share: Share) -> Callable[[], None]:
        """For a read that was admitted. Call what it returns when the answer begins; a long one gives way by itself.

        Begun together, a client's reads would hold up frames and commands for the sum of their times."""
        lock, held = self._uses[client, share].turn, True

        def give_way() -> None:
            nonlocal held
            if held:
                held = False
                timer.cancel()
                loop.call_soon(lock.release)  # so the next one waits, even if this one never did

        loop = asyncio.get_running_loop()
        await lock.acquire()
        timer = loop.call_later(LONGEST_TURN_S, give_way)
        return give_way


def _refusal(limit: str) -> ApiError:
    return ApiError(429, "too_many_requests", f"One client may have at most {limit}", {"Retry-After": str(REST_S)})
