"""Which occupations hold the warning. Wheels are put on the sections by hand; `sat` shows the warning as its reds.

|  S1  |   S2  |   S3   | S4╫ |   S5  |   S6  |   S7  |
 outer  trigger           road         trigger  outer      S1 and S7 take 55 s at the design speed
"""

import pytest

from support.lines import cluster, event, fault, occupy, outage, single, split, train, triple, vacate, wheels
from support.quick import Run, run
from support.run import Run as WholeRun
from support.run import kinds, status_of

OVER_THE_ROAD = "+S2 +S3 -S2 +S4 +S5 -S3 -S4"  # from 1, S4 is vacated at 31 and reported free at 33


def opens_s(trace):
    return trace.times("TN", "red", False)[-1]


@pytest.mark.clause("BAT 40", "C5")
@pytest.mark.parametrize(
    "moves",
    [
        pytest.param(f"{OVER_THE_ROAD} +S6 -S5 +S7 -S6 -S7", id="up"),
        pytest.param("+S6 +S5 -S6 +S4 +S3 -S5 -S4 +S2 -S3 +S1 -S2 -S1", id="down"),
        pytest.param("+S2 +S3 +S4 +S5 +S6 -S2 -S3 -S4 -S5 +S7 -S6", id="long train"),
        pytest.param("+S2 +S3 -S2 +S4 -S3 +S5 -S4 +S6 -S5", id="shorter than the road section"),
    ],
)
def test_a_train_in_full_order_does_not_hold_the_warning_as_it_leaves(moves):
    trace = run(single("sat"), 75, *wheels(moves, at=1))
    assert trace.values("TN", "red") == [False, True, False]
    assert opens_s(trace) == pytest.approx(trace.when("S4", "state", "free"), abs=0.1)


@pytest.mark.clause("BAT 78", "C1", "C5", "C6")
@pytest.mark.parametrize(
    ("moves", "last"),
    [
        pytest.param("+S2 -S2", "S2", id="vanishes"),
        pytest.param("+S4 -S4", "S4", id="road section alone"),
        pytest.param("+S2 +S3 -S3 -S2", "S2", id="sets back"),
        pytest.param("+S2 +S3 -S2 +S4 -S3 -S4", "S4", id="never reaches the far side"),
        pytest.param("+S2 +S3 -S2 +S5 -S3 +S6 -S5 -S6", "S6", id="skips the road section"),
        pytest.param("+S2 +S3 -S2 +S4 +S5 -S4 -S3 +S6 -S5 -S6", "S6", id="road section clears first"),
        pytest.param("+S4 +S5 -S4 -S5", "S5", id="appears on the road"),
        pytest.param("+S3 +S4 +S5 -S3 -S4", "S4", id="skips the trigger"),
        pytest.param(f"+S2 -S2 {OVER_THE_ROAD}", "S4", id="flickers"),
    ],
)
def test_a_broken_order_ends_the_warning_late_and_never_breaks_it(moves, last):
    trace = run(single("sat"), 65, *wheels(moves, at=1))
    assert trace.values("TN", "red") == [False, True, False]
    assert opens_s(trace) - trace.times(last, "state", "free")[-1] == pytest.approx(9, abs=0.1)


@pytest.mark.clause("BAT 78")
def test_a_broken_order_does_not_delay_the_next_train():
    trace = run(single("sat"), 60, *wheels("+S2 -S2", at=1), *wheels(OVER_THE_ROAD, at=20))
    assert opens_s(trace) == pytest.approx(52, abs=0.1)


@pytest.mark.clause("C5")
@pytest.mark.parametrize(
    "moves",
    [
        pytest.param("+S6 -S5 +S5", id="a section that it has left"),
        pytest.param("+S6 -S5 +S4", id="the road section"),
        pytest.param("+S6 -S5 +S2", id="a following train"),
        pytest.param("+S6 -S6", id="it comes back"),
    ],
)
def test_any_other_occupation_behind_a_departure_is_an_approach(moves):
    trace = run(single("sat"), 70, *wheels(f"{OVER_THE_ROAD} {moves}", at=1))
    assert trace.values("TN", "red") == [False, True, False, True]
    assert trace.when("TN", "red", True, after=34) > 41


@pytest.mark.clause("C5")
def test_a_section_that_was_occupied_before_the_train_came_is_no_part_of_its_departure():
    trace = run(single("sat"), 70, occupy("S6", 0), *wheels(f"{OVER_THE_ROAD} -S5", at=1))
    assert trace.values("TN", "red", 1) == [True]


@pytest.mark.clause("C5", "C8")
def test_a_section_that_comes_back_occupied_is_no_part_of_a_departure():
    """The train leaves through S5 while S6 is silent, so what S6 then holds may be another one."""
    played = WholeRun(split(single("sat"), east="S6"), *wheels(OVER_THE_ROAD, at=1), occupy("S6", 40))
    played.until(35).host.stop("concentrator-east")
    played.until(45).restart("concentrator-east")
    assert played.until(70).values("TN", "red", 38) == [True]


@pytest.mark.clause("C5")
@pytest.mark.parametrize(("keys", "limit_s"), [({}, 600), ({"departure_limit_s": 40}, 40)])
def test_a_departure_that_stays_becomes_an_approach_with_an_alarm(keys, limit_s):
    played = Run(single("sat", **keys), *wheels(OVER_THE_ROAD, at=1), vacate("S5", limit_s + 40))
    assert kinds(status_of(played.until(limit_s + 35)).alarms) == {"DEPARTURE_OVERDUE"}
    assert played.when("TN", "red", True, after=34) == pytest.approx(33 + limit_s, abs=0.1)
    assert kinds(status_of(played.until(limit_s + 55)).alarms) == set()
    assert played.values("TN", "red") == [False, True, False, True, False]
    assert played.values("TN", "desk_bell") == [False]


@pytest.mark.clause("BAT 77", "C5")
@pytest.mark.parametrize("outer", ["S1", "S7", "T1", "U7"])
def test_a_train_just_outside_any_warning_distance_keeps_the_road_closed(outer):
    trace = run(triple("sat"), 95, *wheels(OVER_THE_ROAD, at=1), occupy(outer, 20))
    assert trace.values("TN", "red") == [False, True, False]
    assert opens_s(trace) == pytest.approx(33 + 55, abs=0.1)


@pytest.mark.clause("BAT 77", "C8")
def test_a_silent_outer_section_counts_as_such_a_train():
    played = WholeRun(split(single("sat"), west="S1"), *wheels(OVER_THE_ROAD, at=1))
    played.host.stop("concentrator-west")
    assert opens_s(played.until(95)) == pytest.approx(33 + 55, abs=0.1)


@pytest.mark.clause("BAT 77", "C5")
def test_a_known_departure_in_an_outer_section_does_not():
    gone = wheels("+T2 +T3 -T2 +T4 +T5 -T3 -T4 +T6 -T5 +T7 -T6", at=1, every_s=3)
    trace = run(triple("sat"), 80, *gone, *wheels(OVER_THE_ROAD, at=41))
    assert opens_s(trace) == pytest.approx(73, abs=0.1)


@pytest.mark.clause("BAT 77")
def test_an_outer_section_starts_no_warning_by_itself():
    assert run(single("sat"), 20, occupy("S1", 1), occupy("S7", 1)).values("TN", "red") == [False]


@pytest.mark.clause("C6")
@pytest.mark.parametrize(("keys", "delay_s"), [({}, 9), ({"lost_train_hold_s": 45}, 45)])
def test_a_vanished_train_holds_the_warning_and_then_raises_an_alarm(keys, delay_s):
    played = Run(single("sat", **keys), *wheels("+S2 +S3 -S2 -S3", at=1))
    assert kinds(status_of(played.until(17 + delay_s)).alarms) == set()
    assert kinds(status_of(played.until(19 + delay_s)).alarms) == {"TRAIN_LOST"}
    assert opens_s(played) == pytest.approx(18 + delay_s, abs=0.1)
    assert played.values("TN", "severity") == ["none"]


@pytest.mark.clause("C6")
def test_the_hold_does_not_apply_once_the_road_section_was_occupied():
    trace = run(single("sat", lost_train_hold_s=45), 45, *wheels("+S2 +S3 -S2 +S4 -S3 -S4", at=1))
    assert opens_s(trace) == pytest.approx(28 + 9, abs=0.1)


@pytest.mark.clause("C6")
def test_the_hold_outlives_a_restart():
    trace = run(single("sat", lost_train_hold_s=45), 70, *wheels("+S2 -S2", at=1), *outage("controller", 15, 16))
    assert trace.values("TN", "red", 2, 8 + 45) == [True]
    assert trace.at("TN", "red", 70) is False


@pytest.mark.clause("C6")
@pytest.mark.parametrize(("keys", "safe"), [({}, False), ({"lost_train_hold_s": 60}, True)])
def test_only_a_hold_keeps_the_road_closed_for_a_train_that_loses_its_shunt(keys, safe):
    trace = run(single(**keys), 160, train(), fault("lost_shunt", 0, "S3"), safe=safe)
    assert (trace.at("TN", "entry_booms", trace.when("R1", "at_road", "TN")) == "down") == safe


@pytest.mark.clause("BAT 78", "C5")
def test_a_departure_is_forgotten_in_a_restart_and_closes_the_road():
    trace = run(single("sat"), 75, *wheels(OVER_THE_ROAD, at=1), event(40, start="controller"), vacate("S5", 60))
    assert trace.values("TN", "red", 41, 70) == [True]
    assert opens_s(trace) == pytest.approx(71, abs=0.1)


@pytest.mark.clause("BAT 38", "BAT 40")
@pytest.mark.parametrize("direction", ["up", "down"])
def test_crossings_close_together_each_follow_the_train(direction):
    trace = run(split(cluster(), east="S6 S7 S8 S9"), 280, train(direction=direction))
    for crossing, section, rise_s in (("P", "S5", 20), ("Q", "S5", 0), ("R", "S6", 10)):
        assert trace.values(crossing, "red") == [False, True, False]
        opened = trace.when(crossing, "red", False)
        assert opened == pytest.approx(trace.when(section, "state", "free") + rise_s, abs=0.1)
        assert trace.values(crossing, "severity") == ["none"]
