"""The interlocking's logic with no link. Its lineside obeys at once, and the test speaks for the controller."""

from itertools import pairwise

from pasaj.interlocking.logic import Interlocking
from pasaj.v1 import command_pb2, crossing_pb2, route_pb2, track_pb2
from pasaj.v1 import interlocking_pb2 as pb
from pasaj.wire import topics
from pasaj.wire.directions import TO_WIRE
from pasaj.wire.logic import News
from support.run import act, plan_of


def network_of(line):
    return topics.Network(plan_of(line))


def word(enum, value, prefix):
    return enum.Name(value).removeprefix(prefix).lower()


def named(obstacles):
    return [f"{word(route_pb2.ObstacleKind, each.kind, 'OBSTACLE_KIND_')} {each.id}".strip() for each in obstacles]


class Box:
    """At 100 s it has heard a free line, points that lie normal unless `lies` says otherwise, and an open road."""

    def __init__(self, network, stored=None, occupied="", heard=True, lies=()):
        self.network, self.stored, self.now_s = network, stored, 100
        self.logic = Interlocking(network, stored, self.now_s)
        self.lies = dict.fromkeys(network.plan.layout.points, route_pb2.LIE_NORMAL) | dict(lies)
        self.stuck, self.proved, self.requests = False, {}, []  # `proved` overrules what a signal is told to show
        self.occupied, self.published, self._heard, self._lineside, self._commands = set(), {}, heard, None, 0
        self.act()
        if heard:
            self.report().sections(" ".join(f"+{name}" for name in occupied.split()))

    def hear(self, topic, message):
        channel = next(each for each in self.network.heard_by("interlocking") if each.topic is topic)
        news = None if message is None else News(message, int(self.now_s * 1000), 0, self.now_s, self.now_s)
        self._heard = self._heard and (topic, message) != (topics.LINESIDE, None)
        self.logic.hear(channel, news)
        return self.settle()

    def sections(self, *reports, faults=()):
        """Each report is such as "+XA -S9500"."""
        for report in reports:
            for change in report.split():
                (self.occupied.add if change[0] == "+" else self.occupied.remove)(change[1:])
            message = track_pb2.Sections()
            for name in (each.id for each in self.network.plan.line.sections):
                state = track_pb2.OCCUPANCY_OCCUPIED if name in self.occupied else track_pb2.OCCUPANCY_FREE
                message.sections.add(id=name, occupancy=state, faults=faults if name in self.occupied else ())
            self.hear(topics.SECTIONS, message)
        return self

    def walk(self, sections):
        """From the first, which is occupied."""
        return self.sections(*(each for a, b in pairwise(sections.split()) for each in (f"+{b}", f"-{a}")))

    def report(self, results=(), approach=(), **keys):
        proceed = {"guarding_may_proceed": True, "fault_signal_may_proceed": True, **dict(approach)}
        plan = self.network.plan
        approaches = [
            {"track": each.track, "direction": TO_WIRE[each.direction], **proceed} for each in plan.all_approaches
        ]
        sound = {"id": "TN", "severity": "SEVERITY_NONE", "signals_may_clear": True, "approaches": approaches}
        status = crossing_pb2.Status(crossings=[sound | keys], results=results)
        return self.hear(topics.STATUS, status) if plan.line.crossings else self

    def secure(self, **keys):
        """The warning has just begun."""
        return self.report(warning=True, secured=True, warning_since_ms=int(self.now_s * 1000), **keys)

    def ask(self, **keys):
        """The obstacles, or else the reason, or "accepted". None if there is no answer yet."""
        self._commands += 1
        command = {"id": f"{self.now_s} {self._commands}", "expires_ms": int(self.now_s * 1000) + 2000, **keys}
        return self.hear(topics.COMMANDS, command_pb2.Commands(commands=[command])).answer

    def route(self, name, action="SET", overlap=""):
        return self.ask(route={"id": name, "action": f"ROUTE_ACTION_{action}", "overlap": overlap})

    def set(self, *names):
        assert [self.route(name) for name in names] == ["accepted"] * len(names)
        return self

    def throw(self, point, lie="REVERSE"):
        return self.ask(point={"id": point, "lie": f"LIE_{lie}"})

    def wait(self, seconds):
        """Only the deadlines that it asked for wake it."""
        end_s = self.now_s + seconds
        while self._deadline_s <= end_s:
            self.now_s = self._deadline_s
            self.settle()
        self.now_s = end_s
        return self

    def act(self):
        actions = act(self.logic, self.now_s)
        assert actions.deadline_s > self.now_s
        self.stored, self._deadline_s = actions.store or self.stored, actions.deadline_s
        self.published |= {channel.topic.kind: message for channel, message in actions.publish.items()}
        self.aspects, self.overview = self.published["aspects"], self.published["overview"]
        return self

    def settle(self):
        if not self.act()._heard:
            return self
        self.lies |= {} if self.stuck else {each.id: each.lie for each in self.aspects.throws}
        lineside = pb.Lineside(
            signals=[{"id": each.id, "aspect": self.proved.get(each.id, each.aspect)} for each in self.aspects.signals],
            points=[{"id": name, "lie": lie} for name, lie in self.lies.items()],
            live_inductors=[name for name in self.aspects.live_inductors if name not in self.proved],
            requests=self.requests,
        )
        changed, self._lineside = lineside != self._lineside, lineside
        return self.hear(topics.LINESIDE, lineside) if changed else self

    @property
    def answer(self):
        for result in self.overview.results:
            assert bool(result.obstacles) == (result.reason == command_pb2.REASON_OBSTRUCTED)
            return named(result.obstacles) or word(command_pb2.Reason, result.reason, "REASON_").replace(
                "unspecified", "accepted"
            )
        return None

    @property
    def orders(self):
        return self.published["orders"].crossings[0]

    def signal(self, name):
        return next(each for each in self.aspects.signals if each.id == name)

    def shows(self, *names):
        return " ".join(word(pb.Aspect, self.signal(name).aspect, "ASPECT_") for name in names)

    def state(self, name):
        return next((each for each in self.overview.routes if each.id == name), None)

    def stage(self, name):
        """And what it waits for."""
        if (state := self.state(name)) is None:
            return "gone"
        return ", ".join([word(route_pb2.RouteStage, state.stage, "ROUTE_STAGE_"), *named(state.obstacles)])
