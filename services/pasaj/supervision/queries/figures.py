"""Trends and availability: figures for each crossing and section, over a period with two ends."""

import math
from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import groupby
from typing import Any

from sqlalchemy import BigInteger, ColumnElement, Row, cast, extract, func, literal_column, select

from pasaj.diagnosis.trends import DAY_S, HOUR_S
from pasaj.supervision.diagnostics.results import availability_of, finding_of, moment
from pasaj.supervision.queries.answers import About, Availability, Series
from pasaj.supervision.queries.history import told
from pasaj.supervision.queries.period import EARLIEST, Period, PeriodError, shown
from pasaj.supervision.queries.places import Thing, measured
from pasaj.supervision.queries.questions import Question, TrendQuestion
from pasaj.supervision.queries.reading import Key, Reading, Scan, read_key
from pasaj.supervision.queries.words import QUANTITIES, series_text
from pasaj.supervision.store.diagnosis_tables import CONDITIONS, FINDINGS, HOURS
from pasaj.supervision.view.texts import Text

_TREND_PERIOD, _AVAILABILITY_PERIOD = timedelta(days=30), timedelta(days=365)
_STEPS_S = tuple(hours * HOUR_S for hours in (1, 2, 3, 6, 12))
_TO_COME = Text("from ({}) is still to come; the present is {}", "from ({}) este în viitor; acum este {}")


def trend_period(source: Reading, asked: Period) -> Period:
    return asked.closed(source.now, _TREND_PERIOD)


def availability_period(source: Reading, asked: Period) -> Period:
    """It ends now at the latest. Unless it is told to, it does not begin before the record."""
    if asked.start >= source.now:
        raise PeriodError(_TO_COME.of(shown(asked.start, source.zone), shown(source.now, source.zone)))
    start, end = Period(asked.start, min(asked.end, source.now)).closed(source.now, _AVAILABILITY_PERIOD)
    first = source.connection.scalar(select(func.min(CONDITIONS.c.since)).where(CONDITIONS.c.line == source.line))
    return Period(first if asked.start == EARLIEST and first and start < first < end else start, end)


def _subjects(source: Reading, question: Question) -> list[tuple[Key, Thing]]:
    before = read_key(question, int) if question.format == "json" else None
    things = [(Key(EARLIEST, index), each) for index, each in enumerate(measured(source.plan, question))]
    if isinstance(question, TrendQuestion) and question.open:
        c, abouts = FINDINGS.c, {each.warning: each.about for each in QUANTITIES.values()}
        lasting = select(c.kind, c.subject).where(c.line == source.line, c.ended.is_(None))
        warned = {Thing(abouts[row.kind], row.subject) for row in source.fetch(lasting) if row.kind in abouts}
        things = [(key, each) for key, each in things if each in warned]
    return [(key, each) for key, each in things if before is None or int(key.id) > int(before.id)]


def availability(source: Reading, question: Question, period: Period) -> Iterator[tuple[Key, Availability]]:
    for key, (sort, subject) in _subjects(source, question):
        about: About = "crossing" if sort == "crossing" else "section"
        figures = availability_of(source.connection, source.line, about, subject, *period)
        yield (
            key,
            Availability.model_validate({"about": about, "subject": subject, **period._asdict(), **figures._asdict()}),
        )


def step_of(period: Period, points: int) -> int:
    """Hours that divide a day, or whole days. The period may cut into a step at either end."""
    least_s = (period.end - period.start).total_seconds() / (points - 1)
    return next((each for each in _STEPS_S if each >= least_s), math.ceil(least_s / DAY_S) * DAY_S)


def trends(source: Reading, question: TrendQuestion, period: Period) -> Iterator[tuple[Key, list[Series]]]:
    """The series of one subject at a time. The database does the thinning, which keeps each step's extremes."""
    c, step_s = HOURS.c, step_of(period, question.points)
    midnight = period.start.astimezone(source.zone).replace(hour=0, minute=0, second=0, microsecond=0)
    origin_s = int(midnight.timestamp()) // HOUR_S * HOUR_S - step_s
    step = ((cast(extract("epoch", c.at), BigInteger) - origin_s) // step_s).label("step")
    figures = func.avg(c.median), func.min(c.low), func.max(c.high), func.sum(c.samples), func.max(c.limit)
    named = map(ColumnElement.label, figures, ("value", "low", "high", "samples", "limit"))
    groups: tuple[Any, ...] = c.quantity, c.part, literal_column("step")
    query = select(c.quantity, c.part, step, *named).group_by(*groups).order_by(*groups)
    query = query.where(c.at >= _hour_of(period.start), c.at < period.end)
    for key, thing in _subjects(source, question):
        rows = source.fetch(query.where(*_of_subject(source, question, thing)))
        series = (list(points) for _, points in groupby(rows, lambda row: (row.quantity, row.part)))
        if found := [_series(source, thing, points, origin_s, step_s) for points in series]:
            yield key, found


def _series(source: Reading, thing: Thing, rows: list[Row[Any]], origin_s: int, step_s: int) -> Series:
    last, c = rows[-1], FINDINGS.c
    quantity = QUANTITIES[last.quantity]
    own = c.line == source.line, c.subject == thing.id, c.kind == quantity.warning, c.part == last.part
    warnings = source.fetch(select(FINDINGS).where(*own, c.ended.is_(None)).order_by(c.since.desc()).limit(1))
    text = series_text(last.quantity, last.part)
    fields = {"quantity": last.quantity, "about": thing.sort, "subject": thing.id, "part": last.part or None}
    fields |= {"text": text.en, "text_ro": text.ro, "unit": quantity.unit, "limit": last.limit, "fails": quantity.fails}
    fields["warning"] = told(source, finding_of(warnings[0])) if warnings else None
    fields["points"] = [{**row._mapping, "time": moment(origin_s + row.step * step_s)} for row in rows]
    return Series.model_validate(fields)


def hours(source: Reading, question: TrendQuestion, period: Period) -> Iterator[tuple[Key, Row[Any]]]:
    """Every hour of each series, for a file."""
    c = HOURS.c
    for _, thing in _subjects(source, question):
        own = _of_subject(source, question, thing)
        for series in sorted(source.fetch(select(c.quantity, c.part).where(*own).distinct())):
            query = select(HOURS).where(*own, c.quantity == series.quantity, c.part == series.part)
            yield from Scan(query, c.at, c.part, question).rows(source, Period(_hour_of(period.start), period.end))


def _hour_of(time: datetime) -> datetime:
    return time.replace(minute=0, second=0, microsecond=0)


def _of_subject(source: Reading, question: TrendQuestion, thing: Thing) -> list[ColumnElement[bool]]:
    asked = [name for name in question.kind or QUANTITIES if QUANTITIES[name].about == thing.sort]
    return [HOURS.c.line == source.line, HOURS.c.subject == thing.id, HOURS.c.quantity.in_(asked)]
