"""The operator API. A route here is promised for ever."""

import asyncio
from collections.abc import Collection
from typing import Annotated

from fastapi import APIRouter, Depends, Query, Request
from fastapi.security import HTTPBearer
from pydantic import BaseModel, Field

from pasaj.files.values import nearest
from pasaj.supervision.api.errors import ApiError
from pasaj.supervision.api.gate import Door
from pasaj.supervision.api.stream import EventStream, Streams
from pasaj.supervision.commands import CrossingCommand, PointCommand, RouteCommand, RouteSettingCommand
from pasaj.supervision.dispatch import Dispatch, Result
from pasaj.supervision.store.journal import Journal
from pasaj.supervision.view.events import Event, Kind
from pasaj.supervision.view.layout import Layout
from pasaj.supervision.view.status import Status
from pasaj.supervision.watch import Watch


class Session(BaseModel):
    user: str
    demo: bool = Field(description="The field is the demo's, and the desk shows its controls.")


class EventQuery(BaseModel, extra="forbid"):
    kind: list[Kind] = Field(default=[], description="Repeat it for several kinds.")
    subject: str | None = None
    before: int | None = Field(default=None, ge=1, lt=2**63, description="The `next` of the page before.")
    limit: int = Field(default=100, ge=1, le=1000)


class Events(BaseModel):
    events: list[Event] = Field(description="The newest first.")
    next: int | None = Field(description="The cursor for older events, if there are any.")


def router(
    layout: Layout, watch: Watch, dispatch: Dispatch, journal: Journal, streams: Streams, door: Door, *, demo: bool
) -> APIRouter:
    described = HTTPBearer(auto_error=False, description="The link's token. A session cookie does as well.")
    routes = APIRouter(prefix="/api/v1", tags=["operator"], dependencies=[Depends(described)])

    @routes.get("/session")
    async def session(request: Request) -> Session:
        """Who is logged in."""
        return Session(user=request.user, demo=demo)

    @routes.get("/line")
    async def line() -> Layout:
        """The line's layout."""
        return layout

    @routes.get("/status")
    async def status() -> Status:
        """The present state of everything. What is silent is null or `unknown`."""
        return watch.status()

    @routes.get("/stream", response_class=EventStream)
    async def stream(request: Request) -> EventStream:
        """Server-sent events: `status`, at once and on each change, and `heartbeat`, at least twice a second."""
        return streams.open(lambda: door.user_of(request) is not None)

    @routes.get("/events")
    async def events(query: Annotated[EventQuery, Query()]) -> Events:
        """Stored events."""
        found = await asyncio.to_thread(journal.read, query.kind, query.subject, query.before, query.limit + 1)
        page = found[: query.limit]
        return Events(events=page, next=page[-1].id if len(found) > len(page) else None)

    _add_commands(routes, layout, watch, dispatch)
    return routes


def _add_commands(routes: APIRouter, layout: Layout, watch: Watch, dispatch: Dispatch) -> None:
    overlaps = {r.id: [each.name for each in r.overlaps] for station in layout.stations for r in station.routes}

    @routes.post("/crossings/{id:path}/commands")
    async def crossing_command(request: Request, id: str, command: CrossingCommand) -> Result:
        """Send a sealed command (BAT 9). The answer comes with its result, within 3 s."""
        _require("crossing", id, watch.picture.crossings)
        return await dispatch.send(id, command, request.user)

    @routes.post("/routes/{id:path}/commands")
    async def route_command(request: Request, id: str, command: RouteCommand) -> Result:
        """Set a route, cancel it, or force its release. A refusal names what is in the way."""
        _require("route", id, overlaps)
        if command.overlap is not None and command.overlap not in overlaps[id]:
            choice = f", only {', '.join(overlaps[id])}" if overlaps[id] else " to choose"
            raise ApiError(422, "unknown_overlap", f"Route {id} has no overlap '{command.overlap}'{choice}")
        return await dispatch.send(id, command, request.user)

    @routes.post("/points/{id:path}/commands")
    async def point_command(request: Request, id: str, command: PointCommand) -> Result:
        """Move a point that no route locks. The status shows when it has arrived."""
        _require("point", id, watch.picture.stations.points)
        return await dispatch.send(id, command, request.user)

    @routes.post("/route-setting/commands")
    async def route_setting_command(request: Request, command: RouteSettingCommand) -> Result:
        """Switch automatic route setting on or off, for the whole line."""
        result = dispatch.switch_route_setting(command.name, request.user)
        watch.poll()
        return result


def _require(kind: str, name: str, known: Collection[str]) -> None:
    if name not in known:
        raise ApiError(404, f"unknown_{kind}", f"No {kind} '{name}'{nearest(name[:100], known)}")
