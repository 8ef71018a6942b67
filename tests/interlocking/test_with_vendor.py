"""Where the interlocking's own rules meet a vendor's routes. tests/vendor has the adapter itself."""

import pytest

from interlocking.box import Box, network_of
from pasaj.v1 import vendor_pb2
from pasaj.wire import topics
from support.stations import station

pytestmark = pytest.mark.clause("BAT 22", "R1")

NETWORK = network_of(station(10_220, vendors=[{"id": "alfa", "stations": ["ST"]}]))


def tell(box, *routes, activation="AUTOMATIC", **keys):
    crossings = [{"id": "TN", "activation": f"ACTIVATION_{activation}"}]
    locked = [{"id": name, "stage": "ROUTE_STAGE_WAITING"} for name in routes]
    return box.hear(topics.REQUESTS, vendor_pb2.Requests(crossings=crossings, routes=locked, **keys))


def test_a_vendor_activates_throws_points_and_shows_no_more_than_it_is_permitted():
    box = tell(Box(NETWORK), activation="WARN", throws=[{"id": "1", "lie": "LIE_REVERSE"}])
    assert (box.orders.activate, box.lies["1"]) == (True, 2)
    box = tell(Box(NETWORK), "X-XII")
    assert (box.orders.activate, box.stage("X-XII"), box.shows("X")) == (False, "waiting", "stop")
    assert tell(box, "X-XII", signals=[{"id": "X", "aspect": "ASPECT_CLEAR"}]).shows("X") == "caution"
    assert tell(box).stage("X-XII") == "gone"


def test_of_two_routes_that_conflict_the_older_stands():
    box = tell(Box(NETWORK), "X-XII", "Y-YII")
    assert (box.stage("X-XII"), box.stage("Y-YII")) == ("waiting", "waiting, route X-XII")
    assert [each.stretch for each in tell(Box(NETWORK)).published["reports"].departures] == ["II/1", "II/2"]
    reports = tell(Box(NETWORK, occupied="S1000")).published["reports"]
    assert [(each.stretch, each.direction) for each in reports.departures] == [("II/2", 1)]


def test_a_vendors_route_meets_the_conditions_for_setting_before_its_signal_clears():
    major = {"severity": "SEVERITY_MAJOR", "warning": True, "secured": True}
    assert "crossing_fault TN" in tell(Box(NETWORK).report(**major), "X-XII").stage("X-XII")
    assert "locks_lost" in tell(Box(NETWORK, "torn"), "X-XII").stage("X-XII")


def test_commands_pass_both_ways_between_the_desk_the_vendor_and_the_controller():
    box = tell(Box(NETWORK))
    assert box.route("X-XII") is None
    (command,) = box.published["reports"].commands
    assert tell(box, results=[{"id": command.id, "verdict": "VERDICT_ACCEPTED"}]).answer == "accepted"
    tell(box, commands=[{"id": "v", "crossing": "TN", "button": "BUTTON_BIB", "expires_ms": 102_000}])
    (command,) = box.published["orders"].commands
    box.report(results=[{"id": command.id, "verdict": "VERDICT_ACCEPTED"}])
    assert [each.id for each in box.published["reports"].results] == ["v"]
    assert (box.route("X-XII"), box.wait(3).answer) == (None, "no_answer")
