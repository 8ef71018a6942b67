"""The applications behind the gate: one for each line, and for a network one more with the list of them."""

import asyncio
import functools
import mimetypes
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Literal

from fastapi import APIRouter, Depends, FastAPI
from fastapi.responses import FileResponse, HTMLResponse
from fastapi.staticfiles import StaticFiles
from pydantic import BaseModel
from starlette.types import ASGIApp, Receive, Scope, Send

from pasaj.supervision.api import alarms, commands, lines, login, metrics, operator, playback, queries, site
from pasaj.supervision.api.errors import ApiError, Problem, answer_errors
from pasaj.supervision.api.gate import LARGEST_BODY_BYTES, Door, Gate
from pasaj.supervision.api.reference import reference_page
from pasaj.supervision.login.attempts import Attempts
from pasaj.supervision.parts import Parts

_DESK = Path(__file__).parent.parent / "desk"
_MOST_NAMED = 20
_ABOUT = """\
Send `Authorization: Bearer TOKEN`, with a token from `pasaj user token add`, or the cookie that `/login` sets.
A request is held to its sender's role and areas of control: 401 means no valid login, and 403 that it is not enough.

A line's routes are under `/lines/ID`, and described by `/lines/ID/openapi.json`. A lone line's are at the root too.

Bodies are JSON, times are UTC, and an id in a path is percent-encoded. Every error is a `Problem`."""


class Health(BaseModel):
    status: Literal["ok"]


def make_app(
    served: Sequence[Parts], door: Door, extras: APIRouter | None = None, *, many: bool = False, live: bool = True
) -> Gate:
    """`extras` are the demo's routes. What is not `live` is a stored record."""
    common = [login.router(door, Attempts(served[0].now_s), served[0].journal), lines.router(served)]

    def of_line(parts: Parts) -> FastAPI:
        routers = [
            operator.session_router(demo=extras is not None, live=live, network=many),
            operator.router(parts, door),
            commands.router(parts),
            alarms.router(parts.book, parts.watch.announce),
            queries.router(parts, live=live),
            playback.router(parts),
            site.router(parts),
            *([metrics.router(parts)] if live else []),
            *([extras] if extras is not None else []),
        ]
        return _application({"": parts}, [*common, *routers])

    if not many:
        app = of_line(served[0])
        return Gate(app, {served[0].line.id: app}, door)
    routers = [*common, operator.session_router(demo=False, live=live, network=True)]
    root = _application({f"{each.line.id}/": each for each in served}, routers)
    making = asyncio.Lock()
    return Gate(root, {each.line.id: _when_asked(functools.partial(of_line, each), making) for each in served}, door)


def _when_asked(make: functools.partial[FastAPI], making: asyncio.Lock) -> ASGIApp:
    """Most lines of a network are seldom opened, and an application takes time and memory."""
    made: list[FastAPI] = []

    async def answer(scope: Scope, receive: Receive, send: Send) -> None:
        if not made:
            async with making:
                made[:] = made or [await asyncio.to_thread(make)]
        await made[0](scope, receive, send)

    return answer


def _application(by_prefix: dict[str, Parts], routers: Iterable[APIRouter]) -> FastAPI:
    async def catch_up() -> None:
        if "" in by_prefix:  # a network's own routes make do with the last poll
            by_prefix[""].watch.catch_up()

    app = FastAPI(
        dependencies=[Depends(catch_up)],
        title="Pasaj operator API",
        version="1",
        description=_ABOUT,
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        max_body_size=LARGEST_BODY_BYTES,
        responses={"default": {"model": Problem, "description": "An error"}},
        generate_unique_id_function=lambda route: route.name,
    )
    answer_errors(app)

    @app.get("/", include_in_schema=False)
    async def desk() -> FileResponse:
        return FileResponse(_DESK / "index.html")

    rendered = functools.cache(lambda: reference_page(app.openapi()))

    @app.get("/docs", include_in_schema=False)
    async def reference() -> HTMLResponse:
        return HTMLResponse(rendered())

    @app.get("/healthz", tags=["health"])
    async def health() -> Health:
        """200 once every service and the field is heard; else 503, naming those that are silent."""
        if silent := [prefix + node for prefix, parts in by_prefix.items() for node in parts.watch.picture.silent]:
            more = f" and {len(silent) - _MOST_NAMED} more" if len(silent) > _MOST_NAMED else ""
            raise ApiError(503, "silent", f"Silent: {', '.join(silent[:_MOST_NAMED])}{more}")
        return Health(status="ok")

    for router in routers:
        app.include_router(router)
    mimetypes.add_type("text/javascript", ".js")  # some systems say otherwise, and browsers then refuse a module
    app.mount("/static", StaticFiles(directory=_DESK))
    return app
