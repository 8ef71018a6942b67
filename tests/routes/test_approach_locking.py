"""CFR's route locking tables, row by row. `neighbours` has the sketch."""

import pytest

from routes.layouts import double_track, long_track, neighbours
from routes.panel import ACCEPTED, answers, cancel, force, route, walk
from support.lines import fault, occupy, vacate
from support.run import run

TO_A = "XA-5AD XA-4AD XA-3AD XA-2AD XA-1AD 023c 1SI 3SI"
BY_1 = f"{TO_A} 1-L 2SI 024c XB-1AD"
BY_II = f"{TO_A} II-L 4SI 2SI 024c XB-1AD"


def locks(line, commanded, before, way, position):
    """Whether `commanded` locks fully with a train at `position`, which has come there by the routes set `before`."""
    way = way.split()
    first = {"XA": "XA-1AD", "X1": "1-L", "XII": "II-L"}[before.split("-")[0]] if before else position
    passed = way[min(way.index(first), way.index(position)) : way.index(position) + 1]
    at = 10 + 4 * len(passed)
    earlier = [route(name, 2) for name in before.split()]
    moves = [occupy(passed[0], 1), *walk(" ".join(passed), 10)]
    trace = run(line, at + 9, *earlier, *moves, route(commanded, at), cancel(commanded, at + 8))
    assert trace.at(commanded, "route", at + 7) == "clear"
    locked = trace.at(commanded, "fully_locked", at + 7)
    assert answers(trace, commanded) == [ACCEPTED, "route_fully_locked" if locked else ACCEPTED]
    return locked


def rows(*table):
    """Each row: the route, those set before, the train's way, and the sections that lock it, the farthest last."""
    for commanded, before, way, listed in table:
        next_out = way.split()[way.split().index(listed.split()[-1]) - 1]
        for position in (*listed.split(), next_out):
            name = f"{commanded} after {before or 'nothing'}, train at {position}"
            yield pytest.param((commanded, before, way, position), position != next_out, id=name)


@pytest.mark.clause("RL table 1")
@pytest.mark.parametrize(
    ("case", "expected"),
    list(
        rows(
            ("XA-X1", "", BY_1, "XA-1AD XA-2AD"),
            ("XA-XII", "", BY_II, "XA-1AD XA-2AD XA-3AD"),
            ("X1-YA", "", BY_1, "1-L"),
            ("X1-YA", "XA-X1", BY_1, "3SI 1SI 023c XA-1AD"),
            ("XII-YA", "", BY_II, "II-L"),
            ("XII-YA", "XA-XII", BY_II, "3SI 1SI 023c XA-1AD XA-2AD"),
            ("XB-XBII", "", BY_II, "XB-1AD"),
            ("XB-XBII", "X1-YA", BY_1, "024c 2SI 1-L"),
            ("XB-XBII", "XII-YA", BY_II, "024c 2SI 4SI II-L"),
            ("M1-XII/shunt", "", BY_II, "023c"),
        )
    ),
)
def test_stations_one_block_section_apart(case, expected):
    assert locks(neighbours(), *case) == expected


@pytest.mark.clause("RL table 2")
@pytest.mark.parametrize(
    ("case", "expected"),
    list(
        rows(
            ("XB-XBII", "", BY_II, "024c"),
            ("XB-XBII", "X1-YA", BY_1, "024c 2SI 1-L"),
            ("XB-XBII", "XA-X1 X1-YA", BY_1, "1-L 3SI 1SI 023c XA-1AD"),
            ("XB-XBII", "XII-YA", BY_II, "024c 2SI 4SI II-L"),
            ("XB-XBII", "XA-XII XII-YA", BY_II, "II-L 3SI 1SI 023c XA-1AD"),
        )
    ),
)
def test_entry_signals_back_to_back(case, expected):
    assert locks(neighbours(back_to_back=True), *case) == expected


@pytest.mark.clause("RL table 2")
@pytest.mark.parametrize(
    ("block_m", "position", "expected"), [(1350, "XA-2AD", False), (1349, "XA-2AD", True), (1349, "XA-3AD", False)]
)
def test_a_fourth_section_counts_only_where_three_fall_short_of_3000_m(block_m, position, expected):
    line = neighbours(back_to_back=True, block_m=block_m)  # XA is 1650 m from XB
    assert locks(line, "XB-XBII", "XA-XII XII-YA", BY_II, position) == expected


@pytest.mark.clause("RL table 1", "RL table 3")
@pytest.mark.parametrize(
    ("kmh", "block_m", "farthest"),
    [(120, 1400, 2), (121, 1400, 3), (160, 1000, 3), (160, 999, 4), (159, 999, 3)],
)
def test_an_entry_routes_speed_says_how_many_sections_lock_it(kmh, block_m, farthest):
    line = neighbours(kmh=kmh, block_m=block_m)
    assert [locks(line, "XA-XII", "", BY_II, f"XA-{n}AD") for n in (farthest, farthest + 1)] == [True, False]


@pytest.mark.clause("RL table 4")
@pytest.mark.parametrize(("kmh", "farthest"), [(120, 1), (121, 2)])
def test_the_first_routes_speed_says_how_many_sections_lock_the_second(kmh, farthest):
    line = neighbours(kmh=kmh)
    assert [locks(line, "XII-YA", "XA-XII", BY_II, f"XA-{n}AD") for n in (farthest, farthest + 1)] == [True, False]


@pytest.mark.clause("RL table 4")
def test_behind_a_route_that_is_not_fully_locked_only_the_start_section_counts():
    stuck = fault("point_stuck", 0, "3")  # so XA never clears
    trace = run(neighbours(), 30, stuck, route("XA-X1", 1), route("X1-YA", 1), occupy("XA-1AD", 15), occupy("1-L", 20))
    assert trace.values("XA-X1", "fully_locked") == [False]
    assert trace.when("X1-YA", "fully_locked", True) == pytest.approx(20, abs=0.1)


@pytest.mark.clause("RL table 3")
def test_a_route_stays_fully_locked_when_the_approach_reads_free_again():
    entries = [route("XA-XII", 1), occupy("XA-2AD", 5), vacate("XA-2AD", 6), cancel("XA-XII", 15)]
    assert answers(run(neighbours(), 16, *entries), "XA-XII") == [ACCEPTED, "route_fully_locked"]


@pytest.mark.clause("RL special cases")
@pytest.mark.parametrize(("position", "expected"), [("IIb", True), ("5SI", True), ("IIa", True), ("XA", False)])
def test_every_section_of_a_station_track_is_its_first_approach_section(position, expected):
    assert locks(long_track(), "XII-Y", "", "XA IIa 5SI IIb", position) == expected


@pytest.mark.clause("RL special cases")
def test_a_station_track_that_begins_at_a_shunting_signal_counts_whole():
    line = long_track()
    next(each for each in line["tracks"][0]["signals"] if each["id"] == "YII")["kind"] = "shunting"
    assert [locks(line, "XII-Y", "", "XA IIa", position) for position in ("IIa", "XA")] == [True, False]


@pytest.mark.clause("RL special cases")
@pytest.mark.parametrize(("kind", "name"), [("shunting", "M7-XI/shunt"), ("intermediate", "M7-XI")])
def test_a_route_from_a_track_without_detection_locks_fully_as_its_signal_clears(kind, name):
    line = double_track()
    line["stations"][0]["tracks"][2]["signals"][0]["kind"] = kind
    trace = run(line, 10, route(name, 1))
    assert trace.when(name, "fully_locked", True) == trace.when(name, "route", "clear") > 5


@pytest.mark.clause("RL emergency")
@pytest.mark.parametrize(("occupied", "expected"), [("XA-1AD", False), ("023c", False), ("XA-1AD 023c", True)])
def test_a_route_whose_signal_has_not_cleared_locks_when_a_train_is_on_both_sides_of_it(occupied, expected):
    entries = [fault("point_detection", 0, "3"), route("XA-XII", 1), *(occupy(name, 5) for name in occupied.split())]
    trace = run(neighbours(), 12, *entries, cancel("XA-XII", 10))
    assert trace.values("XA", "aspect") == ["stop"]
    assert trace.at("XA-XII", "route", 11) == ("waiting" if expected else "none")
    assert trace.at("XA-XII", "fully_locked", 9) == expected


@pytest.mark.clause("RL emergency")
def test_emergency_locking_ends_only_with_the_routes_release():
    train = [occupy("XA-1AD", 4), occupy("023c", 5), vacate("023c", 6), vacate("XA-1AD", 7)]
    commands = [route("XA-XII", 1), cancel("XA-XII", 15), force("XA-XII", 20), route("XA-XII", 205)]
    trace = run(neighbours(), 210, fault("point_detection", 0, "3"), *train, *commands)
    assert answers(trace, "XA-XII") == [ACCEPTED, "route_fully_locked", ACCEPTED, ACCEPTED]
    assert trace.values("XA-XII", "fully_locked") == [False, True, False]
    assert trace.when("XA-XII", "fully_locked", False) == pytest.approx(200, abs=0.1)
