"""The one reader of the times and ranges that people type."""

import re
from datetime import UTC, datetime, timedelta, tzinfo
from typing import NamedTuple

from pasaj.files.errors import UserError
from pasaj.supervision.view.texts import Text

FORMS = "`2026-12-21T14:30:00Z`, or `21.12.2026 14:30` or a bare date in the line's time zone"
EARLIEST, LATEST = datetime(1970, 1, 1, tzinfo=UTC), datetime(9000, 1, 1, tzinfo=UTC)

_DOTTED = re.compile(r"(\d{1,2})\.(\d{1,2})\.(\d{4})(?!\d),?")
_MOMENT = re.compile(
    r"(?P<date>\d{4}-\d\d-\d\d|\d{8})"
    r"(?:[T ](?P<time>\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?|\d{4}(?:\d\d(?:[.,]\d+)?)?)"
    r"(?P<offset> ?Z| ?[+-]\d\d(?::?\d\d)?| \d\d(?::?\d\d)?)?)?",  # a URL turns a bare + into a space
    re.ASCII,
)
_UNREADABLE = Text(
    "{}: '{}' is not a time; write it as 21.12.2026 14:30, 21.12.2026 or 2026-12-21T14:30:00+02:00",
    "{}: „{}” nu este o dată; scrieți 21.12.2026 14:30, 21.12.2026 sau 2026-12-21T14:30:00+02:00",
)
_NO_SUCH = Text("{}: '{}' is no day or hour of the years 1970 to 8999", "{}: „{}” nu există în anii 1970–8999")
_TWICE = Text(
    "{}: '{}' comes twice in {}, as the clocks go back; add an offset, {} or {}",
    "{}: „{}” apare de două ori în {}, la trecerea la ora de iarnă; adăugați decalajul, {} sau {}",
)
_SKIPPED = Text(
    "{}: '{}' does not exist in {}, as the clocks go forward; add an offset, {} or {}",
    "{}: „{}” nu există în {}, la trecerea la ora de vară; adăugați decalajul, {} sau {}",
)
_REVERSED = Text("{} ({}) must be after {} ({})", "{} ({}): sfârșitul trebuie să fie după început, {} ({})")


class PeriodError(UserError):
    """The API answers it with 422 `invalid_period`. Its message begins with the name of what is at fault."""

    def __init__(self, text: Text | str) -> None:
        self.text = text if isinstance(text, Text) else Text(text, text)
        super().__init__(self.text.en)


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
    place = name, text[:60]
    tidy = " ".join(text.upper().split())
    if dotted := _DOTTED.match(tidy):
        tidy = f"{dotted[3]}-{dotted[2]:0>2}-{dotted[1]:0>2}{tidy[dotted.end() :]}"
    if not (found := _MOMENT.fullmatch(tidy)):
        raise PeriodError(_UNREADABLE.of(*place))
    time, offset = found["time"] or "00:00", (found["offset"] or "").strip()
    time = f"0{time}" if time[1] == ":" else time
    try:
        moment = datetime.fromisoformat(f"{found['date']}T{time}{'+' if offset[:1].isdigit() else ''}{offset}")
    except ValueError:
        raise PeriodError(_NO_SUCH.of(*place)) from None
    if not EARLIEST.year <= moment.year < LATEST.year:
        raise PeriodError(_NO_SUCH.of(*place))
    if not found["time"]:
        moment = (moment + timedelta(days=end_of_day)).replace(tzinfo=zone)
    elif not offset:
        moment = _on_the_clock(moment, zone, place)
    return max(EARLIEST, min(moment.astimezone(UTC), LATEST))


def _on_the_clock(moment: datetime, zone: tzinfo, place: tuple[str, str]) -> datetime:
    first, second = (moment.replace(tzinfo=zone, fold=fold) for fold in (0, 1))
    if first.utcoffset() == second.utcoffset():
        return first
    text = _TWICE if first.timestamp() < second.timestamp() else _SKIPPED
    raise PeriodError(text.of(*place, zone, _offset(first), _offset(second)))


def _offset(moment: datetime) -> str:
    return moment.isoformat(timespec="seconds")[19:]


def shown(moment: datetime, zone: tzinfo) -> str:
    """For a message, in a form that can be typed back."""
    local = moment.astimezone(zone)
    return f"{local:%d.%m.%Y %H:%M:%S} {_offset(local)}"


def read_period(start: str | None, end: str | None, zone: tzinfo, names: tuple[str, str] = ("from", "to")) -> Period:
    """Either end may be left out. A bare date as the end takes in that whole day."""
    period = Period(
        read_moment(start, zone, names[0]) if start else EARLIEST,
        read_moment(end, zone, names[1], end_of_day=True) if end else LATEST,
    )
    if period.start >= period.end:
        raise PeriodError(_REVERSED.of(names[1], shown(period.end, zone), names[0], shown(period.start, zone)))
    return period
