"""CFR's overlaps. `double_track` and `support.stations.station` have the sketches."""

import pytest

from routes.layouts import double_track, neighbours
from routes.panel import ACCEPTED, answers, cancel, route, shown, waits_for, walk
from support.lines import command, event, fault, occupy, train
from support.quick import Run, run
from support.run import plan_of
from support.stations import changed, signal, station

ARRIVES = [occupy("W1", 0), *walk("W1 XA 1SI 5SI IA", 5)]  # wholly on IA, which is 650 m long, at 20 s


def overlaps(line, name):
    return {each.name: (each.length_m, each.sections) for each in plan_of(line).routes[name].overlaps.values()}


@pytest.mark.clause("OV lengths", "OV 1", "OV 3")
@pytest.mark.parametrize(
    ("kmh", "room_m", "expected"),
    [
        (40, 50, {"": (50, ())}),
        (40, 49, {"D1": (50, ("2SI",)), "D0": (0, ())}),
        (41, 99, {"D1": (100, ("2SI",)), "D0": (0, ())}),
        (41, 100, {"": (100, ())}),
    ],
)
def test_an_overlap_is_physical_if_its_length_fits_before_the_point_of_conflict(kmh, room_m, expected):
    line = changed(double_track({"id": "XP-XI", "speed_kmh": kmh}), "points", "2", fouling=12_000 + room_m)
    assert overlaps(line, "XP-XI") == expected


@pytest.mark.clause("OV 1")
def test_a_physical_overlap_lets_a_train_in_while_another_leaves_across_its_way():
    trace = run(double_track(), 8, route("XII-YF", 1), route("XP-XI", 2))
    assert (shown(trace, "XP", 7), shown(trace, "XII", 7)) == (("caution", 0), ("clear", 30))


@pytest.mark.clause("OV 1")
def test_the_room_past_another_main_signal_does_not_count():
    line = double_track()
    line["tracks"][0]["signals"].append(signal("XQ", 10_450, "up", "intermediate"))
    line["tracks"][0]["signals"][1]["kind"] = "intermediate"  # M1
    line["stations"][0]["points"][:2] = []  # 1 and 3
    line["tracks"][0]["sections"][1]["to"] = line["tracks"][0]["sections"][2]["from"] = 10_420
    assert overlaps(changed(line, "signals", "M1", at=10_420), "X-M1") == {"D0": (0, ())}


@pytest.mark.clause("OV 2")
@pytest.mark.parametrize(
    ("then", "name"),
    [(route("XII-Y/shunt", 3), "XII-Y/shunt"), (event(3, reverse="4"), "4"), (event(3, reverse="2"), "2")],
)
def test_a_technical_overlap_is_locked_and_has_its_flank_protected(then, name):
    assert answers(run(double_track(), 4, route("XF-XII", 1), then), name) == [{"route XF-XII"}]


@pytest.mark.clause("OV 2")
def test_two_overlaps_do_not_share_a_section():
    line = double_track()
    line["tracks"][0]["signals"].append(signal("YQ", 11_300, "down", "intermediate"))
    trace = run(line, 5, route("X-XP", 1), route("YP-YQ", 2), route("YP-YQ", 3, "D0"))
    assert answers(trace, "YP-YQ") == [{"route X-XP"}, ACCEPTED]


@pytest.mark.clause("OV 3")
@pytest.mark.parametrize(
    ("choice", "name", "lie", "onward", "other"),
    [(None, "D1", "normal", "XII-Y", "XII-YF"), ("D2", "D2", "reverse", "XII-YF", "XII-Y")],
)
def test_d1_is_the_default_and_only_the_route_along_the_overlap_continues(choice, name, lie, onward, other):
    trace = run(double_track(), 9, route("XF-XII", 1, choice), route(other, 7), route(onward, 8))
    assert (trace.at("XF-XII", "overlap", 6), trace.at("4", "lie", 6), shown(trace, "XF", 6)) == (
        name,
        lie,
        ("caution", 0),
    )
    assert (answers(trace, other), answers(trace, onward)) == ([{"route XF-XII"}], [ACCEPTED])


@pytest.mark.clause("OV 3")
def test_the_overlap_follows_a_route_that_is_already_set_beyond():
    assert run(double_track(), 3, route("XII-YF", 1), route("XF-XII", 2)).at("XF-XII", "overlap", 3) == "D2"


@pytest.mark.clause("OV 4")
@pytest.mark.parametrize(
    "cause",
    [route("XP3-XI", 0), occupy("9SI", 0), fault("point_detection", 0, "9")],
    ids=["a conflicting route", "occupied", "no detection"],
)
def test_d0_does_without_the_overlap_at_yellow_and_20_kmh(cause):
    trace = run(double_track(), 9, cause, route("X-XP", 1), cancel("X-XP", 6), route("X-XP", 7, "D0"))
    assert trace.values("X", "aspect", end=7) == ["stop"]
    assert shown(trace, "X", 8) == ("caution", 20)


@pytest.mark.clause("OV 4")
@pytest.mark.parametrize(("first", "second", "kmh"), [("X-XP", "XP-XI", 0), ("X-XP3", "XP3-XI", 30)])
def test_d0_follows_the_route_that_extends_it_for_as_long_as_that_is_clear(first, second, kmh):
    trace = run(double_track(), 17, route(first, 1, "D0"), route(second, 8), cancel(second, 15))
    assert [shown(trace, "X", at) for at in (7, 14, 16)] == [("caution", 20), ("clear", kmh), ("caution", 20)]


@pytest.mark.clause("OV 5")
@pytest.mark.parametrize(("room_m", "conflict"), [(49, True), (50, False)])
@pytest.mark.parametrize(("first", "second"), [("M1-XP/shunt", "XP3-XI"), ("XP3-XI", "M1-XP/shunt")])
def test_a_shunting_route_ends_50_m_from_a_train_route(room_m, conflict, first, second):
    trace = run(changed(double_track(), "points", "9", fouling=11_200 + room_m), 3, route(first, 1), route(second, 2))
    assert answers(trace, second) == [{f"route {first}"} if conflict else ACCEPTED]


@pytest.mark.clause("OV 5")
@pytest.mark.parametrize("beyond", [occupy("9SI", 1), route("XP3-XI/shunt", 1)])
def test_dp_is_no_overlap_so_it_may_be_occupied_or_shunted_over(beyond):
    assert run(double_track(), 4, beyond, route("M1-XP/shunt", 2)).at("M1", "aspect", 3) == "shunt"


@pytest.mark.clause("OV 5")
def test_back_to_back_a_shunting_move_keeps_away_from_the_neighbours_train():
    trace = run(neighbours(back_to_back=True), 3, route("XII-YA", 1), route("YBII-XB/shunt", 2))
    assert answers(trace, "YBII-XB/shunt") == [{"route XII-YA"}]


@pytest.mark.clause("OV 5")
def test_a_road_within_50_m_of_a_shunting_routes_end_must_be_closed():
    line = station(11_360)
    line["tracks"][0]["signals"].append(signal("M2", 11_350, "up", "shunting"))
    trace = run(line, 70, route("XII-M2/shunt", 1), command("BIB", 2), route("XII-M2/shunt", 4))
    assert answers(trace, "XII-M2/shunt") == [{"crossing_not_closed_by_hand TN"}, ACCEPTED]
    assert trace.when("XII", "aspect", "shunt") > trace.when("TN", "secured", True)


@pytest.mark.clause("OV 2")
def test_a_road_in_the_overlap_is_secured_before_the_signal_clears():
    played = Run(station(11_290), route("X-XII", 1)).until(10)  # the road is 90 m past XII
    assert waits_for(played, "X-XII") == {"crossing_not_secured TN"}
    assert played.until(30).when("X", "aspect", "caution") == pytest.approx(played.when("TN", "secured", True), abs=0.1)


@pytest.mark.clause("OV 2", "OV 4")
@pytest.mark.parametrize(("name", "choice"), [("X-X1", None), ("X-XII", "D0")], ids=["past its 50 m", "D0"])
def test_a_road_outside_the_overlap_stays_open(name, choice):
    trace = run(station(11_290), 10, route(name, 1, choice))
    assert (trace.at("X", "aspect", 9), trace.values("TN", "red")) == ("caution", [False])


@pytest.mark.clause("OV 6")
@pytest.mark.parametrize(("road", "answer"), [(None, ACCEPTED), (11_290, {"route X-XII"})])
def test_with_a_road_in_the_overlap_d0_still_keeps_other_trains_dp_away(road, answer):
    assert answers(run(station(road), 3, route("X-XII", 1, "D0"), route("X1-Y", 2)), "X1-Y") == [answer]


@pytest.mark.clause("OV gradient")
@pytest.mark.parametrize(
    ("name", "level", "steep"),
    [("XF-XII", "4SI", "4SI YA"), ("X-XP", "9SI", "9SI IB 11SI"), ("XP-XI", "", "")],
    ids=["exit", "intermediate", "physical"],
)
@pytest.mark.parametrize("permille", [2, 2.1, -2.1])
def test_over_2_per_mille_a_technical_overlap_reaches_the_line_or_the_last_converging_point(
    name, level, steep, permille
):
    (_, sections), *_ = overlaps(double_track(gradient_permille=permille), name).values()
    assert sections == tuple((level if permille == 2 else steep).split())


@pytest.mark.clause("OV gradient")
@pytest.mark.parametrize(("permille", "answer"), [(4, ACCEPTED), (4.1, {"route X-XP"})])
def test_the_gradient_is_the_stations_weighted_mean(permille, answer):
    line = double_track(gradients=[{"from": 10_000, "to": 11_225, "permille": permille}])  # half of it
    assert answers(run(line, 3, route("X-XP", 1), route("M7-XI/shunt", 2)), "M7-XI/shunt") == [answer]


@pytest.mark.clause("OV 2", "R1")
@pytest.mark.parametrize(("rules", "hold_s"), [([], 650 / (20 / 3.6)), ([{"id": "X-XP", "overlap_hold_s": 40}], 40)])
def test_the_overlap_is_held_until_the_train_must_have_stopped(rules, hold_s):
    tries = [route("XP3-XI", 19 + hold_s), route("XP3-XI", 22 + hold_s)]
    trace = run(double_track(*rules), 23 + hold_s, route("X-XP", 1), *ARRIVES, *tries)
    assert trace.when("X-XP", "route", "arrived") == pytest.approx(20, abs=0.1)
    assert answers(trace, "XP3-XI") == [{"route X-XP"}, ACCEPTED]


@pytest.mark.clause("OV 2", "R1")
def test_a_train_that_runs_through_takes_its_overlap_with_it():
    through = train(at=2, speed_kmh=72) | {"routing": "manual"}
    trace = run(double_track(), 180, route("X-XP", 1), route("XP-XI", 1), through)
    assert trace.when("X-XP", "route", "none") == pytest.approx(trace.when("9SI", "state", "occupied"), abs=0.1)


@pytest.mark.clause("OV 2", "R1")
def test_the_train_ahead_does_not_release_the_overlap_of_the_one_behind():
    ahead = [occupy("IA", 0), route("XP-XI", 1), *walk("IA 9SI IB", 5)]
    behind = [occupy("W1", 15), route("X-XP", 16), *walk("W1 XA 1SI 5SI IA", 20)]
    trace = run(double_track(), 60, *ahead, *behind)
    assert (trace.at("XP-XI", "route", 58), trace.at("X-XP", "route", 58)) == ("in_use", "arrived")
