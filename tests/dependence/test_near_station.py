"""Crossings on the open line whose warning distances reach into a station, and stations on double track.

         ,-|Y1---1C----X1|-,
  X>    /  |YII  IIC  XII|  \\        <Y          U13100
--|-XA-+---|-------------|2SI+-|--YA--|-----╫-------|-----╫----
10000     10400        11200        11600   1AD           2AD
"""

import pytest

from dependence.layouts import manual, routes, short, warning_s
from support.lines import event, fault, occupy, wheels
from support.quick import Run, run
from support.run import kinds, plan_of, status_of
from support.stations import large, situations, station


def line_of(situation):
    return short(situations()[situation], end=17_500)


def each(*names):
    return [pytest.param(name, marks=pytest.mark.clause(name.split(",")[0])) for name in names]


WAITING = each("WD 5.1.2.4", "WD 5.1.2.5", "WD 5.1.2.6", "WD 5.1.2.7", "WD 5.2.2.2, figure 14", "WD 5.2.2.2, figure 15")


@pytest.mark.clause("BAT 14", "W6")
@pytest.mark.parametrize("situation", WAITING)
def test_the_exit_signal_waits_for_secured_with_a_train_in_front_of_it(situation):
    trace = run(line_of(situation), 520, *routes("X-X1"), manual(), *routes("X1-Y", at=290))
    assert trace.values("TN", "white", end=290) == [True]
    assert trace.when("X1", "aspect", "clear") == pytest.approx(trace.when("TN", "secured", True), abs=0.5)
    assert trace.values("TN", "red") == [False, True, False]
    assert warning_s(trace) >= 50


@pytest.mark.clause("WD 3.11", "WD 5.1.2.4")
def test_in_front_of_the_exit_signal_means_back_to_the_entry_signal():
    entries = [*routes("X-XII"), *wheels("+S9500 +XA", at=5), *routes("XII-Y", at=15)]
    trace = run(line_of("WD 5.1.2.4"), 40, *entries)
    assert trace.when("XII", "aspect", "clear") == pytest.approx(15 + 20, abs=0.5)


@pytest.mark.parametrize("situation", WAITING)
def test_with_no_train_in_front_the_exit_signal_clears_over_an_open_road(situation):
    trace = run(line_of(situation), 10, occupy("1C", 1), *routes("XII-Y", at=3))
    assert (trace.at("XII", "aspect", 10), trace.values("TN", "white")) == ("clear", [True])


@pytest.mark.parametrize("situation", each("WD 5.1.2.8", "WD 5.2.2.2, figure 12"))
def test_the_exit_signal_ignores_a_crossing_that_is_guarded_farther_out(situation):
    trace = run(line_of(situation), 15, occupy("IIC", 1), fault("boom_trailed", 1), *routes("XII-Y", at=5))
    assert trace.at("XII", "aspect", 15) != "stop"
    assert trace.values("TN", "red") == [False]


#  XII>     <Y  U11700                 TN
# --|--------|----|--------------------╫--
@pytest.mark.clause("WD 5.1.2.8", "W6")
def test_the_block_signal_waits_in_place_of_the_exit_signal_even_after_the_route_is_released():
    line = short(station(13_000, "bat4", first_block=100), end=17_000)
    moves = wheels("+2SI -IIC +YA -2SI +S11600 -YA", at=8, every_s=3)
    trace = run(line, 50, occupy("IIC", 1), *routes("XII-Y", at=5), *moves)
    assert trace.when("XII", "aspect", "caution") < 6
    assert trace.when("XII-Y", "route", "none") < 30
    assert trace.when("U11700", "aspect", "clear") == pytest.approx(trace.when("TN", "secured", True), abs=0.5)


@pytest.mark.clause("BAT 26", "BAT 12")
@pytest.mark.parametrize(
    ("situation", "stopped", "left"),
    [
        ("WD 5.1.2.4", ("XII",), ("X",)),
        ("WD 5.1.2.5", ("XII", "X"), ("U8500",)),
        ("WD 5.1.2.6", ("U13100", "XII"), ()),
        ("WD 5.1.2.7", ("U13100", "XII"), ()),
        ("WD 5.1.2.8", ("U12400",), ()),
        ("WD 5.2.2.2, figure 14", ("XII",), ()),
        ("WD 5.2.2.2, figure 15", ("XII", "X"), ()),
    ],
)
def test_booms_that_stay_up_stop_the_guarding_signals_by_taas(situation, stopped, left):
    line = line_of(situation)
    row = next(row for row in plan_of(line).rows if "XII-Y" in row.routes)
    entries = [*routes("XII-Y", "X-XII"), fault("entry_booms_stuck", 1), manual()]
    trace = run(line, 330, *entries)
    began_s = trace.when("TN", "red", True)
    for signal in stopped:
        assert 20 < trace.when(signal, "aspect", "stop", after=began_s) - began_s <= row.target.crossing.taas_s
    assert row.guarding_signals == stopped
    assert all(trace.at(signal, "aspect", 5) != "stop" for signal in left)
    assert trace.changes("R1", "at_road") == []


@pytest.mark.clause("WD 5.2.2.2", "WD 5.2.1")
@pytest.mark.parametrize("situation", ["WD 5.2.2.2, figure 12", "WD 5.2.2.2, figure 13"])
def test_the_inductor_stops_a_train_that_the_exit_signal_has_let_go(situation):
    played = Run(line_of(situation), *routes("XII-Y", "X-XII"), fault("entry_booms_stuck", 1), manual()).until(150)
    assert not played.heard("aspects").live_inductors
    played.until(400)
    assert "TN.II.up" in played.heard("aspects").live_inductors
    assert played.at("XII", "aspect", played.when("2SI", "state", "occupied") - 1) == "clear"
    assert played.changes("R1", "at_road") == []


@pytest.mark.clause("WD 5.3.2.2", "WD 5.2.1")
@pytest.mark.parametrize(("set_up", "live"), [((), []), (("X-XII",), ["TN.II.up"])])
def test_an_inductor_announces_an_entry_signal_only_once_its_route_leads_to_the_road(set_up, live):
    played = Run(short(station(10_220, block="none")), *routes(*set_up), fault("boom_trailed", 5)).until(10)
    assert list(played.heard("aspects").live_inductors) == live


@pytest.mark.clause("C5", "BAT 24")
def test_a_train_that_comes_in_over_the_crossing_does_not_hold_it_in_the_throat():
    trace = run(line_of("WD 5.1.2.5"), 420, *routes("Y-Y1"), manual(direction="down"))
    left_s = trace.when("S12090", "state", "free")
    assert trace.when("TN", "entry_booms", "raising") == pytest.approx(left_s, abs=0.5)
    assert trace.values("TN", "red") == [False, True, False]


@pytest.mark.clause("C9")
@pytest.mark.parametrize(("situation", "closes"), [("WD 5.1.2.4", True), ("WD 5.2.2.1", False)])
def test_only_a_crossing_that_depends_on_routes_closes_without_the_interlocking(situation, closes):
    trace = run(line_of(situation), 10, event(1, stop="interlocking"))
    assert trace.at("TN", "red", 5) == closes


# II --|-╫--+----+--|--L2/II--|--+----+--|---╫---   down
# I  --|-╫---`+-+'--|--L1/I---|---`+-+'--|---╫---   up
#       TN1A                                TN1B
def double_track():
    return large(tracks=4, points=12)


@pytest.mark.clause("C5", "BAT 11", "BAT 38")
@pytest.mark.parametrize(
    ("track", "direction", "run_over"),
    [
        ("I", "up", ("A1XI-A1YEI", "A1XEI-A1XI")),
        ("I", "up", ("A1XII-A1YEI", "A1XEI-A1XII")),
        ("I", "up", ("A1X2-A1YEII", "A1XEI-A1X2")),
        ("II", "down", ("A1Y1-A1XEII", "A1YEII-A1Y1")),
    ],
)
def test_a_departure_is_followed_over_crossovers(track, direction, run_over):
    played = Run(double_track(), *routes(*run_over), manual(direction=direction, track=track)).until(620)
    for crossing in ("TN1A", "TN1B"):
        passed_s = played.when("R1", "past_road", crossing)
        assert passed_s < played.when(crossing, "entry_booms", "raising") < passed_s + 6
        assert played.values(crossing, "red") == [False, True, False]
        assert kinds(status_of(played, crossing).alarms) == set()
    assert played.breaches == []


@pytest.mark.clause("BAT 11")
def test_a_shunting_move_to_another_track_starts_no_warning():
    entries = [*routes("A1M2-A1Y1/shunt", "A1YII-A1XEII"), *wheels("+I-9400 +I-9200", at=10)]
    trace = run(double_track(), 20, *entries)
    assert (trace.at("A1M2", "aspect", 9), trace.at("A1YII", "aspect", 20)) == ("shunt", "clear")
    assert trace.values("TN1A", "red") == [False]


@pytest.mark.clause("BAT 77")
@pytest.mark.parametrize(("exit_route", "held_s"), [(("A1XI-A1YEI",), 200 / (120 / 3.6)), ((), 0)])
def test_a_train_just_outside_a_route_s_warning_distance_keeps_the_warning(exit_route, held_s):
    """A down train clears TN1B on track II while an up train, in its entry route, has reached I-8000."""
    down = "+II-12900 +II-11400 -II-12900 +II-10520 -II-11400 +II-10490 +II-9900 -II-10520 -II-10490"
    up = "+I-6000 +I-7500 +I-7720 +I-7750 +I-7800 +I-8000"
    played = Run(double_track(), *routes(*exit_route, "A1XEI-A1XI"), *wheels(down, at=5), *wheels(up, at=10)).until(60)
    left_s = played.when("II-10490", "state", "free")
    assert played.when("TN1B", "entry_booms", "raising") == pytest.approx(left_s + held_s, abs=0.5)


@pytest.mark.clause("BAT 77")
def test_the_last_section_of_an_exit_route_counts_where_the_trigger_is_the_first_of_the_open_line():
    (site,) = plan_of(station(13_500, block="none")).sites("TN")
    assert ("S11600" in site.runs_s, site.outer_runs_s["YA"]) == (True, 300 / 20)
