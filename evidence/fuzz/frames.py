"""Frames into a real node of each service: from someone without the key, and from a peer that has gone wrong."""

import functools
from typing import Any

from evidence.fuzz.bench import Bench, recording
from evidence.fuzz.choices import Choices
from evidence.fuzz.spoil import spoil
from pasaj.v1 import interlocking_pb2, link_pb2, track_pb2
from pasaj.wire.topics import SERVICES

_MOST_STEPS = 12
_SILENCE_S = 3  # BAT 26 c
_SETTLING_BEATS = {"controller": 32, "interlocking": 3, "concentrator": 3}  # to leave the restrictive state


def seeds() -> list[bytes]:
    return [bytes([service, moment, *range(30)]) for service in range(len(SERVICES)) for moment in (0, 1)]


def raw(content: bytes) -> None:
    """A true frame with bytes spliced in, or just bytes: one rejection, unless what was sealed is intact."""
    choices = Choices(content)
    bench = Bench(choices.among(SERVICES), choices.among(recording()[1]))
    channel = choices.among(bench.channels)
    true = bench.seal(channel, bench.envelope(channel, bench.states.get(channel.name, b"")))
    start, length = choices.below(len(true) + 1), choices.below(8)
    frame = choices.left if length == 7 else true[:start] + choices.left + true[start + length :]
    before = bench.node.health(0).silent, dict(bench.sent)
    bench.deliver(channel, frame)
    if bench.node.rejections:
        assert bench.node.rejections.total() == 1
        assert (bench.node.health(0).silent, bench.sent) == before
        bench.deliver(channel, true)
        assert bench.node.rejections.total() == 1, "a bad frame made the node refuse a true one"
    else:
        taken, made = link_pb2.Frame.FromString(frame), link_pb2.Frame.FromString(true)
        assert (taken.envelope, taken.macs[bench.node.name]) == (made.envelope, made.macs[bench.node.name])


def sealed(content: bytes) -> None:
    """Whatever its peers have said, a node runs on, and is restrictive within 3 s of their falling silent."""
    choices = Choices(content)
    service = choices.among(SERVICES)
    bench = Bench(service, choices.among(recording()[1]))
    for _ in range(_SETTLING_BEATS.get(service, 1)):
        bench.beat()
    for _ in range(_MOST_STEPS):
        if choices.left:
            _step(bench, choices)
    bench.wait(_SILENCE_S)
    assert permissive(bench) == []


def permissive(bench: Bench) -> list[str]:
    """The sections that the node calls free, the roads that it leaves open and the signals that it clears."""
    sent: dict[str, Any] = bench.sent
    if "sections" in sent:
        return [each.id for each in sent["sections"].sections if each.occupancy == track_pb2.OCCUPANCY_FREE]
    if "outputs" in sent:
        return [each.id for each in sent["outputs"].crossings if not each.warning]
    if "aspects" in sent:
        return [each.id for each in sent["aspects"].signals if each.aspect != interlocking_pb2.ASPECT_STOP]
    return []


def _step(bench: Bench, choices: Choices) -> None:
    channel, kind = choices.among(bench.channels), choices.below(8)
    payload, now_ms = bench.states.get(channel.name, b""), int(bench.now_s * 1000)
    if kind == 5:  # this once, with any bytes after the payload
        payload += choices.take(choices.below(40))
    elif kind == 6:
        bench.states[channel.name] = payload = choices.among(recording()[1]).get(channel.name, b"")
    elif kind < 5:
        message = channel.topic.message.FromString(payload)
        for _ in range(kind + 1):
            spoil(message, choices, _ids(), now_ms)
        bench.states[channel.name] = payload = message.SerializeToString()
    envelope = bench.envelope(channel, payload)
    if kind == 7:
        spoil(envelope, choices, _ids(), now_ms)
    bench.deliver(channel, bench.seal(channel, envelope))
    bench.beat()


@functools.cache
def _ids() -> list[str]:
    plan = recording()[0].plan
    line = plan.line
    kinds = (line.crossings, line.sections, line.signals, line.points, line.all_tracks, line.stations)
    return ["", "\0?", "R1", *plan.routes, *(each.id for kind in kinds for each in kind)]
