"""The two steps of a sealed command. A proposal sends nothing; its confirmation sends it once."""

import asyncio
import uuid
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta

from pydantic import BaseModel, Field

from pasaj.design.plan import Plan
from pasaj.supervision.commands import CrossingCommand, RouteCommand
from pasaj.supervision.dispatch import Dispatch, Result, Submission, unanswered
from pasaj.supervision.sealed.effects import Effect, Forecast, occupations, say
from pasaj.supervision.sealed.register import Register
from pasaj.supervision.store.seals import Use
from pasaj.supervision.view.picture import Picture
from pasaj.v1 import command_pb2

LIFETIME_S = 30
_MOST_KEPT = 1000


class Proposal(BaseModel):
    id: str
    subject: str
    name: str
    release: bool
    effects: list[Effect] = Field(description="What the command would do in the present state.")
    uses: int = Field(description="How often this command has been used here before.")
    expires_at: datetime


@dataclass
class Pending:
    id: str
    subject: str
    command: CrossingCommand | RouteCommand
    user: str
    places: tuple[str, ...]  # one of which its person's areas must hold
    expires_s: float
    occupations: set[str]  # those that its person was shown
    result: Result | None = None
    turn: asyncio.Lock = field(default_factory=asyncio.Lock)


class Proposals:
    def __init__(
        self, plan: Plan, picture: Picture, dispatch: Dispatch, register: Register, now_s: Callable[[], float]
    ) -> None:
        self.kept: dict[str, Pending] = {}  # the oldest first
        self._forecast = Forecast(plan, picture)
        self._picture = picture
        self._dispatch = dispatch
        self._register = register
        self._now_s = now_s

    def propose(
        self, subject: str, command: CrossingCommand | RouteCommand, user: str, places: tuple[str, ...]
    ) -> Proposal:
        if len(self.kept) >= _MOST_KEPT:
            del self.kept[next(iter(self.kept))]
        name, expires_s = str(uuid.uuid4()), self._now_s() + LIFETIME_S
        self.kept[name] = Pending(name, subject, command, user, places, expires_s, self._set_aside(subject, command))
        return Proposal(
            id=name,
            subject=subject,
            name=command.name,
            release=command.release,
            effects=self._forecast.of(subject, command),
            uses=self._register.uses(subject, command.name),
            expires_at=datetime.now(UTC) + timedelta(seconds=LIFETIME_S),
        )

    async def confirm(self, pending: Pending, why: str) -> Result | None:
        """Every call gets the result of the first. None if that came too late."""
        async with pending.turn:
            if pending.result is None and self._now_s() < pending.expires_s:
                pending.result = unanswered(pending.id)  # whatever happens now, it is not sent again
                pending.result = await self._send(pending, why)
            return pending.result

    async def _send(self, pending: Pending, why: str) -> Result:
        use = Use(
            id=pending.id,
            time=datetime.now(UTC),
            subject=pending.subject,
            name=pending.command.name,
            release=pending.command.release,
            user=pending.user,
            why=why,
            result="unconfirmed",
        )
        self._register.add(use)
        submission = Submission(pending.subject, pending.command, pending.user, why, pending.id)
        result = await self._dispatch.send(submission, self._refusal(pending))
        self._register.amend(use.model_copy(update={"result": result.result}))
        return result

    def _refusal(self, pending: Pending) -> Result | None:
        """Nobody works a crossing that they cannot see, or sets aside a train that they were not shown."""
        if pending.command.name in ("BIB", "BDB", "BAF") and self._picture.crossings[pending.subject].warning is None:
            verdict, reason = command_pb2.VERDICT_REFUSED, command_pb2.REASON_UNREACHABLE
            return Result.of(command_pb2.CommandResult(id=pending.id, verdict=verdict, reason=reason))
        if self._set_aside(pending.subject, pending.command) - pending.occupations:
            said = say("new_occupation")
            return Result(id=pending.id, result="refused", reason=said.text, reason_ro=said.text_ro)
        return None

    def _set_aside(self, subject: str, command: CrossingCommand | RouteCommand) -> set[str]:
        return occupations(self._picture.crossings[subject]) if command.name == "BDB" else set()
