"""Cases that random runs have found, each cut down to its cause."""

import pytest

from operation.shift import Shift, example
from support.lines import event, occupy
from support.stations import large


@pytest.mark.clause("R1")
def test_a_point_that_protects_one_flank_does_not_hide_its_section_from_another():
    # II --------P7-|-P4-----|--- <A1YEII   The route takes the crossover P7, P8. P3 lies normal to protect P4,
    # I  ---P8------|-----P3-|<A1M2         and so leads the wheels in its section on to P8.
    line = large(6, 16)
    (tip,) = (point["tip"] for point in line["stations"][0]["points"] if point["id"] == "A1P3")
    played = Shift(line, event(1, route="A1YEII-A1YI"), occupy(f"I-{tip - 180}", 10)).until(15)
    assert (played.at("A1YEII", "aspect", 9), played.breaches) == ("caution", [])


@pytest.mark.clause("R1")
def test_a_route_cancelled_at_once_is_held_until_its_signal_is_back_at_stop():
    played = Shift(example("station"), event(1, route="XII-Y"), event(1.003, cancel="XII-Y")).until(3)
    assert played.when("XII-Y", "route", "none") > played.when("XII", "aspect", "stop")
