"""The interlocking's logic where two things meet, or arrive before it has acted on the first."""

from unittest import mock

import pytest

from etcs.lines import etcs
from interlocking.box import Box, network_of
from interlocking.test_crossings import ENTRY, EXIT, MAJOR, OPEN, PLATFORM, STOP, held
from interlocking.test_locks import IN, PLAIN, coming
from interlocking.test_with_vendor import NETWORK as VENDORS
from interlocking.test_with_vendor import tell
from pasaj.interlocking.logic import Interlocking
from pasaj.v1 import command_pb2, rbc_pb2, route_pb2, vendor_pb2
from pasaj.v1 import interlocking_pb2 as pb
from pasaj.wire import topics
from routes.layouts import long_track
from support.lines import cluster
from support.stations import open_line, sections, station

pytestmark = pytest.mark.clause("R1")

LONG = network_of(long_track())


def test_a_train_has_not_arrived_while_a_point_lies_ahead_and_then_keeps_its_track_for_a_time():
    box = Box(LONG, occupied="W").set("X-XII").walk("W XA IIa")
    assert box.sections("+W").wait(600).stage("X-XII") == "in_use"
    assert box.walk("IIa 5SI").stage("X-XII") == "arrived"


def test_a_shunting_move_of_one_section_has_arrived_once_it_has_left_the_section_before_its_signal():
    box = Box(LONG, occupied="IIb 5SI IIa").set("YII-X/shunt")
    assert [box.sections(step).stage("YII-X/shunt") for step in ("+XA", "-IIa")] == ["in_use", "gone"]


def test_a_restart_releases_no_route_that_no_train_has_locked():
    assert Box(PLAIN, Box(PLAIN).set("X-XII").stored).wait(600).stage("X-XII") == "at_stop"


def test_a_train_inside_a_route_keeps_it_locked_even_if_it_vanishes():
    assert coming("X-XII").walk("S9500 XA 1SI").route("X-XII", "CANCEL") == "route_fully_locked"
    assert coming("X-XII").sections("+XA", "-XA").stage("X-XII") == "in_use"


def test_a_signal_that_was_passed_at_stop_does_not_clear_when_the_train_draws_back():
    box = Box(PLAIN, occupied="S9500")
    box.proved["Y1"] = pb.ASPECT_UNSPECIFIED
    box.settle().set("X-XII").sections("+XA", "-XA").proved = {}
    assert box.settle().shows("X") == "stop"


def test_a_proof_of_stop_counts_4_s_after_the_signal_was_told_to_clear():
    box = Box(PLAIN)
    box.proved["X"] = pb.ASPECT_STOP
    box.set("X-XII").wait(4).sections("+S1000").route("X-XII", "CANCEL")
    assert box.stage("X-XII") == "gone"


@pytest.mark.clause("OV 3")
def test_a_shunting_route_continues_a_train_route_only_once_its_train_is_in():
    assert Box(PLAIN).set("XII-Y/shunt").route("X-XII") == ["route XII-Y/shunt"]
    assert coming("X-XII").walk(IN).route("XII-Y/shunt") == "accepted"


def test_reports_that_arrive_before_it_acts_keep_their_order():
    def at_once(*reports):
        box = coming("X-XII")
        with mock.patch.object(box, "settle"):
            box.sections(*reports)
        return box.settle()

    assert list(at_once("+XA", "+1SI").sections("-XA").state("X-XII").sections) == ["1SI", "IIC"]
    assert at_once("+XA", "-XA").stage("X-XII") == "clear"


def test_a_point_that_lies_right_already_is_not_moved():
    box = Box(PLAIN)
    throws = [
        {"id": lie, "point": {"id": "1", "lie": lie}, "expires_ms": 102_000} for lie in ("LIE_NORMAL", "LIE_REVERSE")
    ]
    assert box.hear(topics.COMMANDS, command_pb2.Commands(commands=throws)).lies["1"] == route_pb2.LIE_REVERSE


@pytest.mark.clause("BAT 11")
def test_a_route_begins_a_warning_only_once_its_points_have_been_proved_and_then_whatever_becomes_of_them():
    for network, route, point, train in [(ENTRY, "X-XII", "1", "S9500"), (PLATFORM, "XII-Y", "2", "IIC")]:
        box = Box(network, lies={point: route_pb2.LIE_REVERSE}, occupied=train)
        box.stuck = True
        assert not box.set(route).orders.activate
        box = Box(network).set(route)
        box.lies[point] = route_pb2.LIE_UNSPECIFIED
        assert box.settle().sections(f"+{train}").orders.activate


@pytest.mark.clause("C7")
def test_nothing_is_proved_at_stop_while_the_routes_over_the_road_are_unknown():
    box = Box(ENTRY, "torn")
    assert [box.wait(seconds).orders.guarding_at_stop for seconds in (0, 179, 1)] == [False, False, True]
    far = Box(network_of(station(18_000)), "torn").report(approach=STOP)
    assert (far.orders.guarding_at_stop, far.orders.activate) == (True, False)


@pytest.mark.clause("C7", "C8")
def test_a_silent_lineside_proves_nothing_even_where_no_route_is_set():
    assert not Box(ENTRY).hear(topics.LINESIDE, None).orders.guarding_at_stop


@pytest.mark.clause("W6")
def test_a_warning_that_began_anew_unseen_has_its_50_s_counted_anew():
    box = Box(ENTRY, occupied="S9500").secure().wait(60).set("X-XII").wait(1).secure()
    assert [box.wait(seconds).shows("X") for seconds in (38.9, 0.2)] == ["stop", "caution"]


@pytest.mark.clause("BAT 20")
def test_a_sound_crossing_does_not_hide_a_failed_one_after_it():
    line = open_line(11_400)
    line["tracks"][0]["sections"] = sections([*range(1000, 20_001, 500), 7590, 7620, 11_390, 11_420])
    line["crossings"].insert(0, {"id": "SOUND", "kind": "bat2", "at": 7605, "width_m": 10})
    box = Box(network_of(line)).report(id="SOUND")
    assert {name for each in box.aspects.signals for name in each.held_by} == {"TN"}


@pytest.mark.clause("C7", "W9")
def test_nor_where_routes_begin_no_warning_but_decide_which_signals_guard():
    box = Box(network_of(station(12_600, train_control=["etcs"])), "torn")
    assert not box.orders.activate
    assert [box.wait(seconds).orders.guarding_at_stop for seconds in (0, 179)] == [False, False]
    assert box.wait(1).report(approach=STOP).orders.guarding_at_stop
    assert Box(OPEN, "torn").report(approach=STOP).orders.guarding_at_stop


@pytest.mark.clause("BAT 20", "C7")
def test_a_held_entry_signal_must_be_proved_at_stop_and_needs_no_inductor():
    box = Box(ENTRY).report(approach=STOP).set("X-XII")
    box.proved["X"] = pb.ASPECT_CAUTION
    assert (box.settle().orders.guarding_at_stop, box.aspects.live_inductors) == (False, [])
    assert box.report(**MAJOR).stage("X-XII") == "waiting, crossing_holds TN"
    assert not Box(EXIT).set("XII-Y").orders.guarding_at_stop


@pytest.mark.clause("BAT 20")
def test_an_inductor_beyond_a_station_is_live_whatever_routes_are_set():
    box = Box(network_of(station(13_100, block="none"))).report(approach=STOP)
    assert box.aspects.live_inductors == ["TN.II.up", "TN.II.down"]


@pytest.mark.clause("C8")
def test_it_starts_without_the_lineside():
    box = Box(OPEN, heard=False).report()
    assert len(held(box)) == 4


@pytest.mark.clause("BAT 22")
def test_each_controller_has_orders_of_its_own():
    published = Interlocking(network_of(cluster()), None, 0).act(0).publish
    addressees = [channel.receivers[0] for channel in published if channel.topic is topics.ORDERS]
    assert addressees == ["controller-P", "controller-Q", "controller-R"]


@pytest.mark.clause("WD 6")
def test_another_topics_silence_is_not_the_rbcs():
    box = Box(network_of(etcs())).hear(topics.RECEIPTS, rbc_pb2.Receipts())
    heard = box.overview.rbc
    assert box.hear(topics.HEALTH, None).overview.rbc == heard


@pytest.mark.clause("BAT 22")
class TestVendor:
    def test_its_routes_need_free_sections_and_may_continue_each_other(self):
        assert tell(Box(VENDORS, occupied="IIC"), "X-XII").stage("X-XII") == "waiting, section IIC"
        box = tell(Box(VENDORS, occupied="S19000"), "X-XII", "XII-Y")
        assert box.stage("XII-Y") == "waiting"
        assert [each.stretch for each in box.published["reports"].departures] == ["II/1", "II/2"]

    def test_a_route_that_it_releases_before_a_train_is_counted_and_stands_for_the_delay(self):
        box = tell(Box(VENDORS), "X-XII").secure().sections("+S9500")
        releasing = vendor_pb2.Requests(routes=[{"id": "X-XII", "stage": "ROUTE_STAGE_RELEASING"}])
        assert box.hear(topics.REQUESTS, releasing).overview.forced_releases == {"ST": 1}
        assert (tell(box, "Y-YII").stage("Y-YII"), box.state("X-XII").releases_ms) == ("waiting, route X-XII", 280_000)
