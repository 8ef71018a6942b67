"""Each mutant against the tests that run its line, until one fails."""

import multiprocessing
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

from evidence.mutation.branches import Reach
from evidence.mutation.mutants import Mutant, mutants_of
from evidence.mutation.packages import digest, module_of
from evidence.mutation.suite import Journal, Suite, UnsoundError


class Verdict(NamedTuple):
    place: str  # such as `pasaj.wire.link.Inbox.accept`
    change: str
    line: int
    killed: bool
    untried: int  # tests that run its line, and for which there was no patience


class Killer:
    def __init__(self, suite: Suite, reach: dict[str, Reach], journal: Journal, patience_s: float) -> None:
        self._suite, self._reach, self._journal, self._patience_s = suite, reach, journal, patience_s
        self._numbers = {test: digest(test)[:8] for test in reach}
        self._sound: set[str] = set()

    def judge(self, path: Path) -> Iterator[Verdict]:
        module = module_of(path)
        by_line: dict[int, set[str]] = defaultdict(set)
        for test, (_, arcs) in self._reach.items():
            for _, line in arcs.get(str(path), ()):
                by_line[line].add(test)
        kills: dict[str, Counter[str]] = defaultdict(Counter)  # by function
        for mutant in mutants_of(path):
            tests = set().union(*(by_line[n] for n in mutant.lines)) or set().union(*(by_line[n] for n in mutant.body))
            killer, untried = self._try(mutant, module, tests, kills[mutant.function])
            if killer:
                kills[mutant.function][killer] += 1
            yield Verdict(f"{module}.{mutant.function}", mutant.change, mutant.lines.start, bool(killer), untried)

    def _try(self, mutant: Mutant, module: str, tests: set[str], kills: Counter[str]) -> tuple[str | None, int]:
        key = digest(module, mutant.function, mutant.source)
        killer, passed = self._journal.entries.get(key, (None, []))
        if killer in tests:
            return killer, 0
        name, known = (killer or "").rpartition(" ")[0], set(passed)

        def promise(test: str) -> tuple[bool, float, str]:
            """First the test that killed it before its file was edited, then the quick ones that kill its like."""
            return test.rpartition(" ")[0] != name, self._reach[test].cost_s / (1 + kills[test]) ** 2, test

        left = {test for test in tests if self._numbers[test] not in known}
        afforded = left.intersection(self._afford(tests))
        chosen = {test: self._reach[test].cost_s for test in sorted(afforded, key=promise)}
        if not chosen:
            return None, len(left)
        more, killer = self._suite.first_to_fail(partial(mutant.plant, module), chosen)
        if killer:
            self._check_sound(killer)
        self._journal.put(key, (killer, [] if killer else [*passed, *(self._numbers[test] for test in more)]))
        return killer, len(left) - len(more)

    def _afford(self, tests: set[str]) -> Iterator[str]:
        spent_s = 0.0
        for cost_s, test in sorted((self._reach[test].cost_s, test) for test in tests):
            if spent_s < self._patience_s:
                yield test
            spent_s += cost_s

    def _check_sound(self, test: str) -> None:
        """It must pass by itself, within its limit, with no mutant."""
        if test not in self._sound and self._suite.first_to_fail(lambda: None, {test: self._reach[test].cost_s})[1]:
            raise UnsoundError(f"{self._suite.items[test].nodeid} fails by itself, with no mutant")
        self._sound.add(test)


_killer: Killer  # the workers inherit it, since collected tests cannot be pickled


def judge_all(killer: Killer, files: list[Path], jobs: int) -> list[Verdict]:
    global _killer
    _killer = killer
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("fork")) as pool:
        return [verdict for verdicts in pool.map(_judge, files) for verdict in verdicts]


def _judge(path: Path) -> list[Verdict]:
    verdicts = list(_killer.judge(path))
    print(
        f"{path.name}: {sum(each.killed for each in verdicts)} of {len(verdicts)} killed", file=sys.stderr, flush=True
    )
    return verdicts
