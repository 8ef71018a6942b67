"""The concentrator node."""

from functools import cache, partial

from pasaj.concentrator.judge import Expected
from pasaj.concentrator.requests import Requests
from pasaj.concentrator.section import SectionWatch
from pasaj.concentrator.self_test import self_test
from pasaj.v1 import track_pb2 as pb
from pasaj.wire.listing import Listing, Roll
from pasaj.wire.logic import Actions, Agenda, News
from pasaj.wire.topics import FINDINGS, RECEIVERS, SECTIONS, TESTS, Channel, Network, concentrator_of


class Concentrator:
    def __init__(self, network: Network, name: str) -> None:
        limits, circuits = network.plan.line.track_circuits, network.plan.circuits
        self._watches: dict[str, SectionWatch] = {}
        expected = cache(partial(Expected, limits))  # most sections expect the same few
        for section, receivers, code, adjacent, _ in circuits.values():
            if concentrator_of(section) == name:
                adjacent_codes = frozenset(circuits[each].code for each in adjacent)
                self._watches[section.id] = SectionWatch(section.id, expected(receivers, code, adjacent_codes))
        with_points = set(network.plan.layout.point_sections.values())
        for watch in self._watches.values():
            watch.has_points = watch.id in with_points
            circuit = circuits[watch.id]
            watch.neighbours = [self._watches[each] for each in circuit.adjacent if each in self._watches]
            watch.unseen_entrance = circuit.open_ended or len(watch.neighbours) < len(circuit.adjacent)

        self._channel = network.channel(SECTIONS, name)
        self._ranks = {section: rank for rank, section in enumerate(self._watches)}
        self._circuits = Listing(RECEIVERS, "circuits")
        self._reports = Roll(pb.Sections, "sections", self._watches)
        self._changed = list(self._watches)
        self._agenda = Agenda(self._watches.values())
        self._requests, self._findings_channel = Requests(self.self_test), network.channel(FINDINGS, name)

    def hear(self, channel: Channel, news: News | None) -> None:
        if channel.topic is RECEIVERS:
            self._changed += sorted(self._circuits.hear(news, self._watches), key=self._ranks.__getitem__)
        elif channel.topic is TESTS:
            self._requests.hear(news)

    def self_test(self, request: pb.SelfTestRequest) -> pb.SelfTestResult:
        """TC 3.3.1 b. It changes nothing. Another concentrator's section has no checks, and does not pass."""
        watch = self._watches.get(request.section)
        checks = [] if watch is None else self_test(watch.expected, self._circuits.get(request.section))
        passed = bool(checks) and all(check.passed for check in checks)
        return pb.SelfTestResult(id=request.id, section=request.section, passed=passed, checks=checks)

    def act(self, now_s: float) -> Actions:
        for section in self._changed:
            watch = self._watches[section]
            watch.measure(self._circuits.get(section), now_s)
            self._agenda.touch([watch, *(each for each in watch.neighbours if each.unexplained)])
        self._changed = []
        actions = Actions()
        if [watch for watch, moment in self._agenda.due(now_s) if self._reports.put(watch.id, watch.report(moment))]:
            actions.publish[self._channel] = self._reports.payload()
        if (findings := self._requests.answer(now_s)) is not None:
            actions.publish[self._findings_channel] = findings
        actions.deadline_s = self._agenda.next_s
        return actions
