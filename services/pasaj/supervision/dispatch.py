"""Sends an operator's command, records it, and waits for its result."""

import asyncio
import uuid
from collections.abc import Callable
from typing import Literal, Self

from pydantic import BaseModel, Field

from pasaj.supervision.commands import CrossingCommand, PointCommand, RouteCommand
from pasaj.supervision.logic import Supervisor
from pasaj.supervision.store.journal import Journal
from pasaj.supervision.view import words
from pasaj.supervision.view.events import Happening
from pasaj.v1 import command_pb2 as pb
from pasaj.v1 import route_pb2

_GIVE_UP_S = 4.0  # the node answers within 3 s, unless it has stopped


class Result(BaseModel):
    id: str
    result: Literal["accepted", "refused", "unconfirmed"] = Field(
        description="An unconfirmed command cannot take effect later, but may have done so: the status tells."
    )
    reason: str | None

    @classmethod
    def of(cls, answer: pb.CommandResult) -> Self:
        result = words.word(pb.Verdict, answer.verdict, "unconfirmed")
        return cls(id=answer.id, result=result, reason=None if result == "accepted" else words.reason(answer))


class Results:
    """Hands each result to whoever waits for it."""

    def __init__(self) -> None:
        self._waiting: dict[str, asyncio.Future[pb.CommandResult]] = {}

    def hear(self, answer: pb.CommandResult) -> None:
        if (waiting := self._waiting.pop(answer.id, None)) and not waiting.done():
            waiting.set_result(answer)

    async def after(self, command_id: str, poke: Callable[[], None]) -> Result:
        """Poke the node that has been given this command, and wait for what becomes of it."""
        self._waiting[command_id] = answer = asyncio.get_running_loop().create_future()
        try:
            poke()
            return Result.of(await asyncio.wait_for(answer, _GIVE_UP_S))
        except TimeoutError:
            return unanswered(command_id)
        finally:
            self._waiting.pop(command_id, None)


def unanswered(command_id: str) -> Result:
    return Result.of(pb.CommandResult(id=command_id, reason=pb.REASON_NO_ANSWER))


class Dispatch:
    def __init__(
        self, supervisor: Supervisor, now_s: Callable[[], float], poke: Callable[[], None], journal: Journal
    ) -> None:
        self._supervisor = supervisor
        self._now_s = now_s
        self._poke = poke
        self._journal = journal
        self._results = Results()
        supervisor.on_result = self._results.hear
        supervisor.on_automatic = self._record_automatic

    async def send(self, subject: str, command: CrossingCommand | RouteCommand | PointCommand, user: str) -> Result:
        name, command_id = command.title, str(uuid.uuid4())

        def record(value: str, reason: str | None = None) -> None:
            text = f"{name} {value}{f': {reason}' if reason else ''}"
            self._journal.record(
                Happening(
                    kind="command",
                    subject=subject,
                    name=name,
                    value=value,
                    text=text,
                    user=user,
                    command_id=command_id,
                )
            )

        record("sent")
        order = command.order(subject)
        order.id = command_id
        self._supervisor.submit(order, self._now_s())
        result = unanswered(command_id)  # if the service stops meanwhile
        try:
            result = await self._results.after(command_id, self._poke)
        finally:
            record(result.result, result.reason)
        return result

    def switch_route_setting(self, value: Literal["on", "off"], user: str) -> Result:
        """Routes that are set stay set."""
        self._supervisor.route_setter.on, command_id = value == "on", str(uuid.uuid4())
        self._journal.record(
            Happening(
                kind="route_setting",
                subject="line",
                name="automatic",
                value=value,
                text=f"Automatic route setting {value}",
                user=user,
                command_id=command_id,
            )
        )
        self._poke()
        return Result(id=command_id, result="accepted", reason=None)

    def _record_automatic(self, wish: route_pb2.RouteCommand) -> None:
        name = RouteCommand(name="set", overlap=wish.overlap or None).title
        self._journal.record(
            Happening(kind="command", subject=wish.id, name=name, value="automatic", text=f"{name} automatically")
        )
