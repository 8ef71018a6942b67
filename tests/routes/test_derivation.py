"""Routes, flanks and conflicts as they follow from the track. `double_track` has the sketch."""

import pytest

from pasaj.design.conflicts import conflict_table
from pasaj.design.plan import DerivationError
from routes.layouts import double_track, long_track
from routes.panel import ACCEPTED, answers, route, shown
from support.lines import occupy
from support.run import plan_of, run
from support.stations import changed, large, signal

pytestmark = pytest.mark.clause("R1")


@pytest.fixture(scope="module")
def routes():
    return plan_of(double_track()).routes


def test_train_routes_run_to_the_next_main_signal_the_limit_or_a_platforms_buffer_stop(routes):
    found = {kind: {r.id for r in routes.values() if r.kind == kind} for kind in ("entry", "intermediate", "exit")}
    assert found == {
        "entry": {"X-XP", "X-XP3", "X-XII", "X-5", "XF-XII", "YF-YP", "YF-YII", "Y-YII", "XT-I", "XT-II", "XTF-II"},
        "intermediate": {"XP-XI", "XP3-XI", "YP-YI", "YP-Y3"},
        "exit": {"YI-X", "Y3-X", "Y5-X", "YII-X", "YII-XF", "XI-YF", "XII-Y", "XII-YF", "T1-XT", "T2-XT", "T2-XTF"},
    }


@pytest.mark.parametrize(
    ("start", "ends"), [("M1", "XP XP3 XII 5"), ("YP", "YI Y3 7"), ("M7", "XI"), ("XII", "Y YF"), ("X", "")]
)
def test_shunting_routes_start_at_any_station_signal_but_an_entry_signal(routes, start, ends):
    found = {each.id for each in routes.values() if each.shunting and each.start.id == start}
    assert found == {f"{start}-{end}/shunt" for end in ends.split()}


@pytest.mark.parametrize(
    ("name", "sections", "reverse", "normal", "kmh"),
    [
        ("X-XP", "XA 1SI 5SI IA", "", "1 5", None),
        ("X-XII", "XA 1SI 3SI IIC", "1 3", "", 60),
        ("X-5", "XA 1SI 5SI 7SI 5C", "5 7", "1", 30),
        ("XP3-XI", "9SI IB 11SI IC", "9", "11", 30),
        ("T2-XT", "23SI 21SI TA", "21 23", "", 30),
    ],
)
def test_a_route_has_its_sections_points_and_the_speed_of_its_slowest_turnout(
    routes, name, sections, reverse, normal, kmh
):
    path = routes[name].path
    assert path.sections == tuple(sections.split())
    assert path.lies == dict.fromkeys(reverse.split(), "reverse") | dict.fromkeys(normal.split(), "normal")
    assert routes[name].speed_kmh == kmh


@pytest.mark.parametrize(
    ("name", "points", "signals", "sections"),
    [
        ("XF-XII", {"1": "normal"}, "", ""),
        ("X-XP", {"3": "normal"}, "Y3 Y5", "7SI"),
        ("X-XII", {}, "XF YI Y3 Y5", "XB 5SI 7SI"),
        ("XP-XI", {}, "XP3 M7", ""),
        ("M1-XP/shunt", {}, "", ""),
    ],
)
def test_a_flank_is_protected_by_a_point_or_else_by_signals_and_free_track(routes, name, points, signals, sections):
    flank = routes[name].flank
    assert (flank.points, {*flank.signals}, {*flank.sections}) == (points, {*signals.split()}, {*sections.split()})


def test_a_flank_points_section_must_be_free_where_it_leads_to_another_flank():
    # II --------P7-|-P4-----|--- <A1YEII   P3 lies normal to protect P4, and so leads on to P8.
    # I  ---P8------|-----P3-|<A1M2
    plan = plan_of(large(6, 16))
    flank = plan.routes["A1YEII-A1YI"].flank
    assert flank.points["A1P3"] == "normal"
    assert plan.layout.point_sections["A1P3"] in flank.sections


def test_a_flank_that_nothing_protects_is_a_gap():
    line = double_track()
    line["stations"][0]["tracks"][2]["signals"] = []
    assert plan_of(line).routes["XP-XI"].flank.gaps == ["7C"]


@pytest.mark.parametrize("name", ["X-XP", "M1-XP/shunt"])
def test_a_section_within_a_fouling_point_must_be_free_even_for_shunting(name):
    line = changed(double_track(), "points", "5", fouling=10_560)  # 7SI begins at 10550
    assert answers(run(line, 3, occupy("7SI", 1), route(name, 2)), name) == [{"section 7SI"}]


def test_a_destination_track_does_not_begin_before_the_points_that_lead_to_it():
    line = double_track()
    line["stations"][0]["tracks"][1]["signals"] = []  # Y5
    line["tracks"][0]["signals"].append(signal("M2", 10_450, "down", "shunting"))
    assert plan_of(line).routes["M1-5/shunt"].running_sections == ("1SI", "5SI", "7SI")


@pytest.mark.parametrize(
    ("first", "second", "conflict"),
    [
        ("X-XP", "Y-YII", False),  # side by side
        ("X-XP", "XP-XI", False),  # one continues the other
        ("X-XII", "XII-YF", False),  # likewise, by overlap D2
        ("XI-YF", "XII-Y", False),
        ("XP-XI", "YII-X", False),
        ("X-XP", "YP-YI", True),  # head on, into one track
        ("X-XII", "YII-XF", True),  # across
        ("X-XP", "XP3-XI", True),  # through the overlap
        ("X-XP", "XP-XI/shunt", True),  # a train must not run up to a shunting aspect over its own overlap
        ("X-XII", "YP-YI", False),  # its overlap ends in the other's flank, not in its way
        ("XF-XII", "YF-YP", False),
        ("XT-I", "T2-XTF", False),
        ("XT-II", "T1-XT", True),
    ],
)
def test_the_table_of_conflicts(routes, first, second, conflict):
    table = conflict_table(routes[name] for name in (first, second))
    assert table == ({first: [second], second: [first]} if conflict else {first: [], second: []})


def test_exclude_takes_a_route_away(routes):
    assert routes.keys() - plan_of(double_track({"id": "X-XII", "exclude": True})).routes.keys() == {"X-XII"}


def test_points_chooses_between_two_ways_to_one_end():
    path = plan_of(long_track({"id": "XII-Y", "points": {"6": "reverse"}})).routes["XII-Y"].path
    assert (path.sections, path.lies) == (("XB", "6SI", "6C", "8SI", "YA"), {"6": "reverse", "8": "reverse"})


@pytest.mark.parametrize(("name", "given", "kmh"), [("X-XP", 40, 40), ("X-XII", 40, 40), ("X-XII", 80, 60)])
def test_speed_kmh_can_only_lower_the_speed(name, given, kmh):
    trace = run(double_track({"id": name, "speed_kmh": given}), 8, route(name, 1))
    assert shown(trace, "X", 7) == ("caution", kmh)


def test_flank_replaces_the_points_that_protect_it():
    trace = run(double_track({"id": "X-XP", "flank": {"7": "reverse"}}), 9, route("X-XP", 1), {"at": 7, "reverse": "3"})
    assert trace.when("7", "lie", "reverse") < trace.when("X", "aspect", "caution")
    assert answers(trace, "3") == [ACCEPTED]


def test_an_overlap_that_would_undo_a_flank_is_not_offered():
    overlaps = plan_of(double_track({"id": "XF-XII", "flank": {"4": "normal"}})).routes["XF-XII"].overlaps
    assert {name: each.points for name, each in overlaps.items()} == {"D1": {"4": "normal"}, "D0": {}}


def test_overlaps_limits_the_choice_and_names_the_default():
    assert list(plan_of(double_track({"id": "X-XII", "overlaps": ["d2", "D0"]})).routes["X-XII"].overlaps) == [
        "D2",
        "D0",
    ]


@pytest.mark.parametrize(("first", "second"), [("X-XP", "Y-YII"), ("Y-YII", "X-XP")])
def test_conflicts_adds_one_that_holds_both_ways(first, second):
    trace = run(double_track({"id": "X-XP", "conflicts": ["Y-YII"]}), 3, route(first, 1), route(second, 2))
    assert answers(trace, second) == [{f"route {first}"}]


@pytest.mark.parametrize(("approach", "expected"), [([], False), (["IB"], True)])
def test_approach_adds_sections_that_lock_it(approach, expected):
    trace = run(double_track({"id": "XI-YF", "approach": approach}), 4, route("XI-YF", 1), occupy("IB", 2))
    assert trace.at("XI-YF", "fully_locked", 3) == expected


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ({"id": "X-XPP"}, "has no route 'X-XPP'"),
        ({"id": "X-XP", "conflicts": ["XT-I"]}, "station N has no route 'XT-I'"),
        ({"id": "X-XP", "points": {"5": "reverse"}}, "no path between its ends"),
        ({"id": "X-XP", "flank": {"21": "normal"}}, "has no point '21'"),
        ({"id": "X-XP", "flank": {"5": "reverse"}}, "runs over point 5"),
        ({"id": "X-XP", "overlaps": ["D2"]}, "no overlap D2, only D1, D0"),
        ({"id": "XP-XI", "overlaps": ["D0"]}, "only a physical one"),
        ({"id": "X-XP", "approach": ["W9"]}, "has no section 'W9'"),
    ],
)
def test_a_wrong_rule_is_refused_with_its_place(rule, cause):
    with pytest.raises(DerivationError, match=cause) as raised:
        plan_of(double_track({"id": "Y-YII"}, rule))
    assert [place for place, _ in raised.value.problems] == [("stations", 0, "routes", 1)]
