"""A train that changes tracks on the road, on an invented site.

I   |  A1  |  A2╫ \\ |  A3  |
II  |  B1  |    ╫B2 |  B3  |
"""

import pytest

from pasaj.controller.tracking import TrackWatch
from pasaj.design.site import Site
from pasaj.line.model import Crossing
from pasaj.v1.track_pb2 import OCCUPANCY_FREE, OCCUPANCY_OCCUPIED

JOINTS = [("A1", "A2"), ("A2", "A3"), ("B1", "B2"), ("B2", "B3"), ("A2", "B2")]
SIDES = {f"{track}{n}": n - 2 for track in "AB" for n in (1, 2, 3)}


@pytest.mark.clause("C5")
def test_a_train_that_changes_tracks_on_the_road_is_one_departure():
    ahead = {(name, 1): [b for a, b in JOINTS if a == name] for name in SIDES}
    ahead |= {(name, -1): [a for a, b in JOINTS if b == name] for name in SIDES}
    site = Site(roads={"I": "A2", "II": "B2"}, sides=SIDES, ahead=ahead, runs_s=dict.fromkeys(SIDES, 0.0))
    watch = TrackWatch(Crossing(id="TN", kind="sat", at=3000, width_m=10), site)
    approaching = []
    for now_s, occupied in enumerate(["", "A1", "A1 A2", "A2", "A2 B2", "A2 B2 B3", "B2 B3", "B3"]):
        watch.observe({name: OCCUPANCY_OCCUPIED if name in occupied else OCCUPANCY_FREE for name in SIDES}, now_s)
        approaching.append(watch.approaching)
    assert approaching[-2:] == [{"B2", "B3"}, set()]
    assert [each.sections for each in watch._passages] == [["B3"]]
