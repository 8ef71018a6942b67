"""WD 1(5): each suggestion is made good on the line, which is then designed again."""

from copy import deepcopy

import pytest

from design.drawing import about
from pasaj.report.data import report
from support.lines import double, single
from support.stations import all_tracks, changed, large, open_line, situations

pytestmark = pytest.mark.clause("WD 1(5)")
LINES = situations() | {
    "single": single(),
    "double": double("bat2") | {"train_control": ["indusi", "etcs"], "speeds": [{"from": 2500, "to": 3000, "kmh": 50}]},
    "offset": changed(open_line(11_400), "signals", "U10000", inductor_offset_m=-70),
    "far apart": double("sat") | {"gradient_permille": 20, "tracks": double()["tracks"][:1]},
    "covering too near": open_line(11_100),
    "large": large(3, 6, kmh=100),
}


def cut(track, at):
    for index, section in enumerate(track["sections"]):
        if section["from"] < at < section["to"]:
            track["sections"][index : index + 1] = [section | {"to": at}, section | {"id": f"N{at}", "from": at}]
            return


def applied(line, row, saving):
    """`row` is the plan's, and says on which track the new joint lies."""
    line, at = deepcopy(line), saving["joint_m"]
    section = row.way.extents[row.way.index_at(row.way.flip(at))].section
    (track,) = (track for track in all_tracks(line) if any(each["id"] == section for each in track["sections"]))
    if "moved_joint_m" in saving:
        for each in track["sections"]:
            each |= {end: at for end in ("from", "to") if each[end] == saving["moved_joint_m"]}
    cut(track, at)
    if "signal" in saving:
        changed(line, "signals", saving["signal"], at=saving["signal_m"])
        cut(next(each for each in line["tracks"] if each["id"] == row.target.road.track.id), saving["signal_m"])
    return line


def key(row):
    return row["crossing"], row["track"], row["direction"], row.get("route")


@pytest.mark.parametrize("name", LINES)
def test_every_suggestion_saves_what_it_says(planned, name):
    before = report(plan := planned(LINES[name]))
    both = zip(before["rows"], plan.rows, strict=True)
    suggestions = [(row, own, saving) for row, own in both for saving in row["savings"]]
    assert suggestions
    for row, own, saving in suggestions:
        after = report(planned(applied(LINES[name], own, saving)))
        (new,) = (each for each in after["rows"] if key(each) == key(row))
        assert row["warning_distance_m"] - new["warning_distance_m"] == about(saving["saved_m"])
        assert row["warning_time_s"] - new["warning_time_s"] == pytest.approx(saving["saved_s"], abs=0.016)
        assert after["remarks"] == before["remarks"]
        if "signal" not in saving:  # a joint costs no other run anything
            longest = {key(each): each["warning_distance_m"] for each in before["rows"]}
            assert all(each["warning_distance_m"] <= longest.get(key(each), 1e9) for each in after["rows"])


#  |  S9000  |  U10000>---1350 m---F ╫       the warning must start 27 s, or 540 m, before the signal
def test_the_trigger_joint_and_the_signal_can_both_move_towards_the_road(design):
    assert design(open_line(11_400))["rows"][0]["savings"] == [
        {"joint_m": 9460, "saved_m": 460, "saved_s": 23, "moved_joint_m": 9000},
        {"joint_m": 9610, "saved_m": 610, "saved_s": 30.5, "signal": "U10000", "signal_m": 11_350 - 1200},
    ]


#  U8500>-------U10000>---F ╫       the covering signal may go back until it is DFu from the announcing one
@pytest.mark.parametrize(("road_m", "signal", "to_m"), [(10_950, "U10000", 9700), (10_949, "U8500", 8800)])
def test_a_signal_is_never_brought_under_dfu_from_the_next(design, road_m, signal, to_m):
    saving = design(open_line(road_m))["rows"][0]["savings"][-1]
    assert (saving["signal"], saving["signal_m"]) == (signal, to_m)


def test_a_joint_that_carries_a_signal_stays(design):
    assert design(double("bat2"))["rows"][0]["savings"][0] == {"joint_m": 2690, "saved_m": 890, "saved_s": 29.67}


def test_a_line_with_nothing_to_gain_gets_no_suggestion(design):
    line = single()
    changed(changed(line, "sections", "S1", to=1200), "sections", "S2", **{"from": 1200})  # 1205 is the last place
    assert design(line)["rows"][0]["savings"] == []
