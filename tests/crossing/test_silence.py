"""Dead services, restarts, and links that fail one way."""

import pytest

from support.lines import cluster, double, event, fault, occupy, outage, single, split, train
from support.run import Run, run


def closes_in_order(trace):
    red, entry = trace.when("TN", "red", True), trace.when("TN", "entry_booms", "lowering")
    exit_delay_s = trace.when("TN", "exit_booms", "lowering") - trace.when("TN", "entry_booms", "down")
    return 8 <= entry - red <= 12 and 8 <= exit_delay_s <= 12


@pytest.mark.clause("C8")
@pytest.mark.parametrize("topic", ["proofs", "outputs"])
def test_equipment_that_is_cut_off_either_way_closes_by_itself(topic):
    played = Run(double())
    played.until(1).cut = {topic}
    played.until(50).cut = set()
    trace = played.until(75)
    assert closes_in_order(trace)
    assert (trace.values("TN.I.up", "lit", 4, 50), trace.values("X12", "aspect", 4, 50)) == ([True], ["stop"])
    assert trace.values("TN", "severity", 4, 50) == ["major"]
    assert (trace.at("TN", "white", 75), trace.at("X12", "aspect", 75)) == (True, "clear")


@pytest.mark.clause("C8")
@pytest.mark.parametrize("topic", ["receivers", "sections"])
def test_silent_sections_are_occupied(topic):
    played = Run(double("sat"))
    played.until(1).cut = {topic}
    played.until(10).cut = set()
    trace = played.until(25)
    assert [trace.values(*state, 4, 10) for state in (("A1", "state"), ("TN", "red"), ("X11", "aspect"))] == [
        ["occupied"],
        [True],
        ["stop"],
    ]
    assert trace.when("TN", "red", False) - trace.when("A4", "state", "free") == pytest.approx(9, abs=0.1)


@pytest.mark.clause("BAT 42", "C8")
@pytest.mark.parametrize(
    ("topic", "white", "aspect", "severity"),
    [
        ("orders", False, "clear", "none"),
        ("status", False, "stop", "major"),
        ("aspects", True, "stop", "none"),
        ("lineside", True, "stop", "none"),
        ("commands", True, "clear", "none"),
    ],
)
def test_a_link_of_the_interlocking_that_fails_one_way(topic, white, aspect, severity):
    states = ("TN", "white"), ("X12", "aspect"), ("TN", "severity")
    played = Run(double())
    played.until(1).cut = {topic}
    played.until(10).cut = set()
    trace = played.until(14)
    assert [trace.values(*state, 4, 10) for state in states] == [[white], [aspect], [severity]]
    assert [trace.at(*state, 14) for state in states] == [True, "clear", "none"]
    assert trace.values("TN", "red") == [False]


@pytest.mark.clause("BAT 42", "C9")
def test_without_the_interlocking_a_crossing_still_works_with_its_white_light_dark():
    trace = run(single(), 185, event(1, stop="interlocking"), train())
    assert trace.when("R1", "at_road", "TN") == pytest.approx(5 + 2995 / 20)
    assert trace.values("TN", "entry_booms") == ["up", "lowering", "down", "raising", "up"]
    assert (trace.values("TN", "white", 4), trace.values("TN", "severity", 4)) == ([False], ["major"])


@pytest.mark.clause("C9")
def test_supervision_is_not_needed():
    whole, alone = (run(single(), 185, train(), *more) for more in ([], [event(1, stop="supervision")]))
    assert alone.lines == whole.lines


@pytest.mark.clause("BAT 57", "C8")
@pytest.mark.parametrize("stop_s", [3, 10.5, 15, 25, 35, 45])
@pytest.mark.parametrize("dead_s", [0.1, 6])
def test_a_controller_that_restarts_while_closing_keeps_the_sequence(stop_s, dead_s):
    trace = run(single("bat4"), 55, occupy("S2", 1), *outage("controller", stop_s, stop_s + dead_s))
    assert closes_in_order(trace)
    assert trace.values("TN", "entry_booms") == trace.values("TN", "exit_booms") == ["up", "lowering", "down"]
    assert trace.values("TN", "red") == [False, True]
    assert (trace.at("TN", "secured", 55), trace.at("TN.I.up", "lit", 55)) == (True, False)


@pytest.mark.clause("BAT 1", "C3", "C8")
@pytest.mark.parametrize("service", ["concentrator", "controller", "interlocking"])
@pytest.mark.parametrize("stop_s", [63, 172], ids=["at the trigger", "on the road"])
def test_a_restart_at_an_awkward_moment_lets_the_train_pass_safely(service, stop_s):
    trace = run(double("bat2"), 330, train(), *outage(service, stop_s, stop_s + 4))
    assert trace.values("TN", "red", 0, trace.when("R1", "past_road", "TN")) == [False, True]
    assert trace.at("TN", "white", 330) is True


@pytest.mark.clause("C3", "C8")
def test_a_restarted_interlocking_keeps_the_signal_at_stop_until_the_crossing_is_secured():
    trace = run(double("bat2"), 25, occupy("A2", 1), *outage("interlocking", 2, 6))
    assert trace.when("X12", "aspect", "clear") == pytest.approx(trace.when("TN", "secured", True), abs=0.1)


@pytest.mark.clause("C8")
def test_a_restarted_controller_stays_restrictive_without_fresh_proofs():
    played = Run(double("sat"), event(1, start="controller"))
    played.until(1).cut = {"proofs"}
    assert (played.until(20).values("TN", "red", 2), played.values("X12", "aspect", 2)) == ([True], ["stop"])


@pytest.mark.clause("BAT 77", "C8")
@pytest.mark.parametrize("apart", ["S7", "S1 S7", "S3 S4"])
def test_split_concentrators_start_with_the_road_open_and_reopen_it_after_a_restart(apart):
    trace = run(split(single("sat"), hut=apart), 20, *outage("concentrator", 1, 5))
    assert trace.values("TN", "white") == [True, False, True]


@pytest.mark.clause("C8")
def test_a_dead_controller_takes_only_its_own_crossing_with_it():
    played = Run(cluster(), fault("mains", 1, "Q"))
    played.until(1).host.stop("controller-R")
    played.until(6)
    assert [played.at(name, "severity", 6) for name in "PQR"] == ["none", "minor", "major"]
    assert [played.at(name, "red", 6) for name in "PQR"] == [False, False, True]
