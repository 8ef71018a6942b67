"""Runs the trials in turn. Like a node, it takes a frame and the time, and gives frames and its next deadline."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

from pasaj.conformance.bench import PATIENCE_S, Bench, Trial, UntestedError, Wait
from pasaj.conformance.commands import answer_trial, button_trials, route_command_trials
from pasaj.conformance.frames import frame_trials, replay_trial
from pasaj.conformance.link import Link
from pasaj.conformance.routes import locking_trials, refusal_trials
from pasaj.conformance.scene import roads_of, usable
from pasaj.conformance.signals import signal_trials
from pasaj.conformance.silence import restart_trial, silence_trials, start_trial
from pasaj.conformance.verdicts import Finding
from pasaj.design.territory import Territory
from pasaj.files.errors import UserError
from pasaj.wire.node import Step
from pasaj.wire.topics import HEARTBEAT_S, STALE_S

_ATTEMPTS = 3
_RENEWAL_MS = 6000  # by when a sighting of a live node has been renewed
_STALL_S = 0.6  # twice this and a heartbeat are nearly a silence


class Terms(NamedTuple):
    restart: Callable[[], None]  # has the vendor killed and started again
    wait_s: float  # for it to start
    whole_delay: bool = False


def trials(territory: Territory, terms: Terms) -> Iterator[Trial]:
    """One that `needs` a rule comes after that rule's own. Most use an exit route, which a train releases at once."""
    routes = usable(territory) or territory.routes.values()
    route = min(routes, key=lambda route: (route.shunting, not route.stretch, not roads_of(route)), default=None)
    yield start_trial(bool(territory.signals))
    yield answer_trial()
    if route is not None:
        yield from signal_trials(territory, route)
        yield from refusal_trials(territory)
        yield from route_command_trials(route)
    for crossing in territory.commands[:1]:
        yield from button_trials(crossing, restarted=False)
    yield from frame_trials(route)
    if route is not None:
        yield from silence_trials(route)
        yield replay_trial(route)
    yield restart_trial(route, terms.restart, terms.wait_s)
    for crossing in territory.commands[:1]:
        yield from button_trials(crossing, restarted=True)
    yield from locking_trials(territory, terms.whole_delay)


class Examiner:
    """Raises UserError if no vendor is heard, or one that is in service."""

    def __init__(self, territory: Territory, link: Link, terms: Terms, now_s: float) -> None:
        self.findings: list[Finding] | None = None  # until the end
        self._bench = Bench(territory, link, now_s)
        self._script = self._examine(terms)
        self._deadline_s = math.inf
        self._we_stalled = self._it_stalled = False
        self._lost = ""  # why no more trials can be made

    def receive(self, content: bytes, now_s: float) -> Step:
        bench = self._bench
        before = bench.link.heard[-1:]
        if heard := bench.link.open(content, now_s):
            bench.scene.follow(heard.requests)
            self._it_stalled |= any(e.life == heard.life and now_s > e.at_s + HEARTBEAT_S + _STALL_S for e in before)
        return self.wake(now_s)

    def wake(self, now_s: float) -> Step:
        bench = self._bench
        self._we_stalled |= now_s > self._deadline_s + _STALL_S
        bench.now_s = now_s
        self._deadline_s = next(self._script, math.inf)
        if not bench.mute and self.findings is None:
            if now_s >= bench.sent_s + HEARTBEAT_S or bench.scene.payload() != bench.sent.payload:
                bench.send()
            self._deadline_s = min(self._deadline_s, bench.sent_s + HEARTBEAT_S)
        frames, bench.outgoing = [(bench.link.reports.name, each) for each in bench.outgoing], []
        return Step(frames, None, self._deadline_s)

    def _examine(self, terms: Terms) -> Wait[None]:
        bench = self._bench
        yield from self._meet(terms.wait_s)
        for trial in trials(bench.territory, terms):
            yield from self._attempts(trial)
        if not self._lost:
            with suppress(UntestedError):
                yield from bench.tidy()
        self._judge_frames()
        self.findings = bench.findings

    def _meet(self, wait_s: float) -> Wait[None]:
        bench, link = self._bench, self._bench.link
        if not (yield from bench.until(lambda: link.heard or link.flaws, wait_s)):
            bench.mute = False  # it may be waiting for us, against V1
        yield from bench.until(lambda: link.heard, STALE_S)
        if link.flaws and not link.heard:
            raise UserError(f"{link.requests.name}: no frame can be used: {'; '.join(link.flaws)}")
        if not link.heard:
            raise UserError(f"{link.requests.name}: nothing was heard in {wait_s:g} s; --wait allows longer")
        if bench.mute:
            yield from self._outwait_others()

    def _outwait_others(self) -> Wait[None]:
        """An adapter that reaches the vendor by another broker shows in its echoes. One of a past run grows old."""
        bench = self._bench
        first_ms = bench.last.envelope.clock_ms

        def sighted_ms() -> float:
            return max((echo.heard_ms for echo in bench.last.envelope.echoes), default=-math.inf)

        yield from bench.until(lambda: not first_ms >= sighted_ms() >= bench.last.envelope.clock_ms - _RENEWAL_MS, 10)
        if sighted_ms() > first_ms:
            raise UserError(f"{bench.link.node} is hearing another adapter; take it off the line before you test it")

    def _attempts(self, trial: Trial) -> Wait[None]:
        """A stall can put a signal to stop, or make the vendor late, so a trial that had one is made again."""
        bench, count = self._bench, len(self._bench.findings)
        bench.trial = trial.name
        for _ in range(_ATTEMPTS):
            del bench.findings[count:]
            bench.late = self._we_stalled = self._it_stalled = False
            why = yield from self._attempt(trial)
            if self._lost or not (bench.late or self._we_stalled or self._it_stalled):
                break
        if self._we_stalled:
            del bench.findings[count:]
            why = "this machine was too busy"
        elif self._it_stalled:
            why = why or "its frames kept stalling"
        judged = {each.rule for each in bench.findings[count:]}
        for rule in trial.rules:
            if why or rule not in judged:
                bench.skip(rule, why or "the trial ended before it")

    def _attempt(self, trial: Trial) -> Wait[str]:
        """Returns why it could not be finished, or nothing."""
        bench = self._bench
        if trial.linked and not self._lost:
            try:
                yield from bench.tidy()
            except UntestedError as error:
                self._lost = "" if self._we_stalled else str(error)
                return str(error)
        if self._lost:
            return self._lost
        try:
            yield from trial.play(bench)
        except UntestedError as error:
            return str(error)
        return ""

    def _judge_frames(self) -> None:
        bench, link = self._bench, self._bench.link
        bench.trial = "all its frames"
        listed = set.intersection(*({each.id for each in heard.requests.crossings} for heard in link.heard))
        missing = [name for name in bench.territory.commands if name not in listed]
        bench.judge("V1", not missing, f"one left out crossing {', '.join(missing)}")
        bench.judge("V1", not link.flaws, f"the adapter would drop one: {'; '.join(link.flaws)}")
        bench.judge("V1", bench.killed or bench.now_s < bench.last.at_s + PATIENCE_S - 1, "it stopped sending")
