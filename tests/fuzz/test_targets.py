"""The fuzzing targets, briefly and seeded, and their oracles against planted bugs."""

import pytest
from evidence.fuzz import frames
from evidence.fuzz.bench import Bench, recording
from evidence.fuzz.targets import TARGETS, load
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from pasaj.v1.link_pb2 import REJECTION_MALFORMED, Health
from pasaj.wire.link import LARGEST_FRAME_BYTES
from pasaj.wire.topics import HEALTH

SCRAPS = st.sampled_from([bytes([each]) for each in b"0159,.+-: \n\t\"'"]) | st.binary(max_size=12)
EDITS = st.lists(st.tuples(st.integers(0, 4000), st.integers(0, 3), SCRAPS), max_size=3)


@pytest.mark.parametrize("name", TARGETS)
def test_a_target_holds_on_its_seeds_and_on_edits_of_them(name):
    check, seeds = load(name).check, load(name).seeds()

    @settings(max_examples=40, suppress_health_check=list(HealthCheck))
    @given(st.sampled_from(seeds), EDITS)
    def holds(content, edits):
        for at, length, scrap in edits:
            at %= len(content) + 1
            content = content[:at] + scrap + content[at + length :]
        check(content)

    for seed in seeds:
        check(seed)
    holds()


@pytest.mark.parametrize("service", ["concentrator", "controller", "interlocking"])
def test_the_bench_brings_a_node_out_of_the_restrictive_state(service):
    bench = Bench(service, recording()[1][0])
    for _ in range(frames._SETTLING_BEATS[service]):
        bench.beat()
    assert frames.permissive(bench)
    assert not bench.node.rejections


def last_byte_of_the_mac_changed():
    bench = Bench("concentrator", recording()[1][0])
    channel = bench.channels[0]
    true = bench.seal(channel, bench.envelope(channel, bench.states[channel.name]))
    return b"\0\0\0" + (len(true) - 1).to_bytes(2, "little") + bytes([1, true[-1] ^ 1])


def never_expire(node, now_s):
    node._expiry_s = 1e9


PLANTED = {
    "any MAC will do": ("raw-frames", "hmac.compare_digest", lambda a, b: True, None),
    "silence goes unnoticed": ("sealed-frames", "pasaj.wire.node.Node._expire", never_expire, b"\0\0"),
    "a post is rounded": ("values", "evidence.fuzz.values._position", lambda text: 14_200.0, b"14+200,5"),
    "padding is dropped": ("etcs", "pasaj.etcs.codec._Reader.end", lambda *_: None, bytes.fromhex("42403eff")),
}


@pytest.mark.parametrize("bug", PLANTED)
def test_an_oracle_catches_a_planted_bug(monkeypatch, bug):
    name, place, wrong, content = PLANTED[bug]
    content = content or last_byte_of_the_mac_changed()
    load(name).check(content)
    monkeypatch.setattr(place, wrong)
    with pytest.raises(AssertionError):
        load(name).check(content)


@pytest.mark.parametrize(("beyond", "rejections"), [(-1000, {}), (0, {REJECTION_MALFORMED: 1})])
def test_a_sealed_frame_is_refused_past_the_limit_of_size(beyond, rejections):
    bench = Bench("supervision", {})
    channel = next(each for each in bench.channels if each.topic is HEALTH)
    payload = Health(silent=["x" * (LARGEST_FRAME_BYTES + beyond)]).SerializeToString()
    bench.deliver(channel, bench.seal(channel, bench.envelope(channel, payload)))
    assert bench.node.rejections == rejections
