"""The buttons, the local panel and the lamp test, on the controller's logic alone."""

import pytest

from crossing.hut import BAT2, SAT, Hut, network_of
from pasaj.v1 import crossing_pb2 as pb
from pasaj.wire.topics import ORDERS, PROOFS
from support.run import kinds

pytestmark = pytest.mark.clause("BAT 9", "C7")

HOLDING = network_of(lost_train_hold_s=600)


def pressed(hut, *buttons):
    assert [hut.press(button.lstrip("-"), release=button[0] == "-") for button in buttons] == ["accepted"] * len(
        buttons
    )
    return hut


def opening(hut):
    return pb.Opening.Name(hut.status.opening).removeprefix("OPENING_").lower()


def test_bib_closes_and_wins_over_every_opening_and_is_stored():
    hut = pressed(Hut().occupy("A2"), "BDB", "BIB")
    assert (hut.status.bib, hut.status.bdb, hut.press("BDB")) == (True, False, "bib_latched")
    assert (pressed(hut, "BAF").wait(200).demands, opening(hut)) == (["occupied a2", "bib"], "unspecified")
    restarted = Hut(stored=hut.stored, settled=False).act()
    assert (restarted.status.bib, restarted.status.baf, list(restarted.status.alarms)) == (True, True, [])
    assert pressed(Hut().occupy("A2"), "BDB", "-BIB").status.bdb


def test_a_command_is_not_judged_again_after_a_restart():
    stored = pressed(Hut(), "BIB").stored
    restarted = Hut(stored=stored, settled=False, now_s=100)
    assert (restarted.press("BIB", release=True), restarted.status.bib) == ("accepted", True)


@pytest.mark.parametrize("order", [("-BIB", "-BAF"), ("-BAF", "-BIB")])
def test_lost_latches_are_an_alarm_until_both_are_released(order):
    hut = Hut(stored="torn")
    assert (hut.status.bib, hut.status.baf) == (True, True)
    assert [kinds(pressed(hut, button).status.alarms) for button in (*order, "BIB")] == [{"LATCHES_LOST"}, set(), set()]


def test_baf_with_no_train_stops_the_signals_and_keeps_the_road_open():
    hut = pressed(Hut(), "BAF")
    assert (opening(hut), hut.road, hut.signals, hut.status.HasField("opens_ms")) == ("granted", "", "SSSS", False)
    assert hut.occupy("A2").road == ""
    assert pressed(hut, "-BAF").road == "red bell"
    assert opening(pressed(hut, "BAF")) == "counting"


def test_an_opening_waits_for_the_signals_and_counts_again_for_each_new_occupation():
    hut = pressed(Hut().occupy("A2").order(guarding_at_stop=False), "BAF")
    assert (opening(hut.wait(200)), hut.demands) == ("awaiting_signals", ["occupied a2"])
    assert (hut.order(guarding_at_stop=True).status.opens_ms, hut.demands[-1]) == (480_000, "opening_wait")
    assert hut.wait(20).occupy("A2 A3").status.opens_ms == 500_000
    assert hut.wait(20).order(activate=True).status.opens_ms == 520_000
    assert hut.wait(20).order(occupations=1).status.opens_ms == 540_000
    assert hut.wait(20).order(next_train_ms=1).order(activate=False).status.opens_ms == 540_000
    assert [hut.wait(159.9).road, hut.wait(0.2).road] == ["red bell", ""]
    assert opening(hut.hear(ORDERS, None).act()) == "awaiting_signals"


@pytest.mark.parametrize(("broken", "state"), [("TN.I.up", "awaiting_signals"), ("TN.I.down", "counting")])
def test_only_the_fault_signal_that_faces_the_train_must_be_proved(broken, state):
    assert opening(pressed(Hut().occupy("A2").prove(broken), "BAF")) == state


def test_a_locked_route_or_a_lost_train_before_a_closed_road_is_a_train_near():
    assert opening(pressed(Hut().order(route_locked=True), "BAF")) == "counting"
    assert opening(pressed(Hut().occupy("A2", "").wait(10), "BAF")) == "granted"
    assert opening(pressed(Hut().occupy("A2", "").wait(10), "BIB", "BAF", "-BIB")) == "counting"
    assert opening(pressed(Hut(), "BIB", "BAF", "-BIB")) == "granted"


def test_a_train_that_comes_while_the_booms_still_rise_closes_the_road_again():
    hut = pressed(Hut(BAT2).occupy("A2").wait(10).prove(entry_booms={"down_contact": True}), "BAF")
    assert opening(hut.wait(181).prove(entry_booms={})) == "granted"
    assert opening(hut.occupy("A2 A3")) == "counting"


def test_bdb_holds_until_a_new_occupation_or_none_and_never_with_the_road_occupied():
    assert Hut().occupy("B4").press("BDB") == "road_section_occupied"
    assert not pressed(Hut(), "BDB").status.bdb
    hut = pressed(Hut().order(activate=True).occupy("A2"), "BDB")
    assert (hut.signals, hut.wait(181).road, hut.status.bdb) == ("SSSS", "", True)
    assert (hut.occupy("A2 B6").road, hut.status.bdb) == ("red bell", False)
    hut = pressed(Hut().occupy("A2"), "BDB").hear(ORDERS, None).act()
    assert (hut.order().status.bdb, hut.hear(ORDERS, None).order(activate=True).status.bdb) == (True, False)


@pytest.mark.parametrize(
    ("network", "button", "wait_s", "demands"),
    [(SAT, "BDB", 181, []), (SAT, "BDB", 1, ["lost_train i"]), (HOLDING, "BDB", 181, ["lost_train i"])],
)
def test_an_occupation_that_bdb_has_set_aside_ends_with_no_delay(network, button, wait_s, demands):
    hut = pressed(Hut(network).occupy("A2"), button).wait(wait_s).occupy("")
    assert (hut.status.bdb, hut.order(guarding_at_stop=False).demands) == (bool(demands), demands)


@pytest.mark.clause("C10")
def test_the_panel_works_only_with_its_key_and_its_closing_holds_until_it_opens():
    hut = Hut()
    assert (hut.panel("close", "lamp_test").road, hut.signals, hut.status.panel.close) == ("white", "....", True)
    assert (hut.panel("key_turned").road, hut.signals) == ("", "SSSS")
    assert (hut.panel("key_turned", "close").demands, hut.signals) == (["panel"], "....")
    assert hut.panel("key_turned").demands == hut.panel("key_turned", "close", "open").demands == ["panel"]
    assert (hut.order(guarding_at_stop=False).panel("key_turned", "open").demands, hut.signals) == (
        ["opening_wait"],
        "SSSS",
    )
    assert hut.order(guarding_at_stop=True).demands == hut.panel("key_turned").demands == []
    assert hut.panel("key_turned", "close").panel().road == "white"
    assert (hut.panel("key_turned", "lamp_test").road, hut.demands) == ("red", [])
    assert hut.panel().press(lamp_test=True) == "too_soon"


@pytest.mark.clause("BAT 89")
class TestLampTest:
    def test_it_lights_the_reds_for_5_s_and_reports_each_lamp(self):
        hut = Hut().prove("road2.red1")
        assert (hut.press(lamp_test=True), hut.press(lamp_test=True)) == ("accepted", "too_soon")
        assert (hut.wait(4.9).road, hut.demands, hut.status.lamp_test.state) == ("red", [], pb.LAMP_TEST_STATE_RUNNING)
        assert hut.wait(0.1).status.lamp_test == pb.LampTest(
            id="100 1",
            state="LAMP_TEST_STATE_DONE",
            lit=["road1.red1", "road1.red2", "road1.white", "road2.red2", "road2.white"],
            failed=["road2.red1"],
        )
        assert [hut.wait(seconds).press(lamp_test=True) for seconds in (29.5, 0.5)] == ["too_soon", "accepted"]

    def test_a_train_or_a_silence_interrupts_it(self):
        for spoil in (lambda hut: hut.occupy("A1"), lambda hut: hut.hear(PROOFS, None).act()):
            hut = Hut()
            hut.press(lamp_test=True)
            assert spoil(hut).status.lamp_test.state == pb.LAMP_TEST_STATE_INTERRUPTED
            assert hut.road != "red"

    @pytest.mark.parametrize(
        ("spoil", "reason"),
        [
            (lambda hut: hut.prove(on_its_own=True), "unreachable"),
            (lambda hut: hut.order(activate=True), "train_near"),
            (lambda hut: hut.order(route_locked=True), "train_near"),
            (lambda hut: hut.order(next_train_ms=1), "train_near"),
            (lambda hut: hut.occupy("B7"), "train_near"),
            (lambda hut: hut.occupy("A2", "").wait(100), "train_near"),
            (lambda hut: hut.occupy("A4", ""), "not_at_rest"),
            (lambda hut: pressed(hut, "BAF"), "not_at_rest"),
            (lambda hut: hut.panel("key_turned"), "not_at_rest"),
            (lambda hut: hut.prove(entry_booms={}), "not_at_rest"),
        ],
    )
    def test_it_is_refused_unless_all_is_at_rest(self, spoil, reason):
        assert spoil(Hut(BAT2)).press(lamp_test=True) == reason
