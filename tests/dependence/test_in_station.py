"""A crossing inside a station. The sketch of `in_throat` holds wherever a test has none."""

import pytest

from dependence.layouts import in_throat, manual, routes, short, verdicts, warning_s
from pasaj.v1 import crossing_pb2
from support.lines import command, event, fault, occupy, outage, panel, release, repair, vacate, wheels
from support.quick import Run, run
from support.run import Run as WholeRun
from support.run import kinds, status_of
from support.stations import changed, station

SHUNT = "YII-X/shunt"


@pytest.mark.clause("BAT 11", "WD 5.3.1")
def test_a_route_alone_clears_its_signal_and_leaves_the_road_open():
    trace = run(in_throat(), 20, *routes("X-XII"))
    assert (trace.at("X", "aspect", 20), trace.values("TN", "white")) == ("caution", [True])


@pytest.mark.clause("BAT 11", "WD 5.3.2.4")
@pytest.mark.parametrize(
    ("set_up", "section", "closes"),
    [
        (("YII-X", "Y-YII"), "S12000", True),
        (("YII-X", "Y-YII"), "S12500", False),
        (("YII-X",), "S12000", False),
        (("Y-YII",), "S12000", False),
        (("YII-X",), "1C", False),
        (("Y1-X", "Y-Y1"), "S12000", False),
        (("Y1-X",), "1C", True),
        (("Y1-X",), "IIC", False),
    ],
)
def test_each_run_has_its_own_trigger(set_up, section, closes):
    trace = run(in_throat(), 14, *routes(*set_up), occupy(section, 10))
    assert trace.times("TN", "red", True) == ([pytest.approx(10, abs=0.5)] if closes else [])


@pytest.mark.clause("BAT 10", "BAT 11", "W6", "WD 1(6)")
@pytest.mark.parametrize("kind", ["sat", "bat2", "bat4"])
def test_a_train_at_a_signal_at_stop_leaves_the_road_open_and_gets_its_warning_when_the_route_comes(kind):
    trace = run(in_throat(kind), 330, manual(), *routes("X-XII", at=200))
    assert trace.values("TN", "white", end=200) == [True]
    assert trace.when("TN", "red", True) == pytest.approx(200, abs=0.5)
    assert trace.when("X", "aspect", "caution") == pytest.approx(
        max(200 + 50 - 220 / 20, 240 * (kind == "bat4")), abs=1
    )
    assert trace.at("TN", "white", 330)


@pytest.mark.clause("W6", "BAT 1")
@pytest.mark.parametrize("entry_s", [1, 160, 215])
@pytest.mark.parametrize("exit_s", [2, 165, 230])
def test_the_routes_of_a_through_run_may_come_late_and_in_any_order(entry_s, exit_s):
    entries = [*routes("Y-YII", at=entry_s), *routes("YII-X", at=exit_s), manual(direction="down")]
    trace = run(in_throat(), 350, *entries)
    assert 50 <= warning_s(trace) < 135


@pytest.mark.clause("W6")
def test_a_train_that_reverses_is_warned_for_anew():
    entries = [*routes("X-XII"), manual(), *routes("YII-X", at=400)]
    trace = run(in_throat(), 450, *entries)
    assert trace.values("TN", "red") == [False, True, False, True]
    assert trace.when("YII", "aspect", "clear") == pytest.approx(400 + 50 - 170 / 20, abs=1)


@pytest.mark.clause("W6", "BAT 1")
def test_a_following_train_waits_at_the_entry_signal_with_the_road_open():
    trace = run(in_throat(), 430, *routes("XII-Y", "X-XII"), manual(), manual("R2", at=60), *routes("X-X1", at=340))
    assert trace.values("TN", "red", end=345) == [False, True, False, True]
    assert 50 <= warning_s(trace, "R2") < 70


@pytest.mark.clause("W6", "R1")
def test_a_route_that_is_cancelled_while_it_waits_opens_the_road_and_waits_in_full_when_set_again():
    entries = [occupy("S9500", 1), *routes("X-XII", at=5), event(30, cancel="X-XII"), *routes("X-XII", at=50)]
    trace = run(in_throat(), 95, *entries)
    assert trace.values("TN", "red") == [False, True, False, True]
    assert trace.when("X", "aspect", "caution") == pytest.approx(50 + 39, abs=1)


@pytest.mark.clause("W6", "C8")
def test_a_signal_does_not_clear_on_the_report_of_a_warning_that_has_just_ended():
    played = WholeRun(in_throat(), occupy("S9500", 1), command("BIB", 1), release("BIB", 60), *routes("X-XII", at=60.1))
    carries = played.host.carries
    played.host.carries = lambda channel, content: (
        not (channel.topic.kind == "status" and 60 <= played.now_s < 60.2) and carries(channel, content)
    )
    played.until(115)
    assert played.when("TN", "entry_booms", "raising") < 60.1
    assert played.when("X", "aspect", "caution") == pytest.approx(60.1 + 50, abs=1)  # held as after a fault


#                      ,-|Y1-----------1C-----------X1|-,
#  X>                 /  |YII  IIC       S10820    XII|  \
# --|------|---------+---|------------|-╫-|-----------|---+--
@pytest.mark.clause("W6", "C5", "WD 1(6)")
def test_a_train_that_turns_back_over_a_road_on_its_station_track_waits_for_the_warning():
    line = changed(short(station(10_800), start=6000), "signals", "X1", at=11_200)
    loop = [("1A", 10_400, 10_790), ("1B", 10_790, 10_820), ("1C", 10_820, 11_200)]
    changed(line, "tracks", "1", sections=[{"id": name, "from": a, "to": b} for name, a, b in loop])
    trace = run(line, 420, *routes("X-XII"), manual(), *routes("YII-X", at=360), fault("boom_trailed", 412))
    assert trace.values("TN", "red") == [False, True, False, True]
    assert trace.when("YII", "aspect", "clear") == pytest.approx(360 + 50, abs=1)
    assert 412 <= trace.when("YII", "aspect", "stop") <= 415


@pytest.mark.clause("W6")
def test_vehicles_shunted_up_to_a_clear_signal_put_it_back_to_stop():
    line = in_throat()
    line["tracks"][0]["signals"].append({"id": "M2", "at": 11_300, "facing": "down", "kind": "shunting"})
    entries = [*routes("M2-Y1/shunt", "Y1-X"), *wheels("+YA +2SI +1C", at=10)]
    trace = run(line, 25, *entries)
    assert trace.values("Y1", "aspect") == ["stop", "clear", "stop"]
    assert trace.when("TN", "red", True) == pytest.approx(20, abs=0.5)


@pytest.mark.clause("BAT 11")
@pytest.mark.parametrize(
    ("name", "verdict"), [("boom_trailed", ("refused", "crossing_fault TN")), ("one_red_lamp", ("accepted",))]
)
def test_a_train_route_needs_a_crossing_without_a_major_fault(name, verdict):
    trace = run(in_throat(), 10, fault(name, 1), *routes("X-XII", "XII-Y", at=5))
    assert (verdicts(trace, "X-XII"), verdicts(trace, "XII-Y")) == ([verdict], [("accepted",)])


@pytest.mark.clause("BAT 11", "WD 1(6)")
@pytest.mark.parametrize("close", [command("BIB", 5), panel("close", 5)], ids=["BIB", "panel"])
def test_a_shunting_route_needs_the_crossing_closed_by_hand_for_50_s(close):
    trace = run(in_throat(), 60, *routes(SHUNT), close, *routes(SHUNT, at=8))
    assert verdicts(trace, SHUNT) == [("refused", "crossing_not_closed_by_hand TN"), ("accepted",)]
    assert trace.when("YII", "aspect", "shunt") == pytest.approx(55, abs=0.5)


@pytest.mark.clause("BAT 11")
def test_a_major_fault_stops_a_shunting_signal():
    trace = run(in_throat(), 65, command("BIB", 1), *routes(SHUNT, at=3), fault("boom_trailed", 60))
    assert 60 <= trace.when("YII", "aspect", "stop") <= 63


@pytest.mark.clause("R1", "C7")
@pytest.mark.parametrize("route", ["X-XII", SHUNT])
def test_a_locked_route_keeps_the_warning_that_bib_began(route):
    trace = run(in_throat(), 55, command("BIB", 1), *routes(route, at=3), release("BIB", 10), event(40, cancel=route))
    assert trace.when("TN", "entry_booms", "raising") == pytest.approx(40, abs=0.5)


@pytest.mark.clause("R1", "C6")
def test_a_locked_route_keeps_the_warning_for_a_train_that_vanishes():
    entries = [*routes("X-XII"), *wheels("+S7500 +S8000 -S7500 +S8500 -S8000 -S8500", at=5)]
    trace = run(in_throat(), 245, *entries, event(50, force_release="X-XII"))
    assert trace.when("TN", "entry_booms", "raising") == pytest.approx(50 + 180, abs=1)


@pytest.mark.clause("BAT 11", "BAT 26", "WD 5.3.2.2", "W5")
@pytest.mark.parametrize(("kind", "by_s"), [("bat2", 25), ("bat4", 36)])
def test_a_crossing_that_does_not_close_stops_the_guarding_signals_and_the_train(kind, by_s):
    trace = run(in_throat(kind), 200, *routes("X-XII"), manual(), fault("entry_booms_stuck", 1))
    began_s = trace.when("TN", "red", True)
    for signal in ("X", "U8500"):
        assert by_s - 3.5 <= trace.when(signal, "aspect", "stop", after=5) - began_s <= by_s
    assert trace.changes("R1", "at_road") == []


@pytest.mark.clause("BAT 26", "WD 5.3.2.4")
@pytest.mark.parametrize(
    ("set_up", "stopped", "left"),
    [
        (("YII-X", "Y-YII"), ("YII", "Y"), ()),
        (("Y1-X", "Y-Y1"), ("Y1",), ("Y",)),
        (("Y-YII",), (), ("Y",)),
        (("XII-Y",), (), ("XII", "U8500")),
    ],
)
def test_a_major_fault_stops_only_the_guarding_signals_of_runs_that_lead_to_the_road(set_up, stopped, left):
    trace = run(in_throat(), 30, *routes(*set_up), fault("boom_trailed", 15), repair("boom_trailed", 20))
    assert all(15 <= trace.when(signal, "aspect", "stop") <= 18 for signal in stopped)
    assert all(trace.at(signal, "aspect", 30) == "stop" for signal in stopped)
    assert all("stop" not in trace.values(signal, "aspect", 14) for signal in left)


@pytest.mark.clause("BAT 82", "BAT 24", "C3")
def test_the_covering_signal_is_the_fault_signal_so_it_does_not_wait_for_taas():
    played = Run(in_throat(), *routes("X-XII"), occupy("S7500", 5), fault("boom_trailed", 8)).until(35)
    assert not any(each.HasField("fault_signal") for each in status_of(played).approaches)
    assert 8 <= played.when("X", "aspect", "stop", after=5) <= 11
    assert played.when("U8500", "aspect", "stop") == pytest.approx(5 + 24.5, abs=0.5)


@pytest.mark.clause("C7", "C10")
@pytest.mark.parametrize("opener", [command("BAF", 30), command("BDB", 30), panel("open", 30)], ids=str)
def test_a_command_opens_a_route_s_crossing_only_with_its_signals_at_stop_and_after_the_count(opener):
    trace = run(in_throat(opening_wait_s=30), 75, *routes("X-XII"), occupy("S7500", 5), opener)
    assert trace.when("TN", "entry_booms", "raising") == pytest.approx(60, abs=1)
    assert (trace.values("X", "aspect", 31), trace.values("U8500", "aspect", 31)) == (["stop"], ["stop"])


@pytest.mark.clause("C7")
def test_each_new_occupation_of_a_route_s_warning_distance_starts_the_count_anew():
    entries = [*routes("X-XII"), occupy("S7500", 5), command("BAF", 30), occupy("S8500", 50)]
    trace = run(in_throat(opening_wait_s=30), 90, *entries)
    assert trace.when("TN", "entry_booms", "raising") == pytest.approx(80, abs=1)


@pytest.mark.clause("C7")
def test_a_locked_route_makes_baf_count_with_no_train_near():
    played = Run(in_throat(opening_wait_s=30), *routes("X-XII"), command("BAF", 10)).until(20)
    assert status_of(played).opening == crossing_pb2.OPENING_COUNTING
    assert played.until(45).when("TN", "entry_booms", "raising") == pytest.approx(40, abs=1)


@pytest.mark.clause("C7", "W6")
def test_a_route_set_under_baf_clears_only_after_the_release_and_a_full_warning():
    entries = [command("BAF", 1), occupy("S9500", 5), *routes("X-XII", at=10), release("BAF", 30)]
    trace = run(in_throat(), 85, *entries)
    assert trace.when("TN", "red", True) == pytest.approx(30, abs=0.5)
    assert trace.when("X", "aspect", "caution") == pytest.approx(80, abs=1)


@pytest.mark.clause("C9")
@pytest.mark.parametrize("topic", ["orders", "status"])
def test_it_closes_without_the_interlocking_and_opens_when_that_is_back(topic):
    played = WholeRun(in_throat()).until(5)
    played.cut.add(topic)
    played.until(30).cut.clear()
    assert played.when("TN", "red", True) <= 8
    assert played.until(45).at("TN", "white", 45)


@pytest.mark.clause("C8", "C9", "BAT 1")
@pytest.mark.parametrize("service", ["concentrator", "controller", "interlocking", "supervision"])
@pytest.mark.parametrize("at", [30, 100])
def test_a_restart_in_front_of_a_train_never_breaks_its_warning(service, at):
    entries = [*routes("X-XII"), manual(), *outage(service, at, at + 4), *routes("X-XII", at=at + 12)]
    trace = run(in_throat(), 270, *entries)
    assert trace.values("TN", "red") == [False, True, False]
    assert warning_s(trace) >= 135


@pytest.mark.clause("C9", "BAT 78")
@pytest.mark.parametrize("section", ["XA", "S10210", "1SI"])
def test_a_section_past_the_last_signal_triggers_without_a_route(section):
    trace = run(in_throat(), 45, occupy(section, 1), vacate(section, 25))
    assert trace.when("TN", "red", True) == pytest.approx(1, abs=0.5)
    assert 25 + 8 <= trace.when("TN", "entry_booms", "raising") <= 25 + 12


@pytest.mark.clause("C5", "BAT 38")
@pytest.mark.parametrize(("direction", "run_over"), [("up", ("X-X1",)), ("down", ("Y1-X", "Y-Y1"))])
def test_the_road_opens_as_soon_as_the_train_has_left_the_road_section(direction, run_over):
    played = Run(in_throat(), *routes(*run_over), manual(direction=direction)).until(360)
    left_s = played.when("S10210", "state", "free")
    assert played.when("TN", "entry_booms", "raising") == pytest.approx(left_s, abs=0.5)
    assert (played.values("TN", "red"), kinds(status_of(played).alarms)) == ([False, True, False], set())
