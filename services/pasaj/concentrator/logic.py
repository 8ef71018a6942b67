"""The concentrator node."""

from pasaj.concentrator.judge import Expected
from pasaj.concentrator.section import SectionWatch
from pasaj.v1 import track_pb2 as pb
from pasaj.wire.logic import Actions, Agenda, News, refresh
from pasaj.wire.topics import RECEIVERS, SECTIONS, Channel, Network, concentrator_of


class Concentrator:
    def __init__(self, network: Network, name: str) -> None:
        limits, circuits = network.plan.line.track_circuits, network.plan.circuits
        self._watches: dict[str, SectionWatch] = {}
        for section, receivers, code, adjacent, _ in circuits.values():
            if concentrator_of(section) == name:
                adjacent_codes = frozenset(circuits[each].code for each in adjacent)
                self._watches[section.id] = SectionWatch(section.id, Expected(limits, receivers, code, adjacent_codes))
        for watch in self._watches.values():
            circuit = circuits[watch.id]
            watch.neighbours = [self._watches[each] for each in circuit.adjacent if each in self._watches]
            watch.unseen_entrance = circuit.open_ended or len(watch.neighbours) < len(circuit.adjacent)

        self._channel = network.channel(SECTIONS, name)
        self._sections = pb.Sections()
        self._reports = {section: self._sections.sections.add() for section in self._watches}
        self._circuits: dict[str, pb.Circuit] = {}
        self._changed = list(self._watches)
        self._agenda = Agenda(self._watches.values())

    def hear(self, channel: Channel, news: News | None) -> None:
        if channel.topic is RECEIVERS:
            reported = {circuit.section: circuit for circuit in news.message.circuits} if news else {}
            self._changed += refresh(self._circuits, self._watches, reported)

    def act(self, now_s: float) -> Actions:
        for section in self._changed:
            watch = self._watches[section]
            watch.measure(self._circuits.get(section), now_s)
            self._agenda.touch([watch, *watch.neighbours])
        self._changed = []
        actions = Actions()
        for watch, moment in self._agenda.due(now_s):
            self._reports[watch.id].CopyFrom(watch.report(moment))
            actions.publish[self._channel] = self._sections
        actions.deadline_s = self._agenda.next_s
        return actions
