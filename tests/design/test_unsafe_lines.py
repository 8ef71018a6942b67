"""Ruling W7: an approach that nothing satisfies says how many metres it lacks."""

import re

import pytest

from design.drawing import BRAKING, FAULT_SIGNAL, ROAD, drawn
from pasaj.files.errors import UnsafeLineError
from support.lines import single

pytestmark = pytest.mark.clause("W7")


@pytest.fixture
def missing_m(approach, way):
    def refused(line, clause=""):
        with pytest.raises(UnsafeLineError, match=re.escape(clause) or None) as caught:
            approach(line)
        found = re.fullmatch(rf".*line\.yaml: TN, track I, {way}: ([\d.]+) m missing: .+", str(caught.value))
        assert found, caught.value
        return float(found[1])

    return refused


#  ....|  S1   ╫      the track begins at 8400, too late
@pytest.mark.parametrize(
    ("keys", "clause", "latest_m"),
    [
        ({"kind": "sat", "kmh": 144}, "WD 3.1", ROAD - 40 * 52),
        ({"kmh": 100}, "WD 5.2.2.1", FAULT_SIGNAL - 1200 - 27 * 100 / 3.6),
        ({"kind": "bat4", "signals": {"X": 8400}}, "WD 5.1.2.1", 8400 - 20 * 52),
        ({"kmh": 144, "train_control": ["indusi", "etcs"]}, "WD 6.1.1", FAULT_SIGNAL - 1600 / (2 * BRAKING) - 40 * 42),
        ({"kmh": 144, "speeds": [(0, 11_000, 72)]}, "WD 5.2.2.1", FAULT_SIGNAL - 1200 - 20 * 27),
    ],
)
def test_the_missing_metres_are_enough_and_no_more(approach, missing_m, keys, clause, latest_m):
    metres = missing_m(drawn([8400], **keys), clause)
    assert -1e-6 <= metres - (8400 - latest_m) < 0.1
    assert approach(drawn([8400 - metres, 8400], **keys))["trigger_section"] == "S1"
    assert missing_m(drawn([8400 - metres + 0.1, 8400], **keys)) == 0.1


#  S1  |  950 m  F ╫
#      X>               and no signal before it
@pytest.mark.clause("WD 3.8")
def test_the_only_signal_must_move_back_to_dfu(approach, missing_m):
    assert missing_m(drawn([0, 9000], signals={"X": 9000}), "WD 3.8") == 1200 - 950
    assert list(approach(drawn([0, 8750], signals={"X": 8750}))["guarding_signals"]) == ["X"]


#  40 ---\
#  20 ....\|______ ╫      before the track's start, a train is faster than at it
@pytest.mark.parametrize("limit_from_m", [8400, 8500])
def test_the_missing_metres_allow_for_a_higher_speed_before_the_line(approach, missing_m, limit_from_m):
    keys = {"kmh": 144, "speeds": [(limit_from_m, 11_000, 72)]}
    metres = missing_m(drawn([8400], **keys))
    assert approach(drawn([8400 - metres], **keys))["trigger_section"] == "S1"


def test_every_unsafe_approach_is_named(design):
    with pytest.raises(UnsafeLineError) as caught:
        design(single("bat4") | {"speed_kmh": 160})
    assert re.findall(r"TN, track I, (\w+):", str(caught.value)) == ["up", "down"]
