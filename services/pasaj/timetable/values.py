"""The kinds of value in a GTFS file."""

import re
from contextlib import suppress
from datetime import date

_YEAR_FIRST = re.compile(r"(?P<year>\d{4})([-/.]?)(?P<month>\d\d)\2(?P<day>\d\d)([.,]0{1,2})?")
_DAY_FIRST = re.compile(r"(?P<day>\d\d?)\.(?P<month>\d\d?)\.(?P<year>\d{4})")
_TIME = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?")


def day(text: str) -> date:
    """20260311, 2026-03-11 or 11.03.2026. 11/03/2026 could be either of two days."""
    if match := _YEAR_FIRST.fullmatch(text) or _DAY_FIRST.fullmatch(text):
        with suppress(ValueError):
            return date(int(match["year"]), int(match["month"]), int(match["day"]))
    raise ValueError(f"'{text[:40]}' is not a date; write the year, month and day, such as 2026-03-11")


def seconds(text: str) -> int:
    """Since the midnight that starts the service date."""
    if not (match := _TIME.fullmatch(text)):
        raise ValueError(f"'{text[:40]}' is not a time; write one such as 08:05:00, or 25:10:00 for the next day")
    return int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0)


def clock(time_s: int) -> str:
    return f"{time_s // 3600:02}:{time_s // 60 % 60:02}:{time_s % 60:02}"


def whole(text: str) -> int:
    if not (match := re.fullmatch(r"(\d{1,18})([.,]0{1,2})?", text)):
        raise ValueError(f"'{text[:40]}' is not a whole number")
    return int(match[1])


def trip_name(text: str) -> str:
    """It becomes a train's id."""
    if not text.isprintable():
        raise ValueError(f"'{text[:40]}' holds a character that cannot be printed")
    return text
