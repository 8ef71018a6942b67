"""Where a payload differs from the one before, found without going through all its fields.

Protobuf merges what is concatenated. So a payload may be cut between any two fields, each piece is a message, and the
whole parses if every piece does."""

from collections.abc import Sequence
from typing import NamedTuple

_RUN = 16  # fields, which are compared at a stroke
_MOST_RUNS = 512  # what lies beyond is one piece, or a sender could hold us up with tiny fields
_VARINT, _OF_BYTES = 0, 2  # protobuf's wire types. After any other, the rest is one piece


class Cut(NamedTuple):
    payload: bytes = b""
    runs: Sequence[tuple[int, Sequence[int]]] = ()  # the size of each, and of its pieces


class Difference(NamedTuple):
    """The pieces of the new payload are those of the old, less `gone`, and `come`. One that has moved is in both."""

    gone: list[bytes]
    come: list[bytes]
    cut: Cut
    since: object  # the `runs` of the old one


def difference(before: Cut, payload: bytes) -> Difference:
    old, runs = memoryview(before.payload), []
    gone, come = [], []
    start = at = 0
    for run in before.runs:
        if payload.startswith(old[start : start + run[0]], at):
            start, at = start + run[0], at + run[0]
            runs.append(run)
            continue
        sizes = []
        for size in run[1]:
            piece, start = old[start : start + size], start + size
            if not payload.startswith(piece, at):
                gone.append(bytes(piece))
                if not (size := _field_end(payload, at) - at):
                    continue
                come.append(payload[at : at + size])
            sizes.append(size)
            at += size
        runs += [(sum(sizes), sizes)] if sizes else []
    while at < len(payload) and len(runs) < _MOST_RUNS:
        sizes = []
        while at < len(payload) and len(sizes) < _RUN:
            come.append(payload[at : _field_end(payload, at)])
            sizes.append(len(come[-1]))
            at += sizes[-1]
        runs.append((sum(sizes), sizes))
    gone += [bytes(old[start:])] if start < len(old) else []
    come += [payload[at:]] if at < len(payload) else []
    return Difference(gone, come, Cut(payload, runs), before.runs)


def _field_end(content: bytes, at: int) -> int:
    """The very end, for what is not plainly a field with a number up to 15."""
    limit = len(content)
    if at + 2 > limit or (kind := content[at] & 0x87) not in (_OF_BYTES, _VARINT):
        return limit
    value, at, shift = content[at + 1], at + 2, 7
    while value >> shift:  # the top bit of its last byte says that another follows
        if at == limit or shift > 63:
            return limit
        value, at, shift = value ^ 1 << shift | content[at] << shift, at + 1, shift + 7
    return at if kind == _VARINT else min(at + value, limit)
