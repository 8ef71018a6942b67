"""The whole of a verification, and its tally."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from pasaj.design.plan import Plan
from pasaj.line.scenario import Scenario
from pasaj.verify.chaos import CHAOS_S, random_case
from pasaj.verify.judge import Finding
from pasaj.verify.passages import Passage, passages
from pasaj.verify.recovery import Outcome, conclude
from pasaj.verify.shrink import shrink
from pasaj.verify.sweep import single_faults, sweep
from pasaj.verify.trial import Trial
from pasaj.verify.troubles import Case, Piece
from pasaj.verify.workers import in_order

Progress = Callable[[str, int, int], None]  # a stage, and how much of it is done

_BATCH = 40  # faults that share the start of a run. More would make progress and Ctrl-C slow


@dataclass
class Found:
    """The runs that ended in one kind of finding, and an example."""

    outcome: Outcome
    finding: Finding
    runs: int = 0
    single: set[str] = field(default_factory=set)  # the faults that were enough alone
    shrunk: bool = False

    @property
    def faults(self) -> list[str]:
        return sorted(piece.fault for piece in self.outcome.case if piece.fault)


class Campaign:
    def __init__(self, plan: Plan, jobs: int = 1, progress: Progress = lambda stage, done, total: None) -> None:
        self.subjects: list[str] = []
        self.not_run: list[str] = []
        self.phases = self.single_runs = self.random_runs = self.trains_at_roads = 0
        self.simulated_s = 0.0
        self.remedies: Counter[str] = Counter()
        self.found: dict[tuple[str, str, str], Found] = {}
        self._plan, self._jobs, self._progress = plan, jobs, progress

    @property
    def failures(self) -> list[Found]:
        return [each for each in self.found.values() if not each.finding.cause]

    @property
    def open_roads(self) -> list[Found]:
        return [each for _, each in sorted(self.found.items()) if each.finding.cause]

    def try_singles(self, only: set[str]) -> None:
        plan, tasks, total = self._plan, [], 0
        tried: set[tuple[Case, Piece]] = set()  # one train's run serves several approaches and routes
        for passage in passages(plan, only):
            if not isinstance(passage, Passage):
                self.not_run.append(passage)
                continue
            self.subjects.append(passage.subject)
            self.phases += len(passage.phases_s)
            self._count(passage.outcome)
            for at_s in passage.phases_s:
                faults = [each for each in single_faults(plan, passage, at_s) if (passage.case, each) not in tried]
                tried.update((passage.case, each) for each in faults)
                total += len(faults)
                batches = (faults[start : start + _BATCH] for start in range(0, len(faults), _BATCH))
                tasks += [partial(sweep, plan, passage, at_s, batch) for batch in batches]
        for outcomes in in_order(tasks, self._jobs):
            for outcome in outcomes:
                self._count(outcome, single=outcome.case[-1].fault)
            self.single_runs += len(outcomes)
            self._progress("single faults", self.single_runs, total)

    def try_random(self, seed: int, hours: float) -> None:
        total = math.ceil(round(hours * 3600 / CHAOS_S, 6))
        for outcome in in_order([partial(self._random, seed, number) for number in range(total)], self._jobs):
            self._count(outcome)
            self.random_runs += 1
            self._progress("random runs", self.random_runs, total)

    def try_scenario(self, scenario: Scenario) -> None:
        """As it is, so it is not shrunk."""
        case = (Piece((*scenario.events, *scenario.trains)),)
        self._count(conclude(Trial(self._plan, case), probe=True))
        for each in self.found.values():
            each.shrunk = True

    def shrink(self) -> None:
        whole = [each for each in self.found.values() if not each.shrunk]
        results = in_order([partial(shrink, self._plan, each.outcome, each.finding) for each in whole], self._jobs)
        for done, (result, each) in enumerate(zip(results, whole, strict=True), 1):
            (each.outcome, each.finding), each.shrunk = result, True
            self._progress("shrinking", done, len(whole))

    def _random(self, seed: int, number: int) -> Outcome:
        return conclude(Trial(self._plan, random_case(self._plan, seed, number)), probe=True)

    def _count(self, outcome: Outcome, single: str = "") -> None:
        self.simulated_s += outcome.seconds
        self.trains_at_roads += outcome.passages
        self.remedies.update(outcome.remedies)
        for finding in outcome.findings:
            found = self.found.setdefault(finding.kind, Found(outcome, finding))
            found.runs += 1
            found.single |= {single} - {""}
            if _size(outcome, finding) < _size(found.outcome, found.finding):
                found.outcome, found.finding = outcome, finding


def _size(outcome: Outcome, finding: Finding) -> tuple[int, float]:
    """The example has the fewest faults, and then the shortest warning."""
    return sum(bool(piece.fault) for piece in outcome.case), finding.warning_s
