"""Acknowledging and shelving alarms."""

from collections.abc import Callable
from datetime import UTC, datetime
from typing import Annotated, Any

from fastapi import APIRouter, Request, Response
from pydantic import BaseModel, Field, StringConstraints

from pasaj.supervision.alarms.alarm import Alarm, Key
from pasaj.supervision.alarms.book import AlarmBook
from pasaj.supervision.alarms.catalogue import LONGEST_SHELF_MINUTES
from pasaj.supervision.api.access import Right, require
from pasaj.supervision.api.errors import ApiError

_ANSWERS: dict[str, Any] = {"response_model": Alarm, "responses": {204: {"description": "It has left the list."}}}


class Shelving(BaseModel, extra="forbid"):
    minutes: int = Field(ge=1, le=max(LONGEST_SHELF_MINUTES.values()), strict=True)
    reason: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=500)]


def router(book: AlarmBook, announce: Callable[[], None]) -> APIRouter:
    routes = APIRouter(prefix="/api/v1/alarms", tags=["alarms"])

    def allowed(request: Request, right: Right, alarm_id: str) -> tuple[Key, Alarm]:
        if (found := book.find(alarm_id)) is None:
            raise ApiError(404, "unknown_alarm", f"No alarm '{alarm_id[:100]}' is on the list")
        require(request, right, *found[1].places)
        return found

    def answer(alarm: Alarm | None) -> Alarm | Response:
        announce()
        return alarm or Response(status_code=204)

    @routes.post("/{id}/acknowledge", **_ANSWERS)
    async def acknowledge(request: Request, id: str) -> Alarm | Response:
        """Acknowledge an alarm, for every desk. The first to do so is recorded."""
        key, _ = allowed(request, "acknowledge", id)
        return answer(book.acknowledge(key, request.user))

    @routes.post("/{id}/shelve", **_ANSWERS)
    async def shelve(request: Request, id: str, shelving: Shelving) -> Alarm | Response:
        """Put an alarm aside, for no longer than its `longest_shelf_minutes`."""
        key, alarm = allowed(request, "shelve", id)
        if shelving.minutes > (longest := alarm.longest_shelf_minutes):
            message = f"An alarm of {alarm.priority} priority can be shelved for at most {longest} minutes"
            raise ApiError(422, "shelf_too_long", message)
        return answer(book.shelve(key, request.user, shelving.minutes, shelving.reason, datetime.now(UTC)))

    @routes.post("/{id}/unshelve", **_ANSWERS)
    async def unshelve(request: Request, id: str) -> Alarm | Response:
        """Bring a shelved alarm back. If it is active, it needs acknowledging again."""
        key, _ = allowed(request, "shelve", id)
        return answer(book.unshelve(key, request.user))

    return routes
