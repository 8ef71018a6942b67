"""Sends an operator's command (BAT 9), records it, and waits for its result."""

import asyncio
import uuid
from collections.abc import Callable
from typing import Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from pasaj.supervision.logic import Supervisor
from pasaj.supervision.store.journal import Journal
from pasaj.supervision.view import words
from pasaj.supervision.view.events import Happening
from pasaj.v1 import command_pb2 as pb

_GIVE_UP_S = 4.0  # the node answers within 3 s, unless it has stopped


class Command(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    name: Literal["BIB", "BDB", "BAF", "BIS"]
    release: bool = Field(default=False, description="Let a latched BIB or BAF go.")

    @model_validator(mode="after")
    def _releasable(self) -> Self:
        if self.release and self.name not in ("BIB", "BAF"):
            raise ValueError(f"only BIB and BAF can be released, not {self.name}")
        return self


class Result(BaseModel):
    id: str
    result: Literal["accepted", "refused", "unconfirmed"] = Field(
        description="An unconfirmed command cannot take effect later, but may have done so: the status tells."
    )
    reason: str | None

    @classmethod
    def of(cls, answer: pb.CommandResult) -> Self:
        result = words.word(pb.Verdict, answer.verdict, "unconfirmed")
        return cls(id=answer.id, result=result, reason=None if result == "accepted" else words.reason(answer.reason))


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

    async def send(self, crossing: str, command: Command, user: str) -> Result:
        name, command_id = f"{command.name}{' release' * command.release}", str(uuid.uuid4())

        def record(value: str, reason: str | None = None) -> None:
            text = f"{name} {value}{f': {reason}' if reason else ''}"
            self._journal.record(
                Happening(
                    kind="command",
                    subject=crossing,
                    name=name,
                    value=value,
                    text=text,
                    user=user,
                    command_id=command_id,
                )
            )

        record("sent")
        order = pb.Command(id=command_id, crossing=crossing, button=f"BUTTON_{command.name}", release=command.release)
        self._supervisor.submit(order, self._now_s())
        result = unanswered(command_id)  # if the service stops meanwhile
        try:
            result = await self._results.after(command_id, self._poke)
        finally:
            record(result.result, result.reason)
        return result
