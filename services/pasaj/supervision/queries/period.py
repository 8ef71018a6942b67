"""The one reader of the times and ranges that people type."""

import re
from datetime import UTC, datetime, timedelta, tzinfo
from typing import NamedTuple

from pasaj.files.errors import UserError

FORMS = "`2026-12-21T14:30:00Z`, or `21.12.2026 14:30` or a bare date in the line's time zone"
EARLIEST, LATEST = datetime(1970, 1, 1, tzinfo=UTC), datetime(9000, 1, 1, tzinfo=UTC)

_DOTTED = re.compile(r"(\d{1,2})\.(\d{1,2})\.(\d{4})(?!\d),?")
_MOMENT = re.compile(
    r"(?P<date>\d{4}-\d\d-\d\d|\d{8})"
    r"(?:[T ](?P<time>\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?|\d{4}(?:\d\d(?:[.,]\d+)?)?)"
    r"(?P<offset> ?Z| ?[+-]\d\d(?::?\d\d)?| \d\d(?::?\d\d)?)?)?",  # a URL turns a bare + into a space
    re.ASCII,
)


class PeriodError(UserError):
    """The API answers it with 422 `invalid_period`."""


class Period(NamedTuple):
    """In UTC. The start is in it and the end is not. An open end is EARLIEST or LATEST."""

    start: datetime = EARLIEST
    end: datetime = LATEST

    def closed(self, now: datetime, usual: timedelta) -> "Period":
        """With no open end: it ends now, and begins the `usual` time before its end."""
        end = self.end if self.end != LATEST else now if now > self.start else self.start + usual
        return Period(max(EARLIEST, end - usual) if self.start == EARLIEST else self.start, end)


def read_moment(text: str, zone: tzinfo, name: str, *, end_of_day: bool = False) -> datetime:
    """In UTC. `name` is the option's or parameter's, for the error. A bare date is its first moment, or its end."""
    place = f"{name}: '{text[:60]}'"
    tidy = " ".join(text.upper().split())
    if dotted := _DOTTED.match(tidy):
        tidy = f"{dotted[3]}-{dotted[2]:0>2}-{dotted[1]:0>2}{tidy[dotted.end() :]}"
    if not (found := _MOMENT.fullmatch(tidy)):
        raise PeriodError(f"{place} is not a time; write {FORMS.replace('`', '')}")
    time, offset = found["time"] or "00:00", (found["offset"] or "").strip()
    time = f"0{time}" if time[1] == ":" else time
    try:
        moment = datetime.fromisoformat(f"{found['date']}T{time}{'+' if offset[:1].isdigit() else ''}{offset}")
    except ValueError as error:
        raise PeriodError(f"{place} is not a time: {error}") from None
    if not EARLIEST.year <= moment.year < LATEST.year:
        raise PeriodError(f"{place} is not within the years {EARLIEST.year} to {LATEST.year - 1}")
    if not found["time"]:
        moment = (moment + timedelta(days=end_of_day)).replace(tzinfo=zone)
    elif not offset:
        moment = _on_the_clock(moment, zone, place)
    return max(EARLIEST, min(moment.astimezone(UTC), LATEST))


def _on_the_clock(moment: datetime, zone: tzinfo, place: str) -> datetime:
    first, second = (moment.replace(tzinfo=zone, fold=fold) for fold in (0, 1))
    if first.utcoffset() == second.utcoffset():
        return first
    twice = first.timestamp() < second.timestamp()
    what = "comes twice in {}, as the clocks go back" if twice else "does not exist in {}, as the clocks go forward"
    raise PeriodError(f"{place} {what.format(zone)}; add an offset, {first:%:z} or {second:%:z}")


def read_period(start: str | None, end: str | None, zone: tzinfo, names: tuple[str, str] = ("from", "to")) -> Period:
    """Either end may be left out. A bare date as the end takes in that whole day."""
    period = Period(
        read_moment(start, zone, names[0]) if start else EARLIEST,
        read_moment(end, zone, names[1], end_of_day=True) if end else LATEST,
    )
    if period.start >= period.end:
        first, last = (f"{each.astimezone(zone):%d.%m.%Y %H:%M:%S %:z}" for each in period)
        raise PeriodError(f"{names[1]} ({last}) must be after {names[0]} ({first})")
    return period
