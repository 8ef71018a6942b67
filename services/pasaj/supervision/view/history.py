"""What supervision has seen happen, which no report says: since when a cause has held, and what is odd about it."""

from collections.abc import Iterable, Mapping
from datetime import datetime

from pasaj.line.layout import Layout
from pasaj.line.model import DIRECTIONS
from pasaj.supervision.view import texts
from pasaj.supervision.view.status import Cause, Section, Train

_OF_A_SECTION = ("occupied", "section")


def dated(causes: list[Cause], before: list[Cause] | None, now: datetime) -> list[Cause]:
    """`before` is None if they were out of sight, and then nobody knows when these began."""
    if before is None:
        return [_since(cause, None) for cause in causes]
    began = {(cause.kind, cause.part): cause.since for cause in before}
    return [_since(cause, began.get((cause.kind, cause.part), now)) for cause in causes]


def _since(cause: Cause, since: datetime | None) -> Cause:
    return Cause(kind=cause.kind, part=cause.part, text=cause.text, text_ro=cause.text_ro, since=since)


class Occupations:
    """A stray occupation is one that no train can have entered: it began, and has stayed, between free sections."""

    def __init__(self, layout: Layout) -> None:
        self._neighbours = layout.neighbours
        self._states: dict[str, str] = {}
        self._since: dict[str, datetime] = {}
        self._stray: set[str] = set()
        self._heads: set[str] | None = None

    def hear_sections(self, changed: Mapping[str, Section], now: datetime) -> set[str]:
        """Like `hear_trains`, gives the sections of which there is something new to say."""
        moved = {name: each.state for name, each in changed.items() if each.state != self._states.get(name)}
        begun = [name for name, state in moved.items() if (self._states.get(name), state) == ("free", "occupied")]
        alone = {name for name in begun if self._alone(name)}
        self._states |= moved
        for name in moved:
            self._since.pop(name, None)
        self._since |= dict.fromkeys(begun, now)
        self._stray |= alone
        return moved.keys() | self._review()

    def hear_trains(self, trains: Iterable[Train] | None) -> set[str]:
        self._heads = None if trains is None else {train.section for train in trains}
        return self._review()

    def explain(self, causes: list[Cause]) -> list[Cause]:
        return [self._explain(cause, cause.part or "") if cause.kind in _OF_A_SECTION else cause for cause in causes]

    def _explain(self, cause: Cause, section: str) -> Cause:
        en, ro = (texts.STRAY if section in self._stray else texts.CAUSES[cause.kind]).of(section)
        return Cause(kind=cause.kind, part=cause.part, text=en, text_ro=ro, since=self._since.get(section))

    def _review(self) -> set[str]:
        ended = {name for name in self._stray if self._states[name] != "occupied" or not self._alone(name)}
        self._stray -= ended
        return ended

    def _alone(self, section: str) -> bool:
        sides = [self._neighbours[section, way] for way in DIRECTIONS]
        beside = [name for side in sides for name in side]
        return (
            all(sides)
            and self._heads is not None
            and self._heads.isdisjoint([section, *beside])
            and all(self._states.get(name) == "free" for name in beside)
        )
