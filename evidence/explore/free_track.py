"""In place of a TrackWatch: it gives any answer at all, except where track.py shows that the real one cannot."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from evidence.symbolic.bits import AnyOf, OneOf
from pasaj.controller.tracking import TrackWatch
from pasaj.v1 import crossing_pb2, fault_pb2

_WHIMS = (
    *("a demand", "a count", "the road was occupied", "the road is occupied", "a next train", "a lost train", "near"),
    *(f"{what} {heading}" for what in ("expects", "leaving", "passing") for heading in (1, -1)),
)


class Answers(NamedTuple):
    approaches: Any  # the road's section, and the one on each side of it, which stands for all of that side
    another: Any  # a further section has become an approach
    near: Any  # some section is occupied or silent
    whims: Any  # what it says with no cause that the referee knows of
    run_s: Any


class FreeTrack:
    def __init__(self, real: TrackWatch, sections: tuple[str, ...]) -> None:
        road = len(sections) // 2
        self.name, self.wheels_on_road = real.name, False
        self._sections = sections[road - 1 : road + 2]
        runs_s = sorted({0.0, *real.site.runs_s.values()})
        either = [False, True]
        self.choices = Answers(
            AnyOf(self._sections), OneOf(either), OneOf(either), AnyOf(_WHIMS), OneOf([None, *runs_s])
        )

    def prepare(self, answers: Answers, before: frozenset[str]) -> None:
        self._answers, self._whims, self.occupations = answers, answers.whims, 0
        self._counts = bool(answers.approaches - before) or answers.another or "a count" in self._whims
        self.occupied_roads = {self._sections[1]} if "the road was occupied" in self._whims else set()

    def observe(self, occupancies: object, now_s: float) -> None:
        road = self._sections[1]
        self.occupied_roads = (
            {road} if road in self._answers.approaches or "the road is occupied" in self._whims else set()
        )
        self.occupations += self._counts

    def advance(self, moment: object) -> None:
        """Whatever this or `drop_delays` would change, the answers may have changed already."""

    def drop_delays(self) -> None:
        """See `advance`."""

    def demands(self, moment: object) -> Iterator[crossing_pb2.Demand]:
        if self._answers.approaches or "a demand" in self._whims:
            yield crossing_pb2.Demand()

    def alarms(self, moment: object) -> Iterator[fault_pb2.Fault]:
        if "a lost train" in self._whims:
            yield fault_pb2.Fault(kind=fault_pb2.FAULT_KIND_TRAIN_LOST)

    def expects(self, track: str, heading: int) -> bool:
        side = self._sections[:2] if heading == 1 else self._sections[1:]
        return f"expects {heading}" in self._whims or not self._answers.approaches.isdisjoint(side)

    def leaving(self, track: str, heading: int) -> bool:
        return f"leaving {heading}" in self._whims

    def passing(self, track: str, heading: int) -> bool:
        return f"passing {heading}" in self._whims

    def train_near(self, now_s: float) -> bool:
        return bool(self._answers.approaches or self._answers.near or "near" in self._whims)

    def least_run_s(self) -> float | None:
        run_s: float | None = self._answers.run_s
        return 0.0 if run_s is None and self._answers.approaches else run_s

    def next_train_s(self, after_train: bool) -> float:
        return 1.0 if "a next train" in self._whims else 0.0
