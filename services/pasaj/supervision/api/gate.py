"""What every request passes first. A path needs a login unless it is listed here."""

from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from pasaj.supervision.api.errors import ApiError
from pasaj.supervision.login.sessions import Sessions
from pasaj.supervision.store.users import LINK_USER

LARGEST_BODY_BYTES = 16_384
_OPEN = ("/", "/healthz", "/openapi.json", "/login")
_HEADERS = {
    "Content-Security-Policy": (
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
    """Tells who a request is from."""

    def __init__(self, sessions: Sessions, port: int) -> None:
        self.sessions = sessions
        self.cookie = f"pasaj_{port}"  # a browser has one set of cookies for all the ports of a host

    def user_of(self, request: HTTPConnection) -> str | None:
        scheme, _, token = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() == "bearer":
            return LINK_USER if self.sessions.is_link(token.strip()) else None
        return self.sessions.user_of(request.cookies.get(self.cookie, ""))


class Gate:
    def __init__(self, app: ASGIApp, door: Door) -> None:
        self._app = app
        self._door = door

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        request = HTTPConnection(scope)
        scope["user"] = self._door.user_of(request)
        app = self._app
        if scope["method"] not in ("GET", "HEAD") and _from_elsewhere(request.headers):
            app = ApiError(403, "cross_origin", "Only the desk's own page may send this from a browser").response
        elif scope["user"] is None and scope["path"] not in _OPEN and not scope["path"].startswith("/static/"):
            message = "Log in, or send the link's token as a bearer token"
            app = ApiError(401, "not_logged_in", message, {"WWW-Authenticate": "Bearer"}).response
        elif int(request.headers.get("content-length", 0)) > LARGEST_BODY_BYTES:
            app = ApiError(413, "too_large", f"A request's body is at most {LARGEST_BODY_BYTES} bytes").response
        await app(scope, receive, send_with_headers)


def _from_elsewhere(headers: Headers) -> bool:
    """SameSite is not enough: to a cookie, another port of this host is the same site."""
    if "sec-fetch-site" in headers:
        return headers["sec-fetch-site"] != "same-origin"
    try:
        return "origin" in headers and urlsplit(headers["origin"]).netloc != headers.get("host")
    except ValueError:
        return True
