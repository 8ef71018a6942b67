"""The operator API. A route here is promised for ever."""

from fastapi import APIRouter, Depends, Request
from fastapi.security import HTTPBearer
from pydantic import BaseModel, Field

from pasaj.supervision.api.access import Right, Role, describe
from pasaj.supervision.api.gate import Door
from pasaj.supervision.api.stream import EventStream, Streams
from pasaj.supervision.parts import Parts
from pasaj.supervision.served import Status
from pasaj.supervision.view.layout import Layout


class Session(BaseModel):
    user: str
    demo: bool = Field(description="The field is the demo's, and the desk shows its controls.")
    live: bool = Field(description="False where `pasaj desk` shows a stored record, and no node is heard.")
    network: bool = Field(description="The service supervises a folder of lines, which its root lists.")
    role: Role
    areas: list[str] | None = Field(description="Ids of stations and crossings. Null is everywhere.")
    rights: list[Right]


def operator_routes() -> APIRouter:
    described = HTTPBearer(auto_error=False, description="An API token, or the link's. A session cookie does as well.")
    return APIRouter(prefix="/api/v1", tags=["operator"], dependencies=[Depends(described)])


def session_router(*, demo: bool, live: bool, network: bool) -> APIRouter:
    routes = operator_routes()

    @routes.get("/session")
    async def session(request: Request) -> Session:
        """Who is logged in."""
        return Session(user=request.user, demo=demo, live=live, network=network, **describe(request))

    return routes


def router(parts: Parts, door: Door) -> APIRouter:
    routes, layout, watch, streams = operator_routes(), parts.layout, parts.watch, Streams(parts.watch, parts.journal)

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
        return streams.open(lambda: not door.closing and door.user_of(request) is not None)

    return routes
