"""The status as the API gives it. What is not known is null or "unknown", never its last value."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel, Field

from pasaj.line.model import Direction

Severity = Literal["none", "minor", "major"]
Booms = Literal["up", "lowering", "down", "raising", "unknown"]
Aspect = Literal["stop", "caution", "clear", "unknown"]
Occupancy = Literal["free", "occupied", "unknown"]


class Fault(BaseModel, frozen=True):
    kind: str = Field(description="A FaultKind of the contract, such as `boom_trailed`.")
    part: str | None
    severity: Severity
    clause: str
    text: str
    reaction: str


class Cause(BaseModel):
    """Why a road is closed, or a signal is at stop."""

    kind: str
    part: str | None
    text: str


class Lamp(BaseModel):
    id: str
    role: Literal["red", "yellow", "white", "boom", "fault_signal"]
    lit: bool | None
    failed: bool | None


class Approach(BaseModel):
    track: str
    direction: Direction
    fault_signal: Lamp = Field(description="Lit means stop.")
    guarding_may_proceed: bool | None


class Supply(BaseModel):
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


class Crossing(BaseModel):
    id: str
    severity: Severity
    secured: bool = Field(description="True only while the controller and the interlocking both vouch for it.")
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
    desk_bell: bool = Field(description="There is a fault that BIS has not silenced.")
    faults: list[Fault]
    alarms: list[Fault]


class Module(BaseModel):
    name: str
    state: Literal["normal", "partly_failed", "failed", "unknown"]


class Section(BaseModel):
    id: str
    state: Occupancy
    faults: list[Fault]
    modules: list[Module]


class Signal(BaseModel):
    id: str
    aspect: Aspect = Field(description="As the lineside proves it.")
    ordered: Aspect = Field(description="As the interlocking orders it.")
    stopped_by: list[Cause]


class Block(BaseModel):
    track: str
    direction: Direction | Literal["unknown"]


class Links(BaseModel):
    """What a node says of its own links."""

    rejections: dict[str, int] = Field(description="Frames dropped since it started, by cause.")
    silent: list[str] = Field(description="Nodes from which it misses a topic.")
    mismatched: list[str] = Field(description="Nodes that it hears with another line file.")


class Node(BaseModel):
    id: str
    state: Literal["heard", "silent"]
    links: Links | None


class Store(BaseModel):
    failing: bool = Field(description="The last attempt to write events failed.")
    dropped: int = Field(description="Events lost since the service started.")


class Status(BaseModel):
    time: datetime
    crossings: list[Crossing]
    sections: list[Section]
    signals: list[Signal]
    blocks: list[Block]
    nodes: list[Node]
    store: Store
