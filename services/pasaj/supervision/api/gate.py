"""What every request passes first. A path needs a login unless it is listed here."""

from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from pasaj.supervision.api.errors import ApiError
from pasaj.supervision.login.sessions import Person, Sessions

LARGEST_BODY_BYTES = 16_384
_OPEN = ("/", "/healthz", "/openapi.json", "/docs", "/login")
_POLICY = "Content-Security-Policy"
_HEADERS = {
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
    """Tells who a request is from."""

    def __init__(self, sessions: Sessions, port: int) -> None:
        self.sessions = sessions
        self.cookie = f"pasaj_{port}"  # a browser has one set of cookies for all the ports of a host

    def identify(self, request: HTTPConnection) -> Person | None:
        scheme, _, token = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() == "bearer":
            return self.sessions.by_bearer(token.strip())
        return self.sessions.by_cookie(request.cookies.get(self.cookie, ""))

    def user_of(self, request: HTTPConnection) -> str | None:
        """For a request that lasts: its sender, until the login ends or the rights that it began with change."""
        person = self.identify(request)
        return person.name if person and person.grant == request.auth else None


class Gate:
    def __init__(self, app: ASGIApp, door: Door) -> None:
        self._app = app
        self._door = door

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(
                    _HEADERS | {_POLICY: headers.get(_POLICY, _HEADERS[_POLICY])}
                )  # a page may bring its own
            await send(message)

        async def receive_while_admitted() -> Message:
            """A body may come long after its headers."""
            message = await receive()
            if message.get("body") and scope["path"] not in _OPEN and self._door.user_of(request) is None:
                raise HTTPException(401, "the login ended or changed on the way", {"WWW-Authenticate": "Bearer"})
            return message

        # Our files are small, and a bad range would be answered in plain text, not in the form of our errors.
        scope["headers"] = [each for each in scope["headers"] if each[0] != b"range"]
        request = HTTPConnection(scope)
        scope["user"], scope["auth"] = self._door.identify(request) or (None, None)
        app = self._app
        if scope["method"] not in ("GET", "HEAD") and _from_elsewhere(request.headers):
            app = ApiError(403, "cross_origin", "Only the desk's own page may send this from a browser").response
        elif scope["user"] is None and scope["path"] not in _OPEN and not scope["path"].startswith("/static/"):
            message = "Log in, or send an API token as a bearer token"
            app = ApiError(401, "not_logged_in", message, {"WWW-Authenticate": "Bearer"}).response
        elif int(request.headers.get("content-length", 0)) > LARGEST_BODY_BYTES:
            app = ApiError(413, "too_large", f"A request's body is at most {LARGEST_BODY_BYTES} bytes").response
        await app(scope, receive_while_admitted, send_with_headers)


def _from_elsewhere(headers: Headers) -> bool:
    """SameSite is not enough: to a cookie, another port of this host is the same site."""
    if "sec-fetch-site" in headers:
        return headers["sec-fetch-site"] != "same-origin"
    try:
        return "origin" in headers and urlsplit(headers["origin"]).netloc != headers.get("host")
    except ValueError:
        return True
