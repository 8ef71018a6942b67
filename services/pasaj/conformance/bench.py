"""What a trial works with. A trial is a generator: it yields when it next needs to run, and also runs after each frame.

A command's answer shows that the vendor has acted on the frame that carried it. Trials decide by that order wherever
they can, so a slow machine makes them slower, not wrong.
"""

import itertools
import math
from collections.abc import Callable, Generator
from typing import Any, NamedTuple, TypeVar

from pasaj.conformance.link import Heard, Link
from pasaj.conformance.scene import Scene, roads_of
from pasaj.conformance.verdicts import Finding, Verdict
from pasaj.design.routes import Route
from pasaj.design.territory import Territory
from pasaj.v1 import command_pb2 as pb
from pasaj.v1 import link_pb2, route_pb2
from pasaj.wire.logic import milliseconds

T = TypeVar("T")
Wait = Generator[float, None, T]

PATIENCE_S = 5.0
AT_ONCE_MS = 500
PROBE = {"id": "probe", "action": route_pb2.ROUTE_ACTION_CANCEL}


class UntestedError(Exception):
    """The vendor could not be brought to where the trial begins."""


class Trial(NamedTuple):
    name: str
    rules: tuple[str, ...]  # one that it does not judge is not tested
    play: Callable[["Bench"], Wait[None]]
    linked: bool = True  # it begins with the vendor answering, and no route set


class Bench:
    def __init__(self, territory: Territory, link: Link, now_s: float) -> None:
        self.territory, self.link, self.now_s = territory, link, now_s
        self.scene = Scene(territory)
        self.outgoing: list[bytes] = []
        self.mute = True  # no heartbeat goes out, and no change
        self.sent, self.sent_s = link_pb2.Envelope(), -math.inf  # the last good frame
        self.findings: list[Finding] = []
        self.trial = ""
        self.late = False  # a check has failed that a busy machine can fail
        self.killed = False  # at our word, and not heard since
        self._stuck: set[str] = set()  # routes that a train did not release
        self._numbers = itertools.count(1)

    @property
    def last(self) -> Heard:
        return self.link.heard[-1]

    def mark(self) -> Callable[[], list[Heard]]:
        """Returns a function that gives the frames heard since."""
        count = len(self.link.heard)
        return lambda: self.link.heard[count:]

    def judge(self, rule: str, holds: object, otherwise: str, *, timed: bool = False) -> None:
        self.findings.append(Finding(rule, self.trial, *((Verdict.PASSED,) if holds else (Verdict.FAILED, otherwise))))
        self.late |= timed and not holds

    def skip(self, rule: str, why: str) -> None:
        self.findings.append(Finding(rule, self.trial, Verdict.NOT_TESTED, why))

    def needs(self, rule: str) -> None:
        """For a trial that would only fail again for the same cause."""
        if any(each.rule == rule and each.verdict == Verdict.FAILED for each in self.findings):
            raise UntestedError(f"it needs {rule} to hold")

    def needs_unset(self, route: Route) -> None:
        if route.id in self.last.routes:
            raise UntestedError(f"route {route.id} is set, and it does not release it")

    def envelope(self) -> link_pb2.Envelope:
        return self.link.envelope(self.scene.payload(), self.now_s)

    def send(self, input_age_ms: int = 0) -> None:
        self.sent, self.sent_s = self.envelope(), self.now_s
        self.sent.input_age_ms = input_age_ms
        self.outgoing.append(self.link.seal(self.sent))

    def until(self, found: Callable[[], T], patience_s: float = PATIENCE_S) -> Wait[T]:
        """What `found` gives, once that is true or patience has run out."""
        end_s = self.now_s + patience_s
        while not (value := found()) and self.now_s < end_s:
            yield end_s
        return value

    def frames(self, count: int) -> Wait[list[Heard]]:
        """The vendor's next ones."""
        since = self.mark()
        yield from self.until(lambda: len(since()) >= count)
        if len(since()) < count:
            raise UntestedError("it has stopped sending")
        return since()

    def command(self, lifetime_s: float = PATIENCE_S - 1, **what: Any) -> pb.Command:
        name = f"{self.link.boot_id:x}-{next(self._numbers)}"
        return pb.Command(id=name, expires_ms=self.link.clock_ms(self.now_s) + milliseconds(lifetime_s), **what)

    def offer(self, command: pb.Command) -> Wait[Heard | None]:
        """Sends the scene with this command alone, and returns the first frame that answers it."""
        since = self.mark()
        self.scene.commands, self.mute = [command], False
        self.send()
        answer = yield from self.until(lambda: next((each for each in since() if each.result(command.id)), None))
        if answer:
            self.link.vet_echo(answer)
        return answer

    def probe(self) -> Wait[Heard | None]:
        return self.offer(self.command(route=PROBE))

    def settle(self) -> Wait[Heard]:
        """The vendor's first frame after it has acted on the scene as it is now."""
        if answer := (yield from self.probe()):
            return answer
        raise UntestedError("it does not answer commands")

    def ask(self, route: Route, action: int, overlap: str = "") -> Wait[pb.CommandResult]:
        command = self.command(route={"id": route.id, "action": action, "overlap": overlap})
        answer = yield from self.offer(command)
        if not (answer and (result := answer.result(command.id))):
            raise UntestedError(f"it did not answer a command for route {route.id}")
        return result

    def set_route(self, route: Route, overlap: str = "") -> Wait[None]:
        result = yield from self.ask(route, route_pb2.ROUTE_ACTION_SET, overlap)
        if result.verdict != pb.VERDICT_ACCEPTED:
            others = f", and lists {', '.join(self.last.routes)}" if self.last.routes else ""
            raise UntestedError(f"it refused to set route {route.id} with {reason_of(result)}{others}")
        if not (yield from self.until(lambda: route.id in self.last.routes)):
            raise UntestedError(f"it agreed to set route {route.id}, and did not list it")

    def prepare(self, route: Route) -> None:
        """Makes the scene fit for setting it."""
        for road in roads_of(route) if route.shunting else ():
            self.scene.close(road, secured=True, bib=True)

    def clear(self, route: Route) -> Wait[None]:
        self.prepare(route)
        yield from self.set_route(route)
        self.scene.permit(route)
        if not (yield from self.until(lambda: route.start.id in self.last.proceeding)):
            raise UntestedError(f"it did not clear signal {route.start.id} with a permit for route {route.id}")

    def tidy(self) -> Wait[None]:
        """A sound railway, with each route released that can be. One that was clear at a silence may need a train."""
        self.scene.reset()
        self.link.extra, self.link.only_life = b"", None
        listed = (yield from self.settle()).routes
        for route in (route for name, route in self.territory.routes.items() if name in listed):
            if (yield from self.ask(route, route_pb2.ROUTE_ACTION_CANCEL)).verdict == pb.VERDICT_ACCEPTED:
                yield from self.released(route)
            elif route.stretch and route.id not in self._stuck:
                yield from self.run_train(route)
                if not (yield from self.released(route)):
                    self._stuck.add(route.id)

    def run_train(self, route: Route) -> Wait[bool]:
        """Returns whether the route stayed listed until the train was in the last section before its destination."""
        scene, held = self.scene, True
        scene.withhold(route)
        scene.occupied = set(self.territory.approach_sections[route.id][:1])
        yield from self.settle()
        for name in (*route.path.sections, *route.line_sections[:1]):
            for occupied in (scene.occupied | {name}, {name}):
                scene.occupied = occupied
                listed = route.id in (yield from self.settle()).routes
                held &= listed or name not in route.path.sections[: max(1, route.destination - 1)]
        scene.occupied = set()
        return held

    def released(self, route: Route) -> Wait[bool]:
        return self.until(lambda: route.id not in self.last.routes)


def reason_of(result: pb.CommandResult) -> str:
    return pb.Reason.Name(result.reason) if result.reason in pb.Reason.values() else f"reason {result.reason}"
