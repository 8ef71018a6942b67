"""The line file's content. docs/line-file.md describes each key."""

import re
import unicodedata
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from pasaj.files.values import ANY_CASE, Id, Number, Position, Record
from pasaj.line import cfr


def _within(limits: cfr.Range, clause: str) -> AfterValidator:
    def check(value: float) -> float:
        if not limits.holds(value):
            raise ValueError(f"{value:g} is outside {limits.low:g} to {limits.high:g}, the range of {clause}")
        return value

    return AfterValidator(check)


def _known_format(number: int) -> int:
    if number != 1:
        raise ValueError(f"this version of Pasaj reads format 1, not {number}")
    return number


def _supply_frequency(hertz: int) -> int:
    if hertz not in cfr.SUPPLY_HZ:
        raise ValueError(f"must be 50 or 75 (TC 14.1.1), not {hertz}")
    return hertz


Direction = Annotated[Literal["up", "down"], ANY_CASE]
Format = Annotated[int, AfterValidator(_known_format)]
Positive = Annotated[Number, Field(gt=0, le=1e7)]
Speed = Annotated[Number, Field(ge=1, le=400)]
TopicWord = Annotated[str, Field(pattern=r"^[A-Za-z0-9_-]+$", max_length=40)]

DIRECTIONS: tuple[Direction, Direction] = ("up", "down")


def opposite(direction: Direction) -> Direction:
    return "down" if direction == "up" else "up"


class SpeedLimit(Record):
    start_m: Position = Field(alias="from")
    end_m: Position = Field(alias="to")
    kmh: Speed


class Section(Record):
    id: Id
    start_m: Position = Field(alias="from")
    end_m: Position = Field(alias="to")
    receivers: int = Field(default=1, ge=1, le=cfr.MOST_RECEIVERS)
    code: int | None = Field(default=None, ge=1, le=16)
    single_rail: bool = False
    concentrator: TopicWord | None = None

    @property
    def length_m(self) -> float:
        return self.end_m - self.start_m


class Signal(Record):
    id: Id
    at: Position
    facing: Direction
    serves: Id | None = None


class Track(Record):
    id: Id
    direction: Direction = "up"
    sections: tuple[Section, ...] = Field(min_length=1)
    signals: tuple[Signal, ...] = ()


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


class Line(Record):
    format: Format
    given_id: TopicWord | None = Field(default=None, alias="id")
    name: str
    note: str = ""
    speed_kmh: Speed
    speeds: tuple[SpeedLimit, ...] = ()
    gradient_permille: Number = 0.0
    project_dfu_m: Positive | None = Field(default=None, alias="dfu_m")
    train_control: tuple[Annotated[Literal["indusi", "etcs"], ANY_CASE], ...] = Field(default=("indusi",), min_length=1)
    block: Annotated[Literal["automatic", "none"], ANY_CASE] = "automatic"
    reaction_s: Annotated[Number, Field(ge=0, le=60)] = 2.0
    track_circuits: TrackCircuits = TrackCircuits()
    tracks: tuple[Track, ...] = Field(min_length=1)
    crossings: tuple[Crossing, ...] = ()
    stops: dict[str, Position] = Field(default_factory=dict)

    @property
    def id(self) -> str:
        """The line's word in a topic."""
        plain = unicodedata.normalize("NFKD", self.name).encode("ascii", "ignore").decode().lower()
        return self.given_id or "-".join(re.findall(r"[a-z0-9]+", plain))[:40] or "line"

    @property
    def dfu_m(self) -> float:
        return self.project_dfu_m or cfr.table_dfu_m(self.gradient_permille)

    @property
    def sections(self) -> list[Section]:
        return [section for track in self.tracks for section in track.sections]

    @property
    def signals(self) -> list[Signal]:
        return [signal for track in self.tracks for signal in track.signals]

    def codes(self) -> dict[str, int]:
        """Each section's code. By default four take turns, so no adjacent or parallel sections share one."""
        return {
            section.id: section.code or 1 + index % 2 + 2 * (number % 2)
            for number, track in enumerate(self.tracks)
            for index, section in enumerate(track.sections)
        }


def fault_signal_id(crossing: Crossing, track: Track, direction: Direction) -> str:
    """The block signal that serves as this approach's fault signal, or else the id of its own."""
    serving = (signal.id for signal in track.signals if signal.serves == crossing.id and signal.facing == direction)
    return next(serving, f"{crossing.id}.{track.id}.{direction}")
