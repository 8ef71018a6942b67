"""Runs the real nodes in virtual time, inside the test's own process."""

from pasaj.design.plan import Plan
from pasaj.hosts.services import start_logic
from pasaj.line.checks import problems
from pasaj.line.model import Line
from pasaj.line.scenario import Names, Scenario
from pasaj.line.scenario import problems as scenario_problems
from pasaj.simulation.run import Simulation
from pasaj.simulation.summary import Summary
from pasaj.v1.fault_pb2 import FaultKind
from pasaj.wire.logic import Actions
from support.lines import scenario
from support.trace import Trace


def plan_of(line):
    parsed = Line.model_validate(line)
    assert list(problems(parsed)) == []
    return Plan(parsed)


def act(logic, now_s):
    """All that a logic does at one moment: what is urgent, and what follows at once."""
    first = then = logic.act(now_s)
    if first.urgent:
        assert first.store is None
        then = logic.act(now_s)
    states = {
        channel: channel.topic.message.FromString(state) if isinstance(state, bytes) else state
        for channel, state in (first.publish | then.publish).items()
    }
    return Actions(states, then.store, then.deadline_s)


class Run(Trace):
    """A simulation that a test steps through: a trace so far, and a view of the wire."""

    def __init__(self, line, *entries, **keys):
        super().__init__()
        plan, played = plan_of(line), Scenario.model_validate(scenario(1, *entries) | keys)
        assert list(scenario_problems(played, Names(plan.line, plan.routes), False)) == []
        self._summary = Summary(plan.line)
        self.breaches = self._summary.breaches
        self._simulation = Simulation(plan, played, self._observe)
        self.host, self.network = self._simulation.host, self._simulation.network
        self.cut = set()  # the kinds of topic that the broker loses from now on, such as "proofs"
        tap = self.host.carries
        self.host.carries = lambda channel, content: channel.topic.kind not in self.cut and tap(channel, content)

    @property
    def now_s(self):
        return self._simulation.now_s

    @property
    def latest(self):
        return self._simulation._supervisor.latest

    def until(self, end_s):
        self._simulation.run_until(end_s)
        self._summary.reach(end_s)
        return self

    def restart(self, node):
        """Starts one node anew, where a scenario's `start` takes every node of a service."""
        self.host.start(node, start_logic(self.network, node, self.host.disks.get(node), self.host.now_s))

    def heard(self, kind):
        """The state that supervision now has on a kind of topic, such as "status", or None."""
        return next((news.message for channel, news in self.latest.items() if channel.topic.kind == kind), None)

    def _observe(self, *line):
        self.lines.append(line)
        self._summary.see(*line)


def run(line, duration_s, *entries, safe=True, kind=Run):
    """Plays trains and events to the end. The monitor must find no breach, or with `safe=False` must find one."""
    trace = kind(line, *entries).until(duration_s)
    assert (trace.breaches == []) == safe, trace.breaches
    return trace


def status_of(played, crossing="TN"):
    """What the crossing's controller now reports."""
    statuses = [news.message for channel, news in played.latest.items() if channel.topic.kind == "status"]
    return next(each for status in statuses for each in status.crossings if each.id == crossing)


def kinds(faults):
    """Faults or alarms as `{"BOOM_TRAILED"}`."""
    return {FaultKind.Name(each.kind).removeprefix("FAULT_KIND_") for each in faults}
