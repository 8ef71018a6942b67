"""The controller node: one crossing in its hut, or many in one process."""

from collections import defaultdict

from google.protobuf.message import Message

from pasaj.controller import messages
from pasaj.controller.crossing import CrossingControl, Decision
from pasaj.controller.stored import Stored, StoredCrossing
from pasaj.v1 import command_pb2, crossing_pb2, equipment_pb2, track_pb2
from pasaj.wire.commands import Receiver, refused
from pasaj.wire.directions import FROM_WIRE
from pasaj.wire.latches import Latches
from pasaj.wire.listing import Listing, Roll
from pasaj.wire.logic import Actions, Agenda, News
from pasaj.wire.sections import SectionStates
from pasaj.wire.topics import ORDERS, OUTPUTS, PROOFS, SECTIONS, STATUS, Channel, Network, controller_of


class Controller:
    def __init__(self, network: Network, name: str, stored: str | None, now_s: float) -> None:
        self._latches = Latches(Stored, stored)
        self._controls: dict[str, CrossingControl] = {}
        self._watchers: dict[str, list[CrossingControl]] = defaultdict(list)  # by section
        for crossing in network.plan.line.crossings:
            if controller_of(crossing) == name:
                lost = self._latches.damaged  # either latch may have been set: close the road and stop the trains
                kept = self._latches.state.crossings.setdefault(
                    crossing.id, StoredCrossing(bib=lost, baf=lost, latches_lost=lost)
                )
                control = self._controls[crossing.id] = CrossingControl(network.plan, crossing, kept, now_s)
                for track in control.tracks:
                    for section in track.site.sides:
                        self._watchers[section].append(control)
        self._agenda = Agenda(self._controls)
        self._sections = SectionStates(network.plan.line, self._watchers)
        self._commands: Receiver[command_pb2.Command] = Receiver(self._latches.state.answers)
        self._resectioned: dict[str, CrossingControl] = {}
        self._proofs, self._orders = Listing(PROOFS, "crossings"), Listing(ORDERS, "crossings")
        self._directions: dict[str, track_pb2.Direction] = {}
        self._statuses = Roll(crossing_pb2.Status, "crossings", self._controls)
        self._outputs = Roll(equipment_pb2.Outputs, "crossings", self._controls)
        self._warned = set(self._controls)
        self._unreported: dict[str, Decision] = {}
        self._status_channel, self._outputs_channel = network.channel(STATUS, name), network.channel(OUTPUTS, name)

    def hear(self, channel: Channel, news: News | None) -> None:
        if channel.topic is SECTIONS:
            for section in self._sections.hear(channel, news):
                self._resectioned |= {control.crossing.id: control for control in self._watchers[section]}
        elif channel.topic is PROOFS:
            changed = self._proofs.hear(news, self._controls)
            for name in changed:
                self._controls[name].hear_proofs(self._proofs.get(name), news)
            self._agenda.touch(changed)
        elif channel.topic is ORDERS:
            self._hear_orders(news.message if news else crossing_pb2.Orders(), news)

    def act(self, now_s: float) -> Actions:
        for control in self._resectioned.values():
            control.hear_sections(self._sections.occupancies, now_s)
        self._agenda.touch(self._resectioned)
        self._resectioned = {}
        self._commands.carry_out(now_s, lambda command, expires_s: self._carry_out(command, now_s))
        warned = set(self._warned)
        for name, moment in self._agenda.due(now_s):
            decision = self._unreported[name] = self._controls[name].decide(moment)
            (self._warned.add if decision.demands else self._warned.discard)(name)
            self._outputs.put(name, messages.outputs(self._controls[name], decision))
        publish: dict[Channel, Message | bytes] = {self._outputs_channel: self._outputs.payload()}
        self._latches.state.answers = self._commands.answers
        store = self._latches.to_store()
        if self._warned > warned and store is None:  # warnings only begin
            return Actions(publish, urgent=True)
        while self._unreported:
            name, decision = self._unreported.popitem()
            self._statuses.put(name, messages.status(self._controls[name], decision))
        publish[self._status_channel] = self._statuses.payload(results=self._commands.results)
        return Actions(publish, store, self._agenda.next_s)

    def _hear_orders(self, orders: crossing_pb2.Orders, news: News | None) -> None:
        changed = self._orders.hear(news, self._controls)
        for name in changed:
            self._controls[name].hear_orders(self._orders.get(name))
        self._agenda.touch(changed)
        for block in (each for each in orders.blocks if each.direction in FROM_WIRE):
            if self._directions.setdefault(block.stretch, block.direction) != block.direction:
                self._directions[block.stretch] = block.direction
                for track in (track for control in self._controls.values() for track in control.tracks):
                    track.block_turned(block.stretch)
                self._agenda.touch(self._controls)
        self._commands.hear(orders.commands, news)

    def _carry_out(self, command: command_pb2.Command, now_s: float) -> command_pb2.CommandResult:
        if command.crossing not in self._controls:
            return refused(command, command_pb2.REASON_UNKNOWN_CROSSING)
        self._agenda.touch([command.crossing])
        control = self._controls[command.crossing]
        return control.test_lamps(command, now_s) if command.lamp_test else control.command(command)
