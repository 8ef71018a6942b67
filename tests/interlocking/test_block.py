"""The automatic block.

|  A1  |   A2  |   A3   | A4╫ |   A5  |   A6  |   A7  |
       X11>    X12>                   X13>    X14>
      <Y14    <Y13                   <Y12    <Y11
"""

import pytest

from support.lines import double, fault, occupy, outage, repair, train, vacate
from support.run import Run, run

UP, DOWN = ["X11", "X12", "X13", "X14"], ["Y11", "Y12", "Y13", "Y14"]
STOP, CAUTION, CLEAR = "stop", "caution", "clear"


def aspects(trace, signals, at_s):
    return [trace.at(signal, "aspect", at_s) for signal in signals]


@pytest.mark.clause("BAT 12")
@pytest.mark.parametrize(
    ("section", "expected"),
    [
        ("A1", [CLEAR, CLEAR, CLEAR, CLEAR]),
        ("A2", [STOP, CLEAR, CLEAR, CLEAR]),
        ("A4", [CAUTION, STOP, CLEAR, CLEAR]),
        ("A7", [CLEAR, CLEAR, CAUTION, STOP]),
    ],
)
def test_a_signal_protects_its_block_and_the_one_before_announces_it(section, expected):
    trace = run(double("sat"), 8, occupy(section, 1), vacate(section, 4))
    assert aspects(trace, UP, 2) == aspects(trace, UP, 5.9) == expected
    assert aspects(trace, UP, 7) == [CLEAR] * 4
    assert all(trace.values(signal, "aspect") == [STOP] for signal in DOWN)
    assert trace.values("Y22", "aspect") == [CLEAR]


@pytest.mark.clause("BAT 20")
def test_a_signal_held_by_a_crossing_is_announced_too():
    assert aspects(run(double(), 5, fault("boom_trailed", 1)), UP, 4) == [CAUTION, STOP, CLEAR, CLEAR]


@pytest.mark.clause("R1")
@pytest.mark.parametrize(
    ("begin", "end"),
    [(occupy("A1", 0), vacate("A1", 10)), (fault("broken_rail", 0, "A1"), repair("broken_rail", 10, "A1"))],
)
def test_the_block_turns_only_when_the_whole_track_is_free(begin, end):
    trace = run(double("sat"), 15, begin, end, train(direction="down", at=1))
    assert 12 <= trace.when("Y11", "aspect", CLEAR) <= trace.when("A7", "state", "occupied") < 13
    assert aspects(trace, UP, 14) == [STOP] * 4


@pytest.mark.clause("R1")
def test_the_direction_outlives_a_restart():
    trace = run(double("sat"), 12, train(direction="down", at=1), *outage("interlocking", 3, 8))
    assert (aspects(trace, DOWN, 7), aspects(trace, DOWN, 11)) == ([STOP] * 4, [CLEAR] * 4)
    assert all(trace.values(signal, "aspect", 2) == [STOP] for signal in UP)


@pytest.mark.clause("C8", "R1")
def test_with_its_direction_lost_an_occupied_track_stays_at_stop():
    played = Run(double("sat"), occupy("A1", 1), *outage("interlocking", 2, 5), vacate("A1", 10))
    played.until(3).host.disks["interlocking"] = "{"
    played.until(14)
    assert (aspects(played, UP + DOWN, 9), played.at("Y22", "aspect", 9)) == ([STOP] * 8, CLEAR)
    assert aspects(played, UP, 13) == [CLEAR] * 4
