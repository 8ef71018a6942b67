"""Lights, bell and booms when nothing has failed. The lines are drawn in support/lines.py."""

import pytest

from pasaj.v1 import crossing_pb2
from support.lines import command, double, fault, occupy, release, repair, single, train, triple
from support.run import Run, plan_of, run, status_of

KINDS = ["sat", "bat2", "bat4"]
PAIRS = {"sat": [], "bat2": ["entry_booms"], "bat4": ["entry_booms", "exit_booms"]}


@pytest.mark.clause("BAT 1", "BAT 38", "BAT 40", "BAT 43", "BAT 47", "BAT 48", "BAT 49", "BAT 50", "BAT 53", "BAT 57")
@pytest.mark.clause("BAT 3", "BAT 59", "BAT 60", "BAT 62", "C1")
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("direction", "trigger"), [("up", "A2"), ("down", "A6")])
def test_a_train_closes_the_road_and_opens_it_again(kind, direction, trigger):
    trace = run(double(kind), 210, train(direction=direction))
    red = trace.when("TN", "red", True)
    assert 0 < red - trace.when(trigger, "state", "occupied") < 0.1
    closed = red
    for pair in PAIRS[kind]:
        assert trace.when("TN", pair, "lowering") == pytest.approx(closed + 10, abs=0.1)
        assert trace.when("TN", pair, "down") == pytest.approx(closed + 20, abs=0.1)
        closed = trace.when("TN", pair, "down")
    assert trace.when("TN", "secured", True) == pytest.approx(closed, abs=0.1)
    cleared = opened = trace.when("A4", "state", "free")
    for pair in reversed(PAIRS[kind]):
        assert 0 < trace.when("TN", pair, "raising") - opened < 0.1
        opened = trace.when("TN", pair, "up")
    assert opened == pytest.approx(cleared + 10 * len(PAIRS[kind]), abs=0.1)
    assert trace.values("TN", "red") == trace.values("TN", "bell") == [False, True, False]
    assert 0 < trace.when("TN", "red", False) - opened < 0.1
    assert trace.changes("TN", "white") == [(at_s, not on) for at_s, on in trace.changes("TN", "red")]
    assert trace.when("TN", "bell", True) == red
    assert 0 < trace.when("TN", "bell", False) - (cleared if kind == "sat" else closed) < 0.1
    assert trace.values("TN", "severity") == ["none"]


@pytest.mark.clause("BAT 51", "BAT 63", "C1")
@pytest.mark.parametrize(("kind", "most_s"), [("bat2", 24), ("bat4", 48)])
@pytest.mark.parametrize(("delay_s", "travel_s"), [(8, 12), (12, 11.5)])
def test_any_allowed_timing_closes_and_opens_without_a_fault(kind, most_s, delay_s, travel_s):
    line = single(kind, lowering_delay_s=delay_s, boom_travel_s=travel_s)
    trace = run(line, 85, command("BIB", 1), release("BIB", 55))
    closing_s = trace.when("TN", "secured", True) - trace.when("TN", "red", True)
    assert closing_s == pytest.approx(len(PAIRS[kind]) * (delay_s + travel_s), abs=0.1)
    assert closing_s <= most_s
    assert trace.values("TN", "white") == [True, False, True]
    assert trace.values("TN", "severity") == ["none"]


@pytest.mark.clause("C1")
@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("lowering_delay_s", 7.9),
        ("lowering_delay_s", 12.1),
        ("boom_travel_s", 7.9),
        ("boom_travel_s", 12.1),
        ("broken_order_delay_s", 7.9),
        ("broken_order_delay_s", 10.1),
    ],
)
def test_a_setting_outside_its_range_is_refused(key, value):
    with pytest.raises(ValueError, match=key):
        plan_of(single(**{key: value}))


@pytest.mark.clause("BAT 52", "BAT 64", "BAT 65")
@pytest.mark.parametrize(
    ("kind", "demand_s", "rising"),
    [
        ("bat2", 50.5, "entry_booms"),
        ("bat2", 59, "entry_booms"),
        ("bat4", 54, "exit_booms"),
        ("bat4", 64, "entry_booms"),
    ],
)
def test_booms_finish_rising_before_a_new_demand_lowers_them(kind, demand_s, rising):
    trace = run(single(kind), 110, command("BIB", 1), release("BIB", 50), occupy("S2", demand_s))
    assert trace.values("TN", rising, demand_s) == ["raising", "up", "lowering", "down"]
    assert trace.when("TN", "bell", True, after=50) == pytest.approx(demand_s, abs=0.1)
    assert 8 <= trace.when("TN", rising, "lowering", after=50) - demand_s <= 12
    assert trace.values("TN", "red", 2) == [True]
    last_down = trace.when("TN", PAIRS[kind][-1], "down", after=50)
    assert trace.when("TN", "bell", False, after=demand_s) == pytest.approx(last_down, abs=0.1)
    if rising == "exit_booms":
        assert trace.values("TN", "entry_booms", 30) == ["down"]
    elif kind == "bat4":
        entry_down = trace.when("TN", "entry_booms", "down", after=50)
        assert 8 <= trace.when("TN", "exit_booms", "lowering", after=50) - entry_down <= 12
    assert trace.values("TN", "severity") == ["none"]


@pytest.mark.clause("BAT 27", "BAT 58")
def test_exit_booms_wait_for_the_entry_booms_however_long_they_take():
    trace = run(single("bat4"), 90, fault("entry_booms_stuck", 15), occupy("S2", 1), repair("entry_booms_stuck", 60))
    assert trace.values("TN", "entry_booms") == ["up", "lowering", "stopped", "lowering", "down"]
    assert 8 <= trace.when("TN", "exit_booms", "lowering") - trace.when("TN", "entry_booms", "down") <= 12


@pytest.mark.clause("BAT 27", "BAT 41", "BAT 61")
def test_entry_booms_stay_down_until_the_exit_booms_are_up():
    stuck = fault("exit_booms_stuck", 55), repair("exit_booms_stuck", 80)
    trace = run(single("bat4"), 100, command("BIB", 1), release("BIB", 50), *stuck)
    assert trace.when("TN", "entry_booms", "raising") == pytest.approx(85, abs=0.1)
    assert trace.values("TN", "red", 2, 95) == [True]
    assert trace.values("TN", "white", 96) == [True]


@pytest.mark.clause("BAT 38", "BAT 43")
def test_the_road_stays_closed_until_the_last_of_three_tracks_is_clear():
    trains = train("R1", "I", "up", 1), train("R2", "II", "down", 40), train("R3", "III", "up", 90)
    trace = run(triple(), 275, *trains)
    assert trace.values("TN", "entry_booms") == ["up", "lowering", "down", "raising", "up"]
    assert trace.when("TN", "entry_booms", "raising") == pytest.approx(trace.when("U4", "state", "free"), abs=0.1)


@pytest.mark.clause("BAT 32", "BAT 37", "BAT 44", "BAT 46", "BAT 54", "BAT 56", "BAT 70", "BAT 73", "BAT 76")
def test_each_lamp_is_driven_at_its_own_rate_and_phase():
    played = Run(single("bat4", road_signals=4, pre_signals=1), occupy("S2", 2))
    whites = {lamp.id: lamp for lamp in played.until(1).heard("outputs").crossings[0].lamps}
    assert sorted(whites) == [f"road{n}.white" for n in (1, 2, 3, 4)]
    assert all(30 <= lamp.flashes_per_minute <= 40 for lamp in whites.values())
    assert whites["road1.white"].second_half != whites["road2.white"].second_half

    outputs = played.until(3).heard("outputs").crossings[0]
    lamps = {lamp.id: lamp for lamp in outputs.lamps}
    assert 150 <= outputs.bell_strikes_per_minute <= 200
    for stem in ("road1.red", "road2.red", "road3.red", "road4.red", "pre1.yellow", "entry.body", "exit.body"):
        one, other = lamps.pop(f"{stem}1"), lamps.pop(f"{stem}2")
        assert 40 <= one.flashes_per_minute == other.flashes_per_minute <= 50
        assert one.second_half != other.second_half
    assert {name: lamp.flashes_per_minute for name, lamp in lamps.items()} == {"entry.tip": 0, "exit.tip": 0}


@pytest.mark.clause("BAT 6", "BAT 79", "BAT 84", "BAT 88")
def test_the_status_tells_of_every_lamp_boom_and_supply():
    played = Run(single("bat4"), occupy("S3", 2), fault("one_red_lamp", 2), fault("mains", 2))
    idle = status_of(played.until(1))
    assert (idle.warning, idle.on_battery, idle.supply.mains) == (False, False, True)
    assert {lamp.id for lamp in idle.lamps if lamp.lit} == {"road1.white", "road2.white"}

    closing = status_of(played.until(35))
    assert (closing.warning, closing.on_battery, closing.supply.mains, closing.bell) == (True, True, False, True)
    assert closing.supply.charge_percent == 100
    assert (closing.entry_booms, closing.exit_booms) == (crossing_pb2.BOOM_STATE_DOWN, crossing_pb2.BOOM_STATE_LOWERING)
    assert [lamp.id for lamp in closing.lamps if lamp.failed] == ["road1.red1"]
    assert {lamp.id for lamp in closing.lamps if not lamp.lit} == {"road1.red1", "road1.white", "road2.white"}
    assert {each.fault_signal.id: each.fault_signal.lit for each in closing.approaches} == {
        "TN.I.up": False,
        "TN.I.down": True,
    }
    assert [each.part for each in closing.demands] == ["S3"]
