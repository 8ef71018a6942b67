"""Work on site: maintenance mode, notes on faults, and tests on request."""

import asyncio
import contextlib
from datetime import UTC, datetime, timedelta
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request
from pydantic import Field

from pasaj.files.values import nearest
from pasaj.supervision.alarms.alarm import Key, Scope
from pasaj.supervision.alarms.territory import Territory
from pasaj.supervision.api.access import require
from pasaj.supervision.api.errors import ApiError
from pasaj.supervision.api.operator import operator_routes
from pasaj.supervision.commands import Confirmation, LampTestCommand
from pasaj.supervision.dispatch import Result, Submission
from pasaj.supervision.parts import Parts
from pasaj.supervision.site.maintenance import LONGEST_MINUTES, Work
from pasaj.supervision.site.notes import NewNote, NoteQuery, Notes, read_notes
from pasaj.supervision.site.self_test import SelfTest
from pasaj.supervision.view.texts import Text

_STORED_WITHIN_S = 2.0
_NOT_LONGER = Text(
    "{} is in maintenance for longer than that already; to shorten it, end it first",
    "Lucrarea la {} durează deja mai mult; pentru a o scurta, încheiați-o mai întâi",
)


class Notice(Confirmation):
    minutes: int = Field(ge=1, le=LONGEST_MINUTES, description="From now.")


class _Subjects:
    """What can be worked on, and by whom."""

    def __init__(self, parts: Parts) -> None:
        line = parts.network.plan.line
        self._territory = Territory(parts.layout)
        self._ids: dict[Scope, set[str]] = {
            "crossing": {each.id for each in line.crossings},
            "section": {each.id for each in line.sections},
            "point": {each.id for each in line.points},
            "node": set(parts.network.nodes),
        }

    def allow(self, request: Request, name: str, *scopes: Scope) -> None:
        keys = [Key(scope, name, "") for scope in scopes if name in self._ids[scope]]
        if not keys:
            known = sorted(each for scope in scopes for each in self._ids[scope])
            what = scopes[0] if len(scopes) == 1 else "subject"
            raise ApiError(404, f"unknown_{what}", f"No {what} '{name[:100]}'{nearest(name[:100], known)}")
        require(request, "maintain", *(place for key in keys for place in self._territory.places_of(key)))


def router(parts: Parts) -> APIRouter:
    routes, subjects = operator_routes(), _Subjects(parts)
    _add_maintenance(routes, parts, subjects, "crossing")
    _add_maintenance(routes, parts, subjects, "section")

    @routes.post("/crossings/{id:path}/lamp-test")
    async def lamp_test(request: Request, id: str) -> Result:
        """Light a crossing's warning lamps for 5 s, if no train is near. Its status gives each lamp's result."""
        subjects.allow(request, id, "crossing")
        return await parts.dispatch.send(Submission(id, LampTestCommand(), request.user))

    @routes.post("/sections/{id:path}/self-test")
    async def self_test(request: Request, id: str) -> SelfTest:
        """Have a section's concentrator test its track circuit (TC 3.3.1). It changes no state."""
        subjects.allow(request, id, "section")
        test = SelfTest.after(*await parts.dispatch.self_test(id))
        parts.journal.record(test.happening(id, request.user))
        return test

    @routes.post("/notes", status_code=204)
    async def add_note(request: Request, note: NewNote) -> None:
        """Add a note, which cannot be changed. While the database is away, it waits on disk and cannot be read."""
        subjects.allow(request, note.subject, "crossing", "section", "point", "node")
        parts.journal.record(note.happening(request.user))
        with contextlib.suppress(TimeoutError):
            await asyncio.wait_for(asyncio.to_thread(parts.journal.flush), _STORED_WITHIN_S)

    @routes.get("/notes")
    async def notes(query: Annotated[NoteQuery, Query()]) -> Notes:
        """Notes: all, those of a subject, or with an alarm's `subject`, `kind` and `part`, those on that alarm."""
        return await asyncio.to_thread(read_notes, parts.engine, parts.line.id, query)

    return routes


def _add_maintenance(
    routes: APIRouter, parts: Parts, subjects: _Subjects, scope: Literal["crossing", "section"]
) -> None:
    maintenance, path = parts.watch.maintenance, f"/{scope}s/{{id:path}}/maintenance"

    @routes.post(path, name=f"start_{scope}_maintenance")
    async def start(request: Request, id: str, notice: Notice) -> Work:
        """Start maintenance mode, or extend it. It is only a notice for the dispatcher."""
        subjects.allow(request, id, scope)
        now = datetime.now(UTC)
        until = now + timedelta(minutes=notice.minutes)
        work = Work(scope=scope, subject=id, user=request.user, reason=notice.reason, until=until)
        if (present := maintenance.of(work.place, now)) and until < present.until:
            raise ApiError(409, "not_longer", _NOT_LONGER.of(id))
        maintenance.begin(work, now)
        parts.watch.announce()
        return work

    @routes.post(f"{path}/end", name=f"end_{scope}_maintenance", status_code=204)
    async def end(request: Request, id: str) -> None:
        """End maintenance mode, if it is on."""
        subjects.allow(request, id, scope)
        maintenance.end((scope, id), request.user, datetime.now(UTC))
        parts.watch.announce()
