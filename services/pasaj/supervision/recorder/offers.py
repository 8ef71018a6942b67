"""Merges the notes that the nodes offer into the order in which things happened."""

import heapq
import math
from collections.abc import Iterable
from typing import NamedTuple

from pasaj.v1.record_pb2 import Note, Notes

_SETTLE_S = 0.2  # a note waits this long for earlier ones of other nodes
_PATIENCE_S = 3.0  # for a node's next offer, and for the other nodes when one comes back


class _Waiting(NamedTuple):
    unix_ms: int  # never less than that of the note before, whatever its node's clock did
    node: str
    note: Note
    heard_s: float


class Offers:
    def __init__(self, nodes: Iterable[str], late_s: float = 0.0) -> None:
        """`late_s` is how much later than usual the nodes may offer a note."""
        self._settle_s = _SETTLE_S + late_s
        self.disk_failing: set[str] = set()
        self._waiting: dict[str, list[_Waiting]] = {node: [] for node in nodes}
        self._unheard = set(self._waiting)
        self._returned_s = -math.inf
        self._more: dict[str, tuple[int, float]] = {}  # the time of its last note offered, and how long that holds

    @property
    def waiting(self) -> bool:
        return any(self._waiting.values())

    def hear(self, node: str, offer: Notes | None, now_s: float) -> None:
        self._more.pop(node, None)
        if offer is None:
            self._unheard.add(node)
            return
        if node in self._unheard:
            self._unheard.remove(node)
            self._returned_s = now_s
        (self.disk_failing.add if offer.disk_failing else self.disk_failing.discard)(node)
        heard_s = {(each.note.boot_id, each.note.number): each.heard_s for each in self._waiting[node]}
        self._waiting[node], unix_ms = [], 0
        for note in offer.notes:
            unix_ms = max(unix_ms, note.unix_ms)
            self._waiting[node].append(_Waiting(unix_ms, node, note, heard_s.get((note.boot_id, note.number), now_s)))
        if offer.more and offer.notes:
            self._more[node] = unix_ms, math.inf

    def ready(self, now_s: float) -> list[tuple[str, Note]]:
        """Those before which no other is to be expected."""
        returning = self._unheard and now_s < self._returned_s + _PATIENCE_S
        horizons = [unix_ms for unix_ms, until_s in self._more.values() if now_s < until_s]
        wait_s = _PATIENCE_S if returning else 0.0 if horizons else self._settle_s
        merged = list(heapq.merge(*self._waiting.values(), key=lambda each: each.unix_ms))
        ripe_ms = max((each.unix_ms for each in merged if now_s >= each.heard_s + wait_s), default=-1)
        limit_ms = min([ripe_ms, *horizons])
        return [(each.node, each.note) for each in merged if each.unix_ms <= limit_ms]

    def committed(self, node: str, last: Note, now_s: float) -> None:
        waiting = self._waiting[node]
        names = [(each.note.boot_id, each.note.number) for each in waiting]
        if (last.boot_id, last.number) in names:
            del waiting[: names.index((last.boot_id, last.number)) + 1]
        if not waiting and node in self._more:
            self._more[node] = self._more[node][0], now_s + _PATIENCE_S
