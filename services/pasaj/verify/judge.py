"""The rules of a verification, judged from the trace and the events alone."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from pasaj.design.plan import Plan
from pasaj.line.scenario import Event
from pasaj.simulation.monitor import Monitor
from pasaj.simulation.station.monitor import StationMonitor
from pasaj.verify.inherent import Inherent

_COMMAND_S = 5.0  # a command has taken effect by then, or expired
_RESTING = {"red", "white", "bell", "entry_booms", "exit_booms", "secured", "severity", "desk_bell", "lit", "state"}
_RESTING |= {"route", "detected", "rbc_order", "rbc_loading"}
_ROAD = ("white", "red", "entry_booms", "exit_booms")


class Finding(NamedTuple):
    rule: str  # road, station, sequence, frames, latch, recovery or crash
    place: str  # the crossing, where there is one
    words: str
    cause: str = ""  # the inherent fault that explains it
    warning_s: float = math.inf  # of a train on an open road

    @property
    def kind(self) -> tuple[str, str, str]:
        return self.rule, self.place, self.cause


class Judge:
    def __init__(self, plan: Plan) -> None:
        self.findings: list[Finding] = []
        self.states: dict[tuple[str, str], Any] = {}
        self.changed_s = 0.0
        self.passages = 0
        self._at_rest: dict[tuple[str, str], Any] = {}
        self._booms = {each.id: [f"{pair}_booms" for pair in each.booms] for each in plan.line.crossings}
        self._roads, self._inherent = Monitor(), Inherent(plan)
        self._stations = StationMonitor(plan.line, lambda words: self.findings.append(Finding("station", "", words)))
        self._now_s = 0.0
        self._touched: set[str] = set()  # crossings, in this instant
        self._sent_s: dict[tuple[str, str, str], list[float]] = defaultdict(list)  # by action
        self._latched_s: dict[tuple[str, str], float] = {}  # by crossing and button
        self._white_s: dict[str, float] = {}  # since when

    def expect(self, event: Event) -> None:
        self._inherent.expect(event)
        self._sent_s[event.action].append(event.at)

    def see(self, at_s: float, name: str, key: str, value: Any) -> None:
        """Takes a line of the trace."""
        self.reach(at_s)
        self._stations.see(at_s, name, key, value)
        self._inherent.see(at_s, name, key, value)
        if arrival := self._roads.see(at_s, name, key, value):
            self.passages += 1
            if arrival.breach:
                cause = self._inherent.cause(arrival)
                self.findings.append(Finding("road", arrival.crossing, arrival.breach, cause, arrival.warning_s))
        if key == "command":
            self._see_answer(name, value)
            return
        if key in _RESTING:
            self._at_rest.setdefault((name, key), value)
        if key in _ROAD:
            self._see_road(name, key, value)
        elif key == "route" and value == "none":
            self._see_release(name)
        self.states[name, key], self.changed_s = value, at_s

    def reach(self, at_s: float) -> None:
        """Time has passed. Lines of one instant count together."""
        if at_s > self._now_s:
            for crossing in sorted(self._touched):
                self._judge_white(crossing)
            self._touched, self._now_s = set(), at_s
            self._stations.reach(at_s)

    def unrest(self) -> Iterator[tuple[str, str, Any]]:
        """The states that are not as they were at the start."""
        return ((*state, self.states[state]) for state, value in self._at_rest.items() if self.states[state] != value)

    def find(self, rule: str, place: str, words: str) -> None:
        self.findings.append(Finding(rule, place, f"at {self._now_s:.1f} s {words}"))

    def _sent(self, verb: str, subject: str, target: str = "", *, since_s: float) -> bool:
        return any(since_s <= at_s <= self._now_s for at_s in self._sent_s[verb, subject, target])

    def _see_road(self, crossing: str, key: str, value: Any) -> None:
        self._touched.add(crossing)
        early = (key, value) == ("exit_booms", "lowering") and self.states[crossing, "entry_booms"] != "down"
        if early and not self._inherent.lost_power(crossing, self._let_go_s(crossing), self._now_s):  # BAT 75
            self.find("sequence", crossing, f"the exit booms of {crossing} went down before its entry booms")
        if (key, value) == ("white", True):
            self._white_s[crossing] = self._now_s

    def _let_go_s(self, crossing: str) -> float:
        """Booms that a loss of power has let go stay so until the road has opened."""
        return self._white_s.get(crossing, 0.0)

    def _judge_white(self, crossing: str) -> None:
        if not self.states.get((crossing, "white")):
            return
        if self.states[crossing, "red"] or any(self.states[crossing, key] != "up" for key in self._booms[crossing]):
            self.find("sequence", crossing, f"{crossing} showed white with its reds on or its booms not up")
        for button in ("BIB", "BAF"):
            since_s = self._latched_s.get((crossing, button), math.inf)
            held = since_s + _COMMAND_S < self._now_s
            if held and not self._sent("release", button, crossing, since_s=since_s - _COMMAND_S):
                self.find("latch", crossing, f"{crossing} showed white although {button} had not been released")

    def _see_answer(self, name: str, answer: dict[str, str]) -> None:
        """That of a release looks the same, but the release itself is known."""
        if answer["result"] == "accepted":
            self._latched_s[name, answer["name"]] = self._now_s

    def _see_release(self, route: str) -> None:
        """A restarted interlocking reports at once, and releases nothing that soon unless it is told to."""
        restarted = self._sent("start", "interlocking", since_s=self._now_s - 0.01)
        stops_s = [at_s for at_s in self._sent_s["stop", "interlocking", ""] if at_s <= self._now_s]
        cancelled = self._sent("cancel", route, since_s=max(stops_s, default=self._now_s) - _COMMAND_S)
        if restarted and not cancelled and self.states.get((route, "route")) in ("waiting", "clear", "at_stop"):
            self.find("latch", "", f"route {route} was no longer locked after the interlocking's restart")
