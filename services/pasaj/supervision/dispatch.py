"""Sends an operator's command, records it, and follows it to its end."""

import asyncio
import uuid
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Literal, Self

from pydantic import BaseModel, Field

from pasaj.supervision.commands import CrossingCommand, LampTestCommand, PointCommand, RouteCommand
from pasaj.supervision.logic import Supervisor
from pasaj.supervision.progress import Command, Progress
from pasaj.supervision.recorder.journal import Journal
from pasaj.supervision.view import words
from pasaj.supervision.view.events import Happening
from pasaj.supervision.view.picture import Picture
from pasaj.v1 import command_pb2 as pb
from pasaj.v1 import route_pb2, track_pb2

_GIVE_UP_S = 4.0  # the node answers within 3 s, unless it has stopped
_STATES_RO = {
    "sent": "trimisă",
    "accepted": "acceptată",
    "refused": "refuzată",
    "unconfirmed": "neconfirmată",
    "done": "executată",
}


@dataclass(frozen=True)
class Submission:
    subject: str
    command: CrossingCommand | RouteCommand | PointCommand | LampTestCommand
    user: str
    why: str | None = None
    id: str = field(default_factory=lambda: str(uuid.uuid4()))

    def sent(self, time: datetime) -> Command:
        return Command(
            id=self.id,
            subject=self.subject,
            name=self.command.name,
            release=self.command.release,
            user=self.user,
            why=self.why,
            time=time,
            state="sent",
            titles=(self.command.title, self.command.title_ro),
        )


class Result(BaseModel):
    id: str
    result: Literal["accepted", "refused", "unconfirmed"] = Field(
        description="An unconfirmed command cannot take effect later, but may have done so: the status tells."
    )
    reason: str | None = None
    reason_ro: str | None = None

    @classmethod
    def of(cls, answer: pb.CommandResult) -> Self:
        result = words.word(pb.Verdict, answer.verdict, "unconfirmed")
        if result == "accepted":
            return cls(id=answer.id, result=result)
        return cls(id=answer.id, result=result, reason=words.reason(answer), reason_ro=words.reason_ro(answer))

    def settle(self, sent: Command) -> Command:
        return sent.model_copy(update={"state": self.result, "reason": self.reason, "reason_ro": self.reason_ro})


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
        self.progress = Progress()
        self.on_change: Callable[[], None] = lambda: None
        self._supervisor = supervisor
        self._now_s = now_s
        self._poke = poke
        self._journal = journal
        self._results = Results()
        supervisor.on_result = self._results.hear
        supervisor.on_automatic = self._record_automatic

    async def send(self, submission: Submission, refusal: Result | None = None) -> Result:
        """With a `refusal` it is only recorded."""
        sent = submission.sent(datetime.now(UTC))
        self.note(sent)
        result = refusal or unanswered(sent.id)  # the latter stands if the service stops meanwhile
        try:
            if refusal is None:
                order = submission.command.order(submission.subject)
                order.id = sent.id
                self._supervisor.submit(order, self._now_s())
                result = await self._results.after(sent.id, self._poke)
        finally:
            self.note(result.settle(sent))
        return result

    async def self_test(self, section: str) -> tuple[Result, track_pb2.SelfTestResult | None]:
        """What it found, if the concentrator ran it."""
        request, found = track_pb2.SelfTestRequest(id=str(uuid.uuid4()), section=section), None

        def hear(answer: pb.CommandResult, findings: track_pb2.SelfTestResult | None) -> None:
            nonlocal found
            found = findings
            self._results.hear(answer)

        self._supervisor.self_tests.submit(request, self._now_s(), hear)
        result = await self._results.after(request.id, self._poke)
        return result, found

    def follow(self, picture: Picture) -> None:
        for done in self.progress.follow(picture, self._now_s()):
            self._record(done)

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
                text_ro=f"Comanda automată a parcursurilor {'pornită' if value == 'on' else 'oprită'}",
                user=user,
                command_id=command_id,
            )
        )
        self._poke()
        self.on_change()
        return Result(id=command_id, result="accepted")

    def note(self, command: Command) -> None:
        self.progress.note(command, self._now_s())
        self._record(command)
        self.on_change()

    def _record(self, command: Command) -> None:
        title, title_ro = command.titles
        why = command.why if command.state == "sent" else None
        self._journal.record(
            Happening(
                kind="command",
                subject=command.subject,
                name=title,
                value=command.state,
                text=": ".join(filter(None, (f"{title} {command.state}", why, command.reason))),
                text_ro=": ".join(filter(None, (f"{title_ro}, {_STATES_RO[command.state]}", why, command.reason_ro))),
                user=command.user,
                command_id=command.id,
            )
        )

    def _record_automatic(self, wish: route_pb2.RouteCommand) -> None:
        command = RouteCommand(name="set", overlap=wish.overlap or None)
        self._journal.record(
            Happening(
                kind="command",
                subject=wish.id,
                name=command.title,
                value="automatic",
                text=f"{command.title} automatically",
                text_ro=f"{command.title_ro}, automat",
            )
        )
