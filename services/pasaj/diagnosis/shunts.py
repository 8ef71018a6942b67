"""Lost shunts and flicker: occupations that no train's movement explains."""

from collections.abc import Iterator

from pasaj.design.plan import Plan
from pasaj.diagnosis.findings import Finding
from pasaj.diagnosis.occupations import Occupations, Step

_BLIP_S = 30.0  # longer, and the concentrator suspects a broken rail
_BLIP_BESIDE_S = 5.0  # where a vehicle could have run in and out again
_REAPPEARS_S = 600.0
_QUIET_S = 3600.0  # flicker after this long is a new finding


class Shunts:
    def __init__(self, plan: Plan, occupations: Occupations) -> None:
        self._circuits = plan.circuits
        self._sides = plan.layout.neighbours
        self._all = occupations
        self._vanished_s: dict[str, float] = {}
        self._flickers: dict[str, tuple[float, float, int]] = {}  # the first, the last, and how many

    def see(self, at_s: float, name: str, step: Step) -> list[Finding]:
        if step == "entered":
            return list(self._entered(at_s, name))
        return list(self._left(at_s, name)) if step == "left" else []

    def _entered(self, at_s: float, name: str) -> Iterator[Finding]:
        this = self._all[name]
        alone = not this.beside and not self._circuits[name].open_ended
        if alone and at_s - this.left_s <= _BLIP_BESIDE_S:
            yield self._flicker(at_s, name, at_s - this.left_s)
        self._vanished_s.pop(name, None)
        for skipped, before in self._two_away(name) if not this.beside else ():
            if before in self._vanished_s and at_s - self._vanished_s.pop(before) <= _REAPPEARS_S:
                yield Finding("lost_shunt", skipped, "", at_s, {"came_from": before, "went_to": name}, at_s)

    def _left(self, at_s: float, name: str) -> Iterator[Finding]:
        this, circuit = self._all[name], self._circuits[name]
        if this.entered_s is None:
            return
        lasted_s, moved = at_s - this.entered_s, self._moved_beside(name, this.entered_s)
        if not moved and lasted_s <= (_BLIP_BESIDE_S if this.beside or circuit.open_ended else _BLIP_S):
            yield self._flicker(at_s, name, lasted_s)
        # A neighbour that clears in the same frame has seen the train out.
        beside = any(self._all[n].state != "free" or self._all[n].left_s == at_s for n in circuit.adjacent)
        from_outside = circuit.open_ended and not this.beside and lasted_s > _BLIP_BESIDE_S
        if beside or not (from_outside or (moved and this.beside and not circuit.open_ended)):
            return
        for skipped, beyond in self._two_away(name):
            there = self._all[beyond]
            if there.state == "shunted" and not there.beside and (there.entered_s or 0) > this.entered_s:
                yield Finding("lost_shunt", skipped, "", at_s, {"came_from": name, "went_to": beyond}, at_s)
                return
        self._vanished_s[name] = at_s
        if from_outside:  # it may have gone back the way it came: only its showing two sections on tells
            return
        ahead = ", ".join(each for each in circuit.adjacent if each not in this.beside)
        why = {"came_from": ", ".join(this.beside), "ahead": ahead}
        yield Finding("train_vanished", name, "", at_s, {**why, "occupied_s": lasted_s}, at_s)

    def _moved_beside(self, name: str, since_s: float) -> bool:
        others = (self._all[each] for each in self._circuits[name].adjacent)
        return any(o.left_s >= since_s or (o.entered_s is not None and o.entered_s >= since_s) for o in others)

    def _two_away(self, name: str) -> Iterator[tuple[str, str]]:
        for between, far in ((b, f) for w in ("up", "down") for b in self._sides[name, w] for f in self._sides[b, w]):
            if self._all[between].state == "free":
                yield between, far

    def _flicker(self, at_s: float, name: str, lasted_s: float) -> Finding:
        first_s, last_s, count = self._flickers.get(name, (at_s, at_s, 0))
        first_s, count = (first_s, count + 1) if at_s - last_s <= _QUIET_S else (at_s, 1)
        self._flickers[name] = first_s, at_s, count
        return Finding("flicker", name, "", first_s, {"count": count, "lasted_s": lasted_s}, at_s)
