"""A scenario's trains and field events, in the order in which they fall due."""

import math
from collections.abc import Iterator

from pasaj.field.wear import wear_of
from pasaj.line.scenario import Event, Scenario, Train


class Script:
    def __init__(self, scenario: Scenario | None, start_s: float, *, repeat: bool = False) -> None:
        """With `repeat`, it starts again each time that its duration has passed."""
        self.zero_s = start_s
        self.wear = wear_of(scenario.wear) if scenario and scenario.wear else None
        self._period_s = scenario.duration_s if scenario and repeat else math.inf
        entries: list[Event | Train] = [*scenario.events, *scenario.trains] if scenario else []
        self._entries = sorted(entries, key=lambda entry: entry.at)
        self._next = 0

    @property
    def next_s(self) -> float:
        return self.zero_s + self._entries[self._next].at if self._entries else math.inf

    def due(self, now_s: float) -> Iterator[Event | Train]:
        while self.next_s <= now_s:
            yield self._entries[self._next]
            self._next = (self._next + 1) % len(self._entries)
            if self._next == 0:
                self.zero_s += self._period_s
