"""The stand-in's node. It has no desk of its own, so it does what Pasaj's desk asks."""

from dataclasses import field

from pydantic.dataclasses import dataclass

from pasaj.design.territory import territory_of
from pasaj.standin.route import Kept
from pasaj.standin.station import Station
from pasaj.standin.view import View
from pasaj.v1 import command_pb2, vendor_pb2
from pasaj.wire.commands import LIFETIME_S, Answers, Receiver, Sender, passed_on
from pasaj.wire.latches import Latches
from pasaj.wire.logic import Actions, Moment, News
from pasaj.wire.topics import REQUESTS, Channel, Network


@dataclass
class _Stored:
    routes: dict[str, Kept] = field(default_factory=dict)
    answers: Answers = field(default_factory=dict)


class StandIn:
    def __init__(self, network: Network, node: str, stored: str | None) -> None:
        self._territory = territory_of(network.plan, node.removeprefix("vendor-"))
        self._channel = network.channel(REQUESTS, node)
        self._latches = Latches(_Stored, stored)
        self._station = Station(self._territory, self._latches.state.routes)
        self._desk: Receiver[command_pb2.Command] = Receiver(self._latches.state.answers)
        self._buttons: Sender[command_pb2.Command] = Sender()

    def hear(self, channel: Channel, news: News | None) -> None:
        self._station.view = View(news.message if news else vendor_pb2.Reports())
        self._desk.hear(news.message.commands if news else (), news)
        self._buttons.hear(news.message.results if news else None)

    def act(self, now_s: float) -> Actions:
        moment = Moment(now_s)
        self._station.work(moment)
        self._desk.carry_out(now_s, lambda command, expires_s: self._carry_out(command, expires_s, now_s))
        self._station.work(moment)
        for result in self._buttons.take_results(now_s):
            self._desk.answer(result)
        requests = self._station.requests()
        for name in self._territory.commands:
            requests.crossings.add(id=name, activation=vendor_pb2.ACTIVATION_AUTOMATIC)
        requests.commands.extend(self._buttons.listed.values())
        requests.results.extend(self._desk.results)
        self._latches.state = _Stored(routes=self._station.kept, answers=self._desk.answers)
        return Actions(
            {self._channel: requests}, self._latches.to_store(), min(moment.next_s, self._buttons.deadline_s)
        )

    def _carry_out(
        self, asked: command_pb2.Command, expires_s: float, now_s: float
    ) -> command_pb2.CommandResult | None:
        if asked.HasField("point"):
            return self._station.move_point(asked, now_s)
        if asked.HasField("route"):
            return self._station.work_route(asked, now_s)
        self._buttons.send(passed_on(asked, asked.id), min(expires_s, now_s + LIFETIME_S))
        return None
