"""The lines under this supervision, each in a few figures."""

from collections.abc import Sequence
from datetime import UTC, datetime

from fastapi import APIRouter
from pydantic import BaseModel, Field

from pasaj.supervision.alarms.alarm import Alarm
from pasaj.supervision.api.operator import operator_routes
from pasaj.supervision.parts import Parts


class LineSummary(BaseModel):
    id: str = Field(description="Its desk and every route of this API are under `/lines/ID/`.")
    name: str
    time_zone: str
    crossings: int
    warning: int = Field(description="Crossings that warn the road, or are closed.")
    faulty: int = Field(description="Crossings with a fault, or whose state is not known.")
    trains: int | None
    silent: list[str] = Field(description="The nodes that supervision does not hear.")
    desk_bell: bool
    alarms: int = Field(description="On the list, and not shelved.")
    unacknowledged: int
    first_alarm: Alarm | None = Field(description="The worst that is not acknowledged, or else the worst.")


class LineList(BaseModel):
    time: datetime
    lines: list[LineSummary]


def router(lines: Sequence[Parts]) -> APIRouter:
    routes = operator_routes()

    @routes.get("/lines")
    async def list_lines() -> LineList:
        """Every line that this service supervises."""
        return LineList(time=datetime.now(UTC), lines=[_summary(each) for each in lines])

    return routes


def _summary(parts: Parts) -> LineSummary:
    status = parts.watch.feed.status
    listed = [each for each in status.alarms if not each.shelved_until]
    fresh = [each for each in listed if not each.acknowledged]
    return LineSummary(
        id=parts.line.id,
        name=parts.line.name,
        time_zone=parts.line.time_zone,
        crossings=len(status.crossings),
        warning=sum(bool(each.warning) for each in status.crossings),
        faulty=sum(each.severity != "none" for each in status.crossings),
        trains=None if status.trains is None else len(status.trains),
        silent=parts.watch.picture.silent,
        desk_bell=any(each.desk_bell for each in status.crossings),
        alarms=len(listed),
        unacknowledged=len(fresh),
        first_alarm=next(iter(fresh or listed), None),
    )
