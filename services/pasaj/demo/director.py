"""The node behind the demo's controls: it sends the simulated field cues, and hears where its trains are."""

from collections.abc import Callable

from pasaj.v1 import command_pb2, simulation_pb2
from pasaj.wire.commands import LIFETIME_S, Sender
from pasaj.wire.logic import Actions, News
from pasaj.wire.topics import CUES, SCENE, Channel, Network


class Director:
    def __init__(self, network: Network) -> None:
        self.scene: simulation_pb2.Scene | None = None  # None while the field is silent
        self.on_result: Callable[[command_pb2.CommandResult], None] = lambda result: None
        self._channel = network.channel(CUES, "director")
        self._sender: Sender[simulation_pb2.Cue] = Sender()

    def submit(self, cue: simulation_pb2.Cue, now_s: float) -> None:
        """Each cue gets exactly one call of `on_result`, within 3 s. Poke the node after this."""
        self._sender.send(cue, now_s + LIFETIME_S)

    def hear(self, channel: Channel, news: News | None) -> None:
        if channel.topic is SCENE:
            self.scene = news.message if news else None
            self._sender.hear(news.message.results if news else None)

    def act(self, now_s: float) -> Actions:
        for result in self._sender.take_results(now_s):
            self.on_result(result)
        cues = simulation_pb2.Cues(cues=self._sender.listed.values())
        return Actions({self._channel: cues}, deadline_s=self._sender.deadline_s)
