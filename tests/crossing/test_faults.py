"""The fault table, and what each fault does to the signals.

|  A1  |   A2  |   A3   | A4╫ |   A5  |   A6  |   A7  |   X12 and Y12 guard track I, X22 and Y22 track II
       X11>    X12>                  <Y12
"""

import pytest

from support.lines import command, double, fault, occupy, outage, release, repair, served, single, train, wheels
from support.run import Run, kinds, run, status_of

FAULT_SIGNALS = ["TN.I.up", "TN.I.down", "TN.II.up", "TN.II.down"]
GUARDING = ["X12", "Y22"]  # those that the block's direction lets clear


def stopped_s(trace, signal="X12"):
    return trace.when(signal, "aspect", "stop")


@pytest.mark.clause("BAT 23", "BAT 42", "BAT 83")
@pytest.mark.parametrize("name", ["one_red_lamp", "yellow_lamp", "white_lamp", "mains", "rectifier"])
def test_a_minor_fault_rings_the_desk_and_stops_nothing(name):
    trace = run(double(lamps="filament", pre_signals=1), 12, fault(name, 2), repair(name, 8))
    assert trace.values("TN", "severity") == ["none", "minor", "none"]
    assert trace.values("TN", "desk_bell") == [False, True, False]
    assert trace.values("TN", "white") == [True]
    assert trace.values("X12", "aspect") == ["clear"]
    assert trace.values("TN.I.up", "lit") == [False]


@pytest.mark.clause("BAT 23", "BAT 24", "BAT 30", "BAT 42", "C3", "C4")
@pytest.mark.parametrize(("name", "white"), [("boom_trailed", False), ("both_red_lamps", False), ("battery_low", True)])
def test_a_major_fault_at_an_open_road_stops_every_approach_until_it_is_repaired(name, white):
    trace = run(double(lamps="filament"), 15, fault(name, 2), repair(name, 8))
    assert [trace.at("TN", "severity", at_s) for at_s in (1, 5, 11)] == ["none", "major", "none"]
    assert [trace.at("TN", "white", at_s) for at_s in (5, 11)] == [white, True]
    for signal in FAULT_SIGNALS:
        assert [trace.at(signal, "lit", at_s) for at_s in (1, 5, 11)] == [False, True, False]
    for signal in GUARDING:
        assert [trace.at(signal, "aspect", at_s) for at_s in (1, 5, 11)] == ["clear", "stop", "clear"]
    assert trace.values("TN", "red") == trace.values("TN", "bell") == [False]


@pytest.mark.clause("BAT 26", "BAT 39", "C3")
@pytest.mark.parametrize("name", ["boom_trailed", "both_red_lamps", "battery_low", "power"])
def test_a_major_fault_once_closed_stops_the_signals_within_3_s(name):
    trace = run(double("bat2"), 28, occupy("A2", 1), fault(name, 21.2))
    assert 21.2 < stopped_s(trace) < 24.2
    assert trace.values("TN", "secured") == [False, True, False]
    assert trace.at("TN", "bell", 25) is (name == "boom_trailed")


@pytest.mark.clause("BAT 26", "C3")
@pytest.mark.parametrize(("kind", "taas_s"), [("sat", 3), ("bat2", 25), ("bat4", 50)])
def test_a_major_fault_while_closing_lights_the_fault_signals_at_once_and_stops_main_signals_by_taas(kind, taas_s):
    trace = run(double(kind), taas_s + 3, occupy("A2", 1), fault("battery_low", 1.5))
    assert all(trace.when(signal, "lit", True) < 4.5 for signal in FAULT_SIGNALS)
    assert taas_s - 3 <= stopped_s(trace) - trace.when("TN", "red", True) <= taas_s


@pytest.mark.clause("BAT 26", "C3")
def test_a_fault_that_is_gone_before_taas_never_stops_the_main_signal():
    trace = run(double("bat2"), 30, occupy("A2", 1), fault("boom_trailed", 3), repair("boom_trailed", 6))
    assert trace.values("X12", "aspect") == ["clear"]
    assert trace.when("TN.I.up", "lit", False) == pytest.approx(trace.when("TN", "secured", True), abs=0.1)


@pytest.mark.clause("BAT 11", "BAT 23", "BAT 26", "BAT 39", "BAT 85", "C2")
@pytest.mark.parametrize(
    ("kind", "pair", "fault_s", "by_s"),
    [("bat2", "entry", 24, 25), ("bat4", "entry", 33, 36), ("bat4", "exit", 48, 50)],
)
def test_booms_that_do_not_come_down_stop_the_signals_by_their_deadline(kind, pair, fault_s, by_s):
    trace = run(double(kind), by_s + 5, fault(f"{pair}_booms_stuck", 0), occupy("A2", 1))
    red = trace.when("TN", "red", True)
    assert trace.when("TN", "severity", "major") - red == pytest.approx(fault_s, abs=0.1)
    assert all(fault_s - 0.1 < stopped_s(trace, signal) - red <= by_s for signal in GUARDING)
    assert all(trace.at(signal, "lit", red + by_s) for signal in FAULT_SIGNALS)
    assert trace.values("TN", "bell") == [False, True]


@pytest.mark.clause("BAT 23", "BAT 41", "BAT 42", "C2")
@pytest.mark.parametrize(
    ("kind", "pair", "fault_s"), [("bat2", "entry", 12), ("bat4", "exit", 12), ("bat4", "entry", 10 + 12)]
)
def test_booms_that_do_not_rise_are_a_minor_fault_and_keep_the_reds_on(kind, pair, fault_s):
    trace = run(double(kind), 75, command("BIB", 1), fault(f"{pair}_booms_stuck", 44), release("BIB", 45))
    assert trace.when("TN", "severity", "minor") == pytest.approx(45 + fault_s, abs=0.1)
    assert [trace.values("TN", key, 45) for key in ("red", "white", "bell")] == [[True], [False], [False]]
    assert trace.values("X12", "aspect") == ["clear"]


@pytest.mark.clause("BAT 28", "BAT 29", "BAT 42")
def test_trailed_booms_still_open():
    trace = run(single("bat4"), 70, command("BIB", 1), fault("boom_trailed", 43), release("BIB", 45))
    keys = ("entry_booms", "exit_booms", "red", "white", "bell", "severity")
    assert [trace.at("TN", key, 70) for key in keys] == ["up", "up", False, False, False, "major"]


@pytest.mark.clause("BAT 31", "BAT 89", "BAT 90")
@pytest.mark.parametrize(("lamps", "found_s", "cleared_s"), [("filament", 1, 15), ("led", 5, 20)])
@pytest.mark.parametrize(("name", "severity"), [("one_red_lamp", "minor"), ("both_red_lamps", "major")])
def test_a_filament_is_checked_dark_and_an_led_only_while_lit(lamps, found_s, cleared_s, name, severity):
    lit = command("BIB", 5), release("BIB", 10), command("BIB", 20)
    trace = run(single("sat", lamps=lamps), 25, fault(name, 1), repair(name, 15), *lit)
    assert trace.values("TN", "severity") == ["none", severity, "none"]
    assert trace.when("TN", "severity", severity) == pytest.approx(found_s, abs=0.1)
    assert trace.when("TN", "severity", "none") == pytest.approx(cleared_s, abs=0.1)


@pytest.mark.clause("BAT 89")
def test_a_dark_leds_finding_outlives_a_restart():
    played = Run(single("sat"), fault("white_lamp", 1), command("BIB", 2), *outage("controller", 4, 8))
    assert kinds(status_of(played.until(12)).faults) == {"WHITE_LAMP"}


@pytest.mark.clause("BAT 24", "BAT 81")
@pytest.mark.parametrize(
    ("direction", "far", "before", "last"), [("up", "TN.I.down", "A3", "A6"), ("down", "TN.I.up", "A5", "A2")]
)
def test_a_passing_train_lights_only_the_far_fault_signal_of_its_track(direction, far, before, last):
    trace = run(double("bat2"), 290, train(direction=direction))
    (lit, _), (dark, _) = trace.changes(far, "lit")[1:]
    assert lit == pytest.approx(trace.when(before, "state", "occupied"), abs=0.1)
    assert dark == pytest.approx(trace.when(last, "state", "free"), abs=0.1)
    assert all(trace.values(signal, "lit") == [False] for signal in FAULT_SIGNALS if signal != far)


@pytest.mark.clause("BAT 25", "C3")
def test_a_failed_fault_signal_stops_its_own_approach_and_stays_on_until_it_is_proved():
    broken = fault("fault_signal_lamp", 2, "TN.I.up"), repair("fault_signal_lamp", 10, "TN.I.up")
    trace = run(double(lamps="filament"), 15, *broken)
    assert (trace.values("X12", "aspect", 5, 10), trace.values("TN.I.up", "lit", 5, 10)) == (["stop"], [True])
    assert (trace.at("X12", "aspect", 13), trace.at("TN.I.up", "lit", 13)) == ("clear", False)
    assert trace.values("TN", "severity") == ["none", "minor", "none"]
    assert (trace.values("Y22", "aspect"), trace.values("TN", "white")) == (["clear"], [True])


@pytest.mark.clause("BAT 25", "BAT 89")
@pytest.mark.parametrize(("signal", "last"), [("TN.I.down", "S6"), ("TN.I.up", "S4")])
@pytest.mark.parametrize("lamps", ["led", "filament"])
def test_only_a_failed_far_fault_signal_keeps_the_warning_on_behind_a_train(lamps, signal, last):
    moves = wheels("+S2 +S3 -S2 +S4 +S5 -S3 -S4 +S6 -S5 +S7 -S6", at=2)
    trace = run(single("sat", lamps=lamps), 60, fault("fault_signal_lamp", 1, signal), *moves)
    assert trace.when("TN", "red", False) == pytest.approx(trace.when(last, "state", "free"), abs=0.1)


@pytest.mark.clause("BAT 80", "C3")
def test_a_block_signal_that_serves_as_fault_signal_does_not_wait_for_taas():
    trace = run(served(), 30, occupy("A2", 1), fault("boom_trailed", 3))
    assert stopped_s(trace, "X3") < 6
    assert 25 <= stopped_s(trace, "X2") <= 26.1
    assert trace.values("X4", "aspect") == ["clear"]
    assert not any(key == "lit" for _, _, key, _ in trace.lines)


@pytest.mark.clause("BAT 25", "BAT 80")
def test_the_failed_lamp_of_a_serving_signal_stops_the_signal_before_it():
    broken = fault("fault_signal_lamp", 2, "X3"), repair("fault_signal_lamp", 8, "X3")
    trace = run(served(lamps="filament"), 12, *broken)
    assert [trace.at("X2", "aspect", at_s) for at_s in (1, 5, 11)] == ["clear", "stop", "clear"]
    assert trace.values("TN", "severity") == ["none", "minor", "none"]


@pytest.mark.clause("BAT 1", "C3")
@pytest.mark.parametrize(("section", "clears_s"), [("A2", 20), ("A3", 50)])
def test_signals_clear_for_a_waiting_train_only_when_it_will_get_its_50_s(section, clears_s):
    """From the end of A2 a train needs 50 s, so being secured is enough. From the end of A3 it needs none."""
    trace = run(double("bat2"), 60, fault("battery_low", 1), occupy(section, 5), repair("battery_low", 7))
    red = trace.when("TN", "red", True)
    assert trace.when("TN.I.up", "lit", False) - red == pytest.approx(clears_s, abs=0.1)
    assert trace.when("Y22", "aspect", "clear") - red == pytest.approx(clears_s, abs=0.1)


@pytest.mark.clause("BAT 75", "C8")
def test_without_power_every_boom_falls_at_once_and_every_lamp_is_dark():
    trace = run(double(), 50, fault("power", 2), repair("power", 20))
    assert trace.when("TN", "entry_booms", "lowering") == trace.when("TN", "exit_booms", "lowering") == 2
    assert [trace.values("TN", key, 2, 20) for key in ("red", "white", "bell")] == [[False]] * 3
    assert all(trace.values(signal, "lit", 2, 20) == [False] for signal in FAULT_SIGNALS)
    assert (trace.values("X12", "aspect", 5, 20), trace.values("TN", "severity", 5, 20)) == (["stop"], ["major"])
    assert (trace.at("TN", "white", 50), trace.at("X12", "aspect", 50)) == (True, "clear")


@pytest.mark.clause("BAT 1", "C3")
def test_a_loss_of_power_starts_the_50_s_anew():
    trace = run(single(), 115, occupy("S3", 1), fault("power", 60), repair("power", 61))
    assert trace.when("TN.I.up", "lit", False, after=61) == pytest.approx(111, abs=0.1)
