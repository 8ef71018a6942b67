"""The interlocking node: the block, the guarding signals, and the path of commands and status."""

from collections import defaultdict

from pasaj.interlocking.block import Block
from pasaj.interlocking.guard import Guard
from pasaj.interlocking.stored import Stored
from pasaj.line.model import Direction
from pasaj.v1 import command_pb2, crossing_pb2
from pasaj.v1 import interlocking_pb2 as pb
from pasaj.wire.commands import Receiver, Sender, accepted, refused
from pasaj.wire.directions import FROM_WIRE, TO_WIRE
from pasaj.wire.latches import Latches
from pasaj.wire.logic import Actions, Agenda, News, refresh
from pasaj.wire.sections import SectionStates
from pasaj.wire.topics import (
    ASPECTS,
    COMMANDS,
    LINESIDE,
    ORDERS,
    OVERVIEW,
    SECTIONS,
    STATUS,
    Channel,
    Network,
    controller_of,
)


class Interlocking:
    def __init__(self, network: Network, stored: str | None) -> None:
        plan, line = network.plan, network.plan.line
        self._latches = Latches(Stored, stored)
        kept = self._latches.state
        self._blocks = {
            track.id: Block(
                plan, track, None if self._latches.damaged else kept.directions.get(track.id, track.direction)
            )
            for track in line.tracks
            if line.block == "automatic"
        }
        self._guards = {c.id: Guard(c, plan.approaches[c.id], kept.silenced.get(c.id, [])) for c in line.crossings}
        self._crossings_of: dict[str, list[str]] = defaultdict(list)  # by controller
        for crossing in line.crossings:
            self._crossings_of[controller_of(crossing)].append(crossing.id)
        self._track_of = {section.id: name for name, block in self._blocks.items() for section in block.track.sections}
        self._sections = SectionStates(line, self._track_of)
        self._statuses: dict[str, crossing_pb2.CrossingStatus] = {}
        self._lineside: pb.Lineside | None = None
        self._requests: dict[str, Direction | None] = {}
        self._held_by: dict[str, list[str]] = {}
        self._aspects: dict[str, list[pb.SignalAspect]] = {}
        self._guarded: set[str] = set()
        self._guard_agenda, self._block_agenda = Agenda(self._guards), Agenda(self._blocks)
        self._commands: Receiver[command_pb2.Command] = Receiver(kept.answers)
        self._forwarded: dict[str, Sender[command_pb2.Command]] = {name: Sender() for name in self._crossings_of}
        self._orders_channels = {name: network.channel(ORDERS, "interlocking", name) for name in self._crossings_of}
        self._aspects_channel = network.channel(ASPECTS, "interlocking")
        self._overview_channel = network.channel(OVERVIEW, "interlocking")

    def hear(self, channel: Channel, news: News | None) -> None:
        if channel.topic is SECTIONS:
            self._block_agenda.touch(self._track_of[section] for section in self._sections.hear(channel, news))
        elif channel.topic is STATUS:
            reported = {status.id: status for status in news.message.crossings} if news else {}
            self._guard_agenda.touch(refresh(self._statuses, self._crossings_of[channel.sender], reported))
            self._forwarded[channel.sender].hear(news.message.results if news else None)
        elif channel.topic is LINESIDE:
            self._hear_lineside(news.message if news else None)
        elif channel.topic is COMMANDS:
            self._commands.hear(news.message.commands if news else (), news)

    def act(self, now_s: float) -> Actions:
        self._commands.carry_out(now_s, self._carry_out)
        for sender in self._forwarded.values():
            for result in sender.take_results(now_s):
                self._commands.answer(result)
        actions = Actions()
        if self._judge_crossings(now_s) | self._work_blocks(now_s) or not self._aspects:
            actions.publish[self._aspects_channel] = pb.Aspects(
                signals=[aspect for aspects in self._aspects.values() for aspect in aspects],
                live_inductors=[name for guard in self._guards.values() for name in guard.live_inductors],
                blocks=self._directions(),
            )
        for controller, channel in self._orders_channels.items():
            actions.publish[channel] = self._orders(controller)
        overviews = [guard.overview for guard in self._guards.values()]
        actions.publish[self._overview_channel] = pb.Overview(crossings=overviews, results=self._commands.results)
        self._latches.state.answers = self._commands.answers
        actions.store = self._latches.to_store()
        actions.deadline_s = min([self._guard_agenda.next_s, *(each.deadline_s for each in self._forwarded.values())])
        return actions

    def _hear_lineside(self, lineside: pb.Lineside | None) -> None:
        if (lineside is None) != (self._lineside is None):
            self._guard_agenda.touch(self._guards)
        self._lineside = lineside
        requests = {each.track: FROM_WIRE.get(each.direction) for each in lineside.requests} if lineside else {}
        self._block_agenda.touch(refresh(self._requests, self._blocks, requests))
        self._guarded = set()
        if lineside is not None:
            at_stop = {signal.id for signal in lineside.signals if signal.aspect == pb.ASPECT_STOP}
            live = set(lineside.live_inductors)
            self._guarded = {name for name, guard in self._guards.items() if guard.guarded(at_stop, live)}

    def _judge_crossings(self, now_s: float) -> bool:
        """Returns whether that changes a signal or an inductor."""
        changed = False
        for name, moment in self._guard_agenda.due(now_s):
            guard = self._guards[name]
            before = [*guard.held_signals, *guard.live_inductors]
            guard.judge(self._statuses.get(name), self._lineside is not None, moment)
            changed |= before != [*guard.held_signals, *guard.live_inductors]
            self._latches.state.silenced.pop(name, None)
            if guard.silenced:
                self._latches.state.silenced[name] = sorted(guard.silenced)
        if changed or not self._aspects:
            self._held_by = defaultdict(list)
            for name, guard in self._guards.items():
                for signal in set(guard.held_signals):
                    self._held_by[signal].append(name)
            self._block_agenda.touch(self._blocks)
        return changed

    def _work_blocks(self, now_s: float) -> bool:
        due = [self._blocks[name] for name, _ in self._block_agenda.due(now_s)]
        for block in due:
            block.turn(self._requests.get(block.track.id), self._sections)
            self._latches.state.directions[block.track.id] = block.direction
            self._aspects[block.track.id] = list(block.aspects(self._sections, self._held_by))
        return bool(due)

    def _directions(self) -> list[crossing_pb2.BlockDirection]:
        return [
            crossing_pb2.BlockDirection(track=name, direction=TO_WIRE[block.direction] if block.direction else None)
            for name, block in self._blocks.items()
        ]

    def _orders(self, controller: str) -> crossing_pb2.Orders:
        """A crossing whose status does not arrive gets none, so it knows that the link is broken (BAT 42 d)."""
        crossings = [name for name in self._crossings_of[controller] if name in self._statuses]
        return crossing_pb2.Orders(
            crossings=[crossing_pb2.CrossingOrders(id=c, guarding_at_stop=c in self._guarded) for c in crossings],
            blocks=self._directions(),
            commands=self._forwarded[controller].listed.values(),
        )

    def _carry_out(self, command: command_pb2.Command, expires_s: float) -> command_pb2.CommandResult | None:
        guard = self._guards.get(command.crossing)
        if guard is None:
            return refused(command, command_pb2.REASON_UNKNOWN_CROSSING)
        if command.button != command_pb2.BUTTON_BIS:
            onward = command_pb2.Command()
            onward.CopyFrom(command)
            self._forwarded[controller_of(guard.crossing)].send(onward, expires_s)
            return None
        if command.release:
            return refused(command, command_pb2.REASON_NOT_SUPPORTED)
        guard.silence()
        self._guard_agenda.touch([command.crossing])
        return accepted(command)
