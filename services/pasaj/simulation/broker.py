"""A broker that loses, delays, repeats and reorders frames, and sees whether a node believes one that it should not."""

import itertools
import random
from collections.abc import Callable

from pasaj.hosts.virtual import HOP_S, VirtualHost
from pasaj.line.scenario import Event
from pasaj.wire.node import Node
from pasaj.wire.topics import Channel

_SLACK_S = 0.06  # link.proto's 50 ms, and the rounding to milliseconds


class Disturbance:
    """A `frames` event. It has dice of its own, so that taking one event out of a scenario leaves the others' alone."""

    def __init__(self, event: Event) -> None:
        self.end_s = event.at + (event.for_s or 0.0)
        self._kind, self._target, self._by_s = event.frames, event.target, event.by_s or 0.0
        self._share = event.share or 1.0
        self._dice = random.Random(f"{event.at} {event.frames} {event.target}")
        self.steady = event.frames == "lost" and self._share == 1

    def delays_s(self, channel: Channel, receiver: str, delay_s: float) -> list[float]:
        """One for each copy that arrives."""
        if self._target not in (channel.topic.kind, channel.sender, receiver) or self._dice.random() >= self._share:
            return [delay_s]
        if self._kind == "lost":
            return []
        later_s = delay_s + self._by_s * (self._dice.random() if self._kind == "reordered" else 1)
        return [delay_s, later_s] if self._kind == "repeated" else [later_s]


class FaultyBroker:
    def __init__(self, host: VirtualHost) -> None:
        self.on_wrong_frame: Callable[[Channel, str], None] = lambda channel, words: None
        self._host = host
        self._disturbances: list[Disturbance] = []
        self._numbers = itertools.count()
        self._last_s = 0.0  # when the last frame that was held back arrives
        self._believed: dict[tuple[Channel, Node, Node], int] = {}  # by sender and receiver

    def begin(self, disturbance: Disturbance) -> None:
        self._disturbances.append(disturbance)
        self._host.detour = self._carry
        self._host.upset(self._host.now_s)

    def end(self, disturbance: Disturbance) -> None:
        self._disturbances.remove(disturbance)
        self._host.upset(self._host.now_s)

    def _carry(self, channel: Channel, content: bytes) -> None:
        host, number = self._host, next(self._numbers)
        sender = host.nodes[channel.sender]
        for receiver in channel.receivers:
            delays_s = [HOP_S]
            for each in self._disturbances:
                delays_s = [later_s for delay_s in delays_s for later_s in each.delays_s(channel, receiver, delay_s)]
            for delay_s in delays_s:
                host.at(host.now_s + delay_s, self._hand, channel, content, sender, receiver, number, delay_s)
                if delay_s > HOP_S:
                    self._last_s = max(self._last_s, host.now_s + delay_s)
                    host.upset(self._last_s)
        if not all(each.steady for each in self._disturbances):
            host.upset(host.now_s)
        elif not self._disturbances and host.now_s > self._last_s:
            host.detour = None

    def _hand(self, channel: Channel, content: bytes, sender: Node, receiver: str, number: int, age_s: float) -> None:
        node = self._host.nodes.get(receiver)
        if node is None:
            return
        rejected = node.rejections.total()
        self._host.hand(node, channel.name, content)
        if node.rejections.total() > rejected:
            return
        if number <= self._believed.get((channel, sender, node), -1):
            self.on_wrong_frame(channel, f"{receiver} accepted a frame of {channel.short_name} twice or out of order")
        elif age_s > channel.topic.stale_s + _SLACK_S:
            self.on_wrong_frame(channel, f"{receiver} accepted a frame of {channel.short_name} {age_s:.1f} s old")
        self._believed[channel, sender, node] = number
