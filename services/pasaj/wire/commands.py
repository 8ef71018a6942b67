"""The two ends of a command's hop. proto/pasaj/v1/command.proto states the rules."""

import math
from collections.abc import Callable, Iterable
from typing import Generic, Protocol, TypeVar

from pasaj.v1 import command_pb2 as pb
from pasaj.v1.route_pb2 import Obstacle
from pasaj.wire.logic import News, milliseconds

LIFETIME_S = 2.0
_ANSWER_S = 0.4  # for the result of a command that arrived just in time
MOST_UNDER_WAY = 64

Answers = dict[str, tuple[int, int]]  # verdict and reason by id, oldest first: the form in which they are stored
# Stored for a command that has been passed on. After a restart it may have taken effect, so it must not be refused.
_UNDER_WAY = (pb.VERDICT_UNSPECIFIED, pb.REASON_UNSPECIFIED)


class Expiring(Protocol):
    id: str
    expires_ms: int


C = TypeVar("C", bound=Expiring)


def accepted(command: Expiring) -> pb.CommandResult:
    return pb.CommandResult(id=command.id, verdict=pb.VERDICT_ACCEPTED)


def refused(command: Expiring, reason: pb.Reason, obstacles: Iterable[Obstacle] = ()) -> pb.CommandResult:
    return pb.CommandResult(id=command.id, verdict=pb.VERDICT_REFUSED, reason=reason, obstacles=obstacles)


def passed_on(command: pb.Command, name: str) -> pb.Command:
    """A command for a crossing under another id. A lamp test presses no button."""
    if command.lamp_test:
        return pb.Command(id=name, crossing=command.crossing, lamp_test=True)
    return pb.Command(id=name, crossing=command.crossing, button=command.button, release=command.release)


class Sender(Generic[C]):
    """Lists each command until it is answered, or can no longer take effect."""

    def __init__(self, patience_s: float = _ANSWER_S) -> None:
        self.listed: dict[str, C] = {}
        self._patience_s = patience_s
        self._reachable = False
        self._results: list[pb.CommandResult] = []

    def send(self, command: C, expires_s: float) -> None:
        if not self._reachable:
            self._results.append(refused(command, pb.REASON_UNREACHABLE))
        elif len(self.listed) >= MOST_UNDER_WAY:
            self._results.append(refused(command, pb.REASON_BUSY))
        else:
            command.expires_ms = milliseconds(expires_s)
            self.listed[command.id] = command

    def hear(self, results: Iterable[pb.CommandResult] | None) -> None:
        """The results in the receiver's state, or None when it has fallen silent."""
        self._reachable = results is not None
        self._results += [result for result in results or () if self.listed.pop(result.id, None) is not None]

    def take_results(self, now_s: float) -> list[pb.CommandResult]:
        for command in [command for command in self.listed.values() if now_s >= self._give_up_s(command)]:
            del self.listed[command.id]
            self._results.append(pb.CommandResult(id=command.id, reason=pb.REASON_NO_ANSWER))
        results, self._results = self._results, []
        return results

    @property
    def deadline_s(self) -> float:
        return min(map(self._give_up_s, self.listed.values()), default=math.inf)

    def _give_up_s(self, command: C) -> float:
        return command.expires_ms / 1000 + self._patience_s


class Receiver(Generic[C]):
    """Lets each command through once, and only before it expires."""

    def __init__(self, answers: Answers | None = None) -> None:
        self.answers = dict(answers or {})
        self._listed: list[tuple[C, float]] = []
        self._obstacles: dict[str, Iterable[Obstacle]] = {}  # these are not worth storing

    def hear(self, commands: Iterable[C], news: News | None) -> None:
        """The commands in the sender's state."""
        self._listed = [(each, news.earliest_s(each.expires_ms)) for each in commands][:MOST_UNDER_WAY] if news else []

    def carry_out(self, now_s: float, do: Callable[[C, float], pb.CommandResult | None]) -> None:
        """`do` gets each new command and its expiry. It returns the result, or None and calls `answer` later."""
        for command, expires_s in self._listed:
            if command.id not in self.answers:
                self.answers[command.id] = _UNDER_WAY
                result = do(command, expires_s) if now_s < expires_s else refused(command, pb.REASON_EXPIRED)
                if result is not None:
                    self.answer(result)

    def answer(self, result: pb.CommandResult) -> None:
        self.answers[result.id] = (result.verdict, result.reason)
        listed = {command.id for command, _ in self._listed}
        self._obstacles = {name: each for name, each in self._obstacles.items() if name in listed}
        self._obstacles[result.id] = result.obstacles
        while len(self.answers) > 2 * MOST_UNDER_WAY:
            del self.answers[next(name for name in self.answers if name not in listed)]

    @property
    def results(self) -> list[pb.CommandResult]:
        known = ((command.id, self.answers.get(command.id, _UNDER_WAY)) for command, _ in self._listed)
        return [
            pb.CommandResult(id=name, verdict=verdict, reason=reason, obstacles=self._obstacles.get(name))  # type: ignore[arg-type]
            for name, (verdict, reason) in known
            if (verdict, reason) != _UNDER_WAY
        ]
