"""Questions to the record. They are worked out in threads, a few at a time, so that frames and notes go first."""

import asyncio
import functools
import time
from collections.abc import AsyncIterator, Iterator
from typing import Annotated, Any

from fastapi import APIRouter, Query, Response
from fastapi.responses import StreamingResponse

from pasaj.files.workbook import MEDIA_TYPE
from pasaj.supervision.api.operator import operator_routes
from pasaj.supervision.parts import Parts
from pasaj.supervision.queries import answers, lists, questions
from pasaj.supervision.queries.circuits import track_circuits as read_circuits
from pasaj.supervision.queries.events import is_latest
from pasaj.supervision.queries.reading import Reading

_FILES = {"csv": "text/csv", "xlsx": MEDIA_TYPE}
_PAGES_AT_ONCE = 2
_DESKS_LIMIT = 100


def _gives(name: str) -> dict[str, Any]:
    files = {each: {"schema": {"type": "string"}} for each in _FILES.values()}
    return {"response_model": lists.LISTS[name].page, "responses": {200: {"content": files}}}


def _is_the_desks(question: questions.Question) -> bool:
    latest = isinstance(question, questions.EventQuestion) and is_latest(question) and question.subject is None
    return latest and question.limit <= _DESKS_LIMIT


class _Answers:
    """Files take turns piece by piece, and hold no connection and no thread while their readers are slow."""

    def __init__(self, parts: Parts, live: bool) -> None:
        self._parts, self._live = parts, live
        self._pages, self._files = asyncio.Semaphore(_PAGES_AT_ONCE), asyncio.Lock()
        self._latest = functools.lru_cache(maxsize=16)(self._start_latest)

    async def to(self, name: str, question: questions.Question) -> Response:
        if question.format != "json":
            return await self._file(name, question)
        if _is_the_desks(question):
            asked = question.model_dump_json(by_alias=True), self._parts.journal.written, int(time.monotonic())
            return Response(await asyncio.shield(self._latest(*asked)), media_type="application/json")
        async with self._pages:
            return Response(await asyncio.to_thread(self._page, name, question), media_type="application/json")

    def _start_latest(self, question: str, written: int, second: int) -> asyncio.Task[str]:
        """Every desk asks this at the same moment, and none should wait behind a long query."""
        asked = questions.EventQuestion.model_validate_json(question)
        return asyncio.create_task(asyncio.to_thread(self._page, "events", asked))

    def source(self) -> Reading:
        return Reading(self._parts.engine, self._parts.network.plan, live=self._live)

    def _page(self, name: str, question: questions.Question) -> str:
        return lists.page(self.source(), name, question).model_dump_json()

    async def _file(self, name: str, question: questions.Question) -> Response:
        async with self._files:
            source = await asyncio.to_thread(self.source)
        pieces = lists.export(source, name, question)

        async def rest(piece: bytes | None) -> AsyncIterator[bytes]:
            while piece is not None:
                yield piece
                piece = await self._next(pieces)

        mark = "-simulated" if source.simulated else ""
        file = f"pasaj-{name}{mark}-{source.now.astimezone(source.zone):%Y%m%d-%H%M%S}.{question.format}"
        headers = {"Content-Disposition": f'attachment; filename="{file}"'}
        return StreamingResponse(rest(await self._next(pieces)), headers=headers, media_type=_FILES[question.format])

    async def _next(self, pieces: Iterator[bytes]) -> bytes | None:
        async with self._files:
            return await asyncio.to_thread(next, pieces, None)


def router(parts: Parts, *, live: bool = True) -> APIRouter:
    routes, answer = operator_routes(), _Answers(parts, live)

    @routes.get("/events", **_gives("events"))
    async def events(question: Annotated[questions.EventQuestion, Query()]) -> Response:
        """Stored events, by when they happened; without a period or a place, the last stored first.

        A crossing's take in its sections, signals, routes and block, and the nodes that work it."""
        return await answer.to("events", question)

    @routes.get("/passages", **_gives("passages"))
    async def passages(question: Annotated[questions.PassageQuestion, Query()]) -> Response:
        """One record for each train at each crossing."""
        return await answer.to("passages", question)

    @routes.get("/alarms", **_gives("alarms"))
    async def alarms(question: Annotated[questions.AlarmQuestion, Query()]) -> Response:
        """The alarms that were active at some time in the period. The present list is in the status."""
        return await answer.to("alarms", question)

    @routes.get("/findings", **_gives("findings"))
    async def findings(question: Annotated[questions.FindingQuestion, Query()]) -> Response:
        """What diagnosis found, and its early warnings, that lasted into the period."""
        return await answer.to("findings", question)

    @routes.get("/trends", **_gives("trends"))
    async def trends(question: Annotated[questions.TrendQuestion, Query()]) -> Response:
        """Series for charts, of 30 days by default. `limit` counts crossings and sections."""
        return await answer.to("trends", question)

    @routes.get("/availability", **_gives("availability"))
    async def availability(question: Annotated[questions.Question, Query()]) -> Response:
        """Each crossing and section against TC 7: by default since the record began, for at most 365 days."""
        return await answer.to("availability", question)

    @routes.get("/track-circuits")
    async def track_circuits(place: Annotated[questions.Place, Query()]) -> answers.TrackCircuits:
        """Each module's present state, and each receiver's level. What is silent is null or `unknown`."""
        heard = dict(parts.latest)
        return await asyncio.to_thread(lambda: read_circuits(answer.source(), parts.network, place, heard))

    return routes
