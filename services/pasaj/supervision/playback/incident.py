"""What the record holds of one crossing in one period."""

import heapq
from datetime import UTC, datetime, timedelta
from itertools import islice
from operator import itemgetter
from typing import NamedTuple

from sqlalchemy import Engine, select

from pasaj.line.model import Crossing, Line
from pasaj.supervision.playback.lanes import SELDOM, Look, looks
from pasaj.supervision.playback.past import Past
from pasaj.supervision.playback.scope import Scope, happened, scope_of
from pasaj.supervision.playback.span import Span, span_of
from pasaj.supervision.queries.answers import Passage
from pasaj.supervision.queries.history import passages
from pasaj.supervision.queries.period import EARLIEST, LATEST, Period, PeriodError
from pasaj.supervision.queries.questions import PassageQuestion
from pasaj.supervision.queries.reading import Reading
from pasaj.supervision.store.chain import Link
from pasaj.supervision.store.tables import HEAD
from pasaj.supervision.view.events import Event
from pasaj.supervision.view.texts import Text
from pasaj.wire.topics import Network

MOST_HOURS = 6
MOST_EVENTS = 10_000

_OPEN = Text("A report needs both ends of its period", "Raportul are nevoie de ambele capete ale perioadei")
_TOO_LONG = Text(
    "A report covers at most {} hours; choose a shorter period",
    "Un raport cuprinde cel mult {} ore; alegeți o perioadă mai scurtă",
)
_TOO_MANY = Text(
    "A report lists at most {} events, and this period has more; choose a shorter one",
    "Un raport cuprinde cel mult {} de evenimente, iar perioada are mai multe; alegeți una mai scurtă",
)


class Stretch(NamedTuple):
    start: datetime
    end: datetime
    look: Look


class Incident(NamedTuple):
    line: Line
    crossing: Crossing
    period: Period
    lanes: dict[Text, list[Stretch]]  # each covers the whole period
    events: list[Event]
    passages: list[Passage]
    span: Span | None
    simulated: bool
    other_line_files: list[str]
    head: Link | None
    made: datetime


def read_incident(engine: Engine, network: Network, crossing: str, period: Period) -> Incident:
    """All from the database as it is at one moment, that of `head`."""
    scope, line = scope_of(network.plan, crossing), network.plan.line
    if period.start == EARLIEST or period.end == LATEST:
        raise PeriodError(_OPEN)
    if period.end - period.start > timedelta(hours=MOST_HOURS):
        raise PeriodError(_TOO_LONG.of(MOST_HOURS))
    source, question = Reading(engine, network.plan), PassageQuestion(crossing=crossing, format="csv")
    with source.connected():
        connection = source.connection
        head = connection.execute(select(HEAD.c.last_id, HEAD.c.last_hash)).first()
        return Incident(
            line=line,
            crossing=scope.crossing,
            period=period,
            events=_events(source, crossing, period),
            lanes=_lanes(Past(connection, network, {crossing, *scope.sections, *scope.signals}), scope, period),
            passages=[passage for _, passage in passages(source, question, period)],
            span=span_of(connection, line.id),
            simulated=source.simulated,
            other_line_files=source.other_line_files(period),
            head=Link(*head) if head else None,
            made=datetime.now(UTC),
        )


def _events(source: Reading, crossing: str, period: Period) -> list[Event]:
    """With those about the record itself, and any gap that began before the period and reaches into it."""
    both = heapq.merge(
        happened(source, crossing, period), happened(source, None, period, ["record"]), key=itemgetter(0)
    )
    within = [event for _, event in islice(both, MOST_EVENTS + 1)]
    if len(within) > MOST_EVENTS:
        raise PeriodError(_TOO_MANY.of(MOST_EVENTS))
    gaps = happened(source, crossing, Period(EARLIEST, period.start), ["gap"])
    return [gap for _, gap in gaps if datetime.fromisoformat(gap.value) > period.start] + within


def _lanes(past: Past, scope: Scope, period: Period) -> dict[Text, list[Stretch]]:
    lanes: dict[Text, list[Stretch]] = {}
    for time in past.play(*period):
        for name, look in dict(looks(past, scope)).items():
            lane = lanes.setdefault(name, [])
            if not lane or lane[-1].look != look:
                lane[-1:] = [*(each._replace(end=time) for each in lane[-1:]), Stretch(time, period.end, look)]
    return {
        name: lane
        for name, lane in lanes.items()
        if name not in SELDOM or any(each.look.shape == "on" for each in lane)
    }
