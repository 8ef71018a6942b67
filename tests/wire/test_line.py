"""The link between the real services, in virtual time, with a broker that misbehaves."""

import itertools
import random

import pytest

from pasaj.hosts.services import start_logic
from support.lines import double, event, single
from support.run import Run
from wire.vendor import counts

pytestmark = pytest.mark.clause("EN 50159")


def tap(run, see):
    """`see` gets each frame's kind, topic and content, and returns whether the broker carries it."""
    carries = run.host.carries
    run.host.carries = lambda channel, content: (
        see(channel.topic.kind, (channel.name, content)) and carries(channel, content)
    )


def later(run, delay_s, frame):
    run.host.at(run.host.now_s + delay_s, run.host.deliver, [frame])


def silences(run):
    """From now on, each channel that a node finds silent."""
    found = []
    for name, node in run.host.nodes.items():

        def hear(channel, news, name=name, inner=node.logic.hear):
            if news is None:
                found.append((run.now_s, name, channel.topic.kind))
            inner(channel, news)

        node.logic.hear = hear
    return found


def restart(run, name):
    run.host.start(name, start_logic(run.network, name, run.host.disks.get(name), run.host.now_s))


@pytest.mark.parametrize("delay_s", [0.01, 0.7, 1.3, 1.6, 1.9, 2.7, 4, 8])
def test_a_second_copy_of_every_frame_however_late_stops_nothing(delay_s):
    run = Run(double())
    found = silences(run)
    tap(run, lambda kind, frame: later(run, delay_s, frame) or True)
    run.until(40)
    assert found == []
    assert counts(run.host.nodes["controller"])["repeated"] > 100


def test_old_boots_replayed_during_live_traffic_stop_nothing():
    run, recording = Run(double()), []
    tap(run, lambda kind, frame: run.now_s > 18 or not recording.append(frame))
    for number, name in enumerate(["concentrator", "controller", "interlocking"] * 5):
        run.until(1 + number)
        restart(run, name)
    run.until(70)
    found, before = silences(run), counts(run.host.nodes["field"])
    for number, frame in enumerate(recording):
        later(run, 20 * number / len(recording), frame)
    run.until(100)
    assert found == []
    assert run.values("X12", "aspect", 70) == ["clear"]
    assert counts(run.host.nodes["field"])["stale"] > before.get("stale", 0)


@pytest.mark.clause("C8")
def test_a_recording_of_a_free_track_does_not_fool_a_restarted_controller():
    run, recording = Run(single()), []
    tap(run, lambda kind, frame: kind != "sections" or not recording.append(frame))
    run.until(20).host.stop("concentrator")
    restart(run, "controller")
    for number, frame in enumerate(recording):
        later(run, number / 2, frame)
    run.until(60)
    assert run.values("TN", "red", 22) == [True]
    assert counts(run.host.nodes["controller"])["no_echo"] >= len(recording) > 30


@pytest.mark.clause("C8")
def test_a_link_that_slowly_falls_behind_is_silent_before_it_is_1800_ms_late():
    run = Run(single())
    found = silences(run)
    tap(run, lambda kind, frame: kind != "sections" or bool(later(run, run.now_s / 100, frame)))
    run.until(250)
    late_s = min(at_s for at_s, *silent in found if silent == ["controller", "sections"]) / 100
    assert 2.1 - 0.5 - 0.5 <= late_s < 1.8  # the oldest input, less the input's own age and the gap between frames
    assert run.values("TN", "red", 185) == [True]
    assert counts(run.host.nodes["controller"])["stale"] > 100


CHAINS = [
    ("receivers", "sections", "status", "aspects"),
    ("proofs", "status", "aspects"),
    ("lineside", "aspects"),
]


@pytest.mark.clause("BAT 26", "C8")
@pytest.mark.parametrize("chain", CHAINS, ids="-".join)
@pytest.mark.parametrize("phase_s", [0.1, 0.25, 0.4])
def test_hops_that_fail_one_after_another_still_stop_the_signals_within_3_s(chain, phase_s):
    """Each later hop fails just before it would have passed the news on, or at some other moment."""
    worst_s = 0
    for delays_s in itertools.combinations_with_replacement([0.9, 1.75, 2.05, 2.35], len(chain) - 1):
        run = Run(double())
        restart(run.until(phase_s), "interlocking")
        for kind, delay_s in zip(chain, (0, *delays_s), strict=True):
            run.until(5.02 + delay_s).cut.add(kind)
        assert run.at("X12", "aspect", 5) == "clear"
        worst_s = max(worst_s, run.until(15).when("X12", "aspect", "stop", after=5) - 5.02)
    assert 1.8 < worst_s <= 3


@pytest.mark.clause("BAT 26", "C8")
def test_a_dead_concentrator_and_then_a_dead_controller_start_the_warning_within_3_s():
    run = Run(single(), event(1, stop="concentrator"), event(2.2, stop="controller")).until(10)
    assert run.when("TN", "red", True) <= 1 + 3


@pytest.mark.parametrize("seed", range(25))
def test_heartbeats_in_any_phase_over_a_slow_broker_never_cause_silence(seed):
    run, chance = Run(double()), random.Random(seed)
    for name in chance.sample(["concentrator", "controller", "interlocking", "supervision"], 4):
        run.until(run.now_s + chance.random() / 2)
        restart(run, name)
    run.until(10)
    found = silences(run)
    tap(run, lambda kind, frame: bool(later(run, chance.uniform(0.001, 0.1), frame)))
    run.until(50)
    assert found == []


@pytest.mark.parametrize("kind", ["receivers", "proofs", "sections", "orders", "status", "outputs", "aspects"])
def test_a_lost_heartbeat_causes_no_silence(kind):
    run = Run(double())
    found = silences(run)
    run.until(1.2).cut.add(kind)
    run.until(1.7).cut.clear()
    run.until(10)
    assert found == []


@pytest.mark.clause("C8")
def test_one_silent_hut_does_not_silence_the_nodes_after_it():
    line = double()
    for section in line["tracks"][1]["sections"]:
        section["concentrator"] = "hut"
    run = Run(line)
    found = silences(run)
    run.host.stop("concentrator-hut")
    run.until(10)
    assert {kind for _, _, kind in found} == {"sections", "health"}
    assert (run.values("A1", "state"), run.values("B1", "state")) == (["free"], ["free", "occupied"])
