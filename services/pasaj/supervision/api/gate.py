"""What every request passes first. A path needs a login unless it is listed here."""

import re
from collections.abc import Callable, Mapping

from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from pasaj.supervision.api.errors import ApiError
from pasaj.supervision.api.front import Front
from pasaj.supervision.api.shares import READING, SENDING, Client, Shares
from pasaj.supervision.login.sessions import Person, Sessions

LARGEST_BODY_BYTES = 16_384
TURNED_AWAY = "turned_away"  # in a request's state: its client has had its share
_LINE = "pasaj.line"  # in a scope: the id of the line, if it is for one, and whether that is the only one
_OPEN = ("/", "/healthz", "/openapi.json", "/docs", "/login")
_OF_A_LINE = re.compile(r"/lines/([^/]+)(/.*)?", re.DOTALL)
_POLICY = "Content-Security-Policy"
HEADERS = {
    _POLICY: (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
    ),
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class Door:
    """Tells who a request is from, and what they have had."""

    def __init__(self, sessions: Sessions, front: Front, port: int, now_s: Callable[[], float]) -> None:
        self.sessions, self.front, self.shares = sessions, front, Shares(now_s)
        # A browser has one set of cookies for all the ports of a host. With the prefix, no other host can set this one.
        self.cookie = f"{'__Host-' if front.tls else ''}pasaj_{port}"
        self.closing = False
        self.under_way = 0  # requests, streams aside

    def identify(self, request: HTTPConnection) -> Person | None:
        """With their areas on the line that the request is for."""
        scheme, _, token = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() == "bearer":
            person = self.sessions.by_bearer(token.strip())
        else:
            person = self.sessions.by_cookie(request.cookies.get(self.cookie, ""))
        line, alone = request.scope[_LINE]
        return Person(person.name, person.grant.on(line, alone=alone)) if person and line else person

    def user_of(self, request: HTTPConnection) -> str | None:
        """For a request that lasts: its sender, until the login ends or the rights that it began with change."""
        person = self.identify(request)
        return person.name if person and person.grant == request.auth else None


class Gate:
    """A line's application gets what is under `/lines/ID`, without that prefix. A lone line's is the root too."""

    def __init__(self, root: ASGIApp, lines: Mapping[str, ASGIApp], door: Door) -> None:
        self._root, self._lines, self._door = root, lines, door
        self._lone = next((name for name, app in lines.items() if app is root), None)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                if give_way:
                    give_way()
                headers = MutableHeaders(scope=message)
                policy = headers.get(_POLICY, HEADERS[_POLICY])  # a page may bring its own
                headers.update(HEADERS | {_POLICY: policy})
            await send(message)

        async def receive_while_admitted() -> Message:
            """A body may come long after its headers."""
            message = await receive()
            if message.get("body") and scope["path"] not in _OPEN and self._door.user_of(request) is None:
                raise HTTPException(401, "the login ended or changed on the way", {"WWW-Authenticate": "Bearer"})
            return message

        # Our files are small, and a bad range would be answered in plain text, not in the form of our errors.
        scope["headers"] = [each for each in scope["headers"] if each[0] != b"range"]
        app = self._route(scope)
        request = HTTPConnection(scope)
        person = self._door.identify(request)
        by_token = person is not None and "authorization" in request.headers
        client = Client(person.name if person else None, address_of(request), by_token)
        shares, reads = self._door.shares, _only_reads(request)
        with shares.take(client, READING if reads else SENDING) as excess:
            scope["state"][TURNED_AWAY] = excess is not None
            give_way = await shares.turn(client, READING) if reads and not excess else None
            scope["user"], scope["auth"] = self._door.identify(request) or (None, None)  # it may have waited long
            refusal = excess or self._refusal(request)
            await (refusal.response if refusal else app)(scope, receive_while_admitted, send_with_headers)

    def _route(self, scope: Scope) -> ASGIApp:
        named = _OF_A_LINE.fullmatch(scope["path"])
        if named is None or named[1] not in self._lines:
            scope[_LINE] = self._lone, True
            return self._root
        scope[_LINE], scope["path"] = (named[1], self._lone is not None), named[2] or "/"
        return self._lines[named[1]]

    def _refusal(self, request: HTTPConnection) -> ApiError | None:
        path, headers = request.scope["path"], request.headers
        if "host" in headers and not self._door.front.answers_to(headers["host"]):
            return ApiError(421, "wrong_host", "This name is not in the service's certificate, nor given with --host")
        if not _only_reads(request) and _from_elsewhere(request):
            return ApiError(403, "cross_origin", "Only the desk's own page may send this from a browser")
        if request.user is None and path not in _OPEN and not path.startswith("/static/"):
            message = "Log in, or send an API token as a bearer token"
            return ApiError(401, "not_logged_in", message, {"WWW-Authenticate": "Bearer"})
        if int(headers.get("content-length", 0)) > LARGEST_BODY_BYTES:
            return ApiError(413, "too_large", f"A request's body is at most {LARGEST_BODY_BYTES} bytes")
        return None


def address_of(request: HTTPConnection) -> str:
    return request.client.host if request.client else "?"


def _only_reads(request: HTTPConnection) -> bool:
    return request.scope["method"] in ("GET", "HEAD")


def _from_elsewhere(request: HTTPConnection) -> bool:
    """SameSite is not enough: to a cookie, another port of this host is the same site."""
    headers = request.headers
    if "sec-fetch-site" in headers:
        return headers["sec-fetch-site"] != "same-origin"
    own = f"{request.scope['scheme']}://{headers.get('host')}"
    return headers.get("origin", own).lower() != own.lower()
