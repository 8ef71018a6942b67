"""The status as the API gives it. What is not known is null or "unknown", never its last value."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel, Field

from pasaj.files.values import Lean
from pasaj.line.model import Direction

Severity = Literal["none", "minor", "major"]
Booms = Literal["up", "lowering", "down", "raising", "unknown"]
Aspect = Literal["stop", "caution", "clear", "shunt", "unknown"]
Occupancy = Literal["free", "occupied", "undetected", "unknown"]


class Fault(BaseModel, frozen=True):
    kind: str = Field(description="A FaultKind of the contract, such as `boom_trailed`.")
    part: str | None
    severity: Severity
    clause: str
    text: str
    text_ro: str
    reaction: str
    reaction_ro: str


class Cause(Lean):
    """Why a road is closed, or a signal is at stop."""

    kind: str
    part: str | None
    text: str
    text_ro: str
    since: datetime | None = Field(description="Null unless supervision saw it begin.")


class Timer(BaseModel):
    """Both times are on the clock of `Status.time`."""

    kind: Literal["warning", "taas", "opening"]
    text: str
    text_ro: str
    started_at: datetime | None
    ends_at: datetime | None


class Lamp(Lean):
    id: str
    role: Literal["red", "yellow", "white", "boom", "fault_signal"]
    lit: bool | None
    failed: bool | None


class Approach(Lean):
    track: str
    direction: Direction
    fault_signal: Lamp | None = Field(description="Lit means stop. Null in a station, which has none.")
    guarding_may_proceed: bool | None


class Supply(Lean):
    mains: bool
    rectifier: bool
    on_battery: bool
    battery_v: float
    charge_percent: int


class Panel(BaseModel):
    key_turned: bool
    close: bool
    open: bool
    lamp_test: bool


class Opening(BaseModel):
    """How far BAF, BDB or the local panel has got with opening the road."""

    state: Literal["awaiting_signals", "counting", "granted"]
    opens_at: datetime | None = Field(description="When the count ends, on the clock of `Status.time`.")


class RbcOrder(BaseModel):
    """What ETCS trains are to be told of a crossing (WD 6)."""

    kind: Literal["speed_restriction", "on_sight", "revoke", "unknown"]
    speed_kmh: int | None = Field(description="Null unless it restricts.")
    causes: list[Literal["not_secured_in_time", "major_fault", "cancelled", "silent", "train_near", "unknown"]]
    loading: Literal["loaded", "awaited", "not_loaded", "silent", "unknown"] = Field(
        description="`loaded` only while the RBC reads this very order back."
    )


class LampTest(BaseModel):
    id: str = Field(description="That of its command.")
    state: Literal["running", "done", "interrupted", "unknown"]
    lit: list[str]
    failed: list[str]
    untested: list[str] = Field(description="The lamps that it has not seen switched on.")


class Crossing(Lean):
    id: str
    severity: Severity | Literal["unknown"] = Field(description="`unknown` only in playback.")
    secured: bool = Field(
        description="True only while the controller and the interlocking both vouch for it. "
        "Where playback lacks the interlocking, it is the controller's word."
    )
    warning: bool | None
    closed_by: list[Cause]
    entry_booms: Booms | None = Field(description="Null where the crossing has no such booms.")
    exit_booms: Booms | None
    road_bell: bool | None
    lamps: list[Lamp]
    approaches: list[Approach]
    supply: Supply | None
    panel: Panel | None
    bib: bool | None
    baf: bool | None
    bdb: bool | None
    bis: bool | None
    opening: Opening | None
    timers: list[Timer]
    rbc: RbcOrder | None = Field(description="Null on a line without an RBC.")
    lamp_test: LampTest | None = Field(description="The latest since its controller started.")
    desk_bell: bool = Field(description="There is a fault that BIS has not silenced.")
    faults: list[Fault]
    alarms: list[Fault]


class Module(BaseModel):
    name: str
    state: Literal["normal", "partly_failed", "failed", "unknown"]


class Section(Lean):
    id: str
    state: Occupancy = Field(description="`undetected` is a section that has no track circuit.")
    faults: list[Fault]
    modules: list[Module]


class Signal(Lean):
    id: str
    aspect: Aspect = Field(description="As the lineside proves it.")
    ordered: Aspect = Field(description="As the interlocking orders it.")
    speed_kmh: float | None = Field(description="The reduced speed that it is ordered to show, if any.")
    next_speed_kmh: float | None = Field(description="Likewise, the one that it announces for the next signal.")
    stopped_by: list[Cause]


class Block(BaseModel):
    id: str = Field(description="That of the stretch.")
    direction: Direction | Literal["unknown"]


class Route(BaseModel):
    """A route that is set."""

    id: str
    stage: Literal["waiting", "clear", "at_stop", "in_use", "arrived", "releasing", "unknown"]
    overlap: str | None = Field(description="Null where there is no choice.")
    fully_locked: bool = Field(description="A train is approaching it or in it, so it cannot be cancelled.")
    sections: list[str] = Field(description="Those that are still locked.")
    overlap_sections: list[str]
    stopped_by: list[Cause] = Field(description="Why its signal is at stop, until a train enters it.")
    releases_at: datetime | None = Field(description="When a timer releases it, on the clock of `Status.time`.")


class Point(BaseModel):
    id: str
    lie: Literal["normal", "reverse", "unknown"] = Field(description="As it is proved.")
    moving: bool | None
    locked: bool | None
    abnormal: bool | None = Field(description="It is neither proved nor moving.")


class Station(BaseModel):
    id: str
    forced_releases: int | None


class Train(BaseModel):
    id: str = Field(description="Its number.")
    section: str = Field(description="Where its head is.")


class Links(BaseModel):
    """What a node says of its own links."""

    rejections: dict[str, int] = Field(description="Frames dropped since it started, by cause.")
    silent: list[str] = Field(description="Nodes from which it misses a topic.")
    mismatched: list[str] = Field(description="Nodes that it hears with another line file.")
    lost_brokers: list[str] = Field(default=[], description="Those of its several brokers that it cannot reach.")


class Node(BaseModel):
    id: str
    state: Literal["heard", "silent"]
    links: Links | None
    latches_lost: bool = Field(default=False, description="Of the interlocking: what it had stored could not be used.")


class Store(BaseModel):
    failing: bool = Field(description="The database or diagnosis fails or hangs, or the disk under a node's spool.")
    dropped: int = Field(description="Notes of changes found missing since the service started.")


class Status(BaseModel):
    time: datetime
    crossings: list[Crossing]
    sections: list[Section]
    signals: list[Signal]
    blocks: list[Block]
    stations: list[Station]
    routes: list[Route] | None = Field(description="Those that are set. Null while the interlocking is silent.")
    points: list[Point]
    trains: list[Train] | None
    automatic_route_setting: bool
    nodes: list[Node]
    store: Store
