"""Availability against TC 7."""

import pytest

from pasaj.diagnosis.availability import YEAR_S, Condition, availability, crossing_state
from pasaj.v1.crossing_pb2 import CrossingStatus

pytestmark = pytest.mark.clause("TC 7.1", "TC 7.2", "TC 7.3", "TC 7.5.4")


def over(end_s, *changes, start_s=0):
    return availability([Condition("section", "S1", *each) for each in changes], start_s, end_s)


@pytest.mark.parametrize(("down_s", "verdict"), [(2200, "met"), (2220, "missed")])
def test_a_year_allows_37_minutes(down_s, verdict):
    found = over(YEAR_S, (0, "sound"), (100, "failed"), (100 + down_s, "sound"))
    assert (found.availability, found.faults_a_year, found.reliability) == (verdict, 1, "missed")
    assert (found.mean_repair_s, found.repair) == (down_s, "met")


def test_time_without_data_is_never_available():
    found = over(1000, (200, "sound"), (700, "unknown"))
    assert (found.available_s, found.unknown_s, found.percent, found.least_percent) == (500, 500, 100, 50)
    assert (found.availability, found.reliability, found.repair) == ("unknown",) * 3
    assert (over(1000).percent, over(1000).faults_a_year, over(1000).availability) == (None, None, "unknown")


def test_ten_sound_years_prove_the_fault_rate():
    assert [over(years * YEAR_S, (0, "sound")).reliability for years in (9, 10)] == ["unknown", "met"]


def test_a_fault_that_worsens_across_a_gap_is_one_and_its_repair_in_a_gap_is_unknown():
    states = ["sound", "degraded", "unknown", "failed", "unknown", "sound"]
    found = over(60, *zip(range(0, 60, 10), states, strict=True))
    assert (found.faults, found.available_s, found.failed_s, found.repair) == (1, 30, 10, "unknown")


def test_an_older_fault_that_still_lasts_counts_in_time_but_not_in_number():
    found = over(20_000, (0, "sound"), (1000, "failed"), (30_000, "sound"), start_s=19_000)
    assert (found.faults, found.failed_s, found.longest_repair_s, found.repair) == (0, 1000, 19_000, "missed")


def test_a_reversed_period_is_refused():
    with pytest.raises(ValueError, match="must end after"):
        over(0, start_s=5)


def test_only_a_major_fault_makes_a_crossing_unavailable():
    states = [crossing_state(CrossingStatus(severity=number)) for number in range(4)]
    assert [*states, crossing_state(None)] == ["failed", "sound", "degraded", "failed", "unknown"]
