"""The safety monitor must catch each kind of breach, and nothing else."""

import pytest

from pasaj.simulation.monitor import Monitor
from support.lines import fault, repair, single, train
from support.run import run

CLOSED = [(0, "TN", "red", True), (20, "TN", "entry_booms", "down"), (40, "TN", "exit_booms", "down")]


def breach(lines, at_s):
    monitor = Monitor()
    for each in lines:
        monitor.see(*each)
    return monitor.see(at_s, "R1", "at_road", "TN").breach


@pytest.mark.clause("BAT 1")
@pytest.mark.parametrize(
    ("lines", "at_s", "words"),
    [
        (CLOSED, 49.9, "49.9 s of warning"),
        ([], 100, "0.0 s of warning"),
        ([(0, "other", "red", True)], 100, "0.0 s of warning"),
        ([*CLOSED, (90, "TN", "red", False)], 100, "0.0 s of warning"),
        ([*CLOSED, (60, "TN", "red", False), (60.1, "TN", "red", True)], 100, "39.9 s of warning"),
        ([*CLOSED, (99, "TN", "exit_booms", "raising")], 100, "exit booms not down"),
        *(
            ([*CLOSED, (99, "TN", "entry_booms", state)], 100, "entry booms not down")
            for state in ("up", "lowering", "raising", "stopped")
        ),
    ],
)
def test_a_breach_is_named(lines, at_s, words):
    assert words in breach(lines, at_s)


@pytest.mark.clause("BAT 1")
@pytest.mark.parametrize("lines", [CLOSED, CLOSED[:1], [*CLOSED, (45, "other", "entry_booms", "up")]])
def test_exactly_50_s_with_its_own_booms_down_is_no_breach(lines):
    assert breach(lines, 50) is None


@pytest.mark.clause("BAT 1")
@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ([fault("lost_shunt", 0, "S2")], "49.7 s of warning"),
        ([fault("power", 152), repair("power", 153)], "s of warning"),
        ([fault("lost_shunt", 0, "S2"), fault("lost_shunt", 0, "S3")], "entry booms not down"),
    ],
)
def test_an_injected_fault_is_no_excuse(entries, words):
    (found,) = run(single(), 165, train(), *entries, safe=False).breaches
    assert "train R1 reached TN" in found
    assert words in found
