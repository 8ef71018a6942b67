"""What a crossing showed to the road, and how its booms moved, from its equipment's proofs."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from pasaj.line.lamps import road_lamps
from pasaj.line.model import Crossing
from pasaj.v1 import equipment_pb2 as pb

# A passage looks back to when its train came. One that stands by the road for long sees few scenes meanwhile.
_LEAST_SCENES, _MOST_SCENES, _RECENT_S = 16, 256, 600.0


@dataclass(eq=False)
class Closure:
    """From the first red light to the last."""

    since_s: float | None  # None if it began in a gap
    over: bool = False
    closed_s: float | None = None  # None also if either end lay in a gap


@dataclass(eq=False)
class Cycle:
    """One demand's movements. A closure has several if a train comes while the booms rise."""

    since_s: float | None
    delays_s: dict[str, float] = field(default_factory=dict)  # by pair
    travels_s: dict[str, float] = field(default_factory=dict)  # by stroke, such as "entry.down"
    closing_s: float | None = None


class Scene(NamedTuple):
    closure: Closure | None
    cycle: Cycle | None
    lit_since_s: float | None  # a red lamp has burned without a break
    lit_earlier: bool  # it burned already when a gap ended
    down: bool
    dark: tuple[str, ...]  # the road signals with no red


class Closing:
    def __init__(self, crossing: Crossing) -> None:
        self._pairs = crossing.booms
        self._reds = {lamp.id: lamp.unit for lamp in road_lamps(crossing) if lamp.role == "red"}
        self._scenes: deque[tuple[float, Scene | None]] = deque(maxlen=_MOST_SCENES)
        self._last: pb.CrossingProofs | None = None
        self._closure: Closure | None = None
        self._cycle: Cycle | None = None
        self._strokes: dict[str, tuple[str, float, Cycle | None]] = {}  # those under way, by pair
        self._down_s: dict[str, float] = {}

    def scene(self, at_s: float) -> Scene | None:
        """None where there is no data."""
        return next((scene for since_s, scene in reversed(self._scenes) if since_s <= at_s), None)

    def see(self, at_s: float, proofs: pb.CrossingProofs | None) -> list[tuple[str, float]]:
        """Returns each full stroke that has ended, with its time."""
        last, self._last = self._last, proofs
        if proofs is None:
            self._end(None)
            self._strokes, self._down_s = {}, {}
            self._scenes.append((at_s, None))
            return []
        seen_s = None if last is None else at_s
        warning = proofs.HasField("warning_since_ms")
        from_rest = False  # any reds before this warning were a lamp test's
        if warning and (last is None or not last.HasField("warning_since_ms")):
            self._cycle = Cycle(seen_s)
            from_rest = last is not None and all(_end_of(_booms(last, pair)) == "up" for pair in self._pairs)
        strokes = [each for pair in self._pairs for each in self._move(pair, at_s, last, proofs)] if last else []
        reds = [lamp for lamp in proofs.lamps if lamp.id in self._reds and lamp.switched_on]
        if not warning and not reds:
            self._end(at_s)
        elif self._closure is None:
            self._closure = Closure(seen_s)
        self._note(at_s, proofs, {self._reds[lamp.id] for lamp in reds if lamp.current}, from_rest)
        return strokes

    def _end(self, at_s: float | None) -> None:
        if closure := self._closure:
            closure.over = True
            closure.closed_s = None if at_s is None or closure.since_s is None else at_s - closure.since_s
        self._closure = self._cycle = None

    def _note(self, at_s: float, proofs: pb.CrossingProofs, lit: set[str], from_rest: bool) -> None:
        before = self._scenes[-1][1] if self._scenes else None
        since_s, earlier = (at_s, before is None) if lit else (None, False)
        if lit and before is not None and before.lit_since_s is not None and not from_rest:
            since_s, earlier = before.lit_since_s, before.lit_earlier
        down = all(proofs.booms_seated and _end_of(_booms(proofs, pair)) == "down" for pair in self._pairs)
        scene = Scene(self._closure, self._cycle, since_s, earlier, down, tuple(sorted({*self._reds.values()} - lit)))
        if scene != before:
            self._scenes.append((at_s, scene))
            while len(self._scenes) > _LEAST_SCENES and self._scenes[1][0] < at_s - _RECENT_S:
                self._scenes.popleft()

    def _move(
        self, pair: str, at_s: float, last: pb.CrossingProofs, proofs: pb.CrossingProofs
    ) -> Iterator[tuple[str, float]]:
        was, now, cycle = _booms(last, pair), _booms(proofs, pair), self._cycle
        if was.held_up != now.held_up:
            start, goal = ("down", "up") if now.held_up else ("up", "down")
            self._strokes.pop(pair, None)
            if _end_of(was) == start:  # a stroke that is turned round halfway has no time
                self._strokes[pair] = (goal, at_s, cycle)
            if goal == "down" and cycle and cycle.since_s is not None:
                after_s = cycle.since_s if pair == "entry" else max(cycle.since_s, self._down_s.get("entry", at_s))
                cycle.delays_s.setdefault(pair, at_s - after_s)
        if _end_of(now) != "down":
            self._down_s.pop(pair, None)
        elif _end_of(was) != "down":
            self._down_s[pair] = at_s
            if len(self._down_s) == len(self._pairs) and cycle and cycle.since_s is not None and not cycle.closing_s:
                cycle.closing_s = at_s - cycle.since_s
        if pair in self._strokes and self._strokes[pair][0] == _end_of(now):
            goal, since_s, owner = self._strokes.pop(pair)
            if owner:
                owner.travels_s[f"{pair}.{goal}"] = at_s - since_s
            yield f"{pair}.{goal}", at_s - since_s


def _booms(proofs: pb.CrossingProofs, pair: str) -> pb.BoomProof:
    return proofs.entry_booms if pair == "entry" else proofs.exit_booms


def _end_of(booms: pb.BoomProof) -> str | None:
    """Both contacts, or neither, prove nothing."""
    return None if booms.up_contact == booms.down_contact else "up" if booms.up_contact else "down"
