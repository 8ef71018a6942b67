"""Routes, points and blocks on the interlocking's logic alone. The line is `support.stations.station`."""

import math

import pytest

from interlocking.box import Box, network_of
from pasaj.v1 import interlocking_pb2 as pb
from pasaj.v1 import route_pb2, track_pb2
from pasaj.wire import topics
from routes.layouts import double_track, neighbours
from support.stations import changed, station

pytestmark = pytest.mark.clause("R1")

PLAIN = network_of(station())
NEIGHBOURS, BACK_TO_BACK = network_of(neighbours()), network_of(neighbours(back_to_back=True))
DOUBLE = network_of(double_track())
IN = "S9500 XA 1SI IIC"
UP, DOWN, REVERSE = track_pb2.DIRECTION_UP, track_pb2.DIRECTION_DOWN, route_pb2.LIE_REVERSE


def coming(*routes, network=PLAIN):
    return Box(network).set(*routes).sections("+S9500")


def blocks(box):
    return [each.direction for each in box.aspects.blocks]


def test_a_route_is_reported_whole_and_its_signals_announce_each_other():
    box = Box(PLAIN).set("X-X1")
    assert box.overview == pb.Overview(
        results=[{"id": "100 1", "verdict": "VERDICT_ACCEPTED"}],
        routes=[
            {"id": "X-X1", "stage": "ROUTE_STAGE_CLEAR", "overlap": "D1"}
            | {"sections": ["XA", "1SI", "1C"], "overlap_sections": ["2SI"]}
        ],
        points=[{"id": name, "lie": REVERSE, "locked": True} for name in "12"],
    )
    assert box.signal("X") == pb.SignalAspect(id="X", aspect="ASPECT_CAUTION", speed_kmh=36, route="X-X1")
    assert box.signal("U8500") == pb.SignalAspect(id="U8500", aspect="ASPECT_CLEAR", next_speed_kmh=36)
    assert box.signal("D8500") == pb.SignalAspect(id="D8500", aspect="ASPECT_STOP", against_block=True)
    assert [(each.stretch, each.direction) for each in box.aspects.blocks] == [("II/1", UP), ("II/2", UP)]
    assert box.set("X1-Y").shows("X", "X1", "U16100", "XII") == "clear clear clear stop"
    assert box.sections("+S15000").shows("X1", "U13100", "U14600") == "clear caution stop"
    assert box.signal("U14600").block_occupied


@pytest.mark.clause("OV 4")
@pytest.mark.parametrize(("route", "onward", "then_kmh"), [("X-XII", "XII-Y", 0), ("X-X1", "X1-Y", 36)])
def test_no_overlap_means_20_kmh_until_the_route_is_extended(route, onward, then_kmh):
    box = Box(PLAIN)
    assert (box.route(route, overlap="D0"), box.signal("X").speed_kmh) == ("accepted", 20)
    assert (box.route(route), box.route(route, overlap="D1")) == ("accepted", [f"route {route}"])
    assert box.set(onward).signal("X").speed_kmh == then_kmh


def test_what_cannot_be_done_is_refused_with_its_reason():
    box = Box(PLAIN)
    assert [box.route("nowhere"), box.route("X-XII", "UNSPECIFIED"), box.route("X-XII", "CANCEL")] == [
        "unknown_route",
        "not_supported",
        "route_not_set",
    ]
    assert box.route("X-XII", overlap="D9") == "unknown_overlap"
    assert [box.throw("9"), box.throw("1", "UNSPECIFIED")] == ["unknown_point", "not_supported"]
    assert box.sections("+1SI +2SI").route("X-X1") == ["section 2SI", "section 1SI"]
    assert box.throw("1") == ["section 1SI"]
    assert box.throw("1", "NORMAL") == "accepted"
    assert box.sections("-1SI -2SI").set("XII-Y").route("X1-Y") == ["route XII-Y"]
    assert [box.throw("2"), box.throw("2", "NORMAL"), box.throw("1")] == [["route XII-Y"], "accepted", "accepted"]
    assert [(each.lie, each.locked) for each in box.overview.points] == [(REVERSE, False), (route_pb2.LIE_NORMAL, True)]
    box.hear(topics.LINESIDE, None)
    assert (box.route("X-X1"), box.throw("1"), box.stage("XII-Y")) == (
        ["lineside_silent"],
        ["lineside_silent"],
        "at_stop, lineside_silent",
    )


def test_a_point_that_sticks_loses_its_drive_after_8_s_or_under_a_train():
    box = Box(PLAIN)
    box.stuck = True
    assert (box.set("X-X1").stage("X-X1"), box.signal("X").route) == ("waiting, point 2, point 1", "")
    assert [each.moving for each in box.overview.points] == [True, True]
    assert box.route("X-X1", "CANCEL") == "accepted"
    assert box.throw("1", "NORMAL") == ["point 1"]
    assert [each.id for each in box.sections("+2SI", "-2SI").wait(7.9).aspects.throws] == ["1"]
    assert (list(box.wait(0.1).aspects.throws), box.overview.points[0].moving) == ([], False)
    box.lies["1"] = route_pb2.LIE_UNSPECIFIED
    assert box.settle().overview.points[0] == route_pb2.PointState(id="1")


@pytest.mark.parametrize(
    ("spoil", "why"),
    [
        (lambda box: box.sections("+2SI"), "section 2SI"),
        (lambda box: box.proved.update(Y1=pb.ASPECT_UNSPECIFIED), "signal Y1"),
        (lambda box: box.proved.update(X1=pb.ASPECT_CAUTION), "signal X1"),
        (lambda box: box.lies.update({"1": 0}), "point 1"),
    ],
)
def test_a_signal_that_has_gone_to_stop_says_why_and_clears_only_on_a_new_command(spoil, why):
    box = Box(PLAIN).set("X-XII")
    spoil(box)
    assert (box.settle().shows("X"), box.stage("X-XII")) == ("stop", f"at_stop, {why}")
    box.proved, box.occupied, box.lies["1"] = {}, set(), route_pb2.LIE_NORMAL
    assert [box.sections("").shows("X"), box.set("X-XII").shows("X")] == ["stop", "caution"]


def test_a_cancelled_route_goes_once_its_signal_is_proved_at_stop():
    box = Box(PLAIN).set("X-XII")
    box.proved["X"] = pb.ASPECT_CAUTION
    assert (box.route("X-XII", "CANCEL"), box.wait(10).stage("X-XII")) == ("accepted", "releasing")
    assert box.set("X-XII").stage("X-XII") == "clear"
    box.proved = {}
    assert (box.route("X-XII", "CANCEL"), box.stage("X-XII")) == ("accepted", "gone")
    box.proved["X"] = pb.ASPECT_STOP  # a proof that may date from before the signal cleared
    box.set("X-XII").route("X-XII", "CANCEL")
    assert [box.wait(3.9).stage("X-XII"), box.wait(0.1).stage("X-XII")] == ["releasing", "gone"]


def test_a_train_that_comes_before_that_proof_or_unseen_keeps_the_route():
    box = Box(PLAIN).set("X-XII")
    box.proved["X"] = pb.ASPECT_CAUTION
    box.route("X-XII", "CANCEL")
    box.sections("+S9500").proved = {}
    assert (box.settle().stage("X-XII"), box.route("X-XII", "CANCEL")) == ("at_stop", "route_fully_locked")
    assert Box(PLAIN).set("X-XII").sections("+1SI").route("X-XII", "CANCEL") == ["section 1SI"]


@pytest.mark.parametrize(("occupied", "answer"), [("+S9500", "accepted"), ("+XA", "accepted"), ("+S9500 +XA", None)])
def test_a_route_that_never_cleared_locks_only_for_a_train_that_passes_its_signal(occupied, answer):
    box = Box(PLAIN)
    box.proved["Y1"] = pb.ASPECT_UNSPECIFIED
    assert box.settle().set("X-XII").sections(occupied).route("X-XII", "CANCEL") == (answer or "route_fully_locked")


def test_approach_locking_reaches_through_the_route_before():
    box = Box(PLAIN).set("XII-Y", "X-XII")
    assert [each.fully_locked for each in box.overview.routes] == [False, False]
    assert [each.fully_locked for each in box.sections("+S9500").overview.routes] == [True, True]
    assert not Box(PLAIN, occupied="S9500").set("XII-Y").state("XII-Y").fully_locked


def test_a_forced_release_is_counted_once_takes_180_s_and_yields_to_a_new_command_or_a_train():
    box = coming("X-XII")
    assert [box.wait(seconds).route("X-XII", "FORCE_RELEASE") for seconds in (0, 10)] == ["accepted"] * 2
    assert (box.state("X-XII").releases_ms, box.shows("X"), box.overview.forced_releases) == (
        280_000,
        "stop",
        {"ST": 1},
    )
    assert (box.set("X-XII").stage("X-XII"), box.state("X-XII").HasField("releases_ms")) == ("clear", False)
    box.route("X-XII", "FORCE_RELEASE")
    box.proved["X"] = pb.ASPECT_CAUTION
    assert (box.settle().wait(200).stage("X-XII"), box.overview.forced_releases) == ("releasing", {"ST": 2})
    assert Box(PLAIN, box.stored).state("X-XII").releases_ms == 280_000
    assert (box.sections("+XA").stage("X-XII"), box.route("X-XII")) == ("in_use", ["route X-XII", "section XA"])
    box.route("X-XII", "FORCE_RELEASE")
    assert [box.wait(179).stage("X-XII"), box.wait(1).stage("X-XII")] == ["releasing", "gone"]


def test_a_train_releases_section_by_section_and_the_overlap_when_it_must_have_stopped():
    box, held = coming("X-XII"), []
    for step in ("+XA", "-S9500", "+1SI", "-XA", "+IIC", "-1SI"):
        held.append((box.sections(step).stage("X-XII"), len(box.state("X-XII").sections), box.signal("X").route))
    assert held == [("in_use", 3, "X-XII")] * 3 + [("in_use", 2, "")] * 2 + [("arrived", 1, "")]
    assert (box.throw("1"), box.throw("2"), box.state("X-XII").releases_ms) == ("accepted", ["route X-XII"], 244_000)
    assert [box.wait(143).sections("+S2000").stage("X-XII"), box.wait(1).stage("X-XII")] == ["arrived", "gone"]


def test_without_an_overlap_or_on_running_through_it_releases_at_once():
    box = Box(PLAIN, occupied="S9500")
    box.route("X-XII", overlap="D0")
    assert box.walk(IN).stage("X-XII") == "gone"
    box = coming("X-XII", "XII-Y").walk(IN)
    assert (box.stage("X-XII"), box.stage("XII-Y")) == ("arrived", "clear")
    assert (box.walk("IIC 2SI YA").stage("X-XII"), box.stage("XII-Y")) == ("gone", "in_use")
    assert [box.sections(step).stage("XII-Y") for step in ("+S11600", "-YA")] == ["in_use", "gone"]


def test_another_trains_departure_does_not_release_the_overlap():
    box = Box(PLAIN).set("X-XII", "XII-Y").sections("+IIC", "+2SI", "-IIC", "+S9500").walk(IN)
    assert box.sections("+YA").stage("X-XII") == "arrived"


@pytest.mark.parametrize(
    ("steps", "held"),
    [
        (["+XA +1SI", "-XA"], 3),
        (["+XA", "+1SI", "-1SI", "-XA"], 3),
        (["+XA", "+1SI", "-1SI", "+IIC", "-XA"], 3),
        (["+XA", "+1SI", "-1SI", "+1SI", "-XA"], 2),
        (["+XA", "-XA", "+1SI"], 3),
        (["+1SI", "+XA", "-XA"], 3),
        (["-S9500", "+XA", "+1SI", "-XA"], 3),
        (["+XA", "+1SI", "+IIC", "-IIC", "-XA -1SI"], 3),
    ],
)
def test_only_occupations_in_a_trains_order_release(steps, held):
    assert len(coming("X-XII").sections(*steps).state("X-XII").sections) == held


@pytest.mark.clause("TC 3.2.7")
def test_a_section_that_fails_or_falls_silent_is_no_train():
    failed = coming("X-XII").sections("+XA", faults=[{"kind": "FAULT_KIND_TRACK_SUPPLY"}])
    silent = coming("X-XII").hear(topics.SECTIONS, None).sections("+XA")
    assert [box.stage("X-XII").split(",")[0] for box in (failed, silent)] == ["at_stop"] * 2


def test_a_shunting_move_may_end_on_an_occupied_track():
    box = Box(PLAIN, occupied="IIC YA").set("XII-Y/shunt")
    assert (box.shows("XII"), blocks(box)) == ("shunt", [UP, UP])
    assert [box.sections(step).stage("XII-Y/shunt") for step in ("+2SI", "-IIC", "-2SI")] == ["in_use"] * 2 + ["gone"]
    box = Box(PLAIN, occupied="IIC").set("XII-Y/shunt").sections("+2SI", "-2SI")
    assert list(box.state("XII-Y/shunt").sections) == ["2SI", "YA"]


def test_a_route_turns_a_free_block_and_waits_2_s_for_a_train_that_was_entering():
    box = Box(PLAIN).set("YII-X")
    assert (box.stage("YII-X"), blocks(box)) == ("waiting, block_direction II/1", [DOWN, UP])
    assert [box.wait(1.9).shows("YII"), box.wait(0.1).shows("YII")] == ["stop", "clear"]
    assert blocks(Box(PLAIN, box.stored, heard=False)) == [DOWN, UP]
    assert blocks(Box(PLAIN).set("YII-X").sections("+S1000")) == [UP, UP]
    box = Box(PLAIN, occupied="S1000 S19000")
    assert (box.route("YII-X"), box.route("XII-Y")) == (["block_direction II/1"], "accepted")


def test_a_request_turns_a_block_that_no_route_leads_onto_and_it_stays_so():
    box = Box(PLAIN).set("XII-Y")
    box.requests = [{"stretch": name, "direction": DOWN} for name in ("II/1", "II/2")]
    assert blocks(box.settle()) == [DOWN, UP]
    box.requests = []
    assert blocks(box.settle()) == [DOWN, UP]


def test_a_stretch_that_the_line_file_has_moved_has_no_direction_until_it_is_free():
    stored = Box(PLAIN).set("YII-X").wait(2).stored
    box = Box(network_of(changed(station(), "sections", "S1000", id="S1")), stored, occupied="S1 S19000")
    assert blocks(box) == [0, UP]
    assert blocks(box.sections("-S1"))[0] != 0


@pytest.mark.parametrize("network", [NEIGHBOURS, BACK_TO_BACK])
def test_two_stations_cannot_send_trains_against_each_other(network):
    out, against = (next(name for name in network.plan.routes if name.startswith(s)) for s in ("XII-", "YBII-"))
    assert f"route {out}" in Box(network).set(out).route(against)
    assert Box(network, occupied="024c").route(against)[-1].startswith("block_direction" * (network is BACK_TO_BACK))
    assert Box(network).set(against).wait(2).stage(against) == "clear"


def test_a_route_to_a_buffer_stop_shows_caution_and_one_out_of_the_file_clear():
    into, out = (next(name for name in DOUBLE.plan.routes if name.startswith(s)) for s in ("XT-", "YII-"))
    assert Box(DOUBLE).set(into, out).wait(2).shows("XT", "YII") == "caution clear"


@pytest.mark.clause("OV 3")
def test_the_overlap_follows_the_route_that_is_set_beyond():
    plan, tried = DOUBLE.plan, []
    for route in (each for each in plan.routes.values() if len(each.overlaps) > 2):
        for onward in (each for each in plan.routes.values() if each.start.id == route.next_signal and each.stretch):
            tried.append(Box(DOUBLE).set(onward.id, route.id).state(route.id).overlap)
    assert len(set(tried)) > 1
    assert "D0" not in tried


def test_a_restart_keeps_the_locks_with_the_signal_at_stop_and_answers_no_command_twice():
    box = Box(PLAIN, coming("X-XII").stored)
    assert (box.stage("X-XII"), box.shows("X"), box.overview.latches_lost) == ("at_stop", "stop", False)
    assert (box.route("X-XII", "CANCEL"), box.route("X-XII", "CANCEL")) == ("accepted", "route_fully_locked")


@pytest.mark.parametrize("cause", ["torn", "another line"])
def test_when_locks_are_lost_nothing_is_set_or_moved_for_the_release_delay(cause):
    stored = cause if cause == "torn" else Box(PLAIN).set("X-XII").stored
    box = Box(network_of(changed(station(), "sections", "XA", id="XB")), stored)
    assert (box.wait(179).route("X-XII"), box.throw("1"), box.stage("X-XII")) == (
        ["locks_lost"],
        ["locks_lost"],
        "gone",
    )
    assert (blocks(box), box.overview.latches_lost) == ([0, 0] if cause == "torn" else [UP, UP], True)
    box.sections("+S1000").wait(1)
    assert (box.throw("1"), box.overview.latches_lost) == ("accepted", cause == "torn")
    assert (blocks(box.sections("-S1000")), box.wait(420).overview.latches_lost) == ([UP, UP], False)
    assert box._deadline_s == math.inf
