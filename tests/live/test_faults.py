"""Each process of `pasaj up` is killed or frozen with every phase of a passage under way. benchmarks/faults.py does
both to each, and times it."""

from signal import SIGKILL, SIGSTOP, SIGTERM

import pytest

from support.faults import Roadside, trials
from support.passages import AT_ROAD_S

FAULTS = [
    ("supervision", SIGKILL),
    ("interlocking", SIGSTOP),
    ("controller", SIGKILL),
    ("concentrator", SIGSTOP),
    ("broker", SIGKILL),
    ("field", SIGSTOP),
]


@pytest.mark.clause("C8", "C9", "BAT 26")
def test_every_fault_stops_the_signals_and_opens_no_road_and_all_recovers(lab):
    with trials(lab, duration_s=700) as line:
        for victim, number in FAULTS:
            line.strike(victim, number)
            assert line.breaches == [], victim
            assert (f"{victim} was killed by signal 9; restarting it" in line.up.output) == (number == SIGKILL)
        assert len(line.up.pids()) == 6 + 3
        lab.ends_cleanly(line.up, SIGTERM)


@pytest.mark.parametrize(
    ("changes", "breach"),
    [
        ([], None),
        ([(20, "TN0", "booms", "raising"), (21, "TN0", "booms", "down")], "opened in front of a train"),
        ([(1, "TN0", "red", False)], "was not closed with a train on the road"),
    ],
)
def test_the_harness_sees_an_open_road(changes, breach):
    roadside = Roadside(None)
    closed = [(0, "TN0", "red", True), (0, "TN0", "booms", "down")]
    roadside.changes = [*closed, *changes, (AT_ROAD_S + 1, "TN0", "signal", "stop")]
    assert [each.partition("TN0 ")[2] for each in roadside.breaches()] == [breach] * bool(breach)
