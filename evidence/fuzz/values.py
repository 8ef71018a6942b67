"""Positions, numbers, GTFS values and encodings, against exact arithmetic and their own inverses."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction

from pydantic import TypeAdapter

from pasaj.files.errors import UserError
from pasaj.files.text import decode
from pasaj.files.values import Number, Position, kilometre_post
from pasaj.timetable import values as gtfs

_position: Callable[[str], float] = TypeAdapter(Position).validate_python
_number: Callable[[str], float] = TypeAdapter(Number).validate_python


def seeds() -> list[bytes]:
    texts = (
        "km 14 + 200",
        "14+20,5",
        "-0+200",
        "14200",
        "8,5",
        "1e3",
        "3,600",
        "nan",
        "25:10:00",
        "11.03.2026",
        "Periş",
    )
    return [text.encode() for text in texts]


def check(content: bytes) -> None:
    text = content[:100].decode(errors="ignore")
    if (position_m := _read(_position, text)) is not None:
        assert position_m == _exact(text)
        assert abs(_position(kilometre_post(position_m)) - position_m) < 0.0501
        assert _position(re.sub(r"(?<=\d)\+", " + ", text.upper())) == position_m
    if (number := _read(_number, text)) is not None:
        assert math.isfinite(number) and number == _exact(text)
    if (time_s := _read(gtfs.seconds, text)) is not None:
        parts = [*map(int, text.split(":")), 0][:3]
        assert [*map(int, gtfs.clock(int(time_s)).split(":"))] == parts
    with suppress(ValueError):
        assert str(gtfs.day(text).year) in "".join(str(int(each)) for each in text if each.isdecimal())
    _encodings(content)


def _read(parse: Callable[[str], float], text: str) -> float | None:
    try:
        return parse(text)
    except ValueError:
        return None


def _exact(text: str) -> float:
    """What an accepted text means, worked out another way."""
    text = re.sub("[\u2212\u2013]", "-", "".join(text.lower().split())).replace(",", ".")
    text = text.removeprefix("km.").removeprefix("km")
    if "e" in text or "+" not in text[1:]:
        return float(text)
    kilometres, metres = text.lstrip("-").split("+")
    return float(int(kilometres) * 1000 + Fraction(metres)) * (-1 if text.startswith("-") else 1)


def _encodings(content: bytes) -> None:
    try:
        text = decode(content, "file")
    except UserError as error:
        assert re.match(r"file:\d+: ", str(error))
        return
    assert not set(text) & set("şţŞŢ\ufeff")
    if not text.startswith("\0"):  # which after a UTF-16 mark spells UTF-32's
        assert decode(text.encode("utf-16"), "file") == decode(text.encode("utf-32"), "file") == text
