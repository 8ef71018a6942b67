"""What a node remembers of another's boots and clock. The steps are those of link.proto."""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from pasaj.v1.link_pb2 import Echo

ECHO_LIMIT_MS = 10_000
_RENEW_MS = 3_000
_BETTER_BY_MS = 10
_MOST_BOOTS = 4


class _Sighting(NamedTuple):
    clock_ms: int
    heard_ms: int


class Peer:
    def __init__(self, name: str) -> None:
        self.name = name
        self.boot_id = 0  # of the last accepted frame
        self.heard_s = 0.0  # when that was
        self.mismatched_until_s = 0.0
        self._sightings: dict[int, _Sighting] = {}
        self._latest_ms: dict[int, int] = {}  # the highest clock seen of each of those boots
        self._replaced: deque[int] = deque(maxlen=16)

    def knows(self, boot_id: int) -> bool:
        return boot_id in self._sightings

    def sight(self, boot_id: int, clock_ms: int, now_ms: int) -> bool:
        """Step 3. Returns whether the echoes have changed.

        A sighting that was slow to arrive makes our frames look that much older to the peer, so a quicker one
        replaces it at once, and a slower one only when it is due for renewal. A late copy of a frame is no sighting.
        """
        if clock_ms <= self._latest_ms.get(boot_id, -1):
            return False
        self._latest_ms[boot_id] = clock_ms
        old = self._sightings.get(boot_id)
        if old is not None:
            waited_ms = now_ms - old.heard_ms
            quicker = clock_ms - old.clock_ms > waited_ms + _BETTER_BY_MS
            if not quicker and waited_ms < _RENEW_MS:
                return False
        self._sightings[boot_id] = _Sighting(clock_ms, now_ms)
        others = [boot for boot in self._sightings if boot not in (self.boot_id, boot_id)]
        others.sort(key=lambda boot: self._sightings[boot].heard_ms, reverse=True)
        for count, boot in enumerate(others, 3):
            if count > _MOST_BOOTS or now_ms - self._sightings[boot].heard_ms > ECHO_LIMIT_MS:
                del self._sightings[boot], self._latest_ms[boot]
        return True

    def echoes(self) -> Iterator[Echo]:
        for boot_id, (clock_ms, heard_ms) in self._sightings.items():
            yield Echo(receiver=self.name, boot_id=boot_id, clock_ms=clock_ms, heard_ms=heard_ms)

    def switch_to(self, boot_id: int, now_s: float, stale_s: float) -> bool:
        """Step 6, for a fresh frame of another boot than the one in use."""
        if boot_id in self._replaced and now_s < self.heard_s + stale_s:
            return False
        self._replaced.append(self.boot_id)
        self.boot_id = boot_id
        return True
