"""The interlocking node: its inputs and outputs, and the path of commands and status."""

import math
from collections import defaultdict

from pasaj.interlocking.adapter import Adapter
from pasaj.interlocking.guard import Guard
from pasaj.interlocking.ordering import Ordering
from pasaj.interlocking.railway import Railway
from pasaj.interlocking.rbc import RbcAdapter
from pasaj.interlocking.stored import Stored
from pasaj.v1 import command_pb2
from pasaj.v1 import interlocking_pb2 as pb
from pasaj.wire import topics
from pasaj.wire.commands import Receiver, Sender, accepted, passed_on, refused
from pasaj.wire.latches import Latches
from pasaj.wire.listing import Listing, Roll
from pasaj.wire.logic import Actions, Agenda, Moment, News
from pasaj.wire.topics import Channel, Network

_DAMAGE_SHOWN_S = 600.0  # the file is written anew at once, and supervision may start later


class Interlocking:
    def __init__(self, network: Network, stored: str | None, now_s: float) -> None:
        plan, line = network.plan, network.plan.line
        self._latches = Latches(Stored, stored)
        kept = self._latches.state
        if self._latches.damaged:
            kept.directions, kept.locks_lost = dict.fromkeys(plan.blocked), True
        self._damage_shown_until_s = now_s + _DAMAGE_SHOWN_S if self._latches.damaged else -math.inf
        self._guards = {c.id: Guard(c, plan.approaches[c.id], kept.silenced.get(c.id, [])) for c in line.crossings}
        self._railway = Railway(plan, self._guards, kept, now_s)
        self._rbc = RbcAdapter(network, self._guards) if line.rbc else None
        self._adapters = {
            each.territory.node: Adapter(network, each, self._guards, kept) for each in self._railway.mirrors
        }
        self._crossings_of: dict[str, list[str]] = defaultdict(list)  # by controller
        for crossing in line.crossings:
            self._crossings_of[topics.controller_of(crossing)].append(crossing.id)
        self._statuses = {name: Listing(topics.STATUS, "crossings") for name in self._crossings_of}
        self._agenda = Agenda(self._guards)
        self._bearings: dict[str, object] = {}  # as the railway was last worked with them
        self._overviews, self._unreported = Roll(pb.Overview, "crossings", self._guards), set[str]()
        self._work_s = -math.inf  # when the railway must next be worked
        self._aspects = b""
        self._stations: bytes | None = None  # their part of the overview, once it is reported
        self._commands: Receiver[command_pb2.Command] = Receiver(kept.answers)
        self._forwarded: dict[str, Sender[command_pb2.Command]] = {name: Sender() for name in self._crossings_of}
        guards_of = {name: [self._guards[each] for each in names] for name, names in self._crossings_of.items()}
        self._ordering = Ordering(network, self._railway, self._rbc, guards_of, self._forwarded)
        self._aspects_channel = network.channel(topics.ASPECTS, "interlocking")
        self._overview_channel = network.channel(topics.OVERVIEW, "interlocking")

    def hear(self, channel: Channel, news: News | None) -> None:
        for adapter in self._adapters.values():
            adapter.hear(channel, news)
        if channel.topic is topics.SECTIONS:
            if self._railway.detection.hear(channel, news):
                self._work_s = -math.inf
        elif channel.topic is topics.STATUS:
            self._hear_status(channel.sender, news)
        elif channel.topic is topics.LINESIDE:
            if self._railway.lineside.heard != (news is not None):
                self._agenda.touch(self._guards)
            self._railway.lineside.hear(news)
            self._work_s = -math.inf
        elif channel.topic is topics.RECEIPTS and self._rbc:
            self._rbc.hear(news)
        elif channel.topic is topics.REQUESTS:
            self._work_s = -math.inf
        elif channel.topic is topics.COMMANDS:
            self._commands.hear(news.message.commands if news else (), news)

    def _hear_status(self, controller: str, news: News | None) -> None:
        for name in self._statuses[controller].hear(news, self._crossings_of[controller]):
            self._guards[name].hear(self._statuses[controller].get(name), news)
            self._agenda.touch([name])
        self._forwarded[controller].hear(news.message.results if news else None)

    def act(self, now_s: float) -> Actions:
        self._work(now_s)
        self._commands.carry_out(now_s, lambda command, expires_s: self._carry_out(command, expires_s, now_s))
        for adapter in self._adapters.values():
            adapter.carry_out(now_s, self._press)
        self._work(now_s)
        self._pass_results(now_s)
        only_fell = self._railway.only_fell()
        if early := self._ordering.only_warnings(now_s):
            return Actions(early, urgent=True)
        self._latches.state.answers = self._commands.answers
        actions = Actions({self._aspects_channel: self._aspects}, self._latches.to_store())
        actions.urgent = only_fell and actions.store is None
        if not actions.urgent:
            self._report(now_s, actions)
        return actions

    def _report(self, now_s: float, actions: Actions) -> None:
        stations = self._stations = self._railway.overview() if self._stations is None else self._stations
        for adapter in self._adapters.values():
            adapter.report(actions, stations, self._railway)
        actions.publish |= self._ordering.payloads(now_s)
        moment = Moment(now_s)
        while self._unreported:
            name = self._unreported.pop()
            self._overviews.put(name, self._guards[name].overview)
        overview = self._overviews.payload(
            results=self._commands.results,
            rbc=self._rbc.act(actions, moment) if self._rbc else None,
            latches_lost=self._latches_lost(moment),
        )
        actions.publish[self._overview_channel] = overview + stations
        deadlines_s = (
            each.deadline_s for each in (*self._forwarded.values(), *(a.desk for a in self._adapters.values()))
        )
        actions.deadline_s = min(self._agenda.next_s, self._work_s, moment.next_s, *deadlines_s)

    def _latches_lost(self, moment: Moment) -> bool:
        kept = self._latches.state
        return not moment.reached(self._damage_shown_until_s) or kept.locks_lost or None in kept.directions.values()

    def _pass_results(self, now_s: float) -> None:
        for sender in self._forwarded.values():
            for result in sender.take_results(now_s):
                if not any(adapter.takes(result) for adapter in self._adapters.values()):
                    self._commands.answer(result)
        for adapter in self._adapters.values():
            for result in adapter.desk.take_results(now_s):
                self._commands.answer(result)

    def _work(self, now_s: float) -> None:
        """Until the crossings and the railway agree, since a route's activation starts a crossing's taas."""
        while self._judge_crossings(now_s) or now_s >= self._work_s:
            moment = Moment(now_s)
            self._railway.work(moment)
            self._work_s = moment.next_s
            self._aspects, self._stations, activated = self._railway.aspects(), None, self._railway.activated()
            changed = [name for name, guard in self._guards.items() if guard.activated != (name in activated)]
            for name in changed:
                self._guards[name].activate(name in activated, now_s)
            self._agenda.touch(changed)
            self._ordering.renew(begun=not activated.isdisjoint(changed))

    def _judge_crossings(self, now_s: float) -> bool:
        """Returns whether the railway must be worked for it."""
        changed = False
        for name, moment in self._agenda.due(now_s):
            guard = self._guards[name]
            guard.judge(self._railway.lineside.heard, moment)
            if (bearing := guard.bearing) != self._bearings.get(name):
                self._bearings[name], changed = bearing, True
            self._unreported.add(name)
            self._latches.state.silenced.pop(name, None)
            if guard.silenced:
                self._latches.state.silenced[name] = sorted(guard.silenced)
        return changed

    def _carry_out(
        self, command: command_pb2.Command, expires_s: float, now_s: float
    ) -> command_pb2.CommandResult | None:
        if command.lamp_test:  # and nothing else. It lights the reds, so the crossing's commander decides (BAT 7, 13)
            command = passed_on(command, command.id)
        if any(adapter.forwards(command, expires_s) for adapter in self._adapters.values()):
            return None
        if command.HasField("route") or command.HasField("point"):
            self._work_s = -math.inf
            return self._railway.routes.carry_out(command, now_s)
        return self._press(command, expires_s)

    def _press(self, command: command_pb2.Command, expires_s: float) -> command_pb2.CommandResult | None:
        guard = self._guards.get(command.crossing)
        if guard is None:
            return refused(command, command_pb2.REASON_UNKNOWN_CROSSING)
        if command.lamp_test or command.button != command_pb2.BUTTON_BIS:
            onward = command_pb2.Command()
            onward.CopyFrom(command)
            self._forwarded[topics.controller_of(guard.crossing)].send(onward, expires_s)
            return None
        if command.release:
            return refused(command, command_pb2.REASON_NOT_SUPPORTED)
        guard.silence()
        self._agenda.touch([command.crossing])
        return accepted(command)
