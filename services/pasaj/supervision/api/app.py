"""The application: the desk's page, health, and the given routes, behind the gate."""

import functools
import mimetypes
from collections.abc import Iterable
from pathlib import Path
from typing import Literal

from fastapi import APIRouter, FastAPI
from fastapi.responses import FileResponse, HTMLResponse
from fastapi.staticfiles import StaticFiles
from pydantic import BaseModel

from pasaj.supervision.api.errors import ApiError, Problem, answer_errors
from pasaj.supervision.api.gate import LARGEST_BODY_BYTES, Door, Gate
from pasaj.supervision.api.reference import reference_page
from pasaj.supervision.view.picture import Picture

_DESK = Path(__file__).parent.parent / "desk"
_ABOUT = """\
Send `Authorization: Bearer TOKEN`, with a token from `pasaj user token add`, or the cookie that `/login` sets.
A request is held to its sender's role and areas of control: 401 means no valid login, and 403 that it is not enough.

Bodies are JSON, times are UTC, and an id in a path is percent-encoded. Every error is a `Problem`."""


class Health(BaseModel):
    status: Literal["ok"]


def make_app(picture: Picture, door: Door, routers: Iterable[APIRouter]) -> Gate:
    app = FastAPI(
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
        if picture.silent:
            raise ApiError(503, "silent", f"Silent: {', '.join(picture.silent)}")
        return Health(status="ok")

    for router in routers:
        app.include_router(router)
    mimetypes.add_type("text/javascript", ".js")  # some systems say otherwise, and browsers then refuse a module
    app.mount("/static", StaticFiles(directory=_DESK))
    return Gate(app, door)
