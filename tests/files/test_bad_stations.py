"""Layouts that cannot be built. Each is examples/station.yaml with one mistake."""

import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pasaj.design.plan import read_plan
from pasaj.files.errors import UserError
from pasaj.line.scenario import read_scenario
from support.command import write
from support.lines import double, scenario, train

STATION = (Path(__file__).parents[2] / "examples/station.yaml").read_text("utf-8")
POINT_1 = "{id: 1, track: II, tip: 20+290, fouling: 20+340, to: 1, turnout: 1/9 R300}"
POINT_3 = "{id: 3, track: II, tip: 20+350, fouling: 20+400, to: 3}"
POINT_2 = "{id: 2, track: II, tip: 21+280, fouling: 21+230, to: 1, turnout: 1/9 R300}"


def rule(text):
    return "crossings:", f"    routes:\n      - {text}\ncrossings:"


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        (f"      - {POINT_2}\n", "", "- id: 1", "track 1 has a loose end at 21+180"),
        ("        buffer_stops: [up]\n", "", "- id: 3", "track 3 has a loose end at 20+700"),
        ("buffer_stops: [up]", "buffer_stops: [up, down]", "buffer_stops", "a buffer stop needs a free end"),
        (POINT_3, POINT_3.replace(", to: 3", ""), "{id: 3, track", "needs either 'to', a track, or 'crossover'"),
        (POINT_3, POINT_3.replace("to: 3", "to: 33"), "{id: 3, track", "no other track of its station; the nearest"),
        (POINT_3, POINT_3.replace("to: 3", "to: 1"), "{id: 3, track", "both lead to the same end of track 1"),
        (POINT_3, POINT_3.replace("to: 3", "crossover: 1"), "{id: 3, track", "must be on another track"),
        (POINT_3, POINT_3.replace("track: II", "track: IV"), "{id: 3, track", "'IV', which is no track of VM"),
        (POINT_3, POINT_3.replace("track: II", "track: 1"), "{id: 3, track", "point 3 has no section"),
        (POINT_3, POINT_3.replace("20+350", "20+290"), "{id: 3, track", "has its tip where another point has"),
        (POINT_3, POINT_3.replace("20+350", "19+900"), "{id: 3, track", "lies outside the entry signals"),
        (POINT_3, POINT_3.replace("20+400", "20+350"), "{id: 3, track", "has its fouling point at its tip"),
        (POINT_3, "{id: 3, track: II, tip: 20+450, fouling: 20+500, to: 3}", "{id: 3, track", "must begin beyond"),
        ("20+420}\n      - {id: IIC", "20+420, detected: false}\n      - {id: IIC", "{id: 1, track", "has no section"),
        ("{id: 3, track", "{id: 1,  track", "{id: 1,  track", "another point with the id '1'"),
        ("X1, at: 21+180", "X1, at: 21+170", "id: X1", "does not stand at a joint; the nearest is at 21+180"),
        (
            "21+180, facing: up, kind: exit}\n      - {id: B5",
            "21+180, facing: up}\n      - {id: B5",
            "id: XII",
            "needs a 'kind'",
        ),
        ("B5, at: 23+000, facing: up", "B5, at: 23+000, facing: up, kind: exit", "id: B5", "is not inside a station"),
        (
            "      - {id: Y, at: 21+520, facing: down, kind: entry}\n",
            "",
            "id: VM",
            "needs one entry signal facing down",
        ),
        ("to: 17+000}", "to: 17+000, detected: false}", "id: W3", "is on the open line, so it must be detected"),
        ("at: 20+250", "at: 20+380", "id: TN20", "lies over the diverging leg of point 1"),
        ("at: 20+250", "at: 20+600", "id: TN20", "is in section 3C, which has no detection"),
        (*rule("{id: X-X11, exclude: true}"), "X-X11", "has no route 'X-X11'; the nearest is 'X-X1'"),
        (*rule("{id: X-X1, points: {1: normal}}"), "X-X1", "no path between its ends"),
        (*rule("{id: X-XII, overlaps: [D7]}"), "X-XII", "no overlap D7, only D1, D0"),
        (*rule("{id: X-XII, flank: {9: normal}}"), "X-XII", "has no point '9'"),
        (*rule("{id: X-XII, approach: [W9]}"), "X-XII", "has no section 'W9'"),
    ],
)
def test_an_impossible_layout_is_refused_with_its_place(folder, old, new, line, cause):
    assert STATION.count(old) == 1
    text = STATION.replace(old, new)
    with pytest.raises(UserError) as caught:
        read_plan(write(folder / "station.yaml", text))
    assert caught.value.exit_status == 2
    numbers = [int(number) for number, message in re.findall(r":(\d+): (.*)", str(caught.value)) if cause in message]
    assert any(line in text.splitlines()[number - 1] for number in numbers), str(caught.value)


@pytest.mark.clause("TC 3.4.1.22")
def test_sections_side_by_side_never_share_a_code(folder):
    line = double()
    line["tracks"][0]["sections"][0]["code"] = 3
    assert read_plan(write(folder / "codes.yaml", line)).circuits["B1"].code != 3
    line["tracks"][1]["sections"][0]["code"] = 3
    with pytest.raises(UserError, match="section B1 has the code of its neighbour A1"):
        read_plan(write(folder / "codes.yaml", line))


@pytest.mark.clause("TC 3.4.1.13", "TC 3.4.1.22")
def test_each_branch_has_a_receiver_and_another_code(folder):
    circuits = read_plan(write(folder / "station.yaml", STATION)).circuits
    assert [circuits[name].receivers for name in ("024", "2SI", "1SI")] == [1, 2, 3]
    assert len({circuits[name].code for name in ("1SI", "IIC", "1C")}) == 3
    assert "3C" not in circuits


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ({"at": 1, "route": "X-XI"}, "no route 'X-XI'; the nearest is 'X-XII'"),
        ({"at": 1, "route": "X-XII", "overlap": "d5"}, "has no overlap D5, only D1, D0"),
        ({"at": 1, "cancel": "X-XII", "overlap": "D1"}, "only 'route' takes an overlap"),
        ({"at": 1, "reverse": "7"}, "no point '7'"),
        ({"at": 1, "fault": "point_stuck", "target": "TN20"}, "no point 'TN20'"),
        ({"at": 1, "fault": "fault_signal_lamp", "target": "TN20.II.up"}, "no fault signal 'TN20.II.up'"),
        (train(track="1"), "track 1 begins at a point"),
        (train(track="II") | {"stops": [{"station": "VN"}]}, "no station 'VN'"),
        (train(track="II") | {"stops": [{"station": "VM"}] * 2}, "stops once each"),
    ],
)
def test_a_scenario_names_what_the_station_lacks(folder, entry, cause):
    plan = read_plan(write(folder / "station.yaml", STATION))
    with pytest.raises(UserError, match=re.escape(cause)):
        read_scenario(write(folder / "scenario.yaml", scenario(10, entry)), plan.line, plan.routes)


VALUES = [
    match for match in re.finditer(r"(?<=: )[\w+]+(?=[,}\n])", STATION) if match.start() > STATION.index("tracks:")
]


@st.composite
def mutations(draw):
    """One value swapped for another of the same key, and some lines dropped."""
    target = draw(st.sampled_from(VALUES))
    key = STATION[target.start() - 5 : target.start()]
    other = draw(st.sampled_from([each[0] for each in VALUES if STATION[each.start() - 5 : each.start()] == key]))
    lines = (STATION[: target.start()] + other + STATION[target.end() :]).splitlines()
    dropped = draw(st.sets(st.sampled_from([n for n, line in enumerate(lines) if "- {" in line]), max_size=2))
    return "\n".join(line for n, line in enumerate(lines) if n not in dropped)


@settings(max_examples=150)
@given(mutations())
def test_a_damaged_station_is_designed_or_refused_with_its_file(folder, text):
    try:
        plan = read_plan(write(folder / "damaged.yaml", text))
    except UserError as error:
        assert all("damaged.yaml" in line for line in str(error).splitlines())
    else:
        assert all(row.from_rest or row.warning_time_s >= 50 for row in plan.rows)
