"""Which trains a timetable puts on the line, and when. conftest.py has a sketch of the line."""

import pytest

EIGHT = 8 * 3600


def trips(**calls):
    """Each trip as `STOP@ARRIVAL-DEPARTURE`, stop after stop."""
    rows = [
        f"{name},{times.partition('-')[0]},{times.rpartition('-')[2]},{stop},{number}\n"
        for name, text in calls.items()
        for number, (stop, times) in enumerate(call.split("@") for call in text.split())
    ]
    return {
        "trips": "service_id,trip_id\n" + "".join(f"wk,{name}\n" for name in calls),
        "stop_times": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n" + "".join(rows),
    }


@pytest.mark.parametrize(
    ("calls", "expected"),
    [
        ("A@8:00 D@8:20", [("T", "up", EIGHT + 500)]),
        ("D@8:00 A@8:20", [("T", "down", EIGHT + 500)]),
        ("A@7:00 B@7:50-8:00 C@8:20-8:30 D@9:00", [("T", "up", EIGHT + 500)]),
        ("A@8:00 X@8:01 B@ D@8:20", [("T", "up", EIGHT + 500)]),
        ("A@32:00 D@32:20", [("T", "up", 86_400 + EIGHT + 500)]),
        ("B@7:40 A@7:50-8:00 D@8:20 C@8:30", [("T", "up", EIGHT + 500)]),
        ("A@8:00 D@8:20-9:00 A@9:20", [("T", "up", EIGHT + 500), ("T/2", "down", EIGHT + 4100)]),
    ],
)
def test_a_train_reaches_the_road_when_the_timetable_has_it_there(run, feed, line, calls, expected):
    result = run(feed(**trips(T=calls)), line())
    assert result.trains == expected
    assert "T" not in result.err.partition("\n")[2].split()


def test_the_error_is_shared_between_crossings(run, feed, line):
    crossings = [{"id": f"TN{km}", "kind": "sat", "at": km * 1000, "width_m": 6} for km in (12, 15)]
    assert run(feed(), line(crossings=crossings)).trains == [("007", "up", EIGHT + (440 + 500) / 2)]


def test_a_line_without_crossings_keeps_time_midway(run, feed, line):
    assert run(feed(), line(crossings=[])).trains == [("007", "up", EIGHT + 500)]


def test_a_speed_limit_makes_the_train_enter_earlier(run, feed, line):
    slow = line(speeds=[{"from": 9000, "to": 21_000, "kmh": 90}])
    assert run(feed(), slow).trains == [("007", "up", EIGHT + 400)]


@pytest.mark.parametrize(
    ("directions", "tracks"), [(("up", "down"), ["02", "01"]), (("down", "up"), ["01", "02"]), (("up",), ["01", "01"])]
)
def test_trains_come_in_time_order_on_their_own_track(run, feed, line, directions, tracks):
    result = run(feed(**trips(U="A@9:00 D@9:20", V="D@8:00 A@8:20")), line(directions=directions), length_m=425)
    trains = result.scenario.trains
    assert [(each.id, each.track) for each in trains] == list(zip("VU", tracks, strict=True))
    assert {(each.speed_kmh, each.length_m) for each in trains} == {(180, 425)}


def test_the_duration_lets_a_queue_clear_a_single_track(run, feed, line):
    result = run(feed(**trips(**{f"T{n}": "A@8:00 D@8:20" for n in range(10)})), line(directions=["up"]))
    assert result.scenario.duration_s > EIGHT + 500 + 10 * 204


@pytest.mark.parametrize(
    ("calls", "at", "remark"),
    [
        ("M@8:00 C@8:13", EIGHT + 80, "timetabled over part of the line"),
        ("C@7:50 M@8:03 X@8:30", EIGHT - 100, "could add X (Țebea)"),
        ("M@0:00 C@0:05", 0, "before midnight"),
    ],
)
def test_a_train_placed_roughly_is_named(run, feed, line, calls, at, remark):
    result = run(feed(**trips(T=calls)), line())
    assert [train.at for train in result.scenario.trains] == [at]
    assert "Placed: T\n" in result.err
    assert remark in result.err


@pytest.mark.parametrize(
    ("calls", "cause"),
    [
        ("A@8:00 B@8:05", "not on the line between the stops that have a position\n"),
        ("B@8:00 A@8:05 X@8:30", "not on the line between the stops that have a position\n"),
        ("A@8:00 B@8:05 X@8:30", "could add X (Țebea)\n"),
        ("X@7:00 B@8:00 A@8:05", "could add X (Țebea)\n"),
        ("A@8:00 M@8:10", "over no crossing"),
        ("A@8:00 X@8:30 Y@9:00", "a position, A (Argeș); the line's stops could add X (Țebea)\n"),
        ("X@8:00 Z@8:30 Y@9:00", "no stop with a time and a position; the line's stops could add X (Țebea) or Y\n"),
        ("", "no stop with a time and a position\n"),
        ("A@23:50 D@0:10", "time goes back at D (Deal)"),
    ],
)
def test_a_train_not_placed_is_named_with_the_cause(run, feed, line, calls, cause):
    result = run(feed(**trips(T=calls)), line())
    assert result.trains == []
    assert "Not placed: T\n" in result.err
    assert cause in result.err


def test_frequencies_repeat_a_trip(run, feed, line):
    gtfs = feed(frequencies="trip_id,start_time,end_time,headway_secs\n007,06:00:00,07:00:00,1800\n")
    assert run(gtfs, line()).trains == [("007@06:00:00", "up", 22_100), ("007@06:30:00", "up", 23_900)]


def test_a_bus_is_no_train(run, feed, line):
    result = run(feed(routes="route_id,route_type\nr,714\n"), line())
    assert result.trains == []
    assert "Not placed: 007\n  a bus" in result.err


def test_a_platform_has_its_stations_position(run, feed, line):
    gtfs = feed(stops="stop_id,parent_station\nA1,A\n", **trips(T="A1@8:00 D@8:20"))
    assert run(gtfs, line()).trains == [("T", "up", EIGHT + 500)]


def test_a_stop_id_keeps_its_leading_zero(run, feed, line):
    result = run(feed(**trips(T="0946@8:00 D@8:20")), line(stops={"946": 0, "D": 30_000}))
    assert result.trains == []
    assert "no stop '946'; the nearest is '0946'" in result.err
