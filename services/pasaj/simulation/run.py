"""One scenario, played against the real nodes in virtual time."""

import heapq
import itertools
import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING

from pasaj.design.plan import Plan
from pasaj.field.logic import Field
from pasaj.field.rbc import SimulatedRbc
from pasaj.field.script import Script
from pasaj.field.world import Observer
from pasaj.hosts.services import start_logic
from pasaj.hosts.virtual import VirtualHost
from pasaj.line.scenario import FIELD_VERBS, STATION_VERBS, Action, Event, Scenario, Train
from pasaj.simulation.broker import Disturbance, FaultyBroker
from pasaj.simulation.coasting import Coasting
from pasaj.simulation.idle import skip_idle
from pasaj.simulation.tap import Tap
from pasaj.supervision.commands import CrossingCommand, PointCommand, RouteCommand
from pasaj.supervision.logic import Supervisor
from pasaj.v1 import command_pb2, route_pb2
from pasaj.wire.logic import Logic
from pasaj.wire.topics import HEARTBEAT_S, SERVICES, Network

if TYPE_CHECKING:
    from pasaj.supervision.recorder.virtual_watch import VirtualWatch

SETTLING_S = 32.0  # services start in the restrictive state, and have opened the roads by then
_LOOK_S = 1.0  # between looks for idle time
_EVENTS = {"at_road", "past_road", "entered", "at_point", "overran", "arrived", "removed"}
_EVENTS |= {"etcs", "halted", "road_speed_kmh"}


class Simulation:
    """`observe` gets each line of the trace, with the scenario's times. With `wheels`, any line shows them."""

    def __init__(self, plan: Plan, scenario: Scenario, observe: Observer, *, wheels: bool = False) -> None:
        self.network = Network(plan, gateways=False)
        self.host = VirtualHost(self.network)
        self._observe = observe
        self._states: dict[tuple[str, str], object] = {}
        self._begun = False
        self._zero_s = SETTLING_S  # the scenario's time 0 on the nodes' clock
        self._duration_s = scenario.duration_s
        self._agenda: list[tuple[float, bool, int, Callable[[], None]]] = []  # a heap; trains come after events
        self._numbers = itertools.count()
        self._coasting = Coasting(self.host) if scenario.skip_heartbeats else None
        self._supervisor: Supervisor | None = None
        self.broker = FaultyBroker(self.host)
        self._commands: dict[str, Action] = {}  # those under way
        self._make_watch: Callable[..., VirtualWatch] | None = None
        self._watch: VirtualWatch | None = None
        self.host.carries = Tap(self.network, self.host, self._show).see
        script = Script(None if self._coasting else scenario, SETTLING_S)
        self.field = field = Field(self.network, script, self._see_field)
        if wheels:
            field.show_wheels()
        self._launch("field", field)
        self._radio = field.radio
        self._radio.on_change = lambda: self.host.at(self.host.now_s, self.host.poke, "field")
        for service in (*SERVICES, "vendor", "rbc"):
            self._start(service)
        self.add([*scenario.events, *scenario.trains])
        if scenario.wear:
            self.host.at(SETTLING_S, self._go_on)
        elif not self._coasting:
            self._book(math.inf)
        self.run_until(0.0)
        self._begun = True
        for (name, key), value in self._states.items():
            observe(0.0, name, key, value)

    def run_until(self, end_s: float) -> None:
        """A skip of idle time may take it further, but never past the scenario's end."""
        while self.host.now_s < self._zero_s + end_s:
            if self._coasting:
                self._coast(self._coasting, end_s)
            else:
                self.host.run_until(min(self._zero_s + end_s, self.host.now_s + _LOOK_S))

    @property
    def now_s(self) -> float:
        return self.host.now_s - self._zero_s

    def add(self, entries: Iterable[Event | Train]) -> None:
        """A run that skips heartbeats takes more between two beats, and goes on as if its scenario had had them."""
        for entry in entries:
            number = next(self._numbers)
            calls: dict[float, Callable[[], None]]
            if isinstance(entry, Train) or entry.action.verb in FIELD_VERBS:
                calls = {entry.at: partial(self._cue, entry)} if self._coasting else {}
            elif entry.frames:
                each = Disturbance(entry)
                calls = {entry.at: partial(self.broker.begin, each), each.end_s: partial(self.broker.end, each)}
            elif entry.clock_jump:
                calls = {entry.at: partial(self._jump, entry.clock_jump, entry.by_s or 0.0)}
            else:
                calls = {entry.at: partial(self.play, f"event-{number}", entry.action)}
            for at_s, call in calls.items():
                heapq.heappush(self._agenda, (at_s, isinstance(entry, Train), number, call))

    def watch_with(self, make: Callable[..., "VirtualWatch"]) -> None:
        """For supervision as it runs now, and anew at each of its starts."""
        self._make_watch, self._watch = make, make(self._supervisor)

    def _book(self, within_s: float) -> None:
        while self._next_s < self.now_s + within_s:
            at_s, _, _, call = heapq.heappop(self._agenda)
            self.host.at(self._zero_s + at_s, call)

    @property
    def _next_s(self) -> float:
        return self._agenda[0][0] if self._agenda else math.inf

    def _coast(self, coasting: Coasting, end_s: float) -> None:
        """Skips what beats it can, and plays the next."""
        self._zero_s -= coasting.skip(min(end_s, self._next_s) - self.now_s)
        if self.now_s < end_s:
            step_s = HEARTBEAT_S - self.host.now_s % HEARTBEAT_S
            coasting.resume()
            self._book(step_s)
            self.host.run_until(min(self._zero_s + end_s, self.host.now_s + step_s))

    def _cue(self, entry: Event | Train) -> None:
        self.field.add(entry)
        self.host.poke("field")

    def _jump(self, service: str, by_s: float) -> None:
        for node in self.network.nodes_of(service):
            self.host.jump(node, by_s)

    @property
    def _ahead_s(self) -> float:
        """The logics' clock less the host's."""
        return self._coasting.ahead_s if self._coasting else 0.0

    def _launch(self, node: str, logic: Logic) -> None:
        self.host.start(node, self._coasting.carry(node, logic) if self._coasting else logic)

    def _go_on(self) -> None:
        """Events are booked only a moment ahead, as a skip would leave them at the wrong time."""
        self._zero_s -= skip_idle(self.host, self.field, min(self._duration_s, self._next_s) - self.now_s)
        self._book(_LOOK_S)
        self.host.at(self.host.now_s + _LOOK_S, self._go_on)

    def _tell(self, now_s: float, name: str, key: str, value: object) -> None:
        if self._begun:
            self._observe(now_s - self._zero_s, name, key, value)

    def _show(self, now_s: float, name: str, key: str, value: object) -> None:
        if self._states.get((name, key)) != value:
            self._states[name, key] = value
            self._tell(now_s, name, key, value)

    def _see_field(self, now_s: float, name: str, key: str, value: object) -> None:
        (self._tell if key in _EVENTS else self._show)(now_s - self._ahead_s, name, key, value)

    def _start(self, service: str) -> None:
        self._stop(service)
        for node in self.network.nodes_of(service):
            logic: Logic
            if service == "rbc":
                logic = SimulatedRbc(self.network, self._radio)
            else:
                logic = start_logic(self.network, node, self.host.disks.get(node), self.host.now_s + self._ahead_s)
            if isinstance(logic, Supervisor):
                self._supervisor, logic.on_result = logic, self._answered
            self._launch(node, logic)
            if isinstance(logic, Supervisor) and self._make_watch:
                self._watch = self._make_watch(logic)

    def _stop(self, service: str) -> None:
        for node in self.network.nodes_of(service):
            self.host.stop(node)
            if service == "rbc":
                self._radio.serve(None)
        for name in list(self._commands) if service == "supervision" else ():
            self._answered(command_pb2.CommandResult(id=name))
        if service == "supervision":
            self._watch = None

    def play(self, name: str, action: Action) -> None:
        """An event that does not happen in the field, now. Each needs a name of its own."""
        if action.verb == "start":
            self._start(action.subject)
        elif action.verb == "stop":
            self._stop(action.subject)
        elif action.verb in ("command", "release", *STATION_VERBS):
            self._commands[name] = action
            node = self.host.nodes.get("supervision")
            supervisor = node and (self._supervisor if self._coasting else node.logic)
            if node is None or not isinstance(supervisor, Supervisor):
                self._answered(command_pb2.CommandResult(id=name))
            else:
                subject, command = _command(action)
                if self._watch:
                    self._watch.sent(name, subject, command)
                order = command.order(subject)
                order.id = name
                supervisor.submit(order, self.host.clock_s(node) + self._ahead_s)
                self.host.poke("supervision")

    def _answered(self, result: command_pb2.CommandResult) -> None:
        verb, subject, target = self._commands.pop(result.id)
        if self._watch:
            self._watch.answered(result)
        verdict = "accepted" if result.verdict == command_pb2.VERDICT_ACCEPTED else "refused"
        if verb not in STATION_VERBS:
            self._tell(self.host.now_s, target, "command", {"name": subject, "result": verdict})
            return
        why = {} if verdict == "accepted" else {"reason": _word(command_pb2.Reason.Name(result.reason), "REASON_")}
        in_the_way = [
            f"{_word(route_pb2.ObstacleKind.Name(o.kind), 'OBSTACLE_KIND_')} {o.id}".strip() for o in result.obstacles
        ]
        value = {"name": verb, "result": verdict, **why, **({"obstacles": in_the_way} if in_the_way else {})}
        self._tell(self.host.now_s, subject, "command", value)


def _word(name: str, prefix: str) -> str:
    return name.removeprefix(prefix).lower()


def _command(action: Action) -> tuple[str, CrossingCommand | RouteCommand | PointCommand]:
    """What it is for, and the command as the desk would give it."""
    verb, subject, target = action
    if verb in ("normal", "reverse"):
        return subject, PointCommand.model_validate({"name": verb})
    if verb in STATION_VERBS:
        name = "set" if verb == "route" else verb
        return subject, RouteCommand.model_validate({"name": name, "overlap": target or None})
    return target, CrossingCommand.model_validate({"name": subject, "release": verb == "release"})
