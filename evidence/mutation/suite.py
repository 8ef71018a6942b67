"""A package's tests, collected once and then run in forked copies of this process, each with a mutant of its own."""

import gc
import json
import os
import signal
import sys
import time
import traceback
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, TextIO

import pytest

from evidence.mutation.packages import digest

_LEAST_LIMIT_S = 1.0
_SLOWER = 5


class UnsoundError(Exception):
    """The tests fail with no mutant, so their failures would prove nothing."""


class Suite:
    """A pytest plugin that hands the collected tests to `work`, in place of running them."""

    def __init__(self, work: Callable[["Suite"], None]) -> None:
        self.items: dict[str, pytest.Item] = {}  # by id and a digest of its file: an edited test is a new test
        self._work = work

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        texts = {path: digest(path.read_text(encoding="utf-8")) for path in {item.path for item in session.items}}
        self.items = {f"{item.nodeid} {texts[item.path]}": item for item in session.items}
        gc.freeze()
        try:
            if session.testsfailed or not session.items:
                raise UnsoundError("the tests cannot be collected: run pytest on them")
            self._work(self)
        except UnsoundError as error:
            print(f"Nothing is proved: {error}.", file=sys.stderr, flush=True)
        return True

    def pytest_internalerror(self, excrepr: object) -> None:
        print(excrepr, file=sys.stderr, flush=True)

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call: pytest.CallInfo[None]) -> None:
        if call.excinfo is not None:
            os._exit(1)  # pytest would take longer to describe the failure than the test took

    def run(self, tests: Sequence[str]) -> Iterator[tuple[str, float]]:
        """In a fork only, which ends at the first failure. Yields each test that passed, and its CPU time."""
        for test, after in zip(tests, [*tests[1:], None], strict=False):
            item, began_s = self.items[test], time.process_time()
            item.ihook.pytest_runtest_protocol(item=item, nextitem=self.items[after] if after else None)
            yield test, time.process_time() - began_s

    def first_to_fail(self, plant: Callable[[], None], costs_s: dict[str, float]) -> tuple[list[str], str | None]:
        """The tests that passed, and the one that then failed or never ended.

        "Never" is measured on the CPU, not on the clock, so a busy machine kills no mutant.
        """

        def work(out: TextIO) -> None:
            plant()
            running = self.run(list(costs_s))
            for cost_s in costs_s.values():
                print(file=out, flush=True)
                signal.setitimer(signal.ITIMER_PROF, _LEAST_LIMIT_S + _SLOWER * cost_s)
                next(running)

        begun, status = in_fork(work)
        if status == 0:
            return list(costs_s), None
        if not begun or status not in (1, -signal.SIGPROF):
            raise UnsoundError(f"a test's process ended with status {status}, and not for a test's failure")
        *passed, failed = list(costs_s)[: len(begun)]
        return passed, failed


def in_fork(work: Callable[[TextIO], None]) -> tuple[list[str], int]:
    """The lines that `work` wrote, and its process's exit status."""
    reading, writing = os.pipe()
    if (pid := os.fork()) == 0:
        try:
            work(os.fdopen(writing, "w"))
            os._exit(0)
        except Exception:
            traceback.print_exc()
        finally:
            os._exit(2)
    os.close(writing)
    with os.fdopen(reading) as lines:
        return list(lines), os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])


class Journal:
    """What has been measured so far, a line at a time, so that a run can be stopped and taken up again."""

    def __init__(self, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
        whole = path.read_bytes().rpartition(b"\n")
        os.truncate(path, len(whole[0] + whole[1]))
        self.entries: dict[str, Any] = dict(map(json.loads, whole[0].splitlines()))
        self._path = path

    def put(self, key: str, value: object) -> None:
        self.entries[key] = value
        with self._path.open("a", encoding="utf-8") as file:
            file.write(json.dumps([key, value]) + "\n")
