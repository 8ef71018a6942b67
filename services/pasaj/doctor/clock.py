"""Checks of the wall clocks. Safety does not rest on them, but the record's order and its diagnosis do."""

import ctypes
import sys
from collections.abc import Iterator, Mapping

from pasaj.doctor.finding import Finding, about, count

_MOST_OFF_S = 2.0
_TIME_ERROR = 5  # of adjtimex(2)


def synchronised() -> bool | None:
    """None where the system does not tell. A request of zeros changes nothing."""
    ask = getattr(ctypes.CDLL(None), "adjtimex", None) if sys.platform == "linux" else None
    state = ask(ctypes.create_string_buffer(512)) if ask else -1
    return None if state < 0 else state != _TIME_ERROR


def check_clocks(offsets_s: Mapping[str, float]) -> Iterator[Finding]:
    if (kept := synchronised()) is None:
        yield Finding("clock", "unchecked", "this system does not tell whether its clock is synchronised")
    elif kept:
        yield Finding("clock", "ok", "this machine's clock is synchronised")
    else:
        yield Finding("clock", "problem", "this machine's clock is not synchronised", advice="Run NTP on it")
    off = [f"{name} ({each:+.1f} s)" for name, each in sorted(offsets_s.items()) if abs(each) > _MOST_OFF_S]
    advice = "Run NTP on their machines" + ", but first check this one's date" * (len(off) == len(offsets_s))
    yield from about(off, "clock", "problem", f"over {_MOST_OFF_S:g} s from this machine's clock", advice)
    if not offsets_s:
        yield Finding("clock", "unchecked", "no node was heard, so no clock was compared")
    elif not off:
        worst_s = max(map(abs, offsets_s.values()))
        yield Finding("clock", "ok", f"{count(len(offsets_s), 'node')} within {worst_s:.2f} s of this machine's clock")
