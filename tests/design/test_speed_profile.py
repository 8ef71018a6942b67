"""Warning times and ETCS points under speed limits. The line allows 40 m/s (144 km/h), and a limit 20 m/s."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from design.drawing import ACCELERATION, BRAKING, FAULT_SIGNAL, REACTION, ROAD, TAAS, about, drawn

BRAKING_M, BRAKING_S = (40**2 - 20**2) / (2 * BRAKING), (40 - 20) / BRAKING
RISING_M, RISING_S = (40**2 - 20**2) / (2 * ACCELERATION), (40 - 20) / ACCELERATION


@pytest.fixture
def limited(approach):
    """The row of an approach that is one section, from 4000."""
    return lambda *speeds, **keys: approach(drawn([4000], kmh=144, speeds=speeds, **keys))


#  40 ----\        /------ ╫
#  20      \______/
@pytest.mark.clause("WD 4.2")
def test_a_train_brakes_for_a_limit_and_accelerates_after_it(limited):
    steady_s = (6000 - 1000 - BRAKING_M - RISING_M) / 40 + 1000 / 20
    assert limited((7000, 8000, 72))["warning_time_s"] == about(steady_s + BRAKING_S + RISING_S)


#  40 --------\ ╫
#  20          \___
@pytest.mark.clause("WD 4.2")
def test_a_limit_beyond_the_road_slows_the_approach(limited):
    at_road = math.sqrt(20**2 + 2 * BRAKING * 300)
    expected_s = (6300 - BRAKING_M) / 40 + (40 - at_road) / BRAKING
    assert limited((ROAD + 300, 11_000, 72))["warning_time_s"] == about(expected_s)


#  40
#  20 ______/\______ ╫      the gap is too short to reach 40 m/s
@pytest.mark.clause("WD 4.2", "W1")
def test_between_two_close_limits_the_line_speed_is_never_reached(limited):
    peak = math.sqrt(20**2 + 400 / (1 / (2 * ACCELERATION) + 1 / (2 * BRAKING)))
    expected_s = 5600 / 20 + (peak - 20) / ACCELERATION + (peak - 20) / BRAKING
    assert limited((0, 7000, 72), (7400, 11_000, 72))["warning_time_s"] == about(expected_s)


#  40 ---\    /--- ╫
#  35     \  =         a limit of 35 m/s where the train is still slower
#  20      \/
@pytest.mark.clause("WD 4.2")
@pytest.mark.parametrize("other", [(8000, 8100, 126), (6900, 7000, 126), (7200, 7800, 100), (4000, 11_000, 160)])
def test_a_limit_that_the_train_never_reaches_changes_nothing(limited, other):
    assert limited((7000, 8000, 72), other)["warning_time_s"] == limited((7000, 8000, 72))["warning_time_s"]


#  40        /------ ╫
#  20 |_____/
@pytest.mark.clause("W1")
@pytest.mark.parametrize("start_m", [3000, 4000])
def test_a_train_enters_the_line_at_the_limit_there(limited, start_m):
    assert limited((start_m, 5000, 72))["warning_time_s"] == about(1000 / 20 + RISING_S + (5000 - RISING_M) / 40)


#  40     |--------- ╫
#  20 ____|               the limit ends where the line begins
@pytest.mark.clause("W1")
def test_a_limit_before_the_line_does_not_slow_a_train(limited):
    assert limited((3000, 4000, 72))["warning_time_s"] == about(6000 / 40)


#  20 _____|__S2__:______ ╫
@pytest.mark.clause("WD 4.2", "WD 1(3)")
def test_a_limit_lets_a_nearer_section_trigger(approach):
    joints = [4000, 8750 - 20 * 27]
    assert approach(drawn(joints, kmh=144))["trigger_section"] == "S1"
    assert approach(drawn(joints, kmh=144, speeds=[(8000, 9000, 72)]))["trigger_section"] == "S2"


#  40 ---\
#  20     \___A___B___C ╫
@pytest.mark.clause("WD 3.5", "WD 6.1.1", "W4", "W9")
def test_inside_a_limit_dfs_is_that_of_the_limit(limited):
    row, dfs_m = limited((8000, 11_000, 72), train_control=["etcs"]), 20**2 / (2 * BRAKING)
    assert (row["dfs_m"], row["point_b_m"]) == (about(dfs_m), about(FAULT_SIGNAL - dfs_m))
    assert row["point_a_m"] == about(FAULT_SIGNAL - dfs_m - 15 * 20)


#  40 --A--B--\
#  20          \ C ╫___      braking for the limit would end beyond C
@pytest.mark.clause("W4")
def test_b_lies_before_the_braking_for_a_limit_that_starts_close_to_c(limited):
    row = limited((FAULT_SIGNAL - 100, 11_000, 72), train_control=["etcs"])
    assert row["point_b_m"] == about(FAULT_SIGNAL - 40**2 / (2 * BRAKING))


#  40           B
#  20 _____A___/   C ╫
@pytest.mark.clause("W4", "W9", "WD 6.1.1")
def test_b_is_found_while_the_train_accelerates(limited):
    row = limited((0, 9200, 72), train_control=["etcs"])
    past_m = (FAULT_SIGNAL - 9200 - 20**2 / (2 * BRAKING)) / (1 + ACCELERATION / BRAKING)
    rising_s = (math.sqrt(20**2 + 2 * ACCELERATION * past_m) - 20) / ACCELERATION
    assert (row["point_b_m"], row["dfs_m"]) == (about(9200 + past_m), about(750 - past_m))
    assert row["point_a_m"] == about(9200 - 20 * (15 - rising_s))


def integrated(kmh, limits):
    """Speed and time at every metre from 0: brake back from each limit, then accelerate, a metre at a time."""
    caps = [kmh / 3.6] * 14_000
    for start, end, limit in limits:
        caps[start : end + 1] = [min(cap, limit / 3.6) for cap in caps[start : end + 1]]
    for at in reversed(range(len(caps) - 1)):
        caps[at] = min(caps[at], math.sqrt(caps[at + 1] ** 2 + 2 * BRAKING))
    speeds, times = [caps[0]], [0.0]
    for cap in caps[1 : ROAD + 1]:
        speeds.append(min(cap, math.sqrt(speeds[-1] ** 2 + 2 * ACCELERATION)))
        times.append(times[-1] + 2 / (speeds[-2] + speeds[-1]))
    return speeds, times


LIMITS = st.builds(
    lambda start, length, kmh: (start, start + length, kmh),
    st.integers(5000, 11_000),
    st.integers(1, 2000),
    st.integers(20, 150),
)


@pytest.mark.clause("WD 4.2", "WD 1(3)", "WD 5.2.2.1", "WD 6.1.1", "W4")
@settings(max_examples=80)
@given(
    kmh=st.integers(60, 160),
    limits=st.lists(LIMITS, max_size=5),
    joints=st.sets(st.integers(4000, 9900), min_size=3, max_size=8),
    kind=st.sampled_from(list(TAAS)),
)
def test_the_design_agrees_with_a_numerical_integration(design, kmh, limits, joints, kind):
    joints = [0, *sorted(joints)]
    row = design(drawn(joints, kind, kmh, speeds=limits, train_control=["indusi", "etcs"]))["rows"][0]
    speeds, times = integrated(kmh, limits)
    b = next(at for at, mps in enumerate(speeds) if at + mps**2 / (2 * BRAKING) >= FAULT_SIGNAL)
    a = next(at for at, time_s in enumerate(times) if time_s >= times[b] - 15)
    assert row["point_b_m"] == pytest.approx(b, abs=1.01)
    assert row["point_a_m"] == pytest.approx(a, abs=1 + speeds[a] / speeds[b] + 0.1)

    step_s = 1 / speeds[b] + 0.01  # B is known to a metre
    latest_s = min(times[ROAD] - 50, times[FAULT_SIGNAL - 1200] - TAAS[kind], times[b] - 15 - TAAS[kind]) - REACTION
    trigger = int(row["trigger_section"][1:]) - 1
    assert row["warning_distance_m"] == ROAD - joints[trigger]
    assert row["warning_time_s"] == pytest.approx(times[ROAD] - times[joints[trigger]], abs=0.02)
    assert row["margin_s"] == pytest.approx(latest_s - times[joints[trigger]], abs=step_s)
    assert times[joints[trigger]] <= latest_s + step_s
    assert all(times[nearer] > latest_s - step_s for nearer in joints[trigger + 1 :])
