"""What a service's logic is to its node: states in, states out, and no clock, socket or `await` of its own."""

import heapq
import math
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, NamedTuple, Protocol, TypeVar

from google.protobuf.message import Message

from pasaj.wire.difference import Difference
from pasaj.wire.topics import Channel

_LAST_MS = 2**64 - 1

K = TypeVar("K", bound=Hashable)


class News(NamedTuple):
    """An accepted state that differs from the last one of its channel."""

    parsed: Any  # the message, or for a long list its type
    sent_ms: int  # on the sender's clock
    unix_ms: int  # on the sender's wall clock
    born_s: float  # on ours: it was sent no earlier than this
    heard_s: float  # and no later than this
    payload: bytes = b""  # the message as it came, if it did
    change: Difference | None = None  # of a long list

    @property
    def message(self) -> Any:
        """Of the channel's `topic.message`. A long list is parsed anew each time."""
        return self.parsed if self.change is None else self.parsed.FromString(self.payload)

    def earliest_s(self, sender_ms: int) -> float:
        """A time on the sender's clock as one on ours, erring early."""
        return self.born_s + (sender_ms - self.sent_ms) / 1000

    def latest_s(self, sender_ms: int) -> float:
        return self.heard_s + (sender_ms - self.sent_ms) / 1000


@dataclass
class Actions:
    publish: dict[Channel, Message | bytes] = field(default_factory=dict)  # a channel left out keeps its state
    store: str | None = None  # the host has this on disk before it sends a frame
    deadline_s: float = math.inf
    # For a published state that rests on the logic's own measurements: when the oldest was taken.
    measured_s: dict[Channel, float] = field(default_factory=dict)
    # Only states that cannot wait, and nothing to store. The node sends them and calls `act` again, before all else.
    urgent: bool = False


class Logic(Protocol):
    """Every channel is silent until it is first heard. `act` runs at the start, after `hear`, and at its deadline."""

    def hear(self, channel: Channel, news: News | None) -> Literal["nothing to do"] | None:
        """None says that the channel has fallen silent. The logic may answer that it need not `act` on this."""

    def act(self, now_s: float) -> Actions: ...


def milliseconds(time_s: float) -> int:
    """A time as it stands on the wire. One that another node named may lie beyond what the field holds."""
    return min(int(time_s * 1000 + 1e-6), _LAST_MS)


class Moment:
    """The time of one evaluation. It remembers the first deadline asked about that is still to come."""

    def __init__(self, now_s: float) -> None:
        self.now_s = now_s
        self.next_s = math.inf

    def reached(self, deadline_s: float) -> bool:
        if self.now_s >= deadline_s:
            return True
        self.next_s = min(self.next_s, deadline_s)
        return False


class Agenda(Generic[K]):
    """Which of many things need evaluating: those whose inputs changed, and those whose deadline has come."""

    def __init__(self, keys: Iterable[K]) -> None:
        self._keys = list(keys)
        self._numbers = {key: number for number, key in enumerate(self._keys)}
        self._touched = set(self._numbers.values())
        self._deadlines = [math.inf] * len(self._keys)
        self._queue: list[tuple[float, int]] = []

    def touch(self, keys: Iterable[K]) -> None:
        self._touched.update(self._numbers[key] for key in keys)

    def due(self, now_s: float) -> Iterator[tuple[K, Moment]]:
        while self.next_s <= now_s:
            self._touched.add(heapq.heappop(self._queue)[1])
        touched, self._touched = sorted(self._touched), set()
        for number in touched:
            moment = Moment(now_s)
            yield self._keys[number], moment
            if moment.next_s != self._deadlines[number] and moment.next_s < math.inf:
                heapq.heappush(self._queue, (moment.next_s, number))
            self._deadlines[number] = moment.next_s

    @property
    def next_s(self) -> float:
        while self._queue and self._queue[0][0] != self._deadlines[self._queue[0][1]]:
            heapq.heappop(self._queue)
        return self._queue[0][0] if self._queue else math.inf


V = TypeVar("V")


def refresh(known: dict[str, V], ids: Iterable[str], reported: Mapping[str, V]) -> list[str]:
    """Take a sender's word on the ids that are its own, forget those that it left out, and return the changed ones."""
    changed = [name for name in ids if known.get(name) != reported.get(name)]
    for name in changed:
        if name in reported:
            known[name] = reported[name]
        else:
            del known[name]
    return changed
