"""One record for each train at each crossing, and the limits that it missed."""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from pasaj.diagnosis.closing import Closing, Cycle, Scene
from pasaj.diagnosis.findings import Evidence, Finding
from pasaj.diagnosis.road import Arrival
from pasaj.line import cfr
from pasaj.line.model import Crossing, Direction

_SLACK_S = 0.25  # for the equipment's own times: a setting at the end of CFR's range is measured a frame late
_MOST_WAITING = 200  # trains under one warning whose records are still to be completed


class Passage(NamedTuple):
    """It comes when the train is past the road, and again, `final`, when the road opens. None is not measured."""

    crossing: str
    track: str
    direction: Direction
    at_s: float  # the earliest that the train can have reached the road; if that is not known, the latest
    warning_s: float | None  # at least
    warning_most_s: float | None
    delays_s: dict[str, float]  # before "entry" and "exit" started down
    travels_s: dict[str, float]  # of "entry.down", "entry.up", "exit.down" and "exit.up"
    closed_s: float | None  # the whole closure, which trains may share
    missed: tuple[Finding, ...]  # trains that share a closing share the findings about it, key and all
    gap: bool  # data is missing, so a limit may have been missed unseen
    final: bool

    @property
    def key(self) -> str:
        return f"{self.crossing}/{self.track}/{round(self.at_s * 1000)}"


class Passages:
    def __init__(self, crossing: Crossing) -> None:
        self.closing = Closing(crossing)
        self._crossing = crossing
        self._waiting: deque[tuple[Passage, Scene]] = deque(maxlen=_MOST_WAITING)

    def arrive(self, track: str, arrival: Arrival) -> Passage:
        direction, earliest_s, latest_s = arrival
        at_s = latest_s if earliest_s is None else earliest_s
        scene, last = self.closing.scene(at_s), self.closing.scene(latest_s)
        least_s = None if scene is None or earliest_s is None else _lit_s(scene, at_s)
        most_s = None if last is None or last.lit_earlier else _lit_s(last, latest_s)
        gap = scene is None or scene.lit_earlier or least_s is None or most_s is None
        passage = Passage(self._crossing.id, track, direction, at_s, least_s, most_s, {}, {}, None, (), gap, True)
        found = (Finding(kind, passage.crossing, track, at_s, why, at_s) for kind, why in _at_road(passage, scene))
        passage = passage._replace(missed=tuple(found))
        if scene is None:
            return passage
        if scene.closure and not scene.closure.over:
            self._waiting.append((passage, scene))
        return self._complete(passage, scene)

    def finished(self) -> list[Passage]:
        """Those whose closure has ended."""
        done = []
        while self._waiting and (closure := self._waiting[0][1].closure) and closure.over:
            done.append(self._complete(*self._waiting.popleft()))
        return done

    def _complete(self, passage: Passage, scene: Scene) -> Passage:
        closure, cycle = scene.closure, scene.cycle or Cycle(None)
        if closure is None:
            return passage
        since_s = passage.at_s if cycle.since_s is None else cycle.since_s
        found = (Finding(kind, passage.crossing, part, since_s, why, since_s) for kind, part, why in self._slow(cycle))
        return passage._replace(
            delays_s=dict(cycle.delays_s),
            travels_s=dict(cycle.travels_s),
            closed_s=closure.closed_s,
            missed=(*passage.missed, *found),
            gap=passage.gap or (closure.over and closure.closed_s is None),
            final=closure.over,
        )

    def _slow(self, cycle: Cycle) -> Iterator[tuple[str, str, Evidence]]:
        timed = (
            ("lowering_delay", cycle.delays_s, cfr.LOWERING_DELAY_S),
            ("boom_travel", cycle.travels_s, cfr.BOOM_TRAVEL_S),
        )
        for kind, times_s, limits in timed:
            for part, value_s in times_s.items():
                if not limits.low - _SLACK_S <= value_s <= limits.high + _SLACK_S:
                    yield kind, part, {"value_s": value_s}
        if cycle.closing_s and cycle.closing_s > (limit_s := cfr.CLOSED_BY_S[self._crossing.kind]) + _SLACK_S:
            yield "closing_slow", "", {"value_s": cycle.closing_s, "limit_s": limit_s}


def _lit_s(scene: Scene, at_s: float) -> float:
    return 0.0 if scene.lit_since_s is None else round(at_s - scene.lit_since_s, 3)


def _at_road(passage: Passage, scene: Scene | None) -> Iterator[tuple[str, Evidence]]:
    times: Evidence = {"least_s": passage.warning_s, "most_s": passage.warning_most_s}
    seen_whole = scene is not None and not scene.lit_earlier and passage.warning_s is not None
    judged_s = passage.warning_s if seen_whole else passage.warning_most_s
    if judged_s is not None and judged_s < cfr.LEAST_WARNING_S:
        yield "warning_short", times
    if passage.warning_s is not None and passage.warning_s > cfr.LONGEST_ADVISED_WARNING_S:
        yield "warning_long", times
    if scene and not scene.down:
        yield "booms_not_down", times
    if scene and scene.dark and scene.lit_since_s is not None:
        yield "road_signal_dark", {"signals": ", ".join(scene.dark)}
