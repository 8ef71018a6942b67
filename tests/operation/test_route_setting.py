"""Automatic route setting. The lines are drawn in examples/ and in support/stations.py."""

from itertools import pairwise

import pytest

from operation.shift import Shift, calling, example, manual
from pasaj.supervision.route_setter import RouteSetter
from support.lines import event, fault, outage, repair, train
from support.stations import large, situations


def play(line, *entries, limit_s=3000):
    """Until every train has left the line."""
    played = Shift(example(line) if isinstance(line, str) else line, *entries)
    played.until(max(each["at"] for each in entries) + 1)
    while played.trains_left() and played.now_s < limit_s:
        played.until(played.now_s + 20)
    assert (played.trains_left(), played.breaches) == ([], [])
    return played


def routes_taken(played):
    return [name for _, name, key, value in played.lines if (key, value) == ("route", "in_use")]


@pytest.mark.parametrize(
    ("line", "track", "direction", "last", "metres", "kmh"),
    [
        ("station", "II", "up", "E6", 10_200, 100),
        ("station", "II", "down", "W3", 10_000, 100),
        ("double-track-station", "I", "up", "AE2", 7900, 120),
        ("double-track-station", "II", "down", "BW3", 7900, 120),
    ],
)
def test_a_through_train_never_brakes(line, track, direction, last, metres, kmh):
    played = play(line, train("R1", track, direction))
    way = played.way_of("R1")
    assert way[last] - min(way.values()) == pytest.approx(metres / (kmh / 3.6), abs=0.01)
    assert played.routes_set() == {}


@pytest.mark.parametrize("name", ["WD 5.1.2.8", "WD 5.2.2.2, figure 14", "WD 5.3.2.3", "WD 6.1.2.2"])
def test_no_crossing_near_a_station_makes_a_through_train_brake(name):
    way = play(situations()[name], train("R1", "II", at=0)).way_of("R1")
    assert way["S19500"] == pytest.approx(18_500 / 20, abs=0.01)


@pytest.mark.parametrize(("booked", "taken"), [(None, ["X-XI", "XI-YF"]), ("4", ["X-X4", "X4-YF"])])
def test_a_stopping_train_takes_its_booked_track_and_returns_to_its_own_line(booked, taken):
    played = play("double-track-station", calling(train(), "CL", track=booked, dwell_s=200))
    arrived_s = played.when("R1", "arrived", "CL")
    assert routes_taken(played) == taken
    assert played.changes(taken[1], "route")[1][0] == pytest.approx(arrived_s + 200 - 45, abs=0.1)


def test_following_trains_each_get_their_routes():
    played = play("double-track-station", *(train(f"R{n}", at=70 * n) for n in range(3)))
    assert sorted(routes_taken(played)) == ["X-XI"] * 3 + ["XI-YF"] * 3


def test_an_express_overtakes_a_train_that_waits_in_the_loop():
    played = play("double-track-station", calling(train(), "CL", track="3", until=600), train("IR", at=400))
    assert routes_taken(played) == ["X-X3", "X-XI", "XI-YF", "X3-YF"]


@pytest.mark.parametrize(
    "trains",
    [
        [train("U", "II"), train("D", "II", "down")],
        [calling(train(way, "II", way), "VM", track="1") for way in ("up", "down")],
        [
            train(f"{way}{n}", "II", way, at=5 + n + 300 * (n and way == "down"))
            for n in (0, 1)
            for way in ("up", "down")
        ],
        [calling(train("U1", "II"), "VM", until=700), train("U2", "II", at=100), train("D", "II", "down", at=500)],
    ],
    ids=["one each way", "booked on one track", "two each way", "two against one"],
)
def test_trains_meet_on_a_single_line(trains):
    played = play("station", *trains)
    assert len(routes_taken(played)) == 2 * len(trains)
    assert "1C" in {section for each in trains for section in played.way_of(each["id"])}


def test_trains_cross_two_large_stations_with_stops_on_far_tracks():
    stops = {"stops": [{"station": "A1", "track": "A1L4"}, {"station": "A2", "track": "A2L1"}]}
    played = play(large(6, 16, stations=2), train() | stops, train("R2", "II", "down"))
    assert [station for _, station in played.changes("R1", "arrived")] == ["A1", "A2"]
    assert {"A1L4", "A2L1"} <= {section.split("-")[0] for section in played.way_of("R1")}


@pytest.mark.parametrize(
    "trouble",
    [
        [fault("point_stuck", 0, "7"), repair("point_stuck", 250, "7")],
        [fault("point_detection", 30, "7"), repair("point_detection", 250, "7")],
        [fault("broken_rail", 30, "3C"), repair("broken_rail", 250, "3C")],
        outage("interlocking", 30, 250),
        outage("concentrator", 30, 250),
        outage("supervision", 0, 250),
    ],
    ids=lambda trouble: trouble[0].get("fault") or trouble[0]["stop"],
)
def test_a_train_gets_its_route_once_the_trouble_is_over(trouble):
    played = play("double-track-station", calling(train(), "CL", track="3", dwell_s=0), *trouble)
    assert played.when("X", "aspect", "caution", after=31) > 250
    assert routes_taken(played) == ["X-X3", "X3-YF"]


def test_it_seldom_asks_while_the_section_that_it_was_refused_for_is_occupied_and_at_once_when_it_clears(monkeypatch):
    answered, asked = RouteSetter.answered, []

    def counted(self, wish, obstacles, now_s):
        asked.extend([(now_s, not obstacles)] * wish.id.startswith("XII-"))
        answered(self, wish, obstacles, now_s)

    monkeypatch.setattr(RouteSetter, "answered", counted)
    played = play("station", train("R1", "II", at=0), event(0, occupy="E1"), event(400, vacate="E1"))
    times_s, accepted = zip(*asked, strict=True)
    assert accepted == (*[False] * (len(asked) - 1), True)
    assert [30 <= then_s - first_s <= 33 for first_s, then_s in pairwise(times_s[:-1])] == [True] * (len(asked) - 2)
    set_s = next(at_s for at_s, name, key, _ in played.lines if key == "route" and name.startswith("XII-") and at_s > 0)
    assert (len(asked) > 5, 402 < set_s < 404.1) == (True, True)


def test_a_forced_release_runs_its_time_before_the_route_is_set_again():
    played = play("double-track-station", train(), event(60, force_release="X-XI"))
    assert played.when("X-XI", "route", "none") == pytest.approx(240, abs=0.1)


def test_switched_off_it_sets_nothing_until_it_is_switched_on():
    played = Shift(example("double-track-station"), train())
    setter = played._simulation._supervisor.route_setter
    setter.on = False
    assert played.until(200).routes_set() == {}
    setter.on = True
    played._simulation.host.poke("supervision")
    assert "X-XI" in played.until(201).routes_set()


def test_a_manual_train_gets_no_route_and_nor_does_the_automatic_one_behind_it():
    played = Shift(example("double-track-station"), manual(train()), train("R2", at=6)).until(300)
    assert (played.at("AW1", "wheels", 300), played.at("AW2", "wheels", 300)) == (["R1"], ["R2"])
    assert {value for _, _, key, value in played.lines if key == "route"} == {"none"}
