"""The operator API's commands."""

from collections.abc import Collection, Mapping
from datetime import UTC, datetime
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from pydantic import AwareDatetime, BaseModel, Field

from pasaj.files.values import nearest
from pasaj.supervision.api.access import require
from pasaj.supervision.api.errors import ApiError
from pasaj.supervision.api.operator import operator_routes
from pasaj.supervision.commands import Confirmation, CrossingCommand, PointCommand, RouteCommand, RouteSettingCommand
from pasaj.supervision.dispatch import Result, Submission
from pasaj.supervision.parts import Parts
from pasaj.supervision.sealed.proposals import LIFETIME_S, Proposal, Proposals
from pasaj.supervision.store.seals import Use

_EARLIEST, _LATEST = datetime(1970, 1, 1, tzinfo=UTC), datetime(9999, 1, 1, tzinfo=UTC)


class UseQuery(BaseModel, extra="forbid"):
    subject: str | None = None
    before: AwareDatetime | None = Field(default=None, description="The `next` of the page before.")
    limit: int = Field(default=100, ge=1, le=1000)


class Uses(BaseModel):
    uses: list[Use] = Field(description="The newest first.")
    next: datetime | None = Field(description="The cursor for older uses, if there are any.")


def router(parts: Parts) -> APIRouter:
    routes, layout, dispatch, register = operator_routes(), parts.layout, parts.dispatch, parts.register
    proposals = Proposals(parts.network.plan, parts.watch.picture, dispatch, register, parts.now_s)
    crossings = {each.id: (each.id, each.station) if each.station else (each.id,) for each in layout.crossings}
    of_routes = {each.id: (station.id,) for station in layout.stations for each in station.routes}
    points = {each.id: (station.id,) for station in layout.stations for each in station.points}
    overlaps = {r.id: [each.name for each in r.overlaps] for station in layout.stations for r in station.routes}

    @routes.post("/crossings/{id:path}/commands", status_code=201)
    async def crossing_command(request: Request, id: str, command: CrossingCommand) -> Proposal:
        """Propose a sealed command (BAT 9). Nothing is sent until it is confirmed."""
        return proposals.propose(id, command, request.user, _operable(request, "crossing", id, crossings))

    @routes.post("/routes/{id:path}/commands", responses={201: {"model": Proposal, "description": "A forced release"}})
    async def route_command(request: Request, response: Response, id: str, command: RouteCommand) -> Result | Proposal:
        """Set a route, cancel it, or propose its forced release. A refusal names what is in the way."""
        places = _operable(request, "route", id, of_routes)
        _check_overlap(id, command.overlap, overlaps[id])
        if command.name == "force_release":
            response.status_code = 201
            return proposals.propose(id, command, request.user, places)
        return await dispatch.send(Submission(id, command, request.user))

    @routes.post("/points/{id:path}/commands")
    async def point_command(request: Request, id: str, command: PointCommand) -> Result:
        """Move a point that no route locks. The status shows when it has arrived."""
        _operable(request, "point", id, points)
        return await dispatch.send(Submission(id, command, request.user))

    @routes.post("/route-setting/commands")
    async def route_setting_command(request: Request, command: RouteSettingCommand) -> Result:
        """Switch automatic route setting on or off, for the whole line."""
        require(request, "operate")
        return dispatch.switch_route_setting(command.name, request.user)

    @routes.post("/commands/{id}/confirm")
    async def confirm(request: Request, id: str, confirmation: Confirmation) -> Result:
        """Send a command that you proposed, once however often this is called. The result comes within 3 s."""
        return await _confirm(request, proposals, id, confirmation.reason)

    @routes.get("/seals")
    async def seals(query: Annotated[UseQuery, Query()]) -> Uses:
        """The uses of sealed commands, with who and why."""
        before = query.before and min(max(query.before, _EARLIEST), _LATEST).astimezone(UTC)
        found = await register.read(query.subject, before, query.limit + 1)
        page = found[: query.limit]
        return Uses(uses=page, next=page[-1].time if len(found) > len(page) else None)

    return routes


async def _confirm(request: Request, proposals: Proposals, name: str, why: str) -> Result:
    if (pending := proposals.kept.get(name)) is None:
        raise ApiError(404, "unknown_command", "No such command is proposed; a restart forgets proposals")
    if pending.user != request.user:
        raise ApiError(403, "not_yours", "Only the person who proposed a command may confirm it")
    require(request, "operate", *pending.places)
    if (result := await proposals.confirm(pending, why)) is None:
        raise ApiError(410, "expired", f"It was not confirmed within {LIFETIME_S} s, and nothing was sent")
    return result


def _operable(request: Request, kind: str, name: str, places: Mapping[str, tuple[str, ...]]) -> tuple[str, ...]:
    """Its places, if it exists and the sender may work it."""
    if name not in places:
        raise ApiError(404, f"unknown_{kind}", f"No {kind} '{name}'{nearest(name[:100], places)}")
    require(request, "operate", *places[name])
    return places[name]


def _check_overlap(route: str, overlap: str | None, known: Collection[str]) -> None:
    if overlap is not None and overlap not in known:
        choice = f", only {', '.join(known)}" if known else " to choose"
        raise ApiError(422, "unknown_overlap", f"Route {route} has no overlap '{overlap}'{choice}")
