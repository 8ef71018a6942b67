"""A few minutes of the past, in the form of the stream: a whole status, and then its changes."""

from datetime import datetime, timedelta
from typing import Any

from pydantic import BaseModel, Field
from sqlalchemy import Engine

from pasaj.supervision.playback.past import Past
from pasaj.supervision.playback.scope import events_of, read_between, scope_of
from pasaj.supervision.store.database import reading
from pasaj.supervision.store.tables import EVENTS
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
    unrecorded: list[str] = Field(description="Nodes of which it has nothing. They are shown as if they were silent.")
    crossings: list[Crossing]
    sections: list[Section]
    signals: list[Signal]
    blocks: list[Block]
    stations: list[Station]
    routes: list[Route] | None
    points: list[Point]
    trains: list[Train] | None


class Reel(BaseModel):
    status: PastStatus
    changes: list[dict[str, Any]] = Field(description="Each has its `time`, and is to be merged as the stream's are.")
    until: datetime = Field(description="The last moment that it covers.")
    events: list[Event] = Field(
        description=f"In the order in which they happened, without logins. At most {_MOST_EVENTS}."
    )
    previous: datetime | None = Field(description="When the last event before these happened.")
    next: datetime | None = Field(description="When the first event after these happened.")


def read_reel(engine: Engine, network: Network, start: datetime, end: datetime, crossing: str | None = None) -> Reel:
    """A crossing narrows the events to its own, and those of its sections, signals, routes and nodes."""
    events = events_of(network.plan.line.id, None if crossing is None else scope_of(network, crossing).subjects)
    with reading(engine) as connection:
        past = Past(connection, network)
        statuses = (past_status(past, time) for time in past.play(start, end, LEAD))
        first = before = next(statuses)
        changes = []
        for status in statuses:
            if len(changed := _changed(before, status)) > 1:  # more than its time
                changes.append(changed)
            before = status
        listed = read_between(connection, events, start, end, _MOST_EVENTS)
        listed_to = end if len(listed) < _MOST_EVENTS else listed[-1].source_time or listed[-1].time
        times = events.with_only_columns(EVENTS.c.at).limit(1)
        previous = connection.scalar(times.where(EVENTS.c.at < start).order_by(EVENTS.c.at.desc()))
        following = connection.scalar(times.where(EVENTS.c.at > listed_to).order_by(EVENTS.c.at))
    return Reel(status=first, changes=changes, until=end, events=listed, previous=previous, next=following)


def past_status(past: Past, time: datetime) -> PastStatus:
    whole = past.picture.status(time, Store(failing=False, dropped=0), False)  # these two are not taken over
    return PastStatus(**dict(whole), known=past.known, unrecorded=past.unrecorded)


def _changed(before: PastStatus, after: PastStatus) -> dict[str, Any]:
    pairs = ((name, getattr(before, name), value) for name, value in after)
    return {
        name: new if name in _WHOLE else [b for a, b in zip(old, new, strict=True) if a is not b and a != b]
        for name, old, new in pairs
        if old != new
    }
