"""Which of a feed's services run on a date."""

from datetime import date

from pasaj.files.errors import UserError
from pasaj.timetable.tables import Row, Tables
from pasaj.timetable.values import day, whole

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_NO, _YES = 0, 1
_ADDED, _REMOVED = 1, 2


def services_on(tables: Tables, when: date) -> dict[str, bool]:
    """Every service of the calendars, and whether it runs."""
    if not (tables.has("calendar.txt") or tables.has("calendar_dates.txt")):
        raise UserError(f"{tables.path}: has neither calendar.txt nor calendar_dates.txt")
    runs: dict[str, bool] = {}
    covered: set[date] = set()
    for row in tables.rows("calendar.txt", "service_id", *_WEEKDAYS, "start_date", "end_date", optional=True):
        service, start, end = row.need("service_id", str), row.need("start_date", day), row.need("end_date", day)
        if end < start:
            raise row.error("end_date is before start_date")
        week = [_either(row, weekday, _NO, _YES) == _YES for weekday in _WEEKDAYS]
        runs[service] = runs.get(service, False) or (start <= when <= end and week[when.weekday()])
        covered |= {start, end}
    excepted: dict[str, bool] = {}
    for row in tables.rows("calendar_dates.txt", "service_id", "date", "exception_type", optional=True):
        service, dated = row.need("service_id", str), row.need("date", day)
        added = _either(row, "exception_type", _ADDED, _REMOVED) == _ADDED
        if dated == when and excepted.setdefault(service, added) != added:
            raise row.error(f"service {service} is both added and removed on {when}")
        runs[service] = added if dated == when else runs.get(service, False)
        if added:
            covered.add(dated)
    if not covered:
        raise UserError(f"{tables.path}: neither calendar.txt nor calendar_dates.txt gives a day of service")
    if not min(covered) <= when <= max(covered):
        raise UserError(f"{tables.path}: covers {min(covered)} to {max(covered)}, not {when}")
    return runs


def _either(row: Row, column: str, one: int, other: int) -> int:
    if (value := row.need(column, whole)) not in (one, other):
        raise row.error(f"{column}: must be {one} or {other}, not {value}")
    return value
