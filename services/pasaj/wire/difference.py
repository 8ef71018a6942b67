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
    ends: Sequence[int] = ()  # of its runs


class Difference(NamedTuple):
    """The pieces of the new payload are those of the old, less `gone`, and `come`. One that has moved is in both."""

    gone: list[bytes]
    come: list[bytes]
    cut: Cut


def difference(before: Cut, payload: bytes) -> Difference:
    old, view = before.payload, memoryview(before.payload)
    gone, come, ends = [], [], []
    start = at = 0
    for end in before.ends:
        began = at
        if payload.startswith(view[start:end], at):
            start, at = end, at + end - start
        while start < end:
            piece = old[start : _field_end(old, start, end)]
            start += len(piece)
            if not payload.startswith(piece, at):
                gone.append(piece)
                piece = payload[at : _field_end(payload, at, len(payload))]
                come += [piece] if piece else []
            at += len(piece)
        if at > began:
            ends.append(at)
    count = 0
    while at < len(payload) and len(ends) < _MOST_RUNS:
        come.append(payload[at : _field_end(payload, at, len(payload))])
        at, count = at + len(come[-1]), count + 1
        if count % _RUN == 0 or at == len(payload):
            ends.append(at)
    gone += [old[start:]] if start < len(old) else []
    come += [payload[at:]] if at < len(payload) else []
    return Difference(gone, come, Cut(payload, ends))


def _field_end(content: bytes, at: int, limit: int) -> int:
    """`limit` for what is not plainly a field with a number up to 15."""
    if at + 2 > limit or (kind := content[at] & 0x87) not in (_OF_BYTES, _VARINT):
        return limit
    value, at, shift = content[at + 1], at + 2, 7
    while value >> shift:  # the top bit of its last byte says that another follows
        if at == limit or shift > 63:
            return limit
        value, at, shift = value ^ 1 << shift | content[at] << shift, at + 1, shift + 7
    return at if kind == _VARINT else min(at + value, limit)
