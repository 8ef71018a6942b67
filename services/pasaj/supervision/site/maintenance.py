"""Maintenance mode: a notice for the dispatcher that people are at work. Nothing but the status reads it.

Its events are all that is stored of it, so the chain vouches for it, and it is known for any past moment.
"""

from collections.abc import Callable, Iterable
from datetime import datetime
from typing import Any, Literal
from zoneinfo import ZoneInfo

from pydantic import BaseModel, Field
from sqlalchemy import Engine, func, select

from pasaj.supervision.store.tables import EVENTS
from pasaj.supervision.view.events import Happening
from pasaj.supervision.view.texts import Text

LONGEST_MINUTES = 480
Place = tuple[Literal["crossing", "section"], str]

_OVER = ("ended", "expired")  # any other value of an event is the time until which it holds
_BEFORE_REASON = ": "
_SAID = {
    "started": Text("Maintenance until {}", "Lucrări de întreținere până la {}"),
    "extended": Text("Maintenance extended until {}", "Lucrări de întreținere prelungite până la {}"),
    "ended": Text("Maintenance ended at {}", "Lucrări de întreținere încheiate la {}"),
    "expired": Text("Maintenance expired at {}", "Lucrări de întreținere expirate la {}"),
}


class Work(BaseModel, frozen=True):
    scope: Literal["crossing", "section"]
    subject: str = Field(description="Its id.")
    user: str = Field(description="Who started it, or last extended it.")
    reason: str
    until: datetime

    @property
    def place(self) -> Place:
        return self.scope, self.subject


class Maintenance:
    def __init__(self, record: Callable[[Happening], None], time_zone: str) -> None:
        self._record = record
        self._zone = ZoneInfo(time_zone)
        self._works: dict[Place, Work] = {}

    def resume(self, works: Iterable[Work]) -> None:
        self._works = {work.place: work for work in works}

    def in_force(self, now: datetime) -> list[Work]:
        """Those whose time is up expire here."""
        for work in [each for each in self._works.values() if each.until <= now]:
            self._tell("expired", self._works.pop(work.place), None)
        return list(self._works.values())

    def of(self, place: Place, now: datetime) -> Work | None:
        return next((work for work in self.in_force(now) if work.place == place), None)

    def begin(self, work: Work, now: datetime) -> None:
        self._tell("extended" if self.of(work.place, now) else "started", work, work.user)
        self._works[work.place] = work

    def end(self, place: Place, user: str, now: datetime) -> None:
        if work := self.of(place, now):
            del self._works[place]
            self._tell("ended", work.model_copy(update={"until": now}), user)

    def _tell(self, what: str, work: Work, user: str | None) -> None:
        when = f"{work.until.astimezone(self._zone):%d.%m.%Y %H:%M}"
        en, ro = (text + _BEFORE_REASON + work.reason for text in _SAID[what].of(when))
        value = what if what in _OVER else work.until.isoformat()
        self._record(
            Happening(
                kind="maintenance", subject=work.subject, name=work.scope, value=value, text=en, text_ro=ro, user=user
            )
        )


def read_works(engine: Engine, line: str, moment: datetime | None = None) -> list[Work]:
    """Those with no recorded end, whether or not their time is up. With a `moment`, those in force then."""
    latest = select(func.max(EVENTS.c.id)).where(EVENTS.c.kind == "maintenance", EVENTS.c.line == line)
    if moment is not None:
        latest = latest.where(EVENTS.c.at <= moment)
    query = (
        select(EVENTS).where(EVENTS.c.id.in_(latest.group_by(EVENTS.c.name, EVENTS.c.subject))).order_by(EVENTS.c.id)
    )
    with engine.connect() as connection:
        works = [_work(row) for row in connection.execute(query) if row.value not in _OVER]
    return [work for work in works if moment is None or moment < work.until]


def _work(event: Any) -> Work:
    reason = event.text.partition(_BEFORE_REASON)[2]
    return Work(scope=event.name, subject=event.subject, user=event.user, reason=reason, until=event.value)
