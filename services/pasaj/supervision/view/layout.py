"""The line as the API describes it: what does not change while the service runs."""

from typing import Literal

from pydantic import BaseModel, Field

from pasaj.design import routes
from pasaj.design.plan import Plan
from pasaj.line import model
from pasaj.line.model import Direction, Lie
from pasaj.wire.topics import concentrator_of, controller_of


class SectionLayout(BaseModel):
    id: str
    start_m: float
    end_m: float
    detected: bool = Field(description="It has a track circuit.")
    concentrator: str | None = Field(description="The node that reports it, if it has one.")


class SignalLayout(BaseModel):
    id: str
    kind: Literal["block", "entry", "exit", "intermediate", "shunting"]
    at_m: float
    facing: Direction


class TrackLayout(BaseModel):
    id: str
    station: str | None = Field(description="Null for a running track.")
    direction: Direction = Field(description="The usual one. Up is towards higher kilometres.")
    buffer_stops: list[Direction] = Field(description="The ends that trains of these directions run towards.")
    sections: list[SectionLayout]
    signals: list[SignalLayout]


class StretchLayout(BaseModel):
    """Open line with one block direction."""

    id: str
    track: str
    sections: list[str]
    stations: list[str] = Field(description="Those with a route onto it.")


class PointLayout(BaseModel):
    id: str
    track: str = Field(description="That of its straight leg.")
    section: str
    tip_m: float
    opens: Direction = Field(description="The direction of the trains that have the choice.")
    to: str | None = Field(description="The track at whose end its diverging leg arrives,")
    crossover: str | None = Field(description="or the point that it meets.")


class OverlapLayout(BaseModel, from_attributes=True):
    name: str
    length_m: float
    sections: list[str]
    points: dict[str, Lie]


class RouteLayout(BaseModel):
    id: str
    kind: Literal["entry", "exit", "intermediate", "shunting"]
    signal: str = Field(description="Where it starts.")
    sections: list[str]
    points: dict[str, Lie] = Field(description="Those that it runs over.")
    overlaps: list[OverlapLayout] = Field(description="Those to choose from, the default first.")


class StationLayout(BaseModel):
    id: str
    name: str
    start_m: float
    end_m: float
    release_delay_s: float = Field(description="How long a forced release takes.")
    points: list[PointLayout]
    routes: list[RouteLayout]


class ApproachLayout(BaseModel):
    track: str
    direction: Direction
    sections: list[str] = Field(description="Those of its warning distances, on any route, towards the road.")
    fault_signal: str | None = Field(
        description="Its own id, or that of the block signal that serves as one. Null in a station."
    )
    guarding_signals: list[str]


class CrossingLayout(BaseModel):
    id: str
    name: str
    kind: Literal["sat", "bat2", "bat4"]
    at_m: float
    station: str | None = Field(description="The one that it lies in, if any.")
    controller: str = Field(description="The node that works it.")
    approaches: list[ApproachLayout]


class Layout(BaseModel):
    id: str
    name: str
    note: str
    time_zone: str = Field(description="The one to show times in, such as `Europe/Bucharest`.")
    speed_kmh: float
    tracks: list[TrackLayout] = Field(description="The running tracks, then the stations' own.")
    stretches: list[StretchLayout]
    stations: list[StationLayout]
    crossings: list[CrossingLayout]


def layout_of(plan: Plan) -> Layout:
    line = plan.line
    owners = {track.id: station.id for station in line.stations for track in station.tracks}
    exits = dict.fromkeys((route.stretch.id, route.station.id) for route in plan.routes.values() if route.stretch)
    stretches = [
        StretchLayout(id=name, track=each.track.id, sections=each.sections, stations=[b for a, b in exits if a == name])
        for name, each in plan.blocked.items()
    ]
    return Layout(
        id=line.id,
        name=line.name,
        note=line.note,
        time_zone=line.time_zone,
        speed_kmh=line.speed_kmh,
        tracks=[_track(track, owners.get(track.id)) for track in line.all_tracks],
        stretches=stretches,
        stations=[_station(plan, station) for station in line.stations],
        crossings=[_crossing(plan, crossing) for crossing in line.crossings],
    )


def _track(track: model.Track, station: str | None) -> TrackLayout:
    return TrackLayout(
        id=track.id,
        station=station,
        direction=track.direction,
        buffer_stops=list(track.buffer_stops),
        sections=list(map(_section, track.sections)),
        signals=[SignalLayout(id=each.id, kind=each.kind, at_m=each.at, facing=each.facing) for each in track.signals],
    )


def _section(section: model.Section) -> SectionLayout:
    return SectionLayout(
        id=section.id,
        start_m=section.start_m,
        end_m=section.end_m,
        detected=section.detected,
        concentrator=concentrator_of(section) if section.detected else None,
    )


def _station(plan: Plan, station: model.Station) -> StationLayout:
    return StationLayout(
        id=station.id,
        name=station.name,
        start_m=station.start_m,
        end_m=station.end_m,
        release_delay_s=station.release_delay_s,
        points=[_point(point, plan.layout.point_sections[point.id]) for point in station.points],
        routes=[_route(route) for route in plan.routes.values() if route.station is station],
    )


def _point(point: model.Point, section: str) -> PointLayout:
    return PointLayout(
        id=point.id,
        track=point.track,
        section=section,
        tip_m=point.tip,
        opens=point.opens,
        to=point.to,
        crossover=point.crossover,
    )


def _route(route: routes.Route) -> RouteLayout:
    return RouteLayout(
        id=route.id,
        kind=route.kind,
        signal=route.start.id,
        sections=list(route.path.sections),
        points=route.path.lies,
        overlaps=[OverlapLayout.model_validate(each) for each in route.overlaps.values() if each.name],
    )


def _crossing(plan: Plan, crossing: model.Crossing) -> CrossingLayout:
    approaches = []
    for each in plan.approaches[crossing.id]:
        sections = {name: plan.layout.sections[name].start_m for row in each.rows for name in row.sections}
        approaches.append(
            ApproachLayout(
                track=each.track,
                direction=each.direction,
                sections=sorted(sections, key=sections.__getitem__, reverse=each.direction == "down"),
                fault_signal=each.fault_signal,
                guarding_signals=list(each.guarding_signals),
            )
        )
    return CrossingLayout(
        id=crossing.id,
        name=crossing.name,
        kind=crossing.kind,
        at_m=crossing.at,
        station=next((each.id for each in plan.line.stations if each.start_m <= crossing.at <= each.end_m), None),
        controller=controller_of(crossing),
        approaches=approaches,
    )
