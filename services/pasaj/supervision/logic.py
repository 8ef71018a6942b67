"""The supervision node: it hears every channel, and sends the operators' commands to the interlocking."""

from collections.abc import Callable

from pasaj.v1 import command_pb2 as pb
from pasaj.wire.commands import LIFETIME_S, Sender
from pasaj.wire.logic import Actions, News
from pasaj.wire.topics import COMMANDS, OVERVIEW, Channel, Network

_PATIENCE_S = 0.7  # longer than the interlocking's own, so that its answer arrives first


class Supervisor:
    """The listeners run between frames, so they must not block."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.latest: dict[Channel, News] = {}  # a silent channel is absent
        self.on_news: Callable[[Channel, News | None], None] = lambda channel, news: None
        self.on_result: Callable[[pb.CommandResult], None] = lambda result: None
        self._channel = network.channel(COMMANDS, "supervision")
        self._sender: Sender[pb.Command] = Sender(_PATIENCE_S)

    def submit(self, command: pb.Command, now_s: float) -> None:
        """Each command gets exactly one call of `on_result`, within 3 s. Poke the node after this."""
        self._sender.send(command, now_s + LIFETIME_S)

    def hear(self, channel: Channel, news: News | None) -> None:
        if news is None:
            del self.latest[channel]
        else:
            self.latest[channel] = news
        if channel.topic is OVERVIEW:
            self._sender.hear(news.message.results if news else None)
        self.on_news(channel, news)

    def act(self, now_s: float) -> Actions:
        for result in self._sender.take_results(now_s):
            self.on_result(result)
        commands = pb.Commands(commands=self._sender.listed.values())
        return Actions({self._channel: commands}, deadline_s=self._sender.deadline_s)
