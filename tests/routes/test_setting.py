"""Setting routes, moving points, and what signals show. `double_track` has the sketch."""

import json

import pytest

from routes.layouts import double_track
from routes.panel import ACCEPTED, answers, cancel, force, route, shown, waits_for, walk
from support.lines import event, fault, occupy, repair, vacate
from support.run import Run, run
from support.stations import changed

pytestmark = pytest.mark.clause("R1")


def test_the_signal_clears_only_when_the_slowest_point_is_proved():
    trace = run(changed(double_track(), "points", "7", throw_s=9), 12, route("X-5", 1))
    assert trace.values("5", "lie") == trace.values("7", "lie") == ["normal", "moving", "reverse"]
    assert trace.when("5", "lie", "reverse") == pytest.approx(5, abs=0.1)
    assert 10 < trace.when("7", "lie", "reverse") < trace.when("X", "aspect", "caution") < 10.1
    assert trace.values("X-5", "route") == ["none", "waiting", "clear"]


def test_a_flank_point_is_moved_proved_and_locked():
    trace = run(double_track(), 14, event(1, reverse="3"), route("X-XP", 7), event(13, reverse="3"))
    assert 11 < trace.when("3", "lie", "normal") < trace.when("X", "aspect", "caution")
    assert answers(trace, "3") == [ACCEPTED, {"route X-XP"}]


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("X-XP", {"X": ("caution", 0), "XP": ("stop", 0)}),
        ("X-XP XP-XI", {"X": ("clear", 0), "XP": ("caution", 0)}),
        ("X-XP3 XP3-XI XI-YF", {"X": ("clear", 30), "XP3": ("clear", 30), "XI": ("clear", 0)}),
        ("X-XII", {"X": ("caution", 60)}),
        ("XT-I", {"XT": ("caution", 0)}),  # a buffer stop counts as a signal at stop
        ("XP-XI XI-YF/shunt", {"XP": ("caution", 0), "XI": ("shunt", 0)}),
    ],
)
def test_aspects_and_speeds(names, expected):
    trace = run(double_track(), 8, *(route(name, 1) for name in names.split()))
    assert {signal: shown(trace, signal, 7) for signal in expected} == expected
    assert trace.values("M1", "aspect") == ["stop"]


def test_the_signal_before_announces_a_reduced_speed():
    played = Run(double_track(), route("XT-II", 1)).until(8)
    (block,) = (each for each in played.heard("aspects").signals if each.id == "B1")
    assert (played.at("B1", "aspect", 7), block.speed_kmh, block.next_speed_kmh) == ("clear", 0, 30)


def test_a_stuck_point_keeps_the_signal_at_stop_and_loses_its_drive():
    entries = [fault("point_stuck", 0, "5"), route("X-XP3", 1), repair("point_stuck", 12, "5"), route("X-XP3", 20)]
    played = Run(double_track(), *entries).until(19)
    assert (played.values("5", "lie"), waits_for(played, "X-XP3")) == (["normal"], {"point 5"})
    assert played.until(26).when("X", "aspect", "caution") == pytest.approx(24, abs=0.1)


def test_a_point_that_stuck_half_way_can_be_thrown_back():
    entries = [event(1, reverse="5"), fault("point_stuck", 3, "5"), repair("point_stuck", 12, "5"), route("X-XP", 13)]
    trace = run(double_track(), 19, *entries)
    assert trace.values("5", "lie") == ["normal", "moving", "stopped", "moving", "normal"]
    assert trace.when("X", "aspect", "caution") > 17


def test_a_point_that_comes_free_does_not_move_under_a_vehicle():
    entries = [fault("point_stuck", 0, "5"), event(1, reverse="5"), occupy("5SI", 2), repair("point_stuck", 3, "5")]
    assert run(double_track(), 20, *entries, vacate("5SI", 4)).values("5", "lie") == ["normal"]


@pytest.mark.parametrize(
    ("name", "target", "obstacle"),
    [
        ("point_detection", "5", "point 5"),  # in the route
        ("point_detection", "3", "point 3"),  # its flank
        ("point_detection", "9", "point 9"),  # its overlap
        ("broken_rail", "IA", "section IA"),
        ("broken_rail", "7SI", "section 7SI"),
        ("track_supply", "9SI", "section 9SI"),
    ],
)
def test_a_lost_condition_puts_the_signal_to_stop_until_the_route_is_set_again(name, target, obstacle):
    entries = [route("X-XP", 1), fault(name, 3, target), repair(name, 5, target), route("X-XP", 12)]
    played = Run(double_track(), *entries).until(11)
    assert played.when("X", "aspect", "stop") == pytest.approx(3, abs=0.1)
    assert (played.at("X-XP", "route", 11), waits_for(played, "X-XP")) == ("at_stop", {obstacle})
    assert played.until(13).when("X", "aspect", "caution", after=3) == pytest.approx(12, abs=0.1)


def test_a_flank_signal_must_be_proved_at_stop():
    played = Run(double_track(), route("X-XP", 3)).until(1)
    world = played.host.nodes["field"].logic._world  # a scenario cannot fail a station signal's red lamp
    world.faults.add(("fault_signal_lamp", "Y3"))
    world.changed_signals.add("Y3")
    played.host.poke("field")
    assert waits_for(played.until(5), "X-XP") == {"signal Y3"}
    assert played.values("X", "aspect") == ["stop"]


def test_with_the_lineside_silent_nothing_is_set_or_moved_and_a_cancelled_route_is_held():
    played = Run(double_track(), route("X-XP", 1), route("XT-I", 6), event(6, reverse="2"), cancel("X-XP", 7)).until(2)
    played.cut.add("lineside")
    played.until(20).cut.clear()
    assert answers(played, "XT-I") == answers(played, "2") == [{"lineside_silent"}]
    assert played.when("X", "aspect", "stop") < 4
    assert played.until(25).when("X-XP", "route", "none") > 20


@pytest.mark.parametrize(
    ("before", "command", "answer"),
    [
        ([route("YP-Y3", 1)], route("X-XP", 9), {"route YP-Y3"}),
        ([route("YI-X", 1), route("XF-XII", 1)], route("X-XII", 9), {"route YI-X", "route XF-XII"}),
        ([occupy("3C", 1), occupy("9SI", 1)], route("X-XP3", 9), {"section 3C", "section 9SI"}),
        ([occupy("XB", 1)], route("X-XII", 9), {"section XB"}),  # its flank
        ([event(1, reverse="3"), occupy("3SI", 7)], route("X-XP", 9), {"section 3SI"}),  # on a flank point
        ([occupy("E1", 1)], route("XII-YF", 9), {"section E1"}),
        ([occupy("5SI", 1)], route("M1-XP3/shunt", 9), {"section 5SI"}),
        ([route("X-XP", 1)], route("X-XP", 9, "D0"), {"route X-XP"}),
        ([route("X-XP", 1), occupy("W1", 2), occupy("XA", 3), vacate("XA", 4)], route("X-XP", 9), {"route X-XP"}),
        ([route("X-XP", 1), occupy("W1", 2)], cancel("X-XP", 9), "route_fully_locked"),
        ([route("X-XP", 1), occupy("1SI", 2)], cancel("X-XP", 9), {"section 1SI"}),
        ([], cancel("X-XP", 9), "route_not_set"),
        ([], force("X-XP", 9), "route_not_set"),
        ([route("X-XP", 1)], event(9, reverse="5"), {"route X-XP"}),
        ([route("X-XP", 1)], event(9, reverse="9"), {"route X-XP"}),
        ([occupy("5SI", 1)], event(9, reverse="5"), {"section 5SI"}),
        ([fault("track_supply", 1, "5SI")], event(9, reverse="5"), {"section 5SI"}),
    ],
)
def test_a_refusal_names_what_is_in_the_way_and_changes_nothing(before, command, answer):
    played = Run(double_track(), *before, command).until(8.9)
    stored = json.loads(played.host.disks.get("interlocking", '{"state": {}}'))["state"] | {"answers": None}
    (name,) = (value for key, value in command.items() if key not in ("at", "overlap"))
    assert answers(played.until(15), name)[-1] == answer
    assert [(id, key) for at, id, key, _ in played.lines if at >= 9] == [(name, "command")]
    assert json.loads(played.host.disks["interlocking"])["state"] | {"answers": None} == stored


def test_a_point_that_is_moving_is_not_turned_back():
    trace = run(double_track(), 7, event(1, reverse="5"), route("X-XP", 2), event(3, normal="5"))
    assert answers(trace, "X-XP") == answers(trace, "5")[1:] == [{"point 5"}]
    assert trace.values("5", "lie") == ["normal", "moving", "reverse"]


def test_a_point_does_not_move_while_a_vehicle_stands_foul_of_it():
    line = changed(double_track(), "points", "5", fouling=10_560)
    assert answers(run(line, 3, occupy("IA", 1), event(2, reverse="5")), "5") == [{"section IA"}]


@pytest.mark.parametrize("wagons", [[], [occupy("5C", 0)]], ids=["free", "occupied"])
def test_a_shunting_move_ends_on_a_free_or_an_occupied_track(wagons):
    moves = [occupy("XA", 0), *walk("XA 1SI 5SI 7SI 5C", 10)]
    trace = run(double_track(), 30, *wagons, route("M1-5/shunt", 1), *moves)
    assert trace.values("M1", "aspect") == ["stop", "shunt", "stop"]
    assert trace.when("M1", "aspect", "stop") == pytest.approx(10, abs=0.1)
    assert trace.when("M1-5/shunt", "route", "none") == pytest.approx(trace.when("7SI", "state", "free"), abs=0.1)


def test_a_shunting_move_ends_on_a_track_without_detection():
    trace = run(double_track(), 25, occupy("IC", 0), route("YP-7/shunt", 1), *walk("IC 11SI", 10), vacate("11SI", 20))
    assert trace.when("YP-7/shunt", "route", "none") == pytest.approx(22, abs=0.1)
