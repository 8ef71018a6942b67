"""The line file's content. docs/line-file.md describes each key."""

import re
import unicodedata
import zoneinfo
from bisect import bisect_left, bisect_right
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from pasaj.files.values import ANY_CASE, Id, Number, Position, Record, nearest
from pasaj.line import cfr


def _within(limits: cfr.Range, clause: str) -> AfterValidator:
    def check(value: float) -> float:
        if not limits.holds(value):
            raise ValueError(f"{value:g} is outside {limits.low:g} to {limits.high:g}, the range of {clause}")
        return value

    return AfterValidator(check)


def _fits(variable: str, low: int, high: int, step: int = 1) -> AfterValidator:
    def check(value: int) -> int:
        if value not in range(low, high + 1, step):
            steps = f", in steps of {step}" if step > 1 else ""
            raise ValueError(f"{value} does not fit {variable}: {low} to {high}{steps}")
        return value

    return AfterValidator(check)


def _known_format(number: int) -> int:
    if number != 1:
        raise ValueError(f"this version of Pasaj reads format 1, not {number}")
    return number


def _known_time_zone(name: str) -> str:
    known = {each.lower(): each for each in zoneinfo.available_timezones()}
    if name.lower() not in known:
        raise ValueError(f"'{name}' is no time zone{nearest(name, known.values())}")
    return known[name.lower()]


def _supply_frequency(hertz: int) -> int:
    if hertz not in cfr.SUPPLY_HZ:
        raise ValueError(f"must be 50 or 75 (TC 14.1.1), not {hertz}")
    return hertz


Direction = Annotated[Literal["up", "down"], ANY_CASE]
Format = Annotated[int, AfterValidator(_known_format)]
Positive = Annotated[Number, Field(gt=0, le=1e7)]
Speed = Annotated[Number, Field(ge=1, le=400)]
TopicWord = Annotated[str, Field(pattern=r"^[A-Za-z0-9_-]+$", max_length=40)]
_Country = Annotated[int, _fits("NID_C", 0, 1023)]

Lie = Annotated[Literal["normal", "reverse"], ANY_CASE]

DIRECTIONS: tuple[Direction, Direction] = ("up", "down")


def opposite(direction: Direction) -> Direction:
    return "down" if direction == "up" else "up"


def along(position_m: float, direction: Direction) -> float:
    """A position of the line as one that grows in the direction of travel, and back."""
    return position_m if direction == "up" else -position_m


class Span(Record):
    start_m: Position = Field(alias="from")
    end_m: Position = Field(alias="to")

    @property
    def length_m(self) -> float:
        return self.end_m - self.start_m


class SpeedLimit(Span):
    kmh: Speed


class Gradient(Span):
    permille: Number


class Section(Span):
    id: Id
    detected: bool = True
    receivers: int = Field(default=1, ge=1, le=cfr.MOST_RECEIVERS)
    code: int | None = Field(default=None, ge=1, le=16)
    single_rail: bool = False
    concentrator: TopicWord | None = None


class Signal(Record):
    id: Id
    at: Position
    facing: Direction
    kind: Annotated[Literal["block", "entry", "exit", "intermediate", "shunting"], ANY_CASE] = "block"
    serves: Id | None = None
    inductor_offset_m: Annotated[Number, Field(ge=-500, le=500)] = 0.0  # beyond the signal, or before it if negative
    speed_check_m: Annotated[Number, Field(ge=0, le=2000)] = 0.0
    overlap_m: Annotated[Number, _within(cfr.ENTRY_OVERLAP_M, "OV")] = cfr.ENTRY_OVERLAP_M.low

    @property
    def main(self) -> bool:
        return self.kind != "shunting"


class Track(Record):
    id: Id
    direction: Direction = "up"
    sections: tuple[Section, ...] = Field(min_length=1)
    signals: tuple[Signal, ...] = ()
    speed_kmh: Speed | None = None
    buffer_stops: tuple[Direction, ...] = ()  # the ends that trains of these directions run towards

    def end_m(self, direction: Direction) -> float:
        """Where trains of a direction leave it."""
        return self.sections[-1].end_m if direction == "up" else self.sections[0].start_m

    def section_at(self, position_m: float, direction: Direction = "up") -> Section | None:
        """At a joint, the section that a train of this direction is entering."""
        find = bisect_right if direction == "up" else bisect_left
        index = find(self.sections, position_m, key=lambda section: section.start_m) - 1
        beyond = along(position_m, direction) >= along(self.end_m(direction), direction)
        return None if index < 0 or beyond else self.sections[index]


class Point(Record):
    """Its straight leg is `track`. Its diverging leg leads to the end of another track, or to another point's."""

    id: Id
    track: Id
    tip: Position
    fouling: Position
    to: Id | None = None
    crossover: Id | None = None
    speed_kmh: Speed = 30.0
    turnout: str = ""
    throw_s: Annotated[Number, Field(gt=0, le=30)] = 4.0

    @property
    def opens(self) -> Direction:
        """The direction of the trains that have the choice."""
        return "up" if self.fouling > self.tip else "down"

    @property
    def etcs_kmh(self) -> float:
        """WD 3.4, note 1."""
        return cfr.ETCS_TURNOUT_KMH.get(
            re.sub(r"[\s,-]|m$", "", self.turnout.lower()).replace(":", "/"), self.speed_kmh
        )


class RouteRule(Record):
    """Overrides what is derived for one route."""

    id: Id
    exclude: bool = False
    points: dict[str, Lie] = Field(default_factory=dict)
    speed_kmh: Speed | None = None
    flank: dict[str, Lie] | None = None
    overlaps: tuple[Annotated[str, BeforeValidator(lambda name: str(name).upper())], ...] = ()
    overlap_hold_s: Positive | None = None
    conflicts: tuple[Id, ...] = ()
    approach: tuple[Id, ...] = ()


class Station(Span):
    id: Id
    name: str = ""
    tracks: tuple[Track, ...] = ()
    points: tuple[Point, ...] = ()
    routes: tuple[RouteRule, ...] = ()
    release_delay_s: Positive = 180.0

    def holds(self, signal: Signal) -> bool:
        """Of two entry signals back to back, each belongs to the station that it leads into."""
        inwards = signal.at != (self.end_m if signal.facing == "up" else self.start_m)
        return self.start_m <= signal.at <= self.end_m and (inwards or signal.kind != "entry")


class Crossing(Record):
    id: Id
    name: str = ""
    kind: Annotated[Literal["sat", "bat2", "bat4"], ANY_CASE]
    at: Position
    width_m: Positive
    lamps: Annotated[Literal["led", "filament"], ANY_CASE] = "led"
    road_signals: int = Field(default=2, ge=2, le=8)
    pre_signals: int = Field(default=0, ge=0, le=8)
    fault_signal_m: Annotated[Number, _within(cfr.FAULT_SIGNAL_M, "WD 3.9")] = 50.0
    lowering_delay_s: Annotated[Number, _within(cfr.LOWERING_DELAY_S, "BAT 47 and 57")] = 10.0
    boom_travel_s: Annotated[Number, _within(cfr.BOOM_TRAVEL_S, "BAT 47 and 57")] = 10.0
    broken_order_delay_s: Annotated[Number, _within(cfr.BROKEN_ORDER_DELAY_S, "BAT 78")] = 9.0
    lost_train_hold_s: Annotated[Positive, Field(ge=cfr.BROKEN_ORDER_DELAY_S.low)] | None = None
    departure_limit_s: Positive = 600.0
    opening_wait_s: Positive = 180.0
    project_taas_s: Positive | None = Field(default=None, alias="taas_s")
    battery_min_v: Positive = 21.6
    controller: TopicWord | None = None

    @property
    def taas_s(self) -> float:
        return self.project_taas_s or cfr.TAAS_S[self.kind]

    @property
    def stop_after_s(self) -> float:
        """How far into a failed closing the signals are ordered to stop. taas includes their own time (WD 3.10)."""
        return self.taas_s - 0.5

    @property
    def booms(self) -> tuple[str, ...]:
        """The pairs of booms, in the order in which they go down."""
        return {"sat": (), "bat2": ("entry",), "bat4": ("entry", "exit")}[self.kind]

    @property
    def edges_m(self) -> tuple[float, float]:
        return self.at - self.width_m / 2, self.at + self.width_m / 2


class TrackCircuits(Record):
    """What a receiver must measure for free. CFR leaves the figures to the equipment's maker."""

    supply_hz: Annotated[int, AfterValidator(_supply_frequency)] = 75
    carrier_hz: Positive = 75.0
    carrier_tolerance_hz: Positive = 4.5
    code_period_s: Positive = 0.8
    code_tolerance_s: Positive = 0.08
    drop_v: Positive = 0.8
    pick_up_v: Positive = 1.2
    highest_v: Positive = 5.0


class Vendor(Record):
    """Another maker's interlocking, in place of ours."""

    id: TopicWord
    stations: tuple[Id, ...] = ()  # whose routes, points and signals it works. It commands the crossings in them
    commands: tuple[Id, ...] = ()  # crossings on the open line (BAT 12)
    watches: tuple[Id, ...] = ()  # crossings that another station commands (BAT 13)


class BaliseGroup(Record):
    id: Annotated[int, _fits("NID_BG", 0, 16382)]
    track: Id
    at: Position
    nominal: Direction = "up"
    nid_c: _Country | None = None  # where it is not the RBC's


class Rbc(Record):
    """The radio block centre of a line with ETCS level 2."""

    order: Annotated[Literal["speed_restriction", "on_sight"], ANY_CASE]
    speed_kmh: Annotated[int, _fits("V_TSR, V_MAMODE and V_LX", 5, 600, 5)] = 20
    stop_first: bool = True
    acknowledge_m: Annotated[int, _fits("L_ACKMAMODE", 0, 32767)] = 300
    nid_c: _Country
    first_id: Annotated[int, _fits("an RBC's NID_TSR", 127, 254)] = 127
    balise_groups: tuple[BaliseGroup, ...] = Field(min_length=1)
    simulated: bool = False

    def nid_lrbg(self, group: BaliseGroup) -> int:
        return (self.nid_c if group.nid_c is None else group.nid_c) << 14 | group.id


class Line(Record):
    format: Format
    given_id: TopicWord | None = Field(default=None, alias="id")
    name: str
    note: str = ""
    time_zone: Annotated[str, AfterValidator(_known_time_zone)] = "Europe/Bucharest"
    speed_kmh: Speed
    speeds: tuple[SpeedLimit, ...] = ()
    gradient_permille: Number = 0.0
    gradients: tuple[Gradient, ...] = ()
    project_dfu_m: Positive | None = Field(default=None, alias="dfu_m")
    train_control: tuple[Annotated[Literal["indusi", "etcs"], ANY_CASE], ...] = Field(default=("indusi",), min_length=1)
    block: Annotated[Literal["automatic", "none"], ANY_CASE] = "automatic"
    reaction_s: Annotated[Number, Field(ge=0, le=60)] = 2.0
    track_circuits: TrackCircuits = TrackCircuits()
    tracks: tuple[Track, ...] = Field(min_length=1)
    stations: tuple[Station, ...] = ()
    crossings: tuple[Crossing, ...] = ()
    stops: dict[str, Position] = Field(default_factory=dict)
    vendors: tuple[Vendor, ...] = ()
    rbc: Rbc | None = None
    gateways: tuple[TopicWord, ...] = ()  # the huts whose controller and concentrator have a field node of their own

    @property
    def id(self) -> str:
        """The line's word in a topic."""
        plain = unicodedata.normalize("NFKD", self.name).encode("ascii", "ignore").decode().lower()
        return self.given_id or "-".join(re.findall(r"[a-z0-9]+", plain))[:40] or "line"

    @property
    def all_tracks(self) -> list[Track]:
        """The running tracks, then the stations' own."""
        return [*self.tracks, *(track for station in self.stations for track in station.tracks)]

    @property
    def sections(self) -> list[Section]:
        """Those with a track circuit."""
        return [section for track in self.all_tracks for section in track.sections if section.detected]

    @property
    def signals(self) -> list[Signal]:
        return [signal for track in self.all_tracks for signal in track.signals]

    @property
    def points(self) -> list[Point]:
        return [point for station in self.stations for point in station.points]
