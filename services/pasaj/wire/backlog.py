"""A node's notes that supervision has not confirmed yet."""

from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from pasaj.v1.record_pb2 import Confirmation, Note, Notes
from pasaj.wire.notebook import Notebook

MOST_BYTES = 32 * 2**20
_OFFER_BYTES = 64 * 1024  # an offer shares its connection with vital frames
# A process with this many lines gathers its notes for longer, as an offer costs much the same for one as for five.
MANY_LINES, LONG_GATHER_S = 10, 1.5


class _Kept(NamedTuple):
    start: int  # counts the node's starts
    number: int
    content: bytes


class Backlog:
    """When it is full, new notes are lost until a quarter of it is free, and then every topic is noted whole. So what
    is kept stays exact, and the skipped numbers show the gap.

    `found` is what the disk holds. The host copies `unwritten` to it, and may delete the first `released` notes.
    """

    def __init__(self, boot_id: int, most_bytes: int, found: Iterable[bytes] = ()) -> None:
        self.unwritten: list[bytes] = []
        self.released = 0
        self._most_bytes = most_bytes
        self._kept: deque[_Kept] = deque()
        self._bytes = 0
        self._starts: dict[int, int] = {}
        self._full = self._whole_wanted = False
        self._whole_number = 0
        for content in found:
            self._append(Note.FromString(content), content)
        self.notebook = Notebook(boot_id, self._keep, continues=bool(self._kept))

    def __len__(self) -> int:
        return len(self._kept)

    def tick(self, now_s: float) -> None:
        if self._whole_wanted or (self._full and self._bytes <= self._most_bytes * 0.75):
            self._full = self._whole_wanted = False
            self.notebook.note_whole(now_s)
            self._whole_number = self.notebook.number
        self.notebook.tick(now_s)

    def offer(self) -> Notes:
        offer, size = Notes(), 0
        for kept in self._kept:
            size += len(kept.content)
            if offer.notes and size > _OFFER_BYTES:
                offer.more = True
                break
            offer.notes.add().MergeFromString(kept.content)
        return offer

    def notes(self) -> list[Note]:
        return [Note.FromString(kept.content) for kept in self._kept]

    def confirm(self, confirmation: Confirmation) -> None:
        last = self._starts.get(confirmation.boot_id, -1), confirmation.number
        while self._kept and self._kept[0][:2] <= last:
            self._bytes -= len(self._kept.popleft().content)
            self.released += 1
        if confirmation.boot_id == self.notebook.boot_id and confirmation.number >= self._whole_number:
            self._whole_wanted = confirmation.whole_wanted and not self._full

    def _keep(self, note: Note) -> None:
        self._full = self._full or self._bytes >= self._most_bytes
        if not self._full:
            self.unwritten.append(note.SerializeToString())
            self._append(note, self.unwritten[-1])

    def _append(self, note: Note, content: bytes) -> None:
        self._kept.append(_Kept(self._starts.setdefault(note.boot_id, len(self._starts)), note.number, content))
        self._bytes += len(content)
