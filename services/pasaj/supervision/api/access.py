"""Holds a request to its sender's role and areas of control, which the gate has put in `request.auth`."""

from typing import TypedDict

from starlette.requests import HTTPConnection

from pasaj.supervision.api.errors import ApiError
from pasaj.supervision.login.roles import RIGHTS, Grant
from pasaj.supervision.login.roles import Right as Right
from pasaj.supervision.login.roles import Role as Role


class Access(TypedDict):
    role: Role
    areas: list[str] | None
    rights: list[Right]


def require(request: HTTPConnection, right: Right, *places: str | None) -> None:
    """One of `places` must be in the sender's areas. None at all means the whole line. Anyone may view anywhere."""
    grant: Grant = request.auth
    if right not in RIGHTS[grant.role]:
        raise ApiError(403, "not_permitted", f"A {grant.role} may not {right}")
    if right != "view" and grant.areas is not None and not any(each in grant.areas for each in places):
        place = next(filter(None, places), "The whole line")
        raise ApiError(403, "outside_area", f"{place} is outside your areas: {', '.join(grant.areas) or 'none'}")


def describe(request: HTTPConnection) -> Access:
    grant: Grant = request.auth
    return Access(role=grant.role, areas=None if grant.areas is None else [*grant.areas], rights=[*RIGHTS[grant.role]])
