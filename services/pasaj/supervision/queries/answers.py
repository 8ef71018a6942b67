"""What the queries answer. A text for people has a Romanian sibling."""

from datetime import datetime
from typing import Annotated, Literal

from pydantic import BaseModel, Field

from pasaj.diagnosis.availability import Verdict
from pasaj.diagnosis.trends import Quantity
from pasaj.line.model import Direction
from pasaj.supervision.view.events import Event
from pasaj.supervision.view.status import Fault, Occupancy

About = Literal["crossing", "section"]
Priority = Literal["high", "medium", "low", "note"]
OtherLineFiles = Annotated[
    list[str],
    Field(description="The digests of any with which some of the period was recorded. The answer may then mislead."),
]


class Page(BaseModel):
    next: str | None = Field(description="Pass it as `before` for the next page. Null on the last.")
    simulated: bool = Field(description="The record is that of a simulation.")
    now: datetime = Field(description="The present, or the last moment of a simulated or stored record.")
    other_line_files: OtherLineFiles
    start: datetime | None = Field(description="Of the period, as it was understood. Null is an open end.")
    end: datetime | None


class Events(Page):
    events: list[Event] = Field(description="The newest first.")


class Finding(BaseModel):
    id: str
    kind: str = Field(description="Such as `module_failed`, `warning_short` or `level_sinking`.")
    about: About
    subject: str
    part: str | None = Field(description="A module, a pair of booms or a track.")
    priority: Priority = Field(description="A `note` raises no alarm.")
    clause: str
    since: datetime
    ended: datetime | None = Field(description="Null while it lasts; `since` for what took a moment.")
    due: datetime | None = Field(description="Of an early warning: when the limit may be reached.")
    evidence: dict[str, float | str | None]
    text: str
    text_ro: str
    advice: str = Field(description="What to check.")
    advice_ro: str
    bring: str | None = Field(description="Which part to bring.")
    bring_ro: str | None


class Findings(Page):
    findings: list[Finding] = Field(description="The newest first.")


class Passage(BaseModel):
    """One train at one crossing. Null, or a missing key, was not measured."""

    id: str
    crossing: str
    track: str
    direction: Direction
    time: datetime = Field(description="The earliest that the train can have reached the road.")
    warning_s: float | None = Field(description="At least.")
    warning_most_s: float | None
    delays_s: dict[str, float] = Field(description="Before the `entry` and `exit` booms started down.")
    travels_s: dict[str, float] = Field(description="Of `entry.down`, `entry.up`, `exit.down` and `exit.up`.")
    closed_s: float | None = Field(description="The whole closure, which trains may share.")
    missed: list[Finding] = Field(description="The limits that it missed.")
    gap: bool = Field(description="Data is missing, so a limit may have been missed unseen.")
    final: bool = Field(description="False until the road has opened.")


class Passages(Page):
    passages: list[Passage] = Field(description="The newest first.")


class PastAlarm(BaseModel):
    """One occurrence of an alarm."""

    id: str
    kind: str = Field(description="Such as `mains` or `node_silent`.")
    subject: str
    part: str | None
    priority: Priority
    since: datetime
    ended: datetime | None = Field(description="Null unless it was seen to clear.")
    acknowledged: datetime | None
    acknowledged_by: str | None
    text: str
    text_ro: str
    bring: str | None = Field(description="Which part to bring.")
    bring_ro: str | None


class AlarmKind(BaseModel):
    kind: str
    text: str
    text_ro: str


class PastAlarms(Page):
    alarms: list[PastAlarm] = Field(description="The newest first.")
    kinds: list[AlarmKind] = Field(description="What `kind` can be, besides the kinds of findings.")


class TrendPoint(BaseModel):
    time: datetime = Field(description="The start of its step. A step without readings has no point.")
    value: float = Field(description="The hour's median; over a longer step, the mean of these.")
    low: float
    high: float
    samples: int


class Series(BaseModel):
    quantity: Quantity
    about: About
    subject: str
    part: str | None
    text: str
    text_ro: str
    unit: str
    limit: float
    fails: Literal["above", "below"] = Field(description="The side of `limit` on which it has failed.")
    warning: Finding | None = Field(description="Its early warning, if one is open now.")
    points: list[TrendPoint] = Field(description="The oldest first.")


class Trends(Page):
    step_s: int
    trends: list[Series]


class Availability(BaseModel):
    """Of one crossing or section. Time without data is unknown, never available."""

    about: About
    subject: str
    start: datetime = Field(exclude=True)  # for a file; a page has the period once
    end: datetime = Field(exclude=True)
    available_s: float
    failed_s: float
    unknown_s: float
    percent: float | None = Field(description="Of the known time.")
    least_percent: float = Field(description="Of the whole period, if all unknown time was failed.")
    faults: int = Field(description="Those that began in the period.")
    faults_a_year: float | None
    mean_repair_s: float | None
    longest_repair_s: float | None
    reliability: Verdict = Field(description="At most 0.1 faults a year (TC 7.1).")
    availability: Verdict = Field(description="Over 99.993 % (TC 7.2).")
    repair: Verdict = Field(description="In 1 h on average and 5 h at worst (TC 7.3).")


class Availabilities(Page):
    availability: list[Availability] = Field(description="Crossings, then sections, in the line's order.")


class CircuitModule(BaseModel):
    name: str = Field(description="`supply`, `transmitter`, or `receiver1` to `receiver4`.")
    text: str
    text_ro: str
    state: Literal["normal", "partly_failed", "failed", "unknown"]
    level_v: float | None = Field(description="A receiver's level, or the supply's voltage.")
    band: Literal["shunted", "weak", "normal", "too_high", "unreadable"] | None = Field(description="A receiver's.")
    margin_v: float | None = Field(description="To the nearest end of its band; negative where weak or too high.")


class TrackCircuit(BaseModel):
    section: str
    state: Occupancy
    modules: list[CircuitModule]
    faults: list[Fault]


class TrackCircuits(BaseModel):
    time: datetime
    simulated: bool
    drop_v: float = Field(description="Under it a receiver is shunted.")
    pick_up_v: float = Field(description="From it up to `highest_v` a receiver is normal.")
    highest_v: float
    track_circuits: list[TrackCircuit] = Field(description="In the line's order.")
