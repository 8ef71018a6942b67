"""One real node, and stand-ins for its peers that seal by link.proto's rules the states of a recorded run."""

import functools
import hmac
import math
from collections.abc import Mapping

from google.protobuf.message import Message

from evidence.fuzz.readers import EXAMPLES
from pasaj.design.plan import Plan, read_plan
from pasaj.hosts.services import start_logic
from pasaj.line.model import Line
from pasaj.line.scenario import Scenario
from pasaj.simulation.run import Simulation
from pasaj.v1 import link_pb2 as pb
from pasaj.wire.node import Node, Step
from pasaj.wire.topics import Channel, Network

_KEY = b"k" * 32
_BOOT_ID = 7
_MOST_WAKES_AT_ONE_TIME = 100
_TRAIN = {"id": "R1", "track": "II", "direction": "up", "at": 1, "speed_kmh": 100, "length_m": 100}
_BALISES = [{"id": n, "track": "II", "at": at} for n, at in enumerate(range(15_700, 27_000, 1400))]
_OUTSIDERS = {
    "vendors": [{"id": "v", "commands": ["TN22"]}],
    "train_control": ["indusi", "etcs"],
    "rbc": {"order": "speed_restriction", "nid_c": 336, "balise_groups": _BALISES},
}
_RECORDED_AT_S = (0, 100, 165, 250)  # at rest, the train approaching, at the first road, and at the second


@functools.cache
def recording() -> tuple[Network, list[dict[str, bytes]]]:
    """The example station with a vendor and an RBC added, and each channel's payload at some moments of a passage."""
    plan = read_plan(EXAMPLES / "station.yaml")
    scenario = Scenario.model_validate({"format": 1, "duration_s": 300, "trains": [_TRAIN]})
    simulation, moments = Simulation(plan, scenario, lambda *_: None), []
    latest: dict[str, bytes] = {}

    def record(channel: Channel, content: bytes) -> bool:
        latest[channel.name] = pb.Envelope.FromString(pb.Frame.FromString(content).envelope).payload
        return True

    simulation.host.carries = record
    for at_s in _RECORDED_AT_S:
        simulation.run_until(at_s + 2)
        moments.append(dict(latest))
    line = Line.model_validate(plan.line.model_dump(by_alias=True, exclude_defaults=True) | _OUTSIDERS)
    return Network(Plan(line)), moments


class Bench:
    def __init__(self, name: str, states: Mapping[str, bytes]) -> None:
        self.network = network = recording()[0]
        self.channels = network.heard_by(name)
        self.states = dict(states)  # what the peers repeat, by channel
        self.sent: dict[str, Message] = {}  # the node's latest state of each kind
        self.now_s = 0.0
        logic = start_logic(network, name, None, 0.0)
        self.node = Node(network, name, logic, dict.fromkeys(network.pairs, _KEY), _BOOT_ID)
        self._outgoing = {channel.name: channel.topic for channel in network.sent_by(name)}
        self._sequence = 0
        self._take(self.node.wake(0.0))

    def envelope(self, channel: Channel, payload: bytes) -> pb.Envelope:
        self._sequence += 1
        now_ms = int(self.now_s * 1000)
        echo = pb.Echo(receiver=self.node.name, boot_id=_BOOT_ID, clock_ms=now_ms, heard_ms=now_ms)
        envelope = pb.Envelope(source=channel.sender, boot_id=1, digest=self.network.digest, echoes=[echo])
        envelope.sequence, envelope.clock_ms, envelope.payload = self._sequence, now_ms, payload
        return envelope

    def seal(self, channel: Channel, envelope: pb.Envelope) -> bytes:
        sealed = envelope.SerializeToString()
        mac = hmac.digest(_KEY, channel.name.encode() + b"\0" + sealed, "sha256")[:16]
        return pb.Frame(envelope=sealed, macs={self.node.name: mac}).SerializeToString()

    def deliver(self, channel: Channel, frame: bytes) -> None:
        self._take(self.node.receive(channel.name, frame, self.now_s))

    def beat(self) -> None:
        """Every peer repeats its state, and a second passes."""
        for channel in self.channels:
            self.deliver(channel, self.seal(channel, self.envelope(channel, self.states.get(channel.name, b""))))
        self.wait(1)

    def wait(self, duration_s: float) -> None:
        end_s, wakes = self.now_s + duration_s, 0
        while self._deadline_s <= end_s:
            wakes = wakes + 1 if self._deadline_s < self.now_s + 1e-6 else 0
            assert wakes < _MOST_WAKES_AT_ONE_TIME, "the node spins"
            self.now_s = max(self.now_s, self._deadline_s)
            self._take(self.node.wake(self.now_s))
        self.now_s = end_s

    def _take(self, step: Step) -> None:
        assert step.deadline_s < math.inf, "the node would never wake again"
        self._deadline_s = step.deadline_s
        if step.store is not None:  # it must be able to start from what it stores
            start_logic(self.network, self.node.name, step.store, self.now_s)
        for name, content in step.frames:
            topic = self._outgoing[name]
            payload = pb.Envelope.FromString(pb.Frame.FromString(content).envelope).payload
            self.sent[topic.kind] = topic.message.FromString(payload)
