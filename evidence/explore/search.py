"""Breadth-first search, so the first violation has a shortest sequence of events."""

from collections.abc import Hashable, Iterable
from typing import NamedTuple, Protocol, TypeVar

S = TypeVar("S", bound=Hashable)


class Event(NamedTuple):
    verb: str
    subject: str = ""

    def __str__(self) -> str:
        return f"{self.verb} {self.subject}".strip()


class ViolationError(Exception):
    def __init__(self, invariant: str, cause: str) -> None:
        super().__init__(f"{invariant}: {cause}")
        self.invariant = invariant
        self.events: list[object] = []


class System(Protocol[S]):
    def start(self) -> S: ...

    def events(self, state: S) -> Iterable[Event]: ...

    def step(self, state: S, event: Event) -> S:
        """Raises ViolationError."""


class Count(NamedTuple):
    states: int
    depth: int  # the most events that any of the states needs
    closed: bool  # no event leads to a further state


def explore(system: System[S], most_events: int | None = None) -> Count:
    frontier = [system.start()]
    parents: dict[S, tuple[S, Event] | None] = {frontier[0]: None}
    depth = 0
    while depth != most_events:
        found = []
        for state in frontier:
            for event in system.events(state):
                try:
                    after = system.step(state, event)
                except ViolationError as violation:
                    violation.events = [*_path(parents, state), event]
                    raise
                link = (state, event)
                if parents.setdefault(after, link) is link:
                    found.append(after)
        if not found:
            return Count(len(parents), depth, closed=True)
        frontier, depth = found, depth + 1
    return Count(len(parents), depth, closed=False)


def _path(parents: dict[S, tuple[S, Event] | None], state: S) -> list[Event]:
    events = []
    while link := parents[state]:
        state, event = link
        events.append(event)
    return events[::-1]
