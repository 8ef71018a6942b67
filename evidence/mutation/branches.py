"""Which branches each test takes, and so which branches no test takes."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple, TextIO

import coverage

from evidence.mutation.packages import digest
from evidence.mutation.suite import Journal, Suite, UnsoundError, in_fork

Arcs = dict[str, list[tuple[int, int]]]  # by file


class Reach(NamedTuple):
    cost_s: float
    arcs: Arcs


def tracer(files: list[Path]) -> coverage.Coverage:
    traced = coverage.Coverage(data_file=None, config_file=False, branch=True, include=[str(path) for path in files])
    traced.set_option("run:disable_warnings", ["no-data-collected"])
    return traced


def arcs_of(traced: coverage.Coverage) -> Arcs:
    data = traced.get_data()
    return {file: data.arcs(file) or [] for file in data.measured_files()}


def trace(suite: Suite, files: list[Path], folder: Path) -> dict[str, Reach]:
    path = folder / f"reach-{digest(*(str(file) + file.read_text(encoding='utf-8') for file in files))}.jsonl"
    journal = Journal(path)
    new = [test for test in suite.items if test not in journal.entries]

    def work(out: TextIO) -> None:
        traced = tracer(files)
        traced.start()
        for test, cost_s in suite.run(new):
            journal.put(test, Reach(cost_s, arcs_of(traced)))
            traced.get_data().erase()

    in_fork(work)
    entries = Journal(path).entries
    if failed := next((test for test in new if test not in entries), None):
        raise UnsoundError(f"{suite.items[failed].nodeid} fails with no mutant")
    return {test: Reach(*entries[test]) for test in suite.items}


def report(files: list[Path], taken: Iterable[Arcs], out: TextIO) -> bool:
    """Prints what is missing, and returns whether every line and branch is covered."""
    union: dict[str, set[tuple[int, int]]] = {str(path): set() for path in files}
    for arcs in taken:
        for file, each in arcs.items():
            union[file].update((start, end) for start, end in each)
    traced = tracer(files)
    traced.get_data().add_arcs(union)
    return traced.report(list(union), show_missing=True, precision=1, file=out) == 100
