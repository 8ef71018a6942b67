"""The remarks on a line, and its digest."""

import json
import math

import pytest

from design.drawing import ROAD, drawn
from support.lines import double, single


def test_a_sound_line_has_no_remarks(design):
    assert design(double())["remarks"] == []


@pytest.mark.clause("TC 8.1.2", "TC 8.1.3", "TC 2.3.3", "TC 3.4.1.12")
@pytest.mark.parametrize(
    ("length_m", "single_rail", "clause"),
    [
        (19.9, False, "TC 8.1.3"),
        (20, False, None),
        (2500, False, None),
        (2501, False, "TC 2.3.3"),
        (1100, True, None),
        (1101, True, "TC 3.4.1.12"),
    ],
)
def test_a_section_of_unusual_length_earns_a_remark(design, length_m, single_rail, clause):
    line = single()
    line["tracks"][0]["sections"].append({"id": "S8", "from": 6000, "to": 6000 + length_m, "single_rail": single_rail})
    assert [clause in remark and "S8" in remark for remark in design(line)["remarks"]] == [True] * bool(clause)


@pytest.mark.parametrize(
    ("limit", "cause"),
    [({"from": 0, "to": 500, "kmh": 80}, "above the design speed"), ({"from": 6000, "to": 7000, "kmh": 40}, "off the")],
)
def test_a_limit_without_effect_earns_a_remark(design, limit, cause):
    (remark,) = design(single() | {"speeds": [limit]})["remarks"]
    assert cause in remark


@pytest.mark.clause("C6")
def test_the_covering_hold_is_the_warning_time_rounded_up(design):
    assert design(single())["rows"][0]["covering_hold_s"] == math.ceil((2995 - 1100) / 20)


#  |  S2: exactly 90 s  ╫
@pytest.mark.clause("C6", "W1")
def test_floating_point_adds_no_second_to_the_covering_hold(design):
    rows = [design(drawn([0, ROAD - kmh * 25], kmh=kmh))["rows"][0] for kmh in range(80, 161, 10)]
    assert [(row["warning_time_s"], row["covering_hold_s"]) for row in rows] == [(90, 90)] * len(rows)


def test_the_digest_ignores_names_comments_layout_and_spelt_out_defaults(design):
    same = single(name="Strada Gării", lamps="LED") | {"name": "Alta", "note": "x", "stops": {"1": 5}, "reaction_s": 2}
    same["crossings"][0]["at"] = "3+000"
    assert design("# a comment\n" + json.dumps(same, sort_keys=True))["digest"] == design(single())["digest"]


def test_the_digest_changes_with_any_setting(design):
    lines = [single(), single("sat"), single(lowering_delay_s=9), single(id="TM"), single(width_m=9)]
    lines += [single() | keys for keys in ({"speed_kmh": 71}, {"reaction_s": 1}, {"track_circuits": {"drop_v": 0.7}})]
    assert len({design(line)["digest"] for line in lines}) == len(lines)
