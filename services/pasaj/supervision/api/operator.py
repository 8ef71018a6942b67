"""The operator API. A route here is promised for ever."""

import asyncio
from typing import Annotated

from fastapi import APIRouter, Depends, Query, Request
from fastapi.security import HTTPBearer
from pydantic import BaseModel, Field

from pasaj.files.values import nearest
from pasaj.supervision.api.errors import ApiError
from pasaj.supervision.api.gate import Door
from pasaj.supervision.api.stream import EventStream, Streams
from pasaj.supervision.dispatch import Command, Dispatch, Result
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

    @routes.post("/crossings/{id:path}/commands")
    async def command(request: Request, id: str, command: Command) -> Result:
        """Send a sealed command (BAT 9). The answer comes with its result, within 3 s."""
        if id not in watch.picture.crossings:
            raise ApiError(404, "unknown_crossing", f"No crossing '{id}'{nearest(id[:100], watch.picture.crossings)}")
        return await dispatch.send(id, command, request.user)

    @routes.get("/events")
    async def events(query: Annotated[EventQuery, Query()]) -> Events:
        """Stored events."""
        found = await asyncio.to_thread(journal.read, query.kind, query.subject, query.before, query.limit + 1)
        page = found[: query.limit]
        return Events(events=page, next=page[-1].id if len(found) > len(page) else None)

    return routes
