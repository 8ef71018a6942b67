"""Keeps a set of child processes running, and leaves none behind."""

import ctypes
import logging
import os
import signal
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

log = logging.getLogger(__name__)

_PR_SET_PDEATHSIG = 1
_FIRST_PAUSE_S, _LONGEST_PAUSE_S = 0.5, 15.0
_STEADY_S = 30.0
_GRACE_S = 4.0
_NOT_INHERITED = ("PASAJ_READY_PORT", "NOTIFY_SOCKET")  # each is for one process


def _die_with_parent() -> None:
    """Covers a parent that is killed outright."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


@dataclass
class Child:
    name: str
    command: Sequence[str]
    environment: Mapping[str, str] = field(default_factory=dict)
    descriptors: Sequence[int] = ()
    _process: subprocess.Popen[bytes] | None = None
    _start_s: float = 0.0  # when it started, or is to
    _pause_s: float = _FIRST_PAUSE_S

    def keep_running(self) -> None:
        now_s = time.monotonic()
        if self._process is not None and (status := self._process.poll()) is not None:
            if now_s > self._start_s + _STEADY_S:
                self._pause_s = _FIRST_PAUSE_S
            how = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
            log.warning("%s %s; restarting it in %g s", self.name, how, self._pause_s)
            self._process, self._start_s = None, now_s + self._pause_s
            self._pause_s = min(2 * self._pause_s, _LONGEST_PAUSE_S)
        if self._process is None and now_s >= self._start_s:
            self._start_s = now_s
            self._process = subprocess.Popen(
                self.command,
                stdin=subprocess.DEVNULL,
                env={**{k: v for k, v in os.environ.items() if k not in _NOT_INHERITED}, **self.environment},
                pass_fds=self.descriptors,
                process_group=0,  # so that Ctrl-C reaches only us, and we end them in order
                preexec_fn=_die_with_parent,
            )
            log.info("started %s, process %d", self.name, self._process.pid)

    def ask_to_end(self) -> None:
        if self._process is not None:
            self._process.terminate()

    def end_by(self, deadline_s: float) -> None:
        if self._process is not None:
            try:
                self._process.wait(max(0.0, deadline_s - time.monotonic()))
            except subprocess.TimeoutExpired:
                self._process.kill()
                self._process.wait()


def end(children: Sequence[Child]) -> None:
    deadline_s = time.monotonic() + _GRACE_S
    for child in children:
        child.ask_to_end()
    for child in children:
        child.end_by(deadline_s)
