"""Spreads work over forked processes, and gives the results back in order."""

import multiprocessing
import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, TypeVar

R = TypeVar("R")

_tasks: Sequence[Callable[[], Any]] = ()  # the workers inherit them, so only numbers and results are pickled


def in_order(tasks: Sequence[Callable[[], R]], jobs: int) -> Iterator[R]:
    if jobs == 1 or len(tasks) < 2:
        yield from (task() for task in tasks)
        return
    global _tasks
    _tasks = tasks
    pool = ProcessPoolExecutor(min(jobs, len(tasks)), multiprocessing.get_context("fork"), _leave_ctrl_c_to_parent)
    try:
        yield from pool.map(_do, range(len(tasks)))
    except BrokenProcessPool:
        raise ChildProcessError("a worker was killed") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _leave_ctrl_c_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _do(number: int) -> Any:
    return _tasks[number]()
