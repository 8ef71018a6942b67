"""The past: how far the record reaches, what the desk showed, and the report of an incident."""

import asyncio
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from typing import Annotated, TypeVar
from zoneinfo import ZoneInfo

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import HTMLResponse
from pydantic import BaseModel, Field

from pasaj.supervision.api.errors import ApiError
from pasaj.supervision.api.operator import operator_routes
from pasaj.supervision.parts import Parts
from pasaj.supervision.playback.incident import read_incident
from pasaj.supervision.playback.markup import POLICY, Language
from pasaj.supervision.playback.reel import Reel, read_reel
from pasaj.supervision.playback.report import refusal_page, report_page
from pasaj.supervision.playback.scope import UnknownCrossingError
from pasaj.supervision.playback.span import span_of
from pasaj.supervision.queries.period import FORMS, PeriodError, read_moment, read_period
from pasaj.supervision.recorder.virtual import is_simulated

_T = TypeVar("_T")
_READERS = 2  # at once: they share a process with the live desk


class Record(BaseModel):
    simulated: bool
    first: datetime | None = Field(description="The oldest moment that it still holds. Null while it is empty.")
    last: datetime | None = Field(description="The latest up to which every running node has reported.")


class ReelQuery(BaseModel, extra="forbid"):
    at: str | None = Field(default=None, description=f"{FORMS}. Without it, the record's `last`.")
    seconds: int = Field(default=0, ge=0, le=600, description="How far on from there to give changes and events.")
    crossing: str | None = Field(default=None, description="Only the events that concern this one.")


class ReportQuery(BaseModel):
    crossing: str = ""
    start: str | None = Field(default=None, alias="from")
    end: str | None = Field(default=None, alias="to")
    language: Language = "en"


def router(parts: Parts) -> APIRouter:
    routes, api = APIRouter(), operator_routes()
    engine, network, zone = parts.engine, parts.network, ZoneInfo(parts.line.time_zone)
    turns = asyncio.Semaphore(_READERS)

    async def in_turn(read: Callable[[], _T]) -> _T:
        async with turns:
            return await asyncio.to_thread(read)

    def read_record() -> Record:
        with engine.connect() as connection:
            first, last = span_of(connection, parts.line.id) or (None, None)
        return Record(simulated=is_simulated(engine), first=first, last=last)

    @api.get("/record")
    async def record() -> Record:
        """How far the record reaches."""
        return await asyncio.to_thread(read_record)

    @api.get("/playback", response_model=Reel)
    async def playback(query: Annotated[ReelQuery, Query()]) -> Response:
        """The status at a past moment, and how it went on. What the record does not hold is unknown."""

        def read() -> str:
            at = read_moment(query.at, zone, "at") if query.at else read_record().last or datetime.now(UTC)
            end = at + timedelta(seconds=query.seconds)
            return read_reel(engine, network, at, end, query.crossing).model_dump_json()

        try:
            return Response(await in_turn(read), media_type="application/json")
        except UnknownCrossingError as error:
            raise ApiError(404, "unknown_crossing", error.text) from None

    @routes.get("/report", include_in_schema=False)
    async def report(request: Request, query: Annotated[ReportQuery, Query()]) -> HTMLResponse:
        def read() -> str:
            incident = read_incident(engine, network, query.crossing, read_period(query.start, query.end, zone))
            return report_page(incident, query.language, request.user)

        try:
            status, page = 200, await in_turn(read)
        except (PeriodError, UnknownCrossingError) as error:
            status, page = 422 if isinstance(error, PeriodError) else 404, refusal_page(error.text, query.language)
        return HTMLResponse(page, status, {"Content-Security-Policy": POLICY})

    routes.include_router(api)
    return routes
