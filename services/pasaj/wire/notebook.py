"""Turns the states that a node publishes into numbered notes of what changed (record.proto)."""

import math
from collections.abc import Callable, Iterable
from typing import Any

from google.protobuf.message import Message

from pasaj.v1.record_pb2 import Note, NotedEntry
from pasaj.wire.difference import Cut, difference
from pasaj.wire.entries import REST, Place, shape_of
from pasaj.wire.logic import milliseconds
from pasaj.wire.topics import Channel

ALIVE_S = 10.0  # between notes at most, which is how exactly the record knows when a node stopped
SAMPLE_S = 600.0  # a measurement that has only drifted is noted this often
_MOST_ENTRIES = 256  # in a note
# How far a measurement may move from its last noted value before that is a change: an amount, or a share of it.
_DRIFT = {
    "level_v": (0.05, 0.1),
    "frequency_hz": (0.0, 0.02),
    "code_period_s": (0.0, 0.05),
    "supply_v": (0.0, 0.05),
    "supply_hz": (0.0, 0.02),
    "battery_v": (0.2, 0.0),
}


class _Page:
    """One channel: what it says now, and what has been noted of it."""

    def __init__(self, channel: Channel) -> None:
        self._shape = shape_of(channel.topic)
        self._cut = Cut()
        self._keys: dict[int, dict[bytes, str]] = {}
        self._copies: dict[tuple[int, bytes], int] = {}  # of an entry that stands more than once, beyond the first
        self._present: dict[Place, bytes] = {}
        self._noted: dict[Place, bytes] = {}
        self.drifted: dict[Place, None] = {}

    def changes(self, payload: bytes) -> list[NotedEntry]:
        before, (gone, come, self._cut, _) = self._cut.payload, difference(self._cut, payload)
        old, new = self._shape.split(b"".join(gone)), self._shape.split(b"".join(come))
        if REST in old or REST in new:  # which is one entry, however many pieces it has
            old, new = self._shape.split(before), self._shape.split(payload)
        touched: dict[Place, None] = {}
        for field in old | new:
            keys = self._keys.setdefault(field, {})
            left, came = self._count(field, old.get(field, ()), new.get(field, ()))
            for value in left:
                place = field, keys.pop(value)
                del self._present[place]
                touched[place] = None
            for value in came:
                key = self._shape.key(field, value)
                while (field, key) in self._present:  # entries that share an id
                    key += "+"
                keys[value], self._present[field, key], touched[field, key] = key, value, None
        self.drifted |= touched
        return self.take([place for place in sorted(touched) if not self._only_drifted(place)])

    def whole(self) -> list[NotedEntry]:
        return self.take(list(self._present))

    def take(self, places: list[Place]) -> list[NotedEntry]:
        for place in places:
            self.drifted.pop(place, None)
            if place in self._present:
                self._noted[place] = self._present[place]
            else:
                self._noted.pop(place, None)
        return [NotedEntry(field=field, key=key, value=self._present.get((field, key))) for field, key in places]

    def _count(self, field: int, gone: Iterable[bytes], come: Iterable[bytes]) -> tuple[list[bytes], list[bytes]]:
        """The entries whose last copy has gone, and those whose first has come."""
        more: dict[bytes, int] = {}
        for values, step in (come, 1), (gone, -1):
            for value in values:
                more[value] = more.get(value, 0) + step
        left, came = [], []
        for value, step in more.items():
            had = (value in self._keys[field]) + self._copies.pop((field, value), 0)
            if had + step > 1:
                self._copies[field, value] = had + step - 1
            if not had:
                came.append(value)
            elif not had + step:
                left.append(value)
        return sorted(left), came

    def _only_drifted(self, place: Place) -> bool:
        if place not in self._noted or place not in self._present:
            return False
        return _near("", *(self._shape.parse(place[0], each[place]) for each in (self._noted, self._present)))


def _near(name: str, old: Any, new: Any) -> bool:
    if old == new:
        return True
    if isinstance(old, Message):
        return all(
            (not field.has_presence or old.HasField(field.name) == new.HasField(field.name))
            and _near(field.name, getattr(old, field.name), getattr(new, field.name))
            for field in old.DESCRIPTOR.fields
        )
    if isinstance(old, float) and name in _DRIFT:
        return bool(abs(new - old) <= max(_DRIFT[name][0], _DRIFT[name][1] * abs(old)))
    if hasattr(old, "add"):  # a list of messages
        return len(old) == len(new) and all(_near(name, *pair) for pair in zip(old, new, strict=True))
    return False


class Notebook:
    """`keep` gets each note. Times are the node's own clock, and `epoch_s` is the wall clock less that."""

    def __init__(self, boot_id: int, keep: Callable[[Note], None], *, continues: bool = False) -> None:
        self.boot_id = boot_id
        self.number = 0
        self.epoch_s = 0.0
        self._keep = keep
        self._continues = continues
        self._pages: dict[Channel, _Page] = {}
        self._alive_s = self._sampled_s = -math.inf

    def see(self, channel: Channel, payload: bytes | None, now_s: float) -> None:
        """None says that a channel which the node hears has fallen silent."""
        if payload is None:
            self._pages.pop(channel, None)
            self.write(Note(topic=channel.short_name, whole=True, unknown=True), now_s)
        elif channel in self._pages:
            self._write_entries(channel, self._pages[channel].changes(payload), now_s)
        else:
            page = self._pages[channel] = _Page(channel)
            self._write_entries(channel, page.changes(payload), now_s, whole=True)

    def tick(self, now_s: float) -> None:
        """Call it every second or so."""
        if now_s >= self._sampled_s + SAMPLE_S:
            self.sample(now_s)
        if now_s >= self._alive_s + ALIVE_S:
            self.write(Note(), now_s)

    def sample(self, now_s: float) -> None:
        """Notes what has only drifted."""
        self._sampled_s = now_s
        for channel, page in self._pages.items():
            self._write_entries(channel, page.take(list(page.drifted)), now_s)

    def note_whole(self, now_s: float) -> None:
        for channel, page in self._pages.items():
            self._write_entries(channel, page.whole(), now_s, whole=True)

    def write(self, note: Note, now_s: float) -> None:
        self.number += 1
        self._alive_s = now_s
        note.boot_id, note.number, note.continues = self.boot_id, self.number, self._continues and self.number == 1
        note.clock_ms, note.unix_ms = milliseconds(now_s), max(0, milliseconds(now_s + self.epoch_s))
        self._keep(note)

    def _write_entries(self, channel: Channel, entries: list[NotedEntry], now_s: float, *, whole: bool = False) -> None:
        for first in range(0, max(len(entries), whole), _MOST_ENTRIES):
            part = entries[first : first + _MOST_ENTRIES]
            self.write(Note(topic=channel.short_name, whole=whole and not first, entries=part), now_s)
