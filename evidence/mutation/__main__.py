"""python -m evidence.mutation {branches,mutants} [PACKAGE ...] [--patience SECONDS] [--jobs N] [--afresh]"""

import argparse
import importlib
import math
import os
import shutil
import sys
from typing import TextIO

import pytest

from evidence.mutation import branches, score
from evidence.mutation.killing import Killer, judge_all
from evidence.mutation.packages import PACKAGES, ROOT, module_of
from evidence.mutation.suite import Journal, Suite, in_fork

_RESULTS = ROOT / "build/mutation"
_QUIET = ["--disable-plugin-autoload", "-p", "no:terminal", "-p", "no:cacheprovider", "--capture=no"]


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser("python -m evidence.mutation", description="Test the safety logic's tests.")
    parser.add_argument("what", choices=("branches", "mutants"))
    parser.add_argument("packages", nargs="*", metavar="PACKAGE", help=f"any of {', '.join(PACKAGES)}; by default all")
    patience = "count a mutant as a survivor after this much CPU time in tests; by default try every test"
    parser.add_argument("--patience", type=float, default=math.inf, metavar="SECONDS", help=patience)
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help="how many files to mutate at once")
    parser.add_argument("--afresh", action="store_true", help="forget what earlier runs measured")
    options = parser.parse_args(arguments)
    for name in options.packages:
        if name not in PACKAGES:
            parser.error(f"no package is called '{name}'; choose from {', '.join(PACKAGES)}")
    if not (options.patience > 0 and options.jobs > 0):
        parser.error("--patience and --jobs must be more than 0")
    os.chdir(ROOT)
    met = True
    for name in options.packages or PACKAGES:
        print(f"== {name}", flush=True)
        if options.afresh:
            shutil.rmtree(_RESULTS / name, ignore_errors=True)
        lines, status = in_fork(lambda out, name=name: _measure(name, options, out))  # type: ignore[misc]
        print(*lines, sep="", end="", flush=True)
        met &= status == 0
    return 0 if met else 1


def _measure(name: str, options: argparse.Namespace, out: TextIO) -> None:
    """In a process of its own, since it must see the package's files being imported."""
    (files, tests), met = PACKAGES[name], False
    traced = branches.tracer(files)
    traced.start()
    for path in files:
        importlib.import_module(module_of(path))
    traced.stop()

    def work(suite: Suite) -> None:
        nonlocal met
        reach = branches.trace(suite, files, _RESULTS / name)
        if options.what == "branches":
            met = branches.report(files, [branches.arcs_of(traced), *(each.arcs for each in reach.values())], out)
            return
        killer = Killer(suite, reach, Journal(_RESULTS / name / "mutants.jsonl"), options.patience)
        verdicts = judge_all(killer, files, options.jobs)
        met = score.report(verdicts, score.equivalents(name), out)

    pytest.main([*_QUIET, *tests], plugins=[Suite(work)])
    out.flush()
    os._exit(0 if met else 1)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
