"""A queue of byte strings in a folder, which outlives a crash."""

import errno
import os
import shutil
import struct
import zlib
from collections import deque
from collections.abc import Iterator, Sequence
from pathlib import Path

RESERVE_BYTES = 32 * 2**20  # of a disk are left to the latches, without which a node cannot go on
_FILE_BYTES = 256 * 1024
_HEADER = struct.Struct("<II")  # length and CRC-32


def require_room(folder: Path) -> None:
    if shutil.disk_usage(folder).free < RESERVE_BYTES:
        raise OSError(errno.ENOSPC, f"less than {RESERVE_BYTES // 2**20} MiB of the disk are free")


class Spool:
    """Nothing here raises for the disk's sake: `trouble` says what is wrong, and records wait in memory meanwhile."""

    def __init__(self, folder: Path) -> None:
        self.trouble: str | None = None
        self._folder = folder
        self._files: deque[tuple[Path, int]] = deque()  # each with the count of records up to its end
        self._waiting: deque[bytes] = deque()
        self._count = 0  # of the records before those that wait
        self._serial = 0
        self._size = _FILE_BYTES  # of the last file. One that an earlier start or a failure left is never added to
        self._unsynced: set[Path] = set()

    def read(self) -> list[bytes]:
        """Call it first. A file is read up to any damage in it."""
        found: list[bytes] = []
        try:
            for path in sorted(self._folder.glob("[0-9]" * 12)):
                self._serial = int(path.name)
                found += _records(path.read_bytes())
                self._files.append((path, len(found)))
        except OSError as error:
            self._fail(error)
        self._count = len(found)
        return found

    def write(self, records: Sequence[bytes], released: int) -> None:
        """Add records. The first `released`, counted from the first that was read, are no longer needed. The last file
        stays all the same, to show the next start that nothing was lost."""
        self._waiting.extend(records)
        while self.trouble and len(self._waiting) > 1 and self._count < released:
            self._waiting.popleft()
            self._count += 1
        try:
            while len(self._files) > 1 and self._files[0][1] <= released:
                self._files[0][0].unlink(missing_ok=True)
                self._unsynced.discard(self._files.popleft()[0])
            if self._waiting:
                self._append()
                self.trouble = None
        except OSError as error:
            self._fail(error)

    def sync(self) -> None:
        """What is written outlives the process; after this, a loss of power too. Another thread may call it."""
        try:
            while self._unsynced:
                descriptor = os.open(self._unsynced.pop(), os.O_RDONLY)
                try:
                    os.fsync(descriptor)
                finally:
                    os.close(descriptor)
        except (FileNotFoundError, KeyError):  # released meanwhile
            pass
        except OSError as error:
            self._fail(error)

    def _append(self) -> None:
        if fresh := self._size >= _FILE_BYTES:
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        require_room(self._folder)
        path = self._folder / f"{self._serial + fresh:012}"
        content = b"".join(_HEADER.pack(len(each), zlib.crc32(each)) + each for each in self._waiting)
        flags = os.O_WRONLY | os.O_CREAT | (os.O_TRUNC if fresh else os.O_APPEND)
        with os.fdopen(os.open(path, flags, 0o600), "wb") as file:
            file.write(content)
        if fresh:
            self._serial, self._size = self._serial + 1, 0
            self._unsynced.add(self._folder)
        else:
            self._files.pop()
        self._size, self._count = self._size + len(content), self._count + len(self._waiting)
        self._files.append((path, self._count))
        self._unsynced.add(path)
        self._waiting.clear()

    def _fail(self, error: OSError) -> None:
        self.trouble, self._size = f"{self._folder}: {error.strerror}", _FILE_BYTES


def _records(content: bytes) -> Iterator[bytes]:
    at = 0
    while at + _HEADER.size < len(content):
        length, checksum = _HEADER.unpack_from(content, at)
        at += _HEADER.size + length
        record = content[at - length : at]
        if not record or zlib.crc32(record) != checksum:
            return
        yield record
