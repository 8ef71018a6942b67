"""The scenario file: trains and events on a line. docs/scenarios.md describes each key."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated, Literal, NamedTuple, Protocol, Self

from pydantic import BeforeValidator, Field, model_validator

from pasaj.files.document import Document, Problem
from pasaj.files.values import ANY_CASE, Id, Number, Record, nearest
from pasaj.line.checks import repeats
from pasaj.line.layout import Layout
from pasaj.line.model import DIRECTIONS, Direction, Format, Line, Positive, Speed, opposite

# Each fault, and what it can happen to.
FAULTS = {
    "entry_booms_stuck": "crossing with booms",
    "exit_booms_stuck": "crossing with exit booms",
    "boom_trailed": "crossing with booms",
    "one_red_lamp": "crossing",
    "both_red_lamps": "crossing",
    "white_lamp": "crossing",
    "yellow_lamp": "crossing with pre-signals",
    "mains": "crossing",
    "rectifier": "crossing",
    "battery_low": "crossing",
    "power": "crossing",
    "fault_signal_lamp": "fault signal",
    "lost_shunt": "section",
    "broken_rail": "section",
    "failed_joint": "section",
    "relay_contacts": "section",
    "track_supply": "section",
    "point_stuck": "point",
    "point_detection": "point",
}
# Each thing that can wear out, and where.
WEARING = {
    "entry_booms": "crossing with booms",
    "exit_booms": "crossing with exit booms",
    "battery": "crossing",
    "level": "track circuit",
    "residual": "track circuit",
}
# The kinds of topic whose frames an event can disturb.
TOPICS = ("receivers", "proofs", "lineside", "trains", "commands", "sections", "orders", "status", "outputs", "aspects")
TOPICS_OF_VENDORS, TOPICS_OF_RBC = ("requests", "reports"), ("receipts", "restrictions")
STATION_VERBS = ("route", "cancel", "force_release", "normal", "reverse")
RADIO_VERBS = ("lose_radio", "regain_radio")
FIELD_VERBS = ("occupy", "vacate", "fault", "repair", "panel", "remove", *RADIO_VERBS)
_SERVICE_VERBS = ("stop", "start", "clock_jump")
_VERBS = (*FIELD_VERBS, "command", "release", *STATION_VERBS, *_SERVICE_VERBS, "frames")
_TARGETED = ("fault", "repair", "command", "release", "panel", "frames")

_UPPER_CASE = BeforeValidator(lambda value: value.upper() if isinstance(value, str) else value)
_Time = Annotated[Number, Field(ge=0)]
_Service = Annotated[Literal["concentrator", "controller", "interlocking", "supervision", "vendor", "rbc"], ANY_CASE]


class Stop(Record):
    station: Id
    track: Id | None = None
    dwell_s: _Time = 60.0
    until: _Time = 0.0  # its booked departure


class Train(Record):
    id: Id
    track: Id
    direction: Direction
    at: _Time
    speed_kmh: Speed
    length_m: Annotated[Positive, Field(le=5000)]
    stops: tuple[Stop, ...] = ()
    routing: Annotated[Literal["automatic", "manual"], ANY_CASE] = "automatic"
    etcs: bool = True  # it counts on a line with an RBC


class Action(NamedTuple):
    """An event without its time: `fault`, `mains`, `TN14`."""

    verb: str
    subject: str
    target: str


class Event(Record):
    at: _Time
    occupy: Id | None = None
    vacate: Id | None = None
    fault: Annotated[str, ANY_CASE] | None = None
    repair: Annotated[str, ANY_CASE] | None = None
    command: Annotated[Literal["BIB", "BDB", "BAF", "BIS"], _UPPER_CASE] | None = None
    release: Annotated[Literal["BIB", "BAF"], _UPPER_CASE] | None = None
    panel: Annotated[Literal["key", "close", "open", "lamp_test", "off"], ANY_CASE] | None = None
    route: Id | None = None
    overlap: Annotated[str, _UPPER_CASE] | None = None
    cancel: Id | None = None
    force_release: Id | None = None
    normal: Id | None = None
    reverse: Id | None = None
    lose_radio: Id | None = None
    regain_radio: Id | None = None
    stop: _Service | None = None
    start: _Service | None = None
    remove: Id | None = None
    clock_jump: _Service | None = None
    frames: Annotated[Literal["lost", "late", "repeated", "reordered"], ANY_CASE] | None = None
    target: Id | None = None
    for_s: Positive | None = None
    by_s: Annotated[Number, Field(ge=-86_400, le=86_400)] | None = None
    share: Annotated[Number, Field(gt=0, le=1)] | None = None

    @model_validator(mode="after")
    def _one_action(self) -> Self:
        verbs = [verb for verb in _VERBS if getattr(self, verb) is not None]
        if len(verbs) != 1:
            raise ValueError(f"an event needs exactly one of the keys {', '.join(_VERBS)}")
        if (verbs[0] in _TARGETED) != (self.target is not None):
            raise ValueError(f"'{verbs[0]}' {'needs a' if self.target is None else 'takes no'} target")
        if self.overlap is not None and self.route is None:
            raise ValueError("only 'route' takes an overlap")
        what = f"frames: {self.frames}" if self.frames else verbs[0]
        needs = {"for_s": bool(self.frames), "by_s": bool(self.clock_jump) or self.frames not in (None, "lost")}
        for key, needed in needs.items():
            if needed != (getattr(self, key) is not None):
                raise ValueError(f"'{what}' {'needs' if needed else 'takes no'} {key}")
        if self.share is not None and not self.frames:
            raise ValueError("only 'frames' takes a share")
        if self.frames and self.by_s is not None and self.by_s <= 0:
            raise ValueError(f"'{what}' needs a by_s above 0")
        return self

    @property
    def action(self) -> Action:
        verb = next(verb for verb in _VERBS if getattr(self, verb) is not None)
        return Action(verb, getattr(self, verb), self.target or self.overlap or "")


class Worn(Record):
    part: Annotated[str, ANY_CASE]
    target: Id
    at: _Time = 0.0
    days: Positive


class Wearing(Record):
    seed: Annotated[int, Field(ge=0)] = 1
    parts: tuple[Worn, ...] = ()


class Scenario(Record):
    format: Format
    duration_s: Positive
    trains: tuple[Train, ...] = ()
    events: tuple[Event, ...] = ()
    wear: Wearing | None = None
    skip_heartbeats: bool = False


class HasOverlaps(Protocol):
    @property
    def overlaps(self) -> Mapping[str, object]: ...


class Names:
    """What a line offers to trains and events."""

    def __init__(self, line: Line, routes: Mapping[str, HasOverlaps] | None = None) -> None:
        crossings, layout = line.crossings, Layout(line)
        self._layout, self._routes = layout, routes or {}
        fault_signals = (
            layout.fault_signal(c, r, way) for c in crossings for r in layout.roads[c.id] for way in DIRECTIONS
        )
        self.ids = {
            "track": list(layout.tracks),
            "station": [station.id for station in line.stations],
            "point": list(layout.points),
            "route": list(self._routes),
            "section": [section.id for section in line.sections],
            "track circuit": [section.id for section in line.sections if section.detected],
            "crossing": [each.id for each in crossings],
            "crossing with booms": [each.id for each in crossings if each.booms],
            "crossing with exit booms": [each.id for each in crossings if "exit" in each.booms],
            "crossing with pre-signals": [each.id for each in crossings if each.pre_signals],
            "fault signal": list(filter(None, fault_signals)),
            "node": _nodes(line),
            "topic": [*TOPICS, *TOPICS_OF_VENDORS * bool(line.vendors), *TOPICS_OF_RBC * bool(line.rbc)],
        }
        self.ids["node or topic"] = self.ids["node"] + self.ids["topic"]
        self._known = {kind: set(ids) for kind, ids in self.ids.items()}

    def unknown(self, kind: str, name: str) -> str | None:
        if name in self._known[kind]:
            return None
        return f"the line has no {kind} '{name}'{nearest(name, self.ids[kind])}"

    def objection(self, action: Action) -> str | None:
        """Why this cannot happen on the line, if it cannot."""
        if action.verb in RADIO_VERBS or (action.verb in _SERVICE_VERBS and action.subject == "rbc"):
            return None if self._layout.line.rbc else "the line has no 'rbc'"
        if action.verb in _SERVICE_VERBS and action.subject == "vendor":
            return None if self._layout.line.vendors else "the line has no 'vendors'"
        if action.verb == "frames":
            return self.unknown("node or topic", action.target)
        if action.verb in ("occupy", "vacate"):
            return self.unknown("section", action.subject)
        if action.verb in ("fault", "repair"):
            if action.subject not in FAULTS:
                return f"unknown fault '{action.subject}'{nearest(action.subject, FAULTS)}"
            return self.unknown(FAULTS[action.subject], action.target)
        if action.verb in ("normal", "reverse"):
            return self.unknown("point", action.subject)
        if action.verb in STATION_VERBS:
            route = self._routes.get(action.subject)
            if route is not None and action.target and action.target not in route.overlaps:
                only = ", ".join(filter(None, route.overlaps))
                return (
                    f"route {action.subject} has no overlap {action.target}{f', only {only}' if only else ' to choose'}"
                )
            return self.unknown("route", action.subject)
        return self.unknown("crossing", action.target) if action.verb in _TARGETED else None

    def train_problems(self, train: Train) -> Iterator[Problem]:
        if cause := self.unknown("track", train.track):
            yield ("track",), cause
        elif all(self._layout.end_of(self._layout.tracks[train.track], opposite(train.direction)).out.values()):
            yield (
                ("track",),
                f"track {train.track} begins at a point for {train.direction} trains, so none can start on it",
            )
        stations = self.ids["station"][:: 1 if train.direction == "up" else -1]
        reached = -1
        for index, stop in enumerate(train.stops):
            if cause := self.unknown("station", stop.station) or (stop.track and self.unknown("track", stop.track)):
                yield ("stops", index), cause
            elif reached >= (reached := stations.index(stop.station)):
                yield (
                    ("stops", index),
                    f"list train {train.id}'s stops once each, in the order in which it reaches them",
                )


def _nodes(line: Line) -> list[str]:
    placed = [("concentrator", each.concentrator) for each in line.sections]
    placed += [("controller", each.controller) for each in line.crossings]
    placed += [("vendor", each.id) for each in line.vendors]
    names = dict.fromkeys(f"{service}-{place}" if place else service for service, place in placed)
    return ["field", *names, "interlocking", "supervision", *["rbc"] * bool(line.rbc)]


def read_scenario(
    path: Path, line: Line, routes: Mapping[str, HasOverlaps] | None = None, *, field_only: bool = False
) -> Scenario:
    """With `field_only`, refuse the events that the field cannot play by itself."""
    document = Document(path)
    scenario = document.parse(Scenario)
    document.refuse(problems(scenario, Names(line, routes), field_only))
    return scenario


def problems(scenario: Scenario, names: Names, field_only: bool) -> Iterator[Problem]:
    yield from repeats("train", ((("trains", index), train.id) for index, train in enumerate(scenario.trains)))
    for index, train in enumerate(scenario.trains):
        yield from ((("trains", index, *place), cause) for place, cause in names.train_problems(train))
    yield from _wear_problems(scenario.wear.parts if scenario.wear else (), names)
    if scenario.wear and scenario.skip_heartbeats:
        yield ("skip_heartbeats",), "a scenario with 'wear' skips its idle time instead"
    booked = {train.id for train in scenario.trains}
    fitted = {train.id for train in scenario.trains if train.etcs}
    for index, event in enumerate(scenario.events):
        if field_only and event.action.verb not in FIELD_VERBS:
            yield ("events", index), f"'{event.action.verb}' does not happen in the field; only pasaj simulate plays it"
        elif cause := names.objection(event.action):
            yield ("events", index), cause
        elif event.action.verb in RADIO_VERBS and (name := event.action.subject) not in fitted:
            yield ("events", index), f"the scenario has no ETCS train '{name}'{nearest(name, fitted)}"
        elif event.remove is not None and event.remove not in booked:
            yield ("events", index), f"the scenario has no train '{event.remove}'{nearest(event.remove, booked)}"


def _wear_problems(parts: tuple[Worn, ...], names: Names) -> Iterator[Problem]:
    places = [("wear", "parts", index) for index in range(len(parts))]
    yield from repeats("part", zip(places, (f"{each.part} of {each.target}" for each in parts), strict=True))
    for place, worn in zip(places, parts, strict=True):
        if worn.part not in WEARING:
            yield (*place, "part"), f"unknown part '{worn.part}'{nearest(worn.part, WEARING)}"
        elif cause := names.unknown(WEARING[worn.part], worn.target):
            yield (*place, "target"), cause
