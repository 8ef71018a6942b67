from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from pasaj.supervision.queries.period import PeriodError, read_moment, read_period

ZONE = ZoneInfo("Europe/Bucharest")


@pytest.mark.parametrize(
    ("text", "utc"),
    [
        ("21.12.2026 14:30", "2026-12-21 12:30"),
        (" 1.7.2026,  4:30:05 ", "2026-07-01 01:30:05"),
        ("21.12.2026", "2026-12-20 22:00"),
        ("2026-12-21", "2026-12-20 22:00"),
        ("2026-12-21T14:30", "2026-12-21 12:30"),
        ("2026-12-21t14:30:00.250z", "2026-12-21 14:30:00.250"),
        ("20261221T143000-0130", "2026-12-21 16:00"),
        ("2026-12-21T14:30:00 05:00", "2026-12-21 09:30"),  # its + was lost in a URL
        ("25.10.2026 03:30 +03:00", "2026-10-25 00:30"),
        ("25.10.2026 03:30+02", "2026-10-25 01:30"),
    ],
)
def test_a_time_is_read_as_people_write_it(text, utc):
    assert read_moment(text, ZONE, "from") == datetime.fromisoformat(utc).replace(tzinfo=UTC)


@pytest.mark.parametrize(
    ("start", "end", "message"),
    [
        ("yesterday", None, "from: 'yesterday' is not a time; write it as 21.12.2026 14:30"),
        (None, "12/21/2026", "to: '12/21/2026' is not a time"),
        ("21.12.26", None, "is not a time"),
        ("٢١.١٢.٢٠٢٦", None, "is not a time"),
        ("31.02.2026", None, "from: '31.02.2026' is no day or hour"),
        ("21.12.2026 25:00", None, "is no day or hour"),
        ("0001-01-01T00:00+14:00", None, "of the years 1970 to 8999"),
        (None, "9999-12-31", "of the years 1970 to 8999"),
        (
            "25.10.2026 03:30",
            None,
            "comes twice in Europe/Bucharest, as the clocks go back; add an offset, +03:00 or +02",
        ),
        ("29.03.2026 03:30", None, "does not exist in Europe/Bucharest, as the clocks go forward; add an offset"),
        ("22.12.2026", "21.12.2026 9:00", "to (21.12.2026 09:00:00 +02:00) must be after from (22.12.2026 00:00:00"),
        ("21.12.2026 9:00", "21.12.2026 9:00", "must be after"),
    ],
)
def test_a_bad_time_or_range_is_named_with_its_cause(start, end, message):
    with pytest.raises(PeriodError) as error:
        read_period(start, end, ZONE)
    assert message in str(error.value)
    assert error.value.text.ro != error.value.text.en


def test_a_bare_date_is_the_whole_local_day_and_an_open_end_can_be_closed():
    for day, hours in ("29.03.2026", 23), ("25.10.2026", 25):
        start, end = read_period(day, day, ZONE)
        assert end - start == timedelta(hours=hours)
    now, week = end + timedelta(days=3), timedelta(days=7)
    assert read_period(None, None, ZONE).closed(now, week) == (now - week, now)
    assert read_period(day, None, ZONE).closed(now, week) == (start, now)
    assert read_period(None, day, ZONE).closed(now, week) == (end - week, end)
