"""What belongs to one crossing, and its events."""

from collections.abc import Collection
from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import Connection, Select, select

from pasaj.files.errors import UserError
from pasaj.line.model import Crossing
from pasaj.supervision.store.tables import EVENTS
from pasaj.supervision.view.events import Event
from pasaj.supervision.view.texts import Text
from pasaj.wire.topics import Network, concentrator_of, controller_of


class UnknownCrossingError(UserError):
    def __init__(self, name: str) -> None:
        self.text = Text("The line has no crossing '{}'", "Linia nu are trecerea la nivel „{}”").of(name[:60])
        super().__init__(self.text.en)


class Scope(NamedTuple):
    crossing: Crossing
    sections: list[str]  # of its approaches and at its road, track by track, up the line
    at_road: set[str]
    signals: list[str]  # that guard it
    routes: list[str]  # over those sections
    nodes: list[str]  # that report all these

    @property
    def subjects(self) -> list[str]:
        return [self.crossing.id, *self.sections, *self.signals, *self.routes, *self.nodes, "supervision", "record"]


def scope_of(network: Network, name: str) -> Scope:
    plan = network.plan
    crossing = next((each for each in plan.line.crossings if each.id == name), None)
    if crossing is None:
        raise UnknownCrossingError(name)
    approaches = plan.approaches[name]
    near = {section for approach in approaches for row in approach.rows for section in row.sections}
    everywhere = [each for track in plan.line.all_tracks for each in track.sections if each.detected]
    at_road = {each.id for each in everywhere if each.start_m <= crossing.at <= each.end_m}
    sections = [each for each in everywhere if each.id in near | at_road]
    names = [each.id for each in sections]
    return Scope(
        crossing,
        names,
        at_road,
        list(dict.fromkeys(signal for approach in approaches for signal in approach.guarding_signals)),
        [route.id for route in plan.routes.values() if not set(names).isdisjoint(route.path.sections)],
        [controller_of(crossing), *dict.fromkeys(map(concentrator_of, sections)), "interlocking", "field"],
    )


def events_of(line: str, subjects: Collection[str] | None) -> Select[Any]:
    """Logins are left out: they change nothing on the line, and their subject is a person."""
    query = select(EVENTS).where(EVENTS.c.line.in_([line, ""]), EVENTS.c.kind != "login")
    return query if subjects is None else query.where(EVENTS.c.subject.in_(subjects))


def read_between(connection: Connection, events: Select[Any], start: datetime, end: datetime, most: int) -> list[Event]:
    """With both ends, in the order in which they happened."""
    query = events.where(EVENTS.c.at.between(start, end)).order_by(EVENTS.c.at, EVENTS.c.id)
    return read_all(connection, query.limit(most))


def read_all(connection: Connection, events: Select[Any]) -> list[Event]:
    rows = connection.execute(events).mappings()
    return [Event.model_validate({**row, "text_ro": row["text_ro"] or row["text"]}) for row in rows]
