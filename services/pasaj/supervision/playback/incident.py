"""What the record holds of one crossing in one period."""

from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple

from sqlalchemy import Connection, Engine, select

from pasaj.line.model import Crossing, Line
from pasaj.supervision.playback.lanes import SELDOM, Look, looks
from pasaj.supervision.playback.past import Past
from pasaj.supervision.playback.scope import Scope, events_of, read_all, read_between, scope_of
from pasaj.supervision.playback.span import Span, span_of
from pasaj.supervision.queries.period import EARLIEST, LATEST, Period, PeriodError
from pasaj.supervision.store.chain import Link, latest_upkeep
from pasaj.supervision.store.database import reading
from pasaj.supervision.store.diagnosis_tables import PASSAGES
from pasaj.supervision.store.tables import EVENTS, HEAD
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
    passages: list[Any]  # rows of their table
    span: Span | None
    simulated: bool
    head: Link | None
    made: datetime


def read_incident(engine: Engine, network: Network, crossing: str, period: Period) -> Incident:
    """All from the database as it is at one moment, that of `head`."""
    scope, line = scope_of(network, crossing), network.plan.line
    if period.start == EARLIEST or period.end == LATEST:
        raise PeriodError(_OPEN)
    if period.end - period.start > timedelta(hours=MOST_HOURS):
        raise PeriodError(_TOO_LONG.of(MOST_HOURS))
    passages = select(PASSAGES).filter_by(line=line.id, crossing=crossing).where(PASSAGES.c.at.between(*period))
    with reading(engine) as connection:
        head = connection.execute(select(HEAD.c.last_id, HEAD.c.last_hash)).first()
        return Incident(
            line=line,
            crossing=scope.crossing,
            period=period,
            events=_events(connection, line.id, scope, period),
            lanes=_lanes(Past(connection, network, {crossing, *scope.sections, *scope.signals}), scope, period),
            passages=list(connection.execute(passages.order_by(PASSAGES.c.at))),
            span=span_of(connection, line.id),
            simulated=latest_upkeep(connection, "simulated") is not None,
            head=Link(*head) if head else None,
            made=datetime.now(UTC),
        )


def _events(connection: Connection, line: str, scope: Scope, period: Period) -> list[Event]:
    """With any gap that began before the period and reaches into it."""
    events = events_of(line, scope.subjects)
    within = read_between(connection, events, *period, MOST_EVENTS + 1)
    if len(within) > MOST_EVENTS:
        raise PeriodError(_TOO_MANY.of(MOST_EVENTS))
    gaps = events.where(EVENTS.c.kind == "gap", EVENTS.c.at < period.start).order_by(EVENTS.c.at)
    return [gap for gap in read_all(connection, gaps) if datetime.fromisoformat(gap.value) > period.start] + within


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
