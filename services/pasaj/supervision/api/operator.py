"""The operator API. A route here is promised for ever."""

import asyncio
import functools
import time
from typing import Annotated

from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.security import HTTPBearer
from pydantic import BaseModel, Field
from sqlalchemy import Engine

from pasaj.supervision.api.access import Right, Role, describe
from pasaj.supervision.api.gate import Door
from pasaj.supervision.api.stream import EventStream, Streams
from pasaj.supervision.recorder.journal import Journal
from pasaj.supervision.served import Status
from pasaj.supervision.store.events import read_events
from pasaj.supervision.view.events import Event, Kind
from pasaj.supervision.view.layout import Layout
from pasaj.supervision.watch import Watch


class Session(BaseModel):
    user: str
    demo: bool = Field(description="The field is the demo's, and the desk shows its controls.")
    live: bool = Field(description="False where `pasaj desk` shows a stored record, and no node is heard.")
    role: Role
    areas: list[str] | None = Field(description="Ids of stations and crossings. Null is everywhere.")
    rights: list[Right]


class EventQuery(BaseModel, extra="forbid"):
    kind: list[Kind] = Field(default=[], description="Repeat it for several kinds.")
    subject: str | None = None
    before: int | None = Field(default=None, ge=1, lt=2**63, description="The `next` of the page before.")
    limit: int = Field(default=100, ge=1, le=1000)


class Events(BaseModel):
    events: list[Event] = Field(description="The newest first.")
    next: int | None = Field(description="The cursor for older events, if there are any.")


def operator_routes() -> APIRouter:
    described = HTTPBearer(auto_error=False, description="An API token, or the link's. A session cookie does as well.")
    return APIRouter(prefix="/api/v1", tags=["operator"], dependencies=[Depends(described)])


def router(
    layout: Layout,
    watch: Watch,
    journal: Journal,
    engine: Engine,
    streams: Streams,
    door: Door,
    *,
    demo: bool,
    live: bool = True,
) -> APIRouter:
    routes = operator_routes()

    @routes.get("/session")
    async def session(request: Request) -> Session:
        """Who is logged in."""
        return Session(user=request.user, demo=demo, live=live, **describe(request))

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
        """Server-sent events: `status` whole, then `changes`, and `heartbeat`, at least twice a second."""
        return streams.open(lambda: door.user_of(request) is not None)

    def read(query: EventQuery) -> str:
        found = read_events(engine, query.kind, query.subject, query.before, query.limit + 1)
        page = found[: query.limit]
        return Events(events=page, next=page[-1].id if len(found) > len(page) else None).model_dump_json()

    @functools.lru_cache(maxsize=16)
    def shared_read(query: str, written: int, second: int) -> asyncio.Task[str]:
        """Every desk asks the same question at the same moment."""
        return asyncio.create_task(asyncio.to_thread(read, EventQuery.model_validate_json(query)))

    @routes.get("/events", response_model=Events)
    async def events(query: Annotated[EventQuery, Query()]) -> Response:
        """Stored events."""
        reading = shared_read(query.model_dump_json(), journal.written, int(time.monotonic()))
        return Response(await asyncio.shield(reading), media_type="application/json")

    return routes
