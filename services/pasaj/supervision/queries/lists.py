"""The six lists, each as a page or as a file."""

from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from itertools import islice
from typing import Any, NamedTuple

from pasaj.files.sheet import Cell, as_csv
from pasaj.files.workbook import as_xlsx
from pasaj.supervision.queries import answers, columns, events, figures, history, questions
from pasaj.supervision.queries.columns import Column
from pasaj.supervision.queries.period import EARLIEST, LATEST, Period
from pasaj.supervision.queries.questions import Language, Question, TrendQuestion
from pasaj.supervision.queries.reading import Key, Reading
from pasaj.supervision.queries.words import ALARM_KINDS, NO, YES
from pasaj.supervision.view.texts import Text

_MOST_POINTS = 20_000  # a page of trends ends once it has this many
_SIMULATED = Column(Text("Simulated", "Simulat"), 10, lambda row: True, brief=False)
_Rows = Callable[[Reading, Any, Period], Iterator[tuple[Key, Any]]]


class Listing(NamedTuple):
    title: Text
    question: type[Question]
    page: type[answers.Page]
    rows: _Rows
    columns: tuple[Column, ...]
    period: Callable[[Reading, Period], Period] = lambda source, asked: asked


LISTS = {
    "events": Listing(
        Text("Events", "Evenimente"), questions.EventQuestion, answers.Events, events.events, columns.EVENTS
    ),
    "passages": Listing(
        Text("Passages", "Treceri"), questions.PassageQuestion, answers.Passages, history.passages, columns.PASSAGES
    ),
    "alarms": Listing(
        Text("Alarms", "Alarme"), questions.AlarmQuestion, answers.PastAlarms, history.alarms, columns.ALARMS
    ),
    "findings": Listing(
        Text("Findings", "Constatări"), questions.FindingQuestion, answers.Findings, history.findings, columns.FINDINGS
    ),
    "trends": Listing(
        Text("Trends", "Tendințe"), TrendQuestion, answers.Trends, figures.hours, columns.HOURS, figures.trend_period
    ),
    "availability": Listing(
        Text("Availability", "Disponibilitate"),
        Question,
        answers.Availabilities,
        figures.availability,
        columns.AVAILABILITY,
        figures.availability_period,
    ),
}


def page(source: Reading, name: str, question: Question) -> answers.Page:
    """As the record is at one moment."""
    listing = LISTS[name]
    with source.connected():
        period = listing.period(source, source.period(question))
        if isinstance(question, TrendQuestion):
            fields = _trends(source, question, period)
        else:
            found = list(islice(listing.rows(source, question, period), question.limit + 1))
            last = str(found[-2][0]) if len(found) > question.limit else None
            fields = {name: [row for _, row in found[: question.limit]], "next": last}
        fields["other_line_files"] = source.other_line_files(period)
    if name == "alarms":
        fields["kinds"] = [{"kind": kind, "text": en, "text_ro": ro} for kind, (en, ro) in ALARM_KINDS.items()]
    start, end = (None if each in (EARLIEST, LATEST) else each for each in period)
    return listing.page(simulated=source.simulated, now=source.now, start=start, end=end, **fields)


def _trends(source: Reading, question: TrendQuestion, period: Period) -> dict[str, Any]:
    found: list[answers.Series] = []
    fields = {"trends": found, "next": None, "step_s": figures.step_of(period, question.points)}
    last = None
    for count, (key, series) in enumerate(figures.trends(source, question, period)):
        if count == question.limit or sum(len(each.points) for each in found) >= _MOST_POINTS:
            return fields | {"next": str(last)}
        found += series
        last = key
    return fields


def export(source: Reading, name: str, question: Question) -> Iterator[bytes]:
    """A file's pieces, each after a little work. A bad question fails before the first."""
    listing, romanian = LISTS[name], question.language == "ro"
    shown = (*listing.columns, *([_SIMULATED] if source.simulated else []))
    with source.connected():
        period = listing.period(source, source.period(question))
    rows = (cells(source, shown, row, question.language) for _, row in listing.rows(source, question, period))
    headings = [(each.heading[romanian], each.width) for each in shown]
    if question.format == "csv":
        pieces = as_csv([heading for heading, _ in headings], rows, romanian=romanian)
    else:
        pieces = as_xlsx(listing.title[romanian], headings, rows, romanian=romanian)
    while True:
        with source.connected():
            piece = next(pieces, None)
        if piece is None:
            return
        yield piece


def cells(source: Reading, shown: Sequence[Column], row: object, language: Language) -> list[Cell]:
    found: list[Cell] = []
    for column in shown:
        cell = column.cell(row)
        if isinstance(cell, bool):
            cell = YES if cell else NO
        if isinstance(cell, datetime):
            cell = source.local(cell)
        found.append(cell[language == "ro"] if isinstance(cell, Text) else cell)
    return found
