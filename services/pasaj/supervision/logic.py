"""The supervision node: it hears every channel, and sends the interlocking the operators' and its own commands."""

from collections.abc import Callable
from typing import Literal

from pasaj.supervision.route_setter import RouteSetter
from pasaj.supervision.site.requests import SelfTestSender
from pasaj.v1 import command_pb2 as pb
from pasaj.v1 import record_pb2, route_pb2, track_pb2
from pasaj.wire.commands import LIFETIME_S, Sender
from pasaj.wire.listing import Listing
from pasaj.wire.logic import Actions, Moment, News, milliseconds
from pasaj.wire.topics import COMMANDS, FINDINGS, NOTES, OVERVIEW, SECTIONS, TRAINS, Channel, Network, concentrator_of

_PATIENCE_S = 0.7  # longer than the interlocking's own, so that its answer arrives first


class Supervisor:
    """The listeners run between frames, so they must not block."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.latest: dict[Channel, News] = {}  # a silent channel is absent
        self.on_news: Callable[[Channel, News | None], None] = lambda channel, news: None
        self.offers: dict[str, record_pb2.Notes] = {}  # by node, likewise
        self.on_offer: Callable[[str, record_pb2.Notes | None], None] = lambda node, offer: None
        self.on_clock: Callable[[str, int], None] = lambda node, unix_ms: None  # zero when its notes fall silent
        self.on_result: Callable[[pb.CommandResult], None] = lambda result: None
        self.on_automatic: Callable[[route_pb2.RouteCommand], None] = lambda command: None  # for each that is accepted
        self.route_setter = RouteSetter(network.plan, self._occupied)
        self.self_tests = SelfTestSender(network)
        self._automatic: dict[str, route_pb2.RouteCommand] = {}  # those under way
        self._sections = {each: Listing(SECTIONS, "sections") for each in network.channels if each.topic is SECTIONS}
        self._review_s, self._was_on = 0.0, True  # when the routes that trains need are next looked at
        self._trains, self._overview = network.channel(TRAINS, "field"), network.channel(OVERVIEW, "interlocking")
        self._channel = network.channel(COMMANDS, "supervision")
        self._sender: Sender[pb.Command] = Sender(_PATIENCE_S)

    def submit(self, command: pb.Command, now_s: float) -> None:
        """Each command gets exactly one call of `on_result`, within 3 s. Poke the node after this."""
        self._sender.send(command, now_s + LIFETIME_S)

    def hear(self, channel: Channel, news: News | None) -> Literal["nothing to do"] | None:
        if channel.topic is NOTES:
            self._hear_notes(channel.sender, news)
        elif channel.topic is FINDINGS:
            self.self_tests.hear_findings(channel.sender, news)
        else:
            self._hear_state(channel, news)
        return None if channel.topic in (TRAINS, OVERVIEW, FINDINGS) else "nothing to do"

    def _hear_notes(self, node: str, news: News | None) -> None:
        if news is None:
            del self.offers[node]
        else:
            self.offers[node] = news.message
        self.on_clock(node, news.unix_ms if news else 0)
        self.on_offer(node, self.offers.get(node))

    def _hear_state(self, channel: Channel, news: News | None) -> None:
        if channel.topic is SECTIONS:
            self.self_tests.hear_concentrator(channel.sender, heard=news is not None)
        if news is None:
            del self.latest[channel]
        else:
            self.latest[channel] = news
        if channel.topic in (TRAINS, OVERVIEW):
            self._review_s = 0.0
        if channel.topic is OVERVIEW:
            self._sender.hear(news.message.results if news else None)
        self.on_news(channel, news)

    def act(self, now_s: float) -> Actions:
        self._take_results(now_s)
        trains, overview = self.latest.get(self._trains), self.latest.get(self._overview)
        if self._was_on != self.route_setter.on or now_s >= self._review_s:
            moment = Moment(now_s)
            self._was_on = self.route_setter.on
            if trains and overview and not self._automatic:
                for wish in self.route_setter.wishes(trains.message.trains, overview.message.routes, moment):
                    name = f"automatic-{milliseconds(now_s)}-{len(self._automatic)}"
                    self._automatic[name] = wish
                    self.submit(pb.Command(id=name, route=wish), now_s)
                self._take_results(now_s)
            self._review_s = moment.next_s
        commands = pb.Commands(commands=self._sender.listed.values())
        actions = Actions({self._channel: commands}, deadline_s=min(self._sender.deadline_s, self._review_s))
        self.self_tests.act(actions, now_s)
        return actions

    def _occupied(self, name: str) -> bool:
        if (section := self.network.plan.layout.sections.get(name)) is None or not section.detected:
            return False
        channel = self.network.channel(SECTIONS, concentrator_of(section))
        self._sections[channel].hear(self.latest.get(channel), ())
        report = self._sections[channel].get(name)
        return report is not None and report.occupancy == track_pb2.OCCUPANCY_OCCUPIED

    def _take_results(self, now_s: float) -> None:
        for result in self._sender.take_results(now_s):
            if (wish := self._automatic.pop(result.id, None)) is None:
                self.on_result(result)
                continue
            self._review_s = 0.0
            self.route_setter.answered(wish, result.obstacles, now_s)
            if result.verdict == pb.VERDICT_ACCEPTED:
                self.on_automatic(wish)
