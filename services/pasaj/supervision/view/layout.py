"""The line as the API describes it: what does not change while the service runs."""

from typing import Literal

from pydantic import BaseModel, Field

from pasaj.design.plan import Plan
from pasaj.line import model
from pasaj.line.model import Direction


class SectionLayout(BaseModel):
    id: str
    start_m: float
    end_m: float


class SignalLayout(BaseModel):
    id: str
    at_m: float
    facing: Direction


class TrackLayout(BaseModel):
    id: str
    direction: Direction = Field(description="The usual one. Up is towards higher kilometres.")
    sections: list[SectionLayout]
    signals: list[SignalLayout]


class ApproachLayout(BaseModel):
    track: str
    direction: Direction
    sections: list[str] = Field(description="From the trigger section to the road section.")
    fault_signal: str = Field(description="Its own id, or that of the block signal that serves as one.")
    guarding_signals: list[str]


class CrossingLayout(BaseModel):
    id: str
    name: str
    kind: Literal["sat", "bat2", "bat4"]
    at_m: float
    approaches: list[ApproachLayout]


class Layout(BaseModel):
    id: str
    name: str
    note: str
    speed_kmh: float
    tracks: list[TrackLayout]
    crossings: list[CrossingLayout]


def layout_of(plan: Plan) -> Layout:
    line = plan.line
    crossings = [
        CrossingLayout(
            id=each.id,
            name=each.name,
            kind=each.kind,
            at_m=each.at,
            approaches=[ApproachLayout.model_validate(row, from_attributes=True) for row in plan.approaches[each.id]],
        )
        for each in line.crossings
    ]
    tracks = [_track(track) for track in line.tracks]
    return Layout(
        id=line.id, name=line.name, note=line.note, speed_kmh=line.speed_kmh, tracks=tracks, crossings=crossings
    )


def _track(track: model.Track) -> TrackLayout:
    return TrackLayout(
        id=track.id,
        direction=track.direction,
        sections=[SectionLayout(id=each.id, start_m=each.start_m, end_m=each.end_m) for each in track.sections],
        signals=[SignalLayout(id=each.id, at_m=each.at, facing=each.facing) for each in track.signals],
    )
