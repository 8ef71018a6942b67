"""The routes that open and close a session."""

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse
from pydantic import BaseModel, Field

from pasaj.supervision.api.errors import ApiError
from pasaj.supervision.api.gate import Door, address_of
from pasaj.supervision.login.attempts import WINDOW_S, Attempts
from pasaj.supervision.login.sessions import LIFETIME
from pasaj.supervision.recorder.journal import Journal
from pasaj.supervision.store.users import LINK_USER, LONGEST_NAME, PASSWORD_LENGTHS, plain
from pasaj.supervision.view.events import Happening


class Credentials(BaseModel):
    name: str = Field(min_length=1, max_length=LONGEST_NAME)
    password: str = Field(min_length=1, max_length=PASSWORD_LENGTHS[-1])


def router(door: Door, attempts: Attempts, journal: Journal) -> APIRouter:
    routes = APIRouter(tags=["login"])

    async def admit(request: Request, response: Response, user: str) -> Response:
        token = await door.sessions.open(user, request.cookies.get(door.cookie, ""))
        secure, age_s = _is_secure(request), int(LIFETIME.total_seconds())
        response.set_cookie(door.cookie, token, max_age=age_s, secure=secure, httponly=True, samesite="strict")
        _record(journal, request, user, "login", "accepted", "Logged in", "Autentificare")
        return response

    @routes.get("/login", status_code=303, response_class=RedirectResponse)
    async def log_in_by_link(request: Request, token: str = "") -> Response:
        """The link that the service prints. It sets the session cookie and leads to the desk."""
        if door.sessions.is_link(token):
            return await admit(request, RedirectResponse("/", 303), LINK_USER)
        if attempts.admit(LINK_USER, address_of(request)):  # the token is too long to guess; this bounds the record
            _record(journal, request, LINK_USER, "login", "refused", "Wrong link", "Link greșit")
        if "text/html" in request.headers.get("accept", ""):
            return RedirectResponse("/#wrong-link", 303)
        raise ApiError(401, "wrong_link", "This is not the link that the running service printed")

    @routes.post("/login", status_code=204)
    async def log_in(request: Request, given: Credentials) -> Response:
        """Sets the session cookie."""
        name = plain(given.name)
        if not attempts.admit(name, address_of(request)):
            raise ApiError(429, "too_many_attempts", "Too many attempts; wait a minute", {"Retry-After": str(WINDOW_S)})
        if not await door.sessions.is_password(name, given.password):
            who = name if door.sessions.is_user(name) else "?"  # it may be a password, typed in the wrong field
            _record(journal, request, who, "login", "refused", "Wrong name or password", "Nume sau parolă greșită")
            raise ApiError(401, "wrong_password", "Wrong name or password")
        attempts.succeeded(name, address_of(request))
        return await admit(request, Response(status_code=204), name)

    @routes.post("/logout", status_code=204)
    async def log_out(request: Request) -> Response:
        """Ends the cookie's session. A token lasts until it expires or is revoked."""
        await door.sessions.close(request.cookies.get(door.cookie, ""))
        _record(journal, request, request.user, "logout", "accepted", "Logged out", "Deconectare")
        response = Response(status_code=204)
        response.delete_cookie(door.cookie, secure=_is_secure(request), httponly=True, samesite="strict")
        return response

    return routes


def _is_secure(request: Request) -> bool:
    return request.url.scheme == "https"


def _record(journal: Journal, request: Request, user: str, name: str, value: str, text: str, text_ro: str) -> None:
    text, text_ro = f"{text} from {address_of(request)}", f"{text_ro} de la {address_of(request)}"
    journal.record(Happening(kind="login", subject=user, name=name, value=value, text=text, text_ro=text_ro))
