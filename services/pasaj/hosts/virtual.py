"""Runs nodes in virtual time, over a broker that is a queue. The same input gives the same bytes."""

import hashlib
import heapq
import itertools
import math
from collections.abc import Callable, Sequence
from functools import partial

from pasaj.v1.record_pb2 import Note
from pasaj.wire.logic import Logic
from pasaj.wire.node import Node, Step
from pasaj.wire.notebook import Notebook
from pasaj.wire.topics import Channel, Network

HOP_S = 0.005
_LATER_S = 0.002
ROUNDING_S = 1e-9  # added to a deadline from another clock, so that it is not woken just short of it


def _derived(text: str) -> bytes:
    return hashlib.sha256(text.encode()).digest()


class VirtualHost:
    def __init__(self, network: Network) -> None:
        self.now_s = 0.0
        self.epoch_s = 0.0  # the wall clock less ours
        self.changed_s = 0.0  # when a node last changed a state
        self.upset_s = -math.inf  # and when one last stopped or started, or its frames were disturbed
        self.on_flush: Callable[[], None] = lambda: None
        self.nodes: dict[str, Node] = {}
        self.disks: dict[str, str] = {}
        # Sees each frame as it is sent, and returns whether the broker carries it.
        self.carries: Callable[[Channel, bytes], bool] = lambda channel, content: True
        # If set, it takes over each frame that is carried, and hands it to the receivers itself.
        self.detour: Callable[[Channel, bytes], None] | None = None
        self._jumps_s: dict[Node, float] = {}  # how far a node's clock is ahead of ours
        self._network = network
        self._channels = {channel.name: channel for channel in network.channels}
        self._keys = {pair: _derived(f"key {pair}") for pair in network.pairs}
        self._queue: list[tuple[float, int, Callable[..., None], tuple[object, ...]]] = []
        self._order = itertools.count()
        self._wakes_s: dict[Node, float] = {}
        self._keep: Callable[[str, Note], None] | None = None
        self._notebooks: dict[str, Notebook] = {}

    def record(self, keep: Callable[[str, Note], None], epoch_s: float) -> None:
        """From now on `keep` gets each node's name and notes, in order. `epoch_s` is the wall clock at our time 0."""
        self._keep, self.epoch_s = keep, epoch_s
        for node in self.nodes.values():
            self._open_notebook(node)
        self._tick()

    def note(self, name: str, note: Note) -> None:
        """Adds one to a node's notes."""
        self._notebooks[name].write(note, self.now_s)

    def flush(self) -> None:
        """Each node that runs notes what has only drifted, and then that it lives, later than any change so far."""
        for name, notebook in self._notebooks.items():
            if name in self.nodes:
                notebook.sample(self.now_s)
                notebook.write(Note(), self.now_s + _LATER_S)
        self.on_flush()

    def idle(self, but: str) -> bool:
        """Whether no other node's logic is waiting for a time."""
        return all(node.idle for name, node in self.nodes.items() if name != but)

    def skip(self, seconds: float) -> None:
        """Only the wall clock goes on."""
        self.flush()
        self.epoch_s += seconds
        for notebook in self._notebooks.values():
            notebook.epoch_s = self.epoch_s
        self.flush()

    def start(self, name: str, logic: Logic) -> None:
        self.stop(name)
        boot_id = int.from_bytes(_derived(f"boot {next(self._order)}")[:8])
        node = self.nodes[name] = Node(self._network, name, logic, self._keys, boot_id)
        self._wakes_s[node], node.on_state = math.inf, partial(self._see, name)
        self._open_notebook(node)
        self._take(node, node.wake(self.now_s))

    def stop(self, name: str) -> None:
        self.upset(self.now_s)
        if name in self.nodes:
            del self._wakes_s[self.nodes.pop(name)]

    def upset(self, until_s: float) -> None:
        self.upset_s = max(self.upset_s, until_s)

    def clock_s(self, node: Node) -> float:
        return self.now_s + self._jumps_s.get(node, 0.0)

    def jump(self, name: str, by_s: float) -> None:
        """Steps a node's wall clock. A step forward takes its monotonic clock along, until it is restarted."""
        if node := self.nodes.get(name):
            node.epoch_s = max(node.epoch_s + min(by_s, 0.0), -self.now_s)  # no further back than 1970
            self._jumps_s[node] = self._jumps_s.get(node, 0.0) + max(by_s, 0.0)
            self.upset(self.now_s)
            self._take(node, node.wake(self.clock_s(node)))

    def poke(self, name: str) -> None:
        node = self.nodes[name]
        self._take(node, node.poke(self.clock_s(node)))

    def at(self, time_s: float, call: Callable[..., None], *arguments: object) -> None:
        heapq.heappush(self._queue, (time_s, next(self._order), call, arguments))

    def run_until(self, end_s: float) -> None:
        """Everything that is due before `end_s`."""
        queue = self._queue
        while queue and queue[0][0] < end_s:
            self.now_s, _, call, arguments = heapq.heappop(queue)
            call(*arguments)
        self.now_s = end_s

    def deliver(self, frames: Sequence[tuple[str, bytes]]) -> None:
        for topic, content in frames:
            for name in self._channels[topic].receivers:
                if (node := self.nodes.get(name)) is not None:
                    self.hand(node, topic, content)

    def hand(self, node: Node, topic: str, content: bytes) -> None:
        jump_s = self._jumps_s.get(node, 0.0)
        step = node.receive(topic, content, self.now_s + jump_s)
        if step.frames or step.store or step.deadline_s - jump_s < self._wakes_s[node]:
            self._take(node, step)

    def _open_notebook(self, node: Node) -> None:
        if self._keep is not None:
            notebook = Notebook(node.boot_id, partial(self._keep, node.name), continues=node.name in self._notebooks)
            self._notebooks[node.name], notebook.epoch_s = notebook, self.epoch_s
            for channel, payload in node.states():
                self._see(node.name, channel, payload, self.now_s)

    def _see(self, name: str, channel: Channel, payload: bytes | None, now_s: float) -> None:
        self.changed_s = self.now_s
        if name in self._notebooks and name != "supervision":  # whose notes are its own events
            self._notebooks[name].see(channel, payload, self.now_s)

    def _tick(self) -> None:
        for name, notebook in self._notebooks.items():
            if name in self.nodes:
                notebook.tick(self.now_s)
        self.at(self.now_s + 1, self._tick)

    def _wake(self, node: Node) -> None:
        if self._wakes_s.get(node) == self.now_s:
            self._wakes_s[node] = math.inf
            self._take(node, node.wake(self.clock_s(node)))

    def _take(self, node: Node, step: Step) -> None:
        if step.store is not None:
            self.disks[node.name] = step.store
        frames = [frame for frame in step.frames if self.carries(self._channels[frame[0]], frame[1])]
        if detour := self.detour:
            for topic, content in frames:
                detour(self._channels[topic], content)
        elif frames:
            self.at(self.now_s + HOP_S, self.deliver, frames)
        jump_s = self._jumps_s.get(node)
        deadline_s = step.deadline_s - jump_s + ROUNDING_S if jump_s else step.deadline_s
        if deadline_s < self._wakes_s[node]:
            self._wakes_s[node] = max(deadline_s, self.now_s)
            self.at(self._wakes_s[node], self._wake, node)
