"""The operator API. A route here is promised for ever."""

from fastapi import APIRouter, Depends, Request
from fastapi.security import HTTPBearer
from pydantic import BaseModel, Field

from pasaj.supervision.api.access import Right, Role, describe
from pasaj.supervision.api.gate import Door
from pasaj.supervision.api.stream import EventStream, Streams
from pasaj.supervision.served import Status
from pasaj.supervision.view.layout import Layout
from pasaj.supervision.watch import Watch


class Session(BaseModel):
    user: str
    demo: bool = Field(description="The field is the demo's, and the desk shows its controls.")
    live: bool = Field(description="False where `pasaj desk` shows a stored record, and no node is heard.")
    role: Role
    areas: list[str] | None = Field(description="Ids of stations and crossings. Null is everywhere.")
    rights: list[Right]


def operator_routes() -> APIRouter:
    described = HTTPBearer(auto_error=False, description="An API token, or the link's. A session cookie does as well.")
    return APIRouter(prefix="/api/v1", tags=["operator"], dependencies=[Depends(described)])


def router(layout: Layout, watch: Watch, streams: Streams, door: Door, *, demo: bool, live: bool = True) -> APIRouter:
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

    return routes
