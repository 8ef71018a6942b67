"""The vendor's program, with whatever it starts in turn."""

import os
import signal
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress

from pasaj.files.errors import UserError


class Program:
    def __init__(self, command: Sequence[str]) -> None:
        self._command = command
        self._process: subprocess.Popen[bytes] | None = None

    @property
    def status(self) -> int | None:
        """If it has ended by itself."""
        return self._process.poll() if self._process else None

    def start(self) -> None:
        self.kill()
        try:
            self._process = subprocess.Popen(
                self._command, stdin=subprocess.DEVNULL, stdout=sys.stderr, process_group=0
            )
        except OSError as error:
            raise UserError(f"{self._command[0]}: cannot be started: {error.strerror}") from None

    def kill(self) -> None:
        if self._process is not None:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()
            self._process = None
