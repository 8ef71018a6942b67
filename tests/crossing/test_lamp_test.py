"""The lamp test on request, through supervision, the interlocking and the controller."""

import pytest

from dependence.layouts import in_throat
from diagnosis.listener import Listened
from gateway.rig import Rig
from pasaj.hosts.services import start_logic
from pasaj.v1 import command_pb2, crossing_pb2
from pasaj.wire import topics
from support.lines import command, double, event, fault, occupy, panel, repair, single, train
from support.run import Run, kinds, status_of
from vendor.puppet import ALFA

pytestmark = pytest.mark.clause("BAT 88", "BAT 89")


def ask(host, **more):
    """The reason, or ACCEPTED."""
    results, supervisor = [], host.nodes["supervision"].logic
    supervisor.on_result = results.append
    supervisor.submit(command_pb2.Command(id=f"at {host.now_s}", crossing="TN", lamp_test=True, **more), host.now_s)
    host.poke("supervision")
    host.run_until(host.now_s + 0.1)
    (result,) = results
    return command_pb2.Reason.Name(result.reason).removeprefix("REASON_").replace("UNSPECIFIED", "ACCEPTED")


def state(played):
    return crossing_pb2.LampTestState.Name(status_of(played).lamp_test.state).removeprefix("LAMP_TEST_STATE_")


@pytest.mark.parametrize("kind", ["sat", "bat4"])
def test_it_finds_a_dark_led_and_clears_it_once_repaired_and_changes_nothing_but_the_lamps(kind):
    played = Listened(double(kind), fault("one_red_lamp", 1), repair("one_red_lamp", 50), heartbeats=True).until(40)
    assert (kinds(status_of(played).faults), ask(played.host)) == (set(), "ACCEPTED")
    status = status_of(played.until(52))
    (failed,) = status.lamp_test.failed
    assert (state(played), [each.part for each in status.faults]) == ("DONE", [failed])
    assert list(status.lamp_test.lit) == [lamp.id for lamp in status.lamps if lamp.id != failed]
    assert [ask(played.until(at_s).host) for at_s in (74, 76, 77)] == ["TOO_SOON", "ACCEPTED", "TOO_SOON"]
    status = status_of(played.until(90))
    assert (list(status.faults), len(status.lamp_test.lit)) == ([], len(status.lamps))
    assert played.times("TN", "red", True) == played.times("TN", "white", False) == pytest.approx([40, 76], abs=0.1)
    assert played.times("TN", "red", False)[1:] == pytest.approx([45, 81], abs=0.1)
    changed = {key for at_s, _, key, _ in played.lines if at_s > 0}
    assert changed == {"red", "white", "severity", "desk_bell"}
    assert (played.passages, played.found) == ([], [])


def test_it_clears_the_major_fault_of_two_repaired_reds_and_leaves_the_dark_whites_untested():
    played = Run(single(), fault("both_red_lamps", 1), repair("both_red_lamps", 50)).until(40)
    ask(played.host)
    assert played.until(80).at("TN", "severity", 79) == "major"
    ask(played.host)
    test = status_of(played.until(90)).lamp_test
    assert (played.at("TN", "severity", 89), played.at("TN", "white", 89), list(test.failed)) == ("none", True, [])
    assert list(test.untested) == ["road1.white", "road2.white"]


@pytest.mark.parametrize(
    ("cause", "reason"),
    [
        (lambda at: occupy("S1", at), "TRAIN_NEAR"),  # just outside the warning distance
        (lambda at: occupy("S3", at), "TRAIN_NEAR"),
        (lambda at: event(at, stop="concentrator"), "TRAIN_NEAR"),
        (lambda at: command("BIB", at), "NOT_AT_REST"),
        (lambda at: command("BAF", at), "NOT_AT_REST"),
        (lambda at: panel("key", at), "NOT_AT_REST"),
        (lambda at: fault("power", at), "UNREACHABLE"),
    ],
)
def test_what_refuses_it_also_ends_it(cause, reason):
    played = Run(single(), cause(40.5)).until(40)
    supervisor = played.host.nodes["supervision"].logic
    answered = supervisor.on_result
    assert (ask(played.host), state(played)) == ("ACCEPTED", "RUNNING")
    supervisor.on_result = answered
    assert (state(played.until(43)), ask(played.host)) == ("INTERRUPTED", reason)


def test_a_train_that_comes_during_it_gets_the_very_closing_that_it_would_have_had():
    line = single()
    del line["tracks"][0]["sections"][0]  # so that it comes unannounced
    line["tracks"][0]["sections"][0]["from"] = 0
    plain, tested = (Listened(line, train(at=42, speed_kmh=72), heartbeats=True).until(40) for _ in range(2))
    assert ask(tested.host) == "ACCEPTED"
    plain.until(260), tested.until(260)
    assert [each for each in tested.lines if each[2] not in ("red", "white")] == [
        each for each in plain.lines if each[2] not in ("red", "white")
    ]
    assert tested.values("TN", "red") == [False, True, False]
    assert (state(tested), len(tested.passages), tested.found) == ("INTERRUPTED", 1, plain.found)


def test_it_carries_no_button_and_a_restart_does_not_repeat_it():
    played = Run(single()).until(40)
    assert ask(played.host, button="BUTTON_BAF") == "ACCEPTED"
    played.restart("controller")
    status = status_of(played.until(42))
    assert (status.baf, status.HasField("lamp_test")) == (False, False)


def test_the_farthest_expiry_stops_no_node():
    played = Run(single()).until(40)
    supervision, channel = played.host.nodes["supervision"], played.network.channel(topics.COMMANDS, "supervision")
    listed = [{"id": "far", "crossing": "TN", "lamp_test": True, "expires_ms": 2**64 - 1}]
    played.host.deliver(supervision.offer(channel, command_pb2.Commands(commands=listed), played.host.now_s).frames)
    assert state(played.until(46)) == "DONE"


@pytest.mark.clause("BAT 13", "BAT 22")
def test_a_vendor_passes_it_on_and_no_button_with_it():
    played = Listened(in_throat() | {"vendors": [ALFA]}, heartbeats=True).until(40)
    assert (ask(played.host, button="BUTTON_BIB"), state(played)) == ("ACCEPTED", "RUNNING")
    assert (state(played.until(46)), status_of(played).bib) == ("DONE", False)


def test_it_works_through_the_modbus_gateway(tmp_path):
    rig = Rig(tmp_path, single(), settle_s=60)
    rig.host.start("supervision", start_logic(rig.network, "supervision", None, rig.host.now_s))
    rig.bench.forced["TN.road2.red2.current"] = 0
    rig.run(1)
    assert ask(rig.host) == "ACCEPTED"
    rig.run(6)
    test = rig.crossing.lamp_test
    assert (test.state, list(test.failed), list(test.untested)) == (
        crossing_pb2.LAMP_TEST_STATE_DONE,
        ["road2.red2"],
        [],
    )
    assert rig.changes("TN.entry.up", since_s=60) == []
