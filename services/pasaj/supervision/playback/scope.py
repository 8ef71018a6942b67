"""What belongs to one crossing, and its events."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple, get_args

from pasaj.design.plan import Plan
from pasaj.files.errors import UserError
from pasaj.line.model import Crossing
from pasaj.supervision.queries.events import events
from pasaj.supervision.queries.period import Period
from pasaj.supervision.queries.places import Thing, things_of
from pasaj.supervision.queries.questions import EventQuestion, Place
from pasaj.supervision.queries.reading import Reading
from pasaj.supervision.view.events import Event, Kind
from pasaj.supervision.view.texts import Text

_OF_THE_LINE = [kind for kind in get_args(Kind) if kind != "login"]


class UnknownCrossingError(UserError):
    def __init__(self, name: str) -> None:
        self.text = Text("The line has no crossing '{}'", "Linia nu are trecerea la nivel „{}”").of(name[:60])
        super().__init__(self.text.en)


class Scope(NamedTuple):
    crossing: Crossing
    sections: list[str]  # of its approaches, just outside them (BAT 77) and at its road, track by track, up the line
    at_road: set[str]
    signals: list[str]
    nodes: set[str]  # that report all these


def scope_of(plan: Plan, name: str) -> Scope:
    crossing = next((each for each in plan.line.crossings if each.id == name), None)
    if crossing is None:
        raise UnknownCrossingError(name)
    things = set(things_of(plan, Place(crossing=name)) or ())
    things |= {Thing("section", each) for site in plan.sites(name) for each in site.outer_runs_s}
    return Scope(
        crossing,
        [each.id for each in plan.line.sections if each.detected and ("section", each.id) in things],
        {edge.section.id for edge in plan.layout.roads[name]},
        [each.id for each in plan.line.signals if ("signal", each.id) in things],
        {each.id for each in things if each.sort == "node"},
    )


def happened(
    source: Reading, crossing: str | None, period: Period, kinds: Sequence[Kind] = (), *, backwards: bool = False
) -> Iterator[tuple[datetime, Event]]:
    """Events in the order in which they happened, each with that time. Logins change nothing, and are left out."""
    order = {"format": "json" if backwards else "csv", "to": period.end.isoformat()}
    question = EventQuestion.model_validate({"crossing": crossing, "kind": kinds or _OF_THE_LINE, **order})
    return ((key.time, event) for key, event in events(source, question, period))
