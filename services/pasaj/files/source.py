"""A user's path as bytes, whatever lies behind it."""

import os
import select
import stat
from pathlib import Path

from pasaj.files.errors import UserError
from pasaj.files.limits import PIPE_WAIT_S


def read_bytes(path: Path, largest_mib: int) -> bytes:
    """Of a file, or of a pipe that a program writes to."""
    largest = largest_mib * 2**20
    try:
        # Opening a pipe in the ordinary way waits for a writer, for ever.
        with open(path, "rb", opener=lambda name, flags: os.open(name, flags | os.O_NONBLOCK)) as file:
            status, head = os.fstat(file.fileno()), b""
            if stat.S_ISFIFO(status.st_mode):
                head = _first_of_pipe(file.fileno(), path)
            elif not stat.S_ISREG(status.st_mode):
                raise UserError(f"{path}: is a device, not a file")
            os.set_blocking(file.fileno(), True)
            content = head + file.read(largest + 1) if status.st_size <= largest else None
    except OSError as error:
        raise UserError(f"{path}: cannot be read: {error.strerror}") from error
    if content is None or len(content) > largest:
        raise UserError(f"{path}: larger than the limit of {largest_mib} MiB")
    return content


def _first_of_pipe(descriptor: int, path: Path) -> bytes:
    poll = select.poll()
    poll.register(descriptor, select.POLLIN)
    poll.poll(PIPE_WAIT_S * 1000)
    try:
        if head := os.read(descriptor, 1):
            return head
    except BlockingIOError:  # it has a writer, which is still at work
        return b""
    raise UserError(f"{path}: is a pipe that nothing writes to")
