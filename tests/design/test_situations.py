"""Each numbered situation of WD 5 and 6, for `up` trains. Unless a test says otherwise they run at 20 m/s, and 10 m/s
over points. F is a fault signal, and the sketches are not to scale."""

import math

import pytest

from design.drawing import ACCELERATION, BRAKING, REACTION, TAAS, about
from pasaj.report.data import report
from pasaj.report.runs import regime
from pasaj.report.words import Language
from support.stations import changed, open_line, situations, station

V, VR = 20, 10
DFU, DFS, REDUCED_DFU = 1200, V**2 / (2 * BRAKING), VR**2 / (2 * 0.79)
TAAS_M = (TAAS["bat2"] + REACTION) * V
THROUGH, BY_LOOP = "X-XII + XII-Y", "X-X1 + X1-Y"


def lost_s(mps2, low=VR, high=V):
    """What a change of speed costs against running on at the higher one (WD 4.2)."""
    return (high - low) / mps2 - (high**2 - low**2) / (2 * mps2) / high


# From 1C's start, 30 m past point 1, a train by the loop still accelerates. Then it slows for the 50 m of point 2.
LEAVING_POINT_1_S = lost_s(ACCELERATION, low=math.sqrt(VR**2 + 2 * ACCELERATION * 30))
POINT_S = lost_s(BRAKING) + 50 / VR - 50 / V + lost_s(ACCELERATION)


@pytest.fixture
def runs(planned):
    """The `up` rows of a line, by route, each with the last place at which its warning could start."""

    def rows(line):
        plan = planned(situations()[line] if isinstance(line, str) else line)
        both = zip(report(plan)["rows"], plan.rows, strict=True)
        return {row.get("route"): row | {"latest_m": own.latest_m} for row, own in both if row["direction"] == "up"}

    return rows


def check(row, clause, guards, latest_m, trigger_m, road_m):
    """For a run at constant speed. `trigger_m` is the line's last joint before `latest_m`."""
    assert (row["decided_by"], row["guarding_signals"]) == (clause, tuple(guards.split()))
    assert row["latest_m"] == about(latest_m)
    assert row["warning_distance_m"] == road_m - trigger_m
    assert row["warning_time_s"] == about((road_m - trigger_m) / V)
    assert row["margin_s"] == about((latest_m - trigger_m) / V)


def check_by_loop(row, clause, guards, dfu_m, road_m):
    assert (row["decided_by"], row["guarding_signals"], row["trigger_section"]) == (clause, tuple(guards.split()), "1C")
    assert row["dfu_m"] == about(dfu_m)
    assert row["warning_time_s"] == about((road_m - 10_400) / V + LEAVING_POINT_1_S + POINT_S)


#  |  S9000  |  S9500  |  1350 m  F ╫
#          <- taas -> U10000>
@pytest.mark.clause("WD 5.1.2.1")
def test_block_signal_at_dfu_or_more(runs):
    check(runs("WD 5.1.2.1")[None], "WD 5.1.2.1", "U10000", 10_000 - TAAS_M, 9000, 11_400)


#  |  S7500  |    |         |  850 m  F ╫
#     <- taas -> U8500>   U10000>
@pytest.mark.clause("WD 5.1.2.2")
def test_block_signal_under_dfu(runs):
    check(runs("WD 5.1.2.2")[None], "WD 5.1.2.2", "U10000 U8500", 8500 - TAAS_M, 7500, 10_900)


#  |  S7500  |    |         |  300 m  ╫
#     <- taas -> U8500>   U10000> serves as the fault signal
@pytest.mark.clause("WD 5.1.2.3")
def test_block_signal_as_fault_signal(runs):
    row = runs("WD 5.1.2.3")[None]
    check(row, "WD 5.1.2.3", "U10000 U8500", 8500 - TAAS_M, 7500, 10_300)
    assert (row["fault_signal"], row["fault_signal_m"]) == ("U10000", 10_000)


#    ,--1C---X1>-,
#  -+---IIC-XII>--+---<Y---1AD---F ╫       1350 m from XII to F
@pytest.mark.clause("WD 5.1.2.4", "WD 3.7")
def test_1ad_with_the_exit_signal_at_dfu_or_more(runs):
    rows = runs("WD 5.1.2.4")
    assert list(rows) == [THROUGH, BY_LOOP]
    check(rows[THROUGH], "WD 5.1.2.4", "XII", 11_200 - TAAS_M, 10_400, 12_600)
    check_by_loop(rows[BY_LOOP], "WD 5.1.2.4", "X1", REDUCED_DFU, 12_600)


#             ,--1C---X1>-,
#  --X>------+---IIC-XII>--+---<Y--F ╫     850 m from XII to F, which is ample from X1 at 36 km/h
@pytest.mark.clause("WD 5.1.2.5", "WD 3.7")
def test_1ad_with_the_exit_signal_under_dfu(runs):
    rows = runs("WD 5.1.2.5")
    check(rows[THROUGH], "WD 5.1.2.5", "XII X", 10_000 - TAAS_M, 9000, 12_100)
    check_by_loop(rows[BY_LOOP], "WD 5.1.2.4", "X1", REDUCED_DFU, 12_100)


#    ,--1C---X1>-,
#  -+---IIC-XII>--+---<Y---1AD---U13100>--2AD-╫      U13100 serves as the fault signal
@pytest.mark.clause("WD 5.1.2.6")
def test_2ad_with_a_block_signal_as_fault_signal(runs):
    rows = runs("WD 5.1.2.6")
    check(rows[THROUGH], "WD 5.1.2.6", "U13100 XII", 11_200 - TAAS_M, 10_400, 13_400)
    check_by_loop(rows[BY_LOOP], "WD 5.1.2.6", "U13100 X1", DFU, 13_400)


#    ,--1C---X1>-,
#  -+---IIC-XII>--+---<Y---1AD---U13100>--750 m--F ╫
@pytest.mark.clause("WD 5.1.2.7")
def test_2ad_with_the_block_signal_under_dfu(runs):
    rows = runs("WD 5.1.2.7")
    check(rows[THROUGH], "WD 5.1.2.7", "U13100 XII", 11_200 - TAAS_M, 10_400, 13_900)
    check_by_loop(rows[BY_LOOP], "WD 5.1.2.7", "U13100 X1", DFU, 13_900)


#  -X1>-,
#  -XII>-+-|-YA-<Y---1AD---U12400>--1350 m--F ╫      a bat4, whose taas reaches back into the station
@pytest.mark.clause("WD 5.1.2.8")
def test_2ad_with_the_block_signal_at_dfu_or_more(runs):
    rows = runs("WD 5.1.2.8")
    assert list(rows) == ["XII-Y", "X1-Y"]
    check(rows["XII-Y"], "WD 5.1.2.8", "U12400", 12_400 - (TAAS["bat4"] + REACTION) * V, 11_300, 13_800)
    past_the_tip_mps = math.sqrt(VR**2 + 2 * ACCELERATION * 20)
    assert rows["X1-Y"]["warning_time_s"] == about(2500 / V + lost_s(ACCELERATION, low=past_the_tip_mps))


#  -<Y-------|-S13000---inductor----DFu----F ╫       no block signals
@pytest.mark.clause("WD 5.2.2.1")
def test_no_block_signals_far_from_the_station(runs):
    inductor_m = 15_100 - 50 - DFU
    (row,) = runs("WD 5.2.2.1").values()
    check(row, "WD 5.2.2.1", "", inductor_m - TAAS_M, 13_000, 15_100)
    assert (row["inductor_m"], "route" in row) == (inductor_m, False)


#  -XII>-+-|-YA--<Y--inductor----DFu----F ╫
@pytest.mark.clause("WD 5.2.2.2")
def test_figure_12_the_inductor_on_the_open_line(runs):
    rows, inductor_m = runs("WD 5.2.2.2, figure 12"), 13_100 - 50 - DFU
    check(rows["XII-Y"], "WD 5.2.2.2", "", inductor_m - TAAS_M, 11_300, 13_100)
    assert [row["inductor_m"] for row in rows.values()] == [inductor_m] * 2


#  -|-IIC--XII>-+--inductor--<Y----F ╫
@pytest.mark.clause("WD 5.2.2.2")
def test_figure_13_the_inductor_between_the_first_point_and_the_entry_signal(runs):
    rows, inductor_m = runs("WD 5.2.2.2, figure 13"), 12_700 - 50 - DFU
    check(rows[THROUGH], "WD 5.2.2.2", "", inductor_m - TAAS_M, 10_400, 12_700)
    check_by_loop(rows[BY_LOOP], "WD 5.2.2.2", "", DFU, 12_700)
    assert [row["inductor_m"] for row in rows.values()] == [inductor_m] * 2


#  -|-IIC--XII>-(inductor)-+---<Y----F ╫       it would lie behind the point, and XII is 1210 m from F
@pytest.mark.clause("WD 5.2.2.2")
def test_figure_14_no_inductor_and_the_exit_signal_at_dfu_or_more(runs):
    rows = runs("WD 5.2.2.2, figure 14")
    check(rows[THROUGH], "WD 5.2.2.2", "XII", 11_200 - TAAS_M, 10_400, 12_460)
    assert not any("inductor_m" in row for row in rows.values())


#  --X>---+--(inductor)--XII>-+---<Y--F ╫       XII is 850 m from F
@pytest.mark.clause("WD 5.2.2.2")
def test_figure_15_no_inductor_and_the_exit_signal_under_dfu(runs):
    rows = runs("WD 5.2.2.2, figure 15")
    check(rows[THROUGH], "WD 5.2.2.2", "XII X", 10_000 - TAAS_M, 9000, 12_100)
    assert not any("inductor_m" in row for row in rows.values())


#  |  S8000  |  X>---1300 m---╫--+---
@pytest.mark.clause("WD 5.3.2.1", "WD 3.8")
def test_entry_route_with_the_signal_at_dfu_or_more(runs):
    rows = runs("WD 5.3.2.1")
    check(rows["X-XII"], "WD 5.3.2.1", "X", 8800 - TAAS_M, 8000, 10_100)
    assert (rows["X-X1"]["dfu_m"], rows["X-XII"]["remarks"]) == (about(REDUCED_DFU), [])
    assert "fault_signal" not in rows["X-XII"]


#  |  S7500  |  U8500>------X>-220 m-╫--+---
@pytest.mark.clause("WD 5.3.2.2", "W5")
def test_entry_route_with_the_signal_under_dfu(runs):
    row = runs("WD 5.3.2.2")["X-XII"]
    check(row, "WD 5.3.2.2", "X U8500", 8500 - TAAS_M, 7500, 10_220)
    assert ["W5" in remark and "signal U8500" in remark for remark in row["remarks"]] == [False, True]  # and 120 s


#    ,--1C---X1>-,
#  -+---IIC-XII>--+-----╫--<Y       1300 m from XII to the road
@pytest.mark.clause("WD 5.3.2.3")
def test_exit_route_with_the_signal_at_dfu_or_more(runs):
    rows = runs("WD 5.3.2.3")
    check(rows[THROUGH], "WD 5.3.2.3", "XII", 11_200 - TAAS_M, 10_400, 12_500)
    check_by_loop(rows[BY_LOOP], "WD 5.3.2.3", "X1", REDUCED_DFU, 12_500)


#  |  S9000  |  X>---+---IIC-XII>--+-╫--<Y       160 m from XII to the road
@pytest.mark.clause("WD 5.3.2.4")
def test_exit_route_with_the_signal_under_dfu(runs):
    row = runs("WD 5.3.2.4")[THROUGH]
    check(row, "WD 5.3.2.4", "XII X", 10_000 - TAAS_M, 9000, 11_360)
    assert row["remarks"] == []


def check_etcs(row, clause, guard, c_m, trigger_m, road_m):
    check(row, clause, guard, c_m - DFS - 15 * V - TAAS_M, trigger_m, road_m)
    assert (row["dfs_m"], row["point_b_m"], row["point_a_m"]) == about((DFS, c_m - DFS, c_m - DFS - 15 * V))
    assert "dfu_m" not in row


#  |  S10000 <- taas -> A <- 15 s -> B <- DFs -> C=F ╫
@pytest.mark.clause("WD 6.1.1")
def test_etcs_on_the_open_line(runs):
    check_etcs(runs("WD 6.1.1")[None], "WD 6.1.1", "U10000", 11_400 - 50, 10_000, 11_400)


#  |  S9000  --A--B--X>--C╫--+---
@pytest.mark.clause("WD 6.1.2.1")
def test_etcs_on_an_entry_route(runs):
    check_etcs(runs("WD 6.1.2.1")["X-XII"], "WD 6.1.2.1", "X", 10_220, 9000, 10_220)


#  X>--XA--+---A--B--XII>--+-C╫--<Y
@pytest.mark.clause("WD 6.1.2.2", "W4")
def test_etcs_on_an_exit_route(runs):
    rows = runs("WD 6.1.2.2")
    check_etcs(rows[THROUGH], "WD 6.1.2.2", "XII", 11_360, 10_000, 11_360)
    # By the loop, B lies within point 2, so DFs is that of 10 m/s.
    assert rows[BY_LOOP]["dfs_m"] == about(VR**2 / (2 * BRAKING))


#  25 X\                          /---- ╫
#  20   \    /--------\          /
#  10    \__/          \________/
#       1  2  3   4    5    6    7   8
@pytest.mark.clause("WD 4.2")
def test_the_eight_parts_of_a_run_through_a_loop(runs, planned):
    top, loop = 25, 20
    d1, d3 = (top**2 - VR**2) / (2 * BRAKING), (loop**2 - VR**2) / (2 * ACCELERATION)
    d5, d7 = (loop**2 - VR**2) / (2 * BRAKING), (top**2 - VR**2) / (2 * ACCELERATION)
    d4, d8 = 11_230 - 10_370 - d3 - d5, 12_000 - 11_280 - d7
    metres = [d1, 50, d3, d4, d5, 50, d7, d8]
    seconds = [(top - VR) / BRAKING, 50 / VR, (loop - VR) / ACCELERATION, d4 / loop]
    seconds += [(loop - VR) / BRAKING, 50 / VR, (top - VR) / ACCELERATION, d8 / top]
    row = runs("WD 4.2")[BY_LOOP]
    assert (row["warning_distance_m"], row["warning_time_s"]) == about((sum(metres), sum(seconds)))

    words = ["braking from 90 to 36 km/h over", "steady 36 km/h for", "accelerating from 36 to 72 km/h over"]
    words += ["steady 72 km/h for", "braking from 72 to 36 km/h over", "steady 36 km/h for"]
    words += ["accelerating from 36 to 90 km/h over", "steady 90 km/h for"]
    expected = [f"{w} {round(m, 1):g} m ({round(s, 1):g} s)" for w, m, s in zip(words, metres, seconds, strict=True)]
    assert list(regime(planned(situations()["WD 4.2"]).rows[1], "indusi", Language.EN)) == expected


#  -X1>-,
#        +-|-YA--<Y------F ╫      the point allows 30 km/h, and its tip is 20 m before YA
@pytest.mark.clause("WD 3.4")
@pytest.mark.parametrize(
    ("system", "turnout", "kmh"),
    [("etcs", "1/9 R300", 40), ("etcs", "1:9, r 300 m", 40), ("etcs", "1/9 R190", 30), ("indusi", "1/9 R300", 30)],
)
def test_a_1_9_r300_turnout_allows_40_kmh_under_etcs_only(runs, system, turnout, kmh):
    line = station(12_600 if system == "etcs" else 13_100, block="none", train_control=[system])
    row = runs(changed(line, "points", "2", turnout=turnout, speed_kmh=30))["X1-Y"]
    at_trigger_mps = math.sqrt((kmh / 3.6) ** 2 + 2 * ACCELERATION * 20)
    assert row["trigger_section"] == "YA"
    assert row["warning_time_s"] == about(row["warning_distance_m"] / V + lost_s(ACCELERATION, low=at_trigger_mps))


@pytest.mark.clause("WD 3.1", "WD 1(2)")
def test_the_50_s_hold_for_the_faster_train_even_if_that_has_no_etcs(runs):
    both = changed(station(11_360, "sat", train_control=["indusi", "etcs"]), "points", "2", speed_kmh=50)
    row = runs(changed(both, "points", "2", turnout="1/9 R300"))[BY_LOOP]
    alone = runs(both | {"train_control": ["indusi"]})[BY_LOOP]
    assert row["conditions"][0]["run_s"] == row["warning_time_s"] == alone["warning_time_s"]


#            ,-Y1--1C--+--X1>-,       a siding leaves the loop, so there are points in every section
#  ---------+------------------+--
@pytest.mark.clause("WD 3.4")
def test_a_zone_of_points_ends_at_the_station_track(runs):
    line = station(12_600)
    siding = {"id": "3", "buffer_stops": ["up"], "sections": [{"id": "3C", "from": 10_900, "to": 11_000}]}
    line["stations"][0]["tracks"].append(siding)
    line["stations"][0]["points"].append({"id": "3", "track": "1", "tip": 10_800, "fouling": 10_850, "to": "3"})
    check_by_loop(runs(line)[BY_LOOP], "WD 5.1.2.4", "X1", REDUCED_DFU, 12_600)


#  U8500>------U10000> :inductor---F ╫       1350 m from the signal to F
@pytest.mark.clause("WD 1(4)", "WD 3.8", "W2")
@pytest.mark.parametrize(
    ("offset_m", "guards", "acts_m"), [(150, "U10000", 10_000), (151, "U10000 U8500", 8500), (-100, "U10000", 9900)]
)
def test_dfu_counts_from_the_inductor_and_taas_to_whichever_comes_first(runs, offset_m, guards, acts_m):
    row = runs(changed(open_line(11_400), "signals", "U10000", inductor_offset_m=offset_m))[None]
    assert (row["guarding_signals"], row["latest_m"]) == (tuple(guards.split()), about(acts_m - TAAS_M))


#  before>------announcing> :speed check------covering>--stop point
@pytest.mark.clause("WD 5.1.1", "WD 5.3.1")
@pytest.mark.parametrize("over_m", [0, 1])
@pytest.mark.parametrize(
    ("situation", "route", "announcing", "room_m", "before"),
    [("WD 5.1.2.2", None, "U8500", 10_850 - 8500, "U7000"), ("WD 5.3.2.4", THROUGH, "X", 11_360 - 10_000, "U8500")],
    ids=["note 9", "note 11"],
)
def test_dfu_counts_from_the_announcing_signals_speed_check(runs, situation, route, announcing, room_m, before, over_m):
    line = changed(situations()[situation], "signals", announcing, speed_check_m=room_m - DFU + over_m)
    assert runs(line)[route]["guarding_signals"][-1] == (before if over_m else announcing)


#  |  S9000  |  U10000>---1050 m---F ╫
@pytest.mark.clause("WD 3.7", "W2")
@pytest.mark.parametrize(
    ("stretches", "dfu_m"),
    [
        ([(9000, 11_100, 8)], 1000),
        ([(9001, 11_100, 8)], 1200),
        ([(9000, 10_500, -15), (10_500, 11_100, 16)], 1000),
        ([(9000, 11_100, -15.1)], 700),
        ([(9000, 10_500, 20), (10_500, 10_510, 7.9), (10_510, 11_100, 20)], 1200),
    ],
)
def test_the_longest_dfu_between_trigger_and_road_holds(runs, stretches, dfu_m):
    gradients = [{"from": a, "to": b, "permille": permille} for a, b, permille in stretches]
    row = runs(open_line(11_100, gradients=gradients))[None]
    assert (row["dfu_m"], len(row["guarding_signals"])) == (dfu_m, 1 if dfu_m <= 1050 else 2)


#  X>---room---╫--+       X orders 36 km/h for point 1, but the train passes it at 72
@pytest.mark.clause("WD 3.7")
@pytest.mark.parametrize(("room_m", "guards"), [(254, ("X",)), (253, ("X", "U8247"))])
def test_the_reduced_dfu_counts_only_if_the_train_can_stop_from_its_real_speed(runs, room_m, guards):
    assert 253 < V**2 / (2 * 0.79) < 254
    row = runs(station(10_000, entry=10_000 - room_m))["X-X1"]
    assert row["guarding_signals"] == guards
    remark = "X orders 36 km/h, but a train can still pass it at 72 km/h, so the shorter DFu of WD 3.7(4) is not used"
    assert (remark in row["remarks"]) == (len(guards) > 1)


#  |  S8000  |  inductor---980 m---X>--220 m--╫       no block signals
@pytest.mark.clause("WD 5.2.1", "WD 5.3.2.2")
def test_an_inductor_stands_in_for_a_missing_announcing_signal(runs):
    row = runs(station(10_220, block="none"))["X-XII"]
    check(row, "WD 5.3.2.2", "X", 10_220 - DFU - TAAS_M, 8000, 10_220)
    assert "no signal announces X, so a 2000 Hz inductor at km 9+020 takes that place (WD 5.2.1)" in row["remarks"]


#   [--1C--X1>-,
#  -------------+--<Y--F ╫       the loop is a bay, so its trains start from rest
@pytest.mark.clause("W6")
@pytest.mark.parametrize(("length_m", "detected", "waits"), [(100, True, True), (800, True, False), (800, False, True)])
def test_the_signal_waits_where_no_section_can_warn_of_a_starting_train(runs, length_m, detected, waits):
    line = station(12_100)
    del line["stations"][0]["points"][0], line["stations"][0]["tracks"][0]["signals"][1]
    changed(line, "tracks", "1", buffer_stops=["down"])
    row = runs(changed(line, "sections", "1C", detected=detected, **{"from": 11_200 - length_m}))["X1-Y"]
    assert row["trigger_section"] == "1C"
    assert any("from rest in 1C" in remark and "so X1 clears" in remark for remark in row["remarks"]) == waits
