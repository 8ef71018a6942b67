"""How simulated trains drive. The lines are drawn in support/lines.py."""

import pytest

from support.lines import double, fault, line, occupy, repair, single, track, train, vacate
from support.quick import run


def plain(joints, **up):
    """One track at 108 km/h (30 m/s) with no crossing. An emergency stop takes 570 m."""
    return line([track("I", joints, "S", up)], [], 108)


@pytest.mark.parametrize("direction", ["up", "down"])
@pytest.mark.parametrize(("speed_kmh", "mps"), [(160, 20), (54, 15)])
def test_a_train_runs_at_the_lower_of_its_own_speed_and_the_lines(direction, speed_kmh, mps):
    trace = run(single("sat"), 220, train(direction=direction, speed_kmh=speed_kmh, length_m=150))
    assert trace.changes("R1", "at_road") == [(pytest.approx(5 + 2995 / mps), "TN")]
    assert trace.changes("R1", "past_road") == [(pytest.approx(5 + (3005 + 150) / mps), "TN")]


@pytest.mark.clause("WD 4.2")
def test_a_train_keeps_a_speed_limit():
    slow = plain([0, 1000, 1500, 2500]) | {"speeds": [{"from": 1000, "to": 1500, "kmh": 36}]}
    trace = run(slow, 115, train(at=0))
    braking_m = (30**2 - 10**2) / (2 * 0.582)
    assert trace.when("S2", "state", "occupied") == pytest.approx((1000 - braking_m) / 30 + 20 / 0.582, abs=0.1)
    assert trace.when("S3", "state", "occupied") - trace.when("S2", "state", "occupied") == pytest.approx(50, abs=0.1)


def test_a_train_waits_at_a_signal_at_stop():
    trace = run(plain([0, 1000, 2000, 3000], X=1000), 110, occupy("S3", 0), train(at=1), vacate("S3", 100))
    assert 0 < trace.when("S2", "state", "occupied") - trace.when("X", "aspect", "clear") < 2


def test_a_train_that_overruns_a_signal_goes_on_when_it_would_clear_but_for_itself():
    ahead = occupy("S4", 32), vacate("S4", 100)
    trace = run(plain([0, 1000, 1600, 2000, 3000], X=1000), 125, train(at=0), *ahead)
    assert trace.when("S2", "state", "occupied") < 35
    assert 100 < trace.when("S3", "state", "occupied") < 120


def test_a_train_that_overran_two_signals_does_not_wait_for_the_train_behind_it():
    #  S1  | S2 |   S3    | S4 | S5
    #      X>   Y>     R1       wheels      R1 halts beyond Y, and R2 then follows as far as Y
    short = plain([0, 1000, 1100, 1700, 2000, 3000], X=1000, Y=1100)
    blocked = occupy("S2", 32), vacate("S2", 40), occupy("S5", 32), vacate("S5", 150)
    trace = run(short, 175, train(at=0, length_m=50), train("R2", at=10), *blocked)
    assert trace.at("S2", "state", 149) == "occupied"
    assert 150 < trace.when("S4", "state", "occupied") < 175


@pytest.mark.clause("C3")
@pytest.mark.parametrize(("name", "target"), [("battery_low", "TN"), ("power", "TN"), ("fault_signal_lamp", "TN.I.up")])
def test_a_live_inductor_halts_a_train_until_the_cause_is_gone(name, target):
    """The inductor is at 1745, and an emergency stop from 20 m/s ends short of S3, at 2000."""
    trace = run(single(), 270, fault(name, 1, target), train(), repair(name, 160, target))
    assert 160 < trace.when("S3", "state", "occupied") < trace.when("R1", "at_road", "TN")


@pytest.mark.clause("C3")
def test_a_train_past_the_inductor_stops_at_the_fault_signal():
    trace = run(single(), 215, train(), fault("battery_low", 110), repair("battery_low", 200))
    assert 200 < trace.when("S4", "state", "occupied") < 210


def test_a_train_that_halts_past_the_roads_edge_goes_on_at_once():
    trace = run(single(), 250, train(length_m=400), fault("battery_low", 150))
    assert 175 < trace.when("R1", "past_road", "TN") < 200


def test_having_overrun_one_road_does_not_excuse_the_next_fault_signal():
    #   TN    TN2
    # ---╫-----╫---   R1 -> halts between TN2's fault signal, at 3145, and its road
    two = single()
    two["tracks"] = [track("I", [0, 1100, 2000, 2980, 3020, 3300, 4000, 5200, 6000], "S")]
    two["crossings"].append({"id": "TN2", "kind": "bat2", "at": 3200, "width_m": 10})
    trace = run(two, 250, train(), fault("battery_low", 151), fault("battery_low", 151, "TN2"))
    assert [crossing for _, crossing in trace.changes("R1", "at_road")] == ["TN"]


@pytest.mark.parametrize(("make", "first", "last"), [(single, "S1", "S7"), (double, "A1", "A1")])
def test_a_train_waits_outside_for_the_first_block_or_without_signals_the_whole_track(make, first, last):
    trace = run(make("sat"), 320, train(at=0), train("R2", at=1))
    second_enters = trace.times(first, "state", "occupied")[1]
    assert 0 < second_enters - trace.when(last, "state", "free") < 1


def test_trains_of_both_directions_take_a_track_in_turn():
    trace = run(plain([0, 500, 1000], X=500), 90, train(at=0), train("R2", direction="down", at=1), train("R3", at=2))
    entries = sorted((at_s, name) for name in ("S1", "S2") for at_s in trace.times(name, "state", "occupied"))
    assert [name for _, name in entries] == ["S1", "S2", "S2", "S1", "S1"]
