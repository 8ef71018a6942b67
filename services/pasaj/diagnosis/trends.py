"""Slow change: hourly points for charts, and a warning when the daily medians head for a limit."""

import math
from array import array
from collections.abc import Mapping
from itertools import combinations
from statistics import median
from typing import Literal, NamedTuple

from pasaj.diagnosis.findings import Finding

HOUR_S, DAY_S = 3600, 86400
Quantity = Literal["boom_travel_s", "level_v", "residual_v", "drain_percent_per_h"]

# Each quantity's warning, and whether it fails by rising (1) or by sinking (-1).
_WARNINGS: dict[Quantity, tuple[str, int]] = {
    "boom_travel_s": ("travel_creeping", 1),
    "level_v": ("level_sinking", -1),
    "residual_v": ("residual_rising", 1),
    "drain_percent_per_h": ("battery_draining", 1),
}
_MOST_SAMPLES = 1024  # kept of one hour
HISTORY_DAYS = 90  # days with data, whose older half gives the usual margin
_WINDOWS = (3, 5, 12)  # days with data: for a series that is seldom measured, for quick wear, and for slow wear
_LEAST_DAYS = 3.5  # that a window must span
_WARN_DAYS = 30
_WORN_SHARE, _MENDED_SHARE = 2 / 3, 0.8  # of the usual margin: a warning begins under one, and ends over the other
_FLOOR = 0.02  # of the limit: less than this is as good as nothing
_NO_HOURS = math.inf, -math.inf, 0, 0.0  # lowest, highest, samples, and the sum of their starts


class Point(NamedTuple):
    """One hour of one series."""

    quantity: Quantity
    subject: str
    part: str
    at_s: float  # the hour's start
    median: float
    low: float
    high: float
    samples: int
    limit: float

    @property
    def key(self) -> str:
        return f"{self.quantity}/{self.subject}/{self.part}/{round(self.at_s)}"


class Day(NamedTuple):
    """One day of one series, in UTC. Its median is that of its hours' medians."""

    point: Point
    middle_s: float  # the mean of its hours' starts

    @property
    def key(self) -> str:
        return self.point.key


class Series:
    """A network has some 50,000, so what they gather is kept in arrays."""

    def __init__(self, quantity: Quantity, subject: str, part: str, limit: float) -> None:
        self._quantity, self._subject, self._part, self._limit = quantity, subject, part, limit
        self._hour = self._day = -math.inf
        self._samples = array("d")
        self._count, self._every = 0, 1
        self._low, self._high = math.inf, -math.inf
        self._medians = array("d")  # of the day's hours
        self._so_far = _NO_HOURS
        self._days = array("d")  # in turn, a day and how far it was from the limit
        self._warning: Finding | None = None
        self._usual = 0.0  # the usual margin when the warning began

    def add(self, at_s: float, value: float) -> list[Point | Day | Finding]:
        if not math.isfinite(value) or at_s // HOUR_S < self._hour:
            return []
        results = self.reach(at_s)
        if self._count % self._every == 0:
            self._samples.append(value)
        if len(self._samples) == _MOST_SAMPLES:
            self._samples, self._every = self._samples[::2], self._every * 2
        self._count, self._low, self._high = self._count + 1, min(self._low, value), max(self._high, value)
        return results

    def reach(self, at_s: float) -> list[Point | Day | Finding]:
        """Closes the hour and the day that are over."""
        results: list[Point | Day | Finding] = []
        if at_s // HOUR_S <= self._hour:
            return results
        if self._samples:
            figures = median(self._samples), self._low, self._high, self._count
            point = Point(self._quantity, self._subject, self._part, self._hour * HOUR_S, *figures, self._limit)
            results += [point, *self._turn_day(point.at_s)]
            self._add_hour(point)
            self._samples, self._count, self._every, self._low, self._high = array("d"), 0, 1, math.inf, -math.inf
        self._hour = at_s // HOUR_S
        return [*results, *self._turn_day(at_s)]

    def recall(self, earlier: Point | Day) -> None:
        if isinstance(earlier, Day):
            self._days.extend((earlier.middle_s / DAY_S, self._margin(earlier.point.median)))
            del self._days[: -2 * HISTORY_DAYS]
        else:
            self._day = earlier.at_s // DAY_S
            self._add_hour(earlier)

    def reopen(self, findings: Mapping[tuple[str, str, str], Finding]) -> None:
        """By kind, subject and part."""
        self._warning = findings.get((_WARNINGS[self._quantity][0], self._subject, self._part))
        if self._warning:
            self._usual = self._margin(float(self._warning.evidence["usual"] or 0))

    def _margin(self, value: float) -> float:
        """As a ratio, since levels and speeds change by a share of themselves."""
        return _WARNINGS[self._quantity][1] * math.log(self._limit / max(value, self._limit * _FLOOR))

    def _add_hour(self, hour: Point) -> None:
        low, high, samples, starts_s = self._so_far
        self._so_far = min(low, hour.low), max(high, hour.high), samples + hour.samples, starts_s + hour.at_s
        self._medians.append(hour.median)

    def _turn_day(self, at_s: float) -> list[Day | Finding]:
        if at_s // DAY_S <= self._day:
            return []
        medians, (low, high, samples, starts_s), start_s = self._medians, self._so_far, self._day * DAY_S
        self._medians, self._so_far, self._day = array("d"), _NO_HOURS, at_s // DAY_S
        if not medians:
            return []
        point = Point(
            self._quantity, self._subject, self._part, start_s, median(medians), low, high, samples, self._limit
        )
        day = Day(point, starts_s / len(medians))
        self.recall(day)
        return [day, *self._judge(point.median, start_s + DAY_S)]

    def _judge(self, value: float, ended_s: float) -> list[Finding]:
        (kind, sign), margin = _WARNINGS[self._quantity], self._margin(value)
        days, warning = list(zip(self._days[::2], self._days[1::2], strict=True)), self._warning
        usual = median(each for _, each in days[: len(days) // 2 + 1])
        windows = (days[-n:] for n in _WINDOWS if len(days) >= n and days[-1][0] - days[-n][0] >= _LEAST_DAYS)
        left_days = min(map(_days_left, windows), default=math.inf)
        if warning and margin > max(0.0, min(usual, self._usual) * _MENDED_SHARE):
            self._warning = None
            return [warning._replace(ended_s=ended_s)]
        if left_days > _WARN_DAYS or not (warning or margin < usual * _WORN_SHARE):
            return []
        self._usual = self._usual if warning else usual
        due_s = max(ended_s, (days[-1][0] + left_days) * DAY_S)
        why = {"value": value, "usual": self._limit * math.exp(-sign * self._usual), "limit": self._limit}
        since_s = warning.since_s if warning else ended_s
        self._warning = Finding(kind, self._subject, self._part, since_s, {**why, "due_s": due_s})
        return [self._warning]


def _days_left(days: list[tuple[float, float]]) -> float:
    """From the last day until the margin is gone. It must shrink in both halves, which a step does not."""
    fall, half = _fall(days), len(days) // 2
    if fall <= 0 or min(_fall(days[: half + 1]), _fall(days[half:])) < fall / 5:
        return math.inf
    return max(0.0, days[-1][1]) / fall


def _fall(days: list[tuple[float, float]]) -> float:
    """The Theil-Sen slope, which a few wild days do not move."""
    return median((a[1] - b[1]) / (b[0] - a[0]) for a, b in combinations(days, 2))
