"""A few minutes of the past, in the form of the stream: a whole status, and then its changes."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import islice
from operator import itemgetter
from typing import Any

from pydantic import BaseModel, Field
from sqlalchemy import Engine

from pasaj.supervision.playback.past import Past
from pasaj.supervision.playback.scope import happened, scope_of
from pasaj.supervision.queries.answers import OtherLineFiles
from pasaj.supervision.queries.period import EARLIEST, LATEST, Period
from pasaj.supervision.queries.reading import Reading
from pasaj.supervision.site.maintenance import Work, read_works
from pasaj.supervision.view.events import Event
from pasaj.supervision.view.status import Block, Crossing, Point, Route, Section, Signal, Station, Store, Train
from pasaj.wire.topics import Network

LEAD = timedelta(minutes=10)  # a cause that is older than this has no `since`
_MOST_EVENTS = 5000
_WHOLE = ("time", "known", "unrecorded", "routes", "trains")  # of the other lists, only what has changed is sent


class PastStatus(BaseModel):
    """The railway's part of a status. Its times are on the clocks of the nodes that reported it."""

    time: datetime
    known: bool = Field(description="False if the record has nothing at all of this moment.")
    unrecorded: list[str] = Field(description="Nodes of which it has nothing. What they report is unknown.")
    crossings: list[Crossing]
    sections: list[Section]
    signals: list[Signal]
    blocks: list[Block]
    stations: list[Station]
    routes: list[Route] | None
    points: list[Point]
    trains: list[Train] | None
    maintenance: list[Work]


class Reel(BaseModel):
    status: PastStatus
    changes: list[dict[str, Any]] = Field(description="Each has its `time`, and is to be merged as the stream's are.")
    until: datetime = Field(description="The last moment that it covers.")
    events: list[Event] = Field(
        description=f"In the order in which they happened, without logins. At most {_MOST_EVENTS}."
    )
    previous: datetime | None = Field(description="When the last event before these happened.")
    next: datetime | None = Field(description="When the first event after these happened.")
    other_line_files: OtherLineFiles


def read_reel(engine: Engine, network: Network, start: datetime, end: datetime, crossing: str | None = None) -> Reel:
    """A crossing narrows the events to its own, and those of its sections, signals, routes and nodes."""
    if crossing is not None:
        scope_of(network.plan, crossing)
    source, covered = Reading(engine, network.plan), Period(start, end + timedelta(microseconds=1))
    with source.connected():
        past = Past(source.connection, network)
        statuses = (_status(past, time) for time in past.play(start, end, LEAD))
        first = before = next(statuses)
        changes = []
        for status in statuses:
            if len(changed := _changed(before, status)) > 1:  # more than its time
                changes.append(changed)
            before = status
        onwards = list(_up_to(end, happened(source, crossing, Period(start, LATEST))))
        following = onwards.pop()[0] if onwards and (onwards[-1][0] > end or len(onwards) > _MOST_EVENTS) else None
        previous = next(happened(source, crossing, Period(EARLIEST, start), backwards=True), (None,))[0]
        works = [time for time, _ in happened(source, None, covered, ["maintenance"])]
        others = source.other_line_files(covered)
    first.maintenance = read_works(engine, source.line, start)
    changes += [{"time": time, "maintenance": read_works(engine, source.line, time)} for time in works]
    changes.sort(key=itemgetter("time"))
    events = [event for _, event in onwards]
    return Reel(
        status=first,
        changes=changes,
        until=end,
        events=events,
        previous=previous,
        next=following,
        other_line_files=others,
    )


def _up_to(end: datetime, events: Iterator[tuple[datetime, Event]]) -> Iterator[tuple[datetime, Event]]:
    """And one more."""
    for time, event in islice(events, _MOST_EVENTS + 1):
        yield time, event
        if time > end:
            return


def _status(past: Past, time: datetime) -> PastStatus:
    whole = past.picture.status(time, Store(failing=False, dropped=0), False)  # these two are not taken over
    whole.signals = list(map(_explained, whole.signals))
    return PastStatus(**dict(whole), known=past.known, unrecorded=past.unrecorded, maintenance=[])


def _explained(signal: Signal) -> Signal:
    """That the record lacks the interlocking does not show that it was silent."""
    causes = [each for each in signal.stopped_by if each.kind != "interlocking_silent"]
    return signal if causes == signal.stopped_by else signal.model_copy(update={"stopped_by": causes})


def _changed(before: PastStatus, after: PastStatus) -> dict[str, Any]:
    pairs = ((name, getattr(before, name), value) for name, value in after)
    return {
        name: new if name in _WHOLE else [b for a, b in zip(old, new, strict=True) if a is not b and a != b]
        for name, old, new in pairs
        if old != new
    }
