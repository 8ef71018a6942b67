"""One run under the judge's eyes, to which more can be added as it goes."""

import math
import traceback
from collections.abc import Iterable
from typing import Any

from pasaj.design.plan import Plan
from pasaj.field.world import Observer
from pasaj.line.scenario import Event, Scenario, Train
from pasaj.simulation.run import Simulation
from pasaj.verify.judge import Judge
from pasaj.verify.troubles import Case
from pasaj.wire.topics import HEARTBEAT_S, Channel


class CrashError(Exception):
    """A service has raised an exception, so the run cannot go on."""


class Trial:
    def __init__(self, plan: Plan, case: Case, observe: Observer | None = None) -> None:
        self.plan = plan
        self.case: Case = ()
        self.entries: list[Event | Train] = []  # the case's, and the dispatcher's
        self.judge = Judge(plan)
        self._observe = observe
        empty = Scenario(format=1, duration_s=1, skip_heartbeats=True)
        self._simulation = Simulation(plan, empty, self._see, wheels=True)
        self._simulation.broker.on_wrong_frame = self._wrong_frame
        self.field = self._simulation.field
        self.held_at_rest = self.field.held
        self.extend(case)

    @property
    def now_s(self) -> float:
        return self._simulation.now_s

    def extend(self, case: Case) -> None:
        self.case += case
        self.add(entry for piece in case for entry in piece.entries)

    def add(self, entries: Iterable[Event | Train]) -> None:
        for entry in entries:
            self.entries.append(entry)
            self._simulation.add([entry])
            if isinstance(entry, Event):
                self.judge.expect(entry)

    def run_until(self, end_s: float) -> None:
        """Or until the next beat after that."""
        try:
            self._simulation.run_until(math.ceil(end_s / HEARTBEAT_S) * HEARTBEAT_S)
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            self.judge.reach(self.now_s)
            self.judge.find("crash", "", f"{place.name} raised {error!r}")
            raise CrashError from error
        self.judge.reach(self.now_s)

    def scenario(self) -> Scenario:
        """That plays the same run."""
        trains = tuple(each for each in self.entries if isinstance(each, Train))
        events = sorted((each for each in self.entries if isinstance(each, Event)), key=lambda each: each.at)
        duration_s = math.floor(self.now_s) + 1
        return Scenario(format=1, duration_s=duration_s, skip_heartbeats=True, trains=trains, events=tuple(events))

    def _see(self, at_s: float, name: str, key: str, value: Any) -> None:
        self.judge.see(at_s, name, key, value)
        if self._observe:
            self._observe(at_s, name, key, value)

    def _wrong_frame(self, channel: Channel, words: str) -> None:
        self.judge.reach(self.now_s)
        self.judge.find("frames", "", words)
