"""BIB, BDB, BAF and the local panel. Most tests shorten the count before an opening to 30 s."""

import pytest

from pasaj.v1 import crossing_pb2
from support.lines import command, double, event, fault, occupy, outage, panel, release, repair, single, train, vacate
from support.run import Run, kinds, run, status_of

ACCEPTED, REFUSED = "accepted", "refused"
OPENERS = [
    pytest.param(lambda at: command("BAF", at), id="BAF"),
    pytest.param(lambda at: command("BDB", at), id="BDB"),
    pytest.param(lambda at: panel("open", at), id="panel"),
]


def quick(make=double, kind="bat2", **keys):
    return make(kind, opening_wait_s=30, **keys)


def results(trace):
    return [value["result"] for _, value in trace.changes("TN", "command")]


@pytest.mark.clause("BAT 7", "BAT 9", "C7")
def test_bib_closes_until_it_is_released_and_stops_no_signal():
    trace = run(double("bat2"), 45, command("BIB", 1), release("BIB", 30))
    assert trace.when("TN", "entry_booms", "down") == pytest.approx(21, abs=0.1)
    assert trace.when("TN", "white", True) == pytest.approx(40, abs=0.1)
    assert (results(trace), trace.values("X12", "aspect")) == ([ACCEPTED] * 2, ["clear"])


@pytest.mark.clause("C7", "C10")
@pytest.mark.parametrize("opener", OPENERS)
def test_bib_wins_over_whatever_has_opened_the_road(opener):
    trace = run(quick(kind="sat"), 75, occupy("A2", 1), opener(2), command("BIB", 40))
    assert trace.values("TN", "red") == [False, True, False, True]
    assert trace.when("TN", "red", True, after=2) == pytest.approx(40, abs=0.1)


@pytest.mark.clause("BAT 9", "C7")
def test_baf_at_an_empty_crossing_stops_the_railway_and_darkens_the_road():
    trace = run(double(), 30, command("BAF", 1), occupy("A2", 5), vacate("A2", 8), release("BAF", 25))
    assert trace.values("TN", "red") == [False]
    assert [trace.values(*state, 4, 25) for state in (("TN", "white"), ("TN.II.up", "lit"), ("X12", "aspect"))] == [
        [False],
        [True],
        ["stop"],
    ]
    assert (trace.at("TN", "white", 28), trace.at("X12", "aspect", 28)) == (True, "clear")


@pytest.mark.clause("BAT 8", "C7", "C10")
@pytest.mark.parametrize("opener", OPENERS)
def test_an_occupied_crossing_opens_only_after_180_s_with_the_signals_at_stop(opener):
    played = Run(double("bat2"), fault("broken_rail", 1, "A2"), opener(25))
    assert status_of(played.until(28)).opening == crossing_pb2.OPENING_COUNTING
    assert REFUSED not in results(played)
    trace = played.until(220)
    assert trace.when("TN", "entry_booms", "raising") == pytest.approx(205, abs=0.1)
    assert (trace.values("X12", "aspect", 28), trace.values("TN.I.up", "lit", 28)) == (["stop"], [True])
    assert [trace.at("TN", key, 220) for key in ("red", "white", "bell")] == [False] * 3


@pytest.mark.clause("C7", "C10")
@pytest.mark.parametrize("opener", OPENERS)
@pytest.mark.parametrize(
    "obstacle", [fault("fault_signal_lamp", 1, "TN.I.up"), event(3, stop="interlocking")], ids=["lamp", "interlocking"]
)
def test_nothing_opens_while_a_signal_is_not_proved(opener, obstacle):
    played = Run(quick(kind="sat"), occupy("A2", 1), opener(2), obstacle).until(45)
    assert played.values("TN", "red") == [False, True]
    assert status_of(played).opening == crossing_pb2.OPENING_AWAITING_SIGNALS


@pytest.mark.clause("C7")
def test_the_failed_fault_signal_of_an_empty_approach_is_no_obstacle():
    trace = run(quick(kind="sat"), 35, occupy("A2", 1), command("BAF", 2), fault("fault_signal_lamp", 1, "TN.II.up"))
    assert trace.when("TN", "red", False) == pytest.approx(32, abs=0.1)


@pytest.mark.clause("C7")
@pytest.mark.parametrize(("occupied_s", "opens_s"), [(40, 80), (60, 100), (70, 65)], ids=["counting", "rising", "open"])
def test_baf_counts_anew_from_each_occupation_until_the_road_has_opened(occupied_s, opens_s):
    trace = run(quick(), 105, occupy("A2", 1), command("BAF", 25), occupy("B6", occupied_s))
    assert trace.values("TN", "red") == [False, True, False]
    assert trace.when("TN", "red", False) == pytest.approx(opens_s, abs=0.1)


@pytest.mark.clause("C7")
def test_baf_opens_over_a_failed_road_section():
    trace = run(quick(single, "sat"), 35, fault("broken_rail", 1, "S4"), command("BAF", 2))
    assert trace.when("TN", "red", False) == pytest.approx(32, abs=0.1)


@pytest.mark.clause("BAT 1", "C3", "C7")
@pytest.mark.parametrize("opener", OPENERS[::2])
def test_a_train_too_close_to_stop_still_finds_the_road_closed(opener):
    trace = run(double("bat2"), 200, train(), opener(165))
    assert trace.when("TN", "entry_booms", "raising") > trace.when("R1", "past_road", "TN")


@pytest.mark.clause("BAT 1", "C3", "C7")
def test_a_train_that_waited_under_baf_gets_its_warning_after_the_release():
    trace = run(single(), 330, command("BAF", 1), train(), release("BAF", 200))
    assert trace.when("TN", "red", True) == pytest.approx(200, abs=0.1)
    assert trace.when("R1", "at_road", "TN") >= 250


@pytest.mark.clause("C7")
@pytest.mark.parametrize("first", [command("BIB", 1), occupy("B4", 1), event(1, stop="concentrator")])
def test_bdb_is_refused_under_bib_and_unless_every_road_section_is_free(first):
    trace = run(quick(kind="sat"), 40, occupy("A2", 1), first, command("BDB", 5))
    assert results(trace)[-1] == REFUSED
    assert (trace.values("TN", "red", 5), trace.values("TN.I.up", "lit")) == ([True], [False])


@pytest.mark.clause("C7")
@pytest.mark.parametrize("occupied_s", [20, 40], ids=["counting", "open"])
def test_a_new_occupation_ends_bdb(occupied_s):
    trace = run(quick(kind="sat"), 80, occupy("A2", 1), command("BDB", 2), occupy("B6", occupied_s))
    assert trace.values("TN", "red", occupied_s + 0.1) == [True]
    assert trace.at("X12", "aspect", 80) == "clear"


@pytest.mark.clause("C7")
def test_bdb_opens_once_and_ends_when_its_occupations_clear():
    trace = run(quick(kind="sat"), 60, occupy("A2", 1), command("BDB", 2), vacate("A2", 40), occupy("A2", 55))
    assert trace.values("TN", "red", 33, 55) == [False]
    assert (trace.at("TN", "white", 43), trace.at("X12", "aspect", 43)) == (True, "clear")
    assert trace.at("TN", "red", 56)


@pytest.mark.clause("C6", "C7")
def test_bdb_keeps_the_signals_at_stop_through_a_lost_train_hold():
    trace = run(quick(kind="sat", lost_train_hold_s=20), 70, occupy("A2", 1), command("BDB", 2), vacate("A2", 40))
    assert trace.values("TN", "red", 33) == [False]
    assert trace.when("X12", "aspect", "clear") == pytest.approx(62, abs=0.5)


@pytest.mark.clause("C7")
def test_bdb_with_nothing_to_open_is_not_kept_for_later():
    trace = run(quick(kind="sat"), 40, command("BDB", 1), occupy("A2", 3))
    assert (results(trace), trace.values("TN", "red")) == ([ACCEPTED], [False, True])
    assert trace.values("X12", "aspect") == ["clear"]


@pytest.mark.clause("C7")
@pytest.mark.parametrize("service", ["concentrator", "controller", "interlocking", "supervision"])
@pytest.mark.parametrize(("latch", "state"), [("BIB", ("TN", "red")), ("BAF", ("TN.I.up", "lit"))])
def test_a_latch_outlives_a_restart_of_any_service(service, latch, state):
    trace = run(single("sat"), 35, command(latch, 1), *outage(service, 2, 6), release(latch, 30))
    assert trace.values(*state, 1.5, 30) == [True]
    assert trace.at(*state, 33) is False


@pytest.mark.clause("C7", "C8")
@pytest.mark.parametrize("service", ["controller", "interlocking", "supervision"])
@pytest.mark.parametrize("sent_s", [1.1, 5], ids=["just died", "long dead"])
def test_a_command_that_cannot_arrive_is_refused_and_never_takes_effect(service, sent_s):
    trace = run(single("sat"), 25, *outage(service, 1, 9), command("BIB", sent_s))
    assert trace.when("TN", "command", {"name": "BIB", "result": REFUSED}) < sent_s + 3
    assert trace.at("TN", "white", 25) is True


@pytest.mark.clause("C7", "C8")
@pytest.mark.parametrize(
    "damage", [lambda text: "", lambda text: text[:-9], lambda text: text.replace("baf", "bib")], ids=range(3)
)
def test_a_damaged_latch_file_closes_the_road_and_stops_the_trains_until_both_are_released(damage):
    played = Run(double("sat"), command("BAF", 1), *outage("controller", 2, 4), release("BIB", 20), release("BAF", 25))
    disks = played.until(3).host.disks
    disks["controller"] = damage(disks["controller"])
    assert kinds(status_of(played.until(19)).alarms) == {"LATCHES_LOST"}
    assert (played.at("TN", "red", 19), played.at("X12", "aspect", 19)) == (True, "stop")
    assert kinds(status_of(played.until(28)).alarms) == set()
    assert (played.at("TN", "white", 28), played.at("X12", "aspect", 28)) == (True, "clear")


@pytest.mark.clause("BAT 35", "C10")
def test_the_panels_key_stops_the_signals_except_while_the_crossing_is_secured():
    played = Run(
        double("bat2"), panel("key", 1), panel("close", 5), panel("key", 6), panel("open", 30), panel("off", 45)
    )
    assert status_of(played.until(4)).panel.key_turned
    trace = played.until(48)
    assert [trace.at("X12", "aspect", at_s) for at_s in (4, 24, 28, 33, 48)] == [
        "stop",
        "stop",
        "clear",
        "stop",
        "clear",
    ]
    assert [trace.at("TN", "entry_booms", at_s) for at_s in (4, 28, 44)] == ["up", "down", "up"]
    assert trace.values("TN", "white", 2, 45) == [False]


@pytest.mark.clause("BAT 89", "C10")
def test_the_lamp_test_clears_a_repaired_leds_finding():
    found = fault("both_red_lamps", 1), command("BIB", 2), release("BIB", 3), repair("both_red_lamps", 4)
    trace = run(double("bat2"), 25, *found, panel("lamp_test", 10), panel("off", 22))
    assert [trace.at("TN", "severity", at_s) for at_s in (9, 11, 25)] == ["major", "none", "none"]
    assert (trace.values("TN", "entry_booms"), trace.at("TN", "white", 25)) == (["up"], True)
