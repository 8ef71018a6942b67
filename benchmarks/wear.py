"""Early warnings against the wear model: `python benchmarks/wear.py [FIRST_SEED [SEEDS]]`.

A seed is 120 days of one four-boom crossing and its seven sections. The readings reach the diagnosis as field messages.
A part fails at its first reading past the limit, noise and all, and is not read after that.
"""

import math
import random
import statistics
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from pasaj.design.plan import Plan
from pasaj.diagnosis.feed import Diagnosis, Result
from pasaj.diagnosis.findings import Finding
from pasaj.field.wear import Ailment, Kind, Wear
from pasaj.line import cfr
from pasaj.line.model import Line
from pasaj.v1 import equipment_pb2, track_pb2

FIRST_SEED, SEEDS = 1000, 40  # the detector was tuned on seeds under 100
DAY_S, DAYS, TRAINS_A_DAY, DISCHARGES_A_DAY, BATTERY_H = 86400, 120, 12, 0.5, 8
LEAST_WARNED, MOST_FALSE_A_MONTH = 0.9, 1
KINDS: dict[str, Kind] = {
    "travel_creeping": "booms",
    "level_sinking": "level",
    "residual_rising": "residual",
    "battery_draining": "battery",
}
JOINTS = [0, 1100, 2000, 2980, 3020, 4000, 4900, 6000]
SECTIONS = [{"id": f"S{n}", "from": a, "to": b} for n, (a, b) in enumerate(pairwise(JOINTS), 1)]
LINE = {
    "format": 1,
    "name": "Invented",
    "speed_kmh": 72,
    "block": "none",
    "tracks": [{"id": "I", "sections": SECTIONS}],
}
PLAN = Plan(Line.model_validate(LINE | {"crossings": [{"id": "TN", "kind": "bat4", "at": 3000, "width_m": 10}]}))


@dataclass
class Score:
    leads_days: dict[Kind, list[float]] = field(default_factory=lambda: {kind: [] for kind in KINDS.values()})
    errors_days: list[float] = field(default_factory=list)  # of the date in the first warning
    false: Counter[Kind] = field(default_factory=Counter)
    months: float = 0.0

    @property
    def warned(self) -> float:
        return statistics.fmean(lead >= 1 for leads in self.leads_days.values() for lead in leads)

    @property
    def false_a_month(self) -> float:
        return self.false.total() / self.months


class Trial:
    def __init__(self, seed: int) -> None:
        self.dice = dice = random.Random(seed)
        sections = dice.sample(list(PLAN.circuits), 2)
        targets = (dice.choice(["TN.entry", "TN.exit"]), *sections, "TN")
        self.ailments = {
            (kind, target): Ailment(kind, target, dice.uniform(30, 70) * DAY_S, dice.uniform(7, 45), dice.uniform(1, 3))
            for kind, target in zip(KINDS.values(), targets, strict=True)
        }
        self.wear, self.diagnosis = Wear(seed, self.ailments.values()), Diagnosis(PLAN, BATTERY_H)
        self.failed_s: dict[tuple[Kind, str], float] = {}

    def run(self) -> Iterator[Result]:
        for slot in range(DAYS * TRAINS_A_DAY):
            at_s = (slot + self.dice.uniform(0, 0.1)) * DAY_S / TRAINS_A_DAY
            yield from self.diagnosis.reach(at_s)
            yield from self._booms(at_s)
            yield from self._circuits(at_s + 60)
            if self.dice.random() < DISCHARGES_A_DAY / TRAINS_A_DAY:
                yield from self._discharge(at_s + 120)

    def _works(self, kind: Kind, target: str, at_s: float, within: bool) -> bool:
        if not within and (kind, target) in self.ailments:
            self.failed_s.setdefault((kind, target), at_s)
        return (kind, target) not in self.failed_s

    def _booms(self, at_s: float) -> Iterator[Result]:
        for pair, up in (("entry", False), ("exit", False), ("exit", True), ("entry", True)):
            travel_s = self.wear.travel_s(f"TN.{pair}", 10, at_s)
            if self._works("booms", f"TN.{pair}", at_s, travel_s <= cfr.BOOM_TRAVEL_S.high):
                for after_s, end, held in ((0, not up, not up), (0, None, up), (travel_s, up, up)):
                    proofs = equipment_pb2.CrossingProofs()
                    booms = equipment_pb2.BoomProof(up_contact=end is True, down_contact=end is False, held_up=held)
                    getattr(proofs, f"{pair}_booms").CopyFrom(booms)
                    yield from self.diagnosis.proofs(at_s + after_s, "TN", proofs)
            at_s += 15

    def _circuits(self, at_s: float) -> Iterator[Result]:
        limits = PLAN.line.track_circuits
        for name in PLAN.circuits:
            low_v, high_v = self.wear.residual_v(name, 0.1, at_s), self.wear.level_v(name, 3.1, at_s)
            for level_v, works in (
                (low_v, self._works("residual", name, at_s, low_v < limits.drop_v)),
                (high_v, self._works("level", name, at_s, high_v >= limits.pick_up_v)),
            ):
                if works:
                    circuit = track_pb2.Circuit(transmitting=True, readings=[track_pb2.Reading(level_v=level_v)])
                    yield from self.diagnosis.circuit(at_s, name, circuit)

    def _discharge(self, at_s: float) -> Iterator[Result]:
        """100 minutes without mains."""
        drain = self.wear.drain_percent_per_h("TN", at_s)
        if self._works("battery", "TN", at_s, drain <= 100 / BATTERY_H):
            steps = [(lost * 3600 / drain, False, 100 - lost) for lost in range(math.ceil(drain * 100 / 60))]
            for after_s, mains, percent in [*steps, (6000, True, 100)]:
                supply = equipment_pb2.Supply(mains=mains, rectifier=True, charge_percent=percent)
                yield from self.diagnosis.proofs(at_s + after_s, "TN", equipment_pb2.CrossingProofs(supply=supply))


def measure(seeds: range) -> Score:
    """A warning is false unless its part is wearing out. One counts only if it stands unbroken until the failure."""
    score = Score()
    for trial in map(Trial, seeds):
        first: dict[str, Finding] = {}
        last: dict[str, Finding] = {}
        for finding in (each for each in trial.run() if isinstance(each, Finding)):
            first.setdefault(finding.key, finding)
            last[finding.key] = finding
        leads_s = dict.fromkeys(trial.failed_s, 0.0)
        for key, finding in last.items():
            kind = KINDS[finding.kind]
            part = kind, f"TN.{finding.part.split('.')[0]}" if kind == "booms" else finding.subject
            if part not in trial.ailments or finding.since_s < trial.ailments[part].start_s:
                score.false[kind] += 1
            elif finding.since_s < trial.failed_s.get(part, 0) < (finding.ended_s or math.inf):
                leads_s[part] = max(leads_s[part], trial.failed_s[part] - finding.since_s)
                score.errors_days.append((float(first[key].evidence["due_s"] or 0) - trial.failed_s[part]) / DAY_S)
        for (kind, _), lead_s in leads_s.items():
            score.leads_days[kind].append(lead_s / DAY_S)
        score.months += DAYS / 30
    return score


def main(first: int = FIRST_SEED, seeds: int = SEEDS) -> int:
    score = measure(range(first, first + seeds))
    for kind, leads in score.leads_days.items():
        print(
            f"{kind}: {sum(lead >= 1 for lead in leads)} of {len(leads)} warned a day ahead, "
            f"median lead {statistics.median(leads):.1f} days, {score.false[kind]} false warnings"
        )
    print(f"warned: {score.warned:.1%} (target {LEAST_WARNED:.0%})")
    print(f"false: {score.false_a_month:.2f} a crossing and month over {score.months:g} (target {MOST_FALSE_A_MONTH})")
    print(f"first predicted date less true date: median {statistics.median(score.errors_days):+.1f} days")
    return int(score.warned < LEAST_WARNED or score.false_a_month >= MOST_FALSE_A_MONTH)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:3])))
