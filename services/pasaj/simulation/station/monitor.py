"""Judges a trace by the rules of stations. docs/scenarios.md lists them, and what is excused."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

from pasaj.line.model import Line
from pasaj.simulation.station.aspects import Inspection
from pasaj.simulation.station.scene import Scene
from pasaj.simulation.station.track import Track

_REACTION_S = 3.0  # BAT 26: for a signal to go to stop
_DETECTION_S = 2.0  # TC 3.2.3: for wheels to be reported


class StationMonitor:
    def __init__(self, line: Line, report: Callable[[str], None]) -> None:
        self._line, self._track, self._scene = line, Track(line), Scene()
        self._signals = {signal.id: signal for signal in line.signals}
        self._report = report
        self._now_s = 0.0
        self._changed: set[str] = set()  # ids, in this instant
        self._watchers: dict[str, set[str]] = defaultdict(set)  # the signals whose verdict rests on each id
        self._wrong: dict[str, dict[str, float]] = {}  # by signal: each objection, and when it becomes a breach
        self._cleared: set[str] = set()  # the signals that left stop in this instant
        self._routes: dict[str, set[tuple[str, str]]] = {}  # those set, each with what its signal has relied on
        self._routes_changed = False
        self._conflicts: set[tuple[str, str]] = set()
        self._last_routes: dict[str, str] = {}  # by signal
        self._taken: set[str] = set()  # the routes that something other than a train entered
        self._overruns: dict[str, str] = {}  # by train: the route that it entered against its signal
        self._wheels_s: dict[str, float] = {}  # since when each section has had detectable wheels

    def see(self, at_s: float, name: str, key: str, value: Any) -> None:
        """Takes a line of the trace."""
        if not self._line.stations:
            return
        self.reach(at_s)
        scene = self._scene
        before, scene.states[name, key] = scene.states.get((name, key)), value
        scene.changed_s[name] = at_s
        self._changed.add(name)
        if key == "aspect" and before == "stop":
            self._cleared.add(name)
        elif key in ("route", "sections", "overlap_sections"):
            self._see_route(name, key, value)
        for cause in self._see_movement(name, key, value, before):
            self._breach(at_s, cause)

    def reach(self, at_s: float) -> None:
        """Time has passed. Lines of one instant count together."""
        if at_s <= self._now_s:
            return
        if self._routes_changed:
            self._judge_locks()
        for signal in sorted(
            {s for name in self._changed for s in (*self._watchers[name], name)} & self._signals.keys()
        ):
            self._judge_signal(signal)
        self._changed, self._cleared, self._now_s = set(), set(), at_s
        for signal, objections in self._wrong.items():
            for words in [words for words, due_s in objections.items() if due_s < at_s]:
                aspect = self._scene.get(signal, "aspect")
                self._breach(objections[words], f"signal {signal} showed {aspect} with {words}")
                objections[words] = math.inf

    def _breach(self, at_s: float, cause: str) -> None:
        self._report(f"at {at_s:.1f} s {cause}")

    def _judge_signal(self, name: str) -> None:
        scene, earlier = self._scene, self._wrong.pop(name, {})
        if scene.get(name, "aspect") in ("stop", None):
            return
        scene.asked = set()
        verdict = Inspection(self._line, self._track, scene, self._signals[name]).verdict()
        for each in scene.asked:
            self._watchers[each].add(name)
        if verdict.route is not None and not verdict.objections:
            self._routes[verdict.route] |= verdict.relies_on
            self._last_routes[name] = verdict.route
            self._taken.discard(verdict.route)
        for culprit, words in verdict.objections:
            since_s = scene.changed_s[culprit] if name in self._cleared else self._now_s
            self._wrong.setdefault(name, {})[words] = earlier.get(words, max(self._now_s, since_s + _REACTION_S))

    def _see_route(self, name: str, key: str, value: Any) -> None:
        self._scene.routes_known = self._routes_changed = True
        self._routes.setdefault(name, set())
        if key == "route" and value == "in_use" and not any(map(self._scene.trains, self._held(name, "sections")[:1])):
            self._taken.add(name)
        elif key == "route" and value == "releasing":  # the dispatcher answers for a train that stands in it
            self._scene.unprotected.update(train for train, route in self._overruns.items() if route == name)

    def _held(self, route: str, key: str) -> list[str]:
        return self._scene.get(route, key) or []

    def _judge_locks(self) -> None:
        scene, holders, conflicts = self._scene, dict[str, str](), {}
        self._routes = {name: each for name, each in self._routes.items() if scene.get(name, "route") != "none"}
        for route, relied_on in self._routes.items():
            held = {*self._held(route, "sections"), *self._held(route, "overlap_sections")}
            relied_on -= {each for each in relied_on if each[0] not in held}
            for section in self._held(route, "sections"):
                if holders.setdefault(section, route) != route:
                    conflicts[holders[section], route] = section
        for (one, other), section in conflicts.items():
            if (one, other) not in self._conflicts:
                self._breach(self._now_s, f"routes {one} and {other} both held section {section}")
        for section in self._track.inside:
            if scene.get(section, "held_by") != holders.get(section):
                scene.states[section, "held_by"], scene.changed_s[section] = holders.get(section), self._now_s
                self._changed.add(section)
        self._conflicts, self._routes_changed = set(conflicts), False

    def _see_movement(self, name: str, key: str, value: Any, before: Any) -> Iterator[str]:
        scene = self._scene
        if key in ("wheels", "lost_shunt"):
            yield from self._see_wheels(name, before if key == "wheels" else scene.trains(name))
        elif key == "lie" and value == "moving":
            yield from self._see_throw(name)
        elif key == "entered":
            scene.unprotected.discard(name)
            self._overruns.pop(name, None)
        elif key == "overran" and (route := self._last_routes.get(value)):
            self._overruns |= {name: route} if route in self._routes else {}
            scene.unprotected |= {name} if route in self._taken else set()
        elif (
            key == "at_point"
            and name not in scene.unprotected
            and (lie := scene.get(value["id"], "lie")) != value["leg"]
        ):
            yield f"train {name} ran over the {value['leg']} leg of point {value['id']}, which was {lie}"

    def _see_wheels(self, section: str, before: list[str] | None) -> Iterator[str]:
        scene, trains = self._scene, self._scene.trains(section)
        if scene.detectable(section):
            self._wheels_s.setdefault(section, self._now_s)
        else:
            self._wheels_s.pop(section, None)
            scene.unprotected.update(trains)
        met = len(trains) > 1 and not set(trains) <= set(before or ())
        if met and section in self._track.inside and scene.unprotected.isdisjoint(trains):
            yield f"trains {' and '.join(trains)} were both in section {section}"

    def _see_throw(self, point: str) -> Iterator[str]:
        section = self._track.point_sections[point]
        if self._now_s - self._wheels_s.get(section, math.inf) > _DETECTION_S:
            yield f"point {point} moved under the wheels in section {section}"
        for route, relied_on in self._routes.items():
            if any(point == each for _, each in relied_on):
                yield f"point {point} moved while route {route} locked it"
