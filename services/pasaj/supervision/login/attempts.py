"""A limit on guessing."""

from collections import deque
from collections.abc import Callable
from typing import NamedTuple

WINDOW_S = 60
_MOST_FOR_A_NAME_FROM_AN_ADDRESS = 5
_MOST_FROM_AN_ADDRESS = 20
_MOST_FOR_A_NAME = 20  # more than one address can use up, so that one address cannot lock a dispatcher out
_MOST_IN_ALL = 200


class _Attempt(NamedTuple):
    at_s: float
    name: str
    address: str


class Attempts:
    """An attempt counts from its start, so that many at once gain nothing, and stops counting if it succeeds."""

    def __init__(self, now_s: Callable[[], float]) -> None:
        self._now_s = now_s
        self._recent: deque[_Attempt] = deque()

    def admit(self, name: str, address: str) -> bool:
        now_s = self._now_s()
        while self._recent and self._recent[0].at_s <= now_s - WINDOW_S:
            self._recent.popleft()
        from_here = [each.name for each in self._recent if each.address == address]
        if (
            len(self._recent) >= _MOST_IN_ALL
            or sum(each.name == name for each in self._recent) >= _MOST_FOR_A_NAME
            or len(from_here) >= _MOST_FROM_AN_ADDRESS
            or from_here.count(name) >= _MOST_FOR_A_NAME_FROM_AN_ADDRESS
        ):
            return False
        self._recent.append(_Attempt(now_s, name, address))
        return True

    def succeeded(self, name: str, address: str) -> None:
        self._recent = deque(each for each in self._recent if (each.name, each.address) != (name, address))
