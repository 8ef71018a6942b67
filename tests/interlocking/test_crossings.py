"""What the interlocking's logic makes of a crossing, and asks of it. The test speaks for the controller."""

import pytest

from etcs.lines import etcs
from interlocking.box import Box, network_of
from pasaj.v1 import command_pb2, crossing_pb2, fault_pb2, rbc_pb2
from pasaj.v1 import interlocking_pb2 as pb
from pasaj.wire import topics
from support.lines import double, served, single
from support.run import kinds
from support.stations import station

OPEN, SERVED, NO_BLOCK = network_of(double("bat2")), network_of(served()), network_of(single())
ENTRY, PLATFORM, EXIT, BEYOND = (network_of(station(road)) for road in (10_220, 10_800, 11_360, 12_100))
OVERLAP = network_of(station(11_290))
LIGHTS = network_of(station(11_360, "sat"))
BLOCK_GUARDS = network_of(station(13_000, "bat4", first_block=100))
MAJOR = {"severity": "SEVERITY_MAJOR", "faults": [{"kind": "FAULT_KIND_BOOM_TRAILED"}]}
MAINS = {"severity": "SEVERITY_MINOR", "faults": [{"kind": "FAULT_KIND_MAINS"}]}
STOP, LIT = {"guarding_may_proceed": False}, {"fault_signal_may_proceed": False}
WAITING = "waiting, crossing_not_secured TN"


def held(box):
    return sorted(each.id for each in box.aspects.signals if each.held_by == ["TN"])


@pytest.mark.clause("BAT 20", "C8")
@pytest.mark.parametrize(
    ("keys", "stops"),
    [
        (MAINS, False),
        (MAJOR, True),
        (MAJOR | {"warning": True, "secured": True}, False),
        ({"approach": STOP}, True),
        ({"approach": LIT}, False),
    ],
)
def test_what_stops_the_guarding_signals(keys, stops):
    box = Box(OPEN).report(**keys)
    assert held(box) == ["X12", "X22", "Y12", "Y22"] * stops
    assert (box.shows("X12"), box.orders.guarding_at_stop) == ("stop" if stops else "clear", stops)
    faults, severity = keys.get("faults"), keys.get("severity", "SEVERITY_NONE")
    assert box.overview.crossings == [
        pb.CrossingOverview(id="TN", severity=severity, faults=faults, desk_bell=bool(faults))
    ]


@pytest.mark.clause("C8", "BAT 42")
def test_silence_holds_the_signals_and_a_silent_controller_gets_no_orders():
    box = Box(OPEN).hear(topics.LINESIDE, None)
    assert (len(held(box)), box.orders.guarding_at_stop) == (4, False)
    for box in (Box(OPEN, heard=False), Box(OPEN).hear(topics.STATUS, None)):
        assert (len(held(box)), list(box.published["orders"].crossings)) == (4, [])
        assert box.published["orders"].blocks == box.aspects.blocks != []
        assert box.ask(crossing="TN", button="BUTTON_BIB") == "unreachable"


@pytest.mark.clause("C3", "C7")
def test_held_signals_stay_held_through_a_major_fault_and_are_proved_only_by_the_lineside():
    box = Box(OPEN).report(approach=STOP).report(**MAJOR, warning=True)
    box.proved["X12"] = pb.ASPECT_CAUTION
    assert (len(held(box.settle())), box.orders.guarding_at_stop) == (4, False)
    box = Box(NO_BLOCK).report(approach=STOP)
    assert (box.aspects.live_inductors, box.orders.guarding_at_stop) == (["TN.I.up", "TN.I.down"], True)
    box.proved["TN.I.up"] = None
    assert (box.settle().orders.guarding_at_stop, box.report().aspects.live_inductors) == (False, [])


@pytest.mark.clause("BAT 80")
@pytest.mark.parametrize(("approach", "signals"), [({}, ""), (LIT, "X3 Y3"), (STOP, "X2 X3 Y2 Y3")])
def test_a_signal_that_serves_as_the_fault_signal(approach, signals):
    assert held(Box(SERVED).report(approach=approach)) == signals.split()


@pytest.mark.clause("BAT 11")
def test_taas_runs_from_the_warning_or_from_the_order_unless_an_opening_is_granted():
    for box in (Box(OPEN).wait(5).report(warning=True), Box(ENTRY, occupied="S9500").wait(5).set("X-XII")):
        assert (
            kinds(
                box.wait(10)
                .sections("+" + box.network.plan.line.sections[0].id)
                .wait(14.4)
                .overview.crossings[0]
                .faults
            )
            == set()
        )
        assert kinds(box.wait(0.1).overview.crossings[0].faults) == {"NOT_SECURED_IN_TIME"}
        assert kinds(box.report(**MAJOR, warning=True).overview.crossings[0].faults) == {"BOOM_TRAILED"}
        assert not box.report(opening="OPENING_GRANTED").wait(30).overview.crossings[0].faults
        assert not box.report(warning=True).wait(24).overview.crossings[0].faults
        assert box.secure().wait(30).overview.crossings[0].secured


@pytest.mark.clause("BAT 11", "BAT 26")
def test_an_order_that_crosses_the_end_of_a_sound_warning_has_a_taas_of_its_own():
    def ended(after_s, box):
        return box.set("X-XII").sections("+S9500").wait(after_s).report()

    box = ended(3.5, Box(ENTRY).secure().wait(60))
    assert box.report(warning=True, warning_since_ms=163_500).wait(20.9).shows("X") != "stop"
    assert kinds(box.wait(0.2).overview.crossings[0].faults) == {"NOT_SECURED_IN_TIME"}
    in_spite_of_it = ended(3.7, Box(ENTRY).secure().wait(60))
    never_secured = ended(3.5, Box(ENTRY).report(warning=True).wait(22))
    for box in (in_spite_of_it, never_secured):
        assert kinds(box.overview.crossings[0].faults) == {"NOT_SECURED_IN_TIME"}


@pytest.mark.clause("BAT 9")
def test_bis_silences_the_present_faults_through_silences_and_restarts():
    def desk(box):
        return box.overview.crossings[0].desk_bell, box.overview.crossings[0].bis

    box = Box(OPEN).report(**MAINS)
    assert (box.ask(crossing="TN", button="BUTTON_BIS", release=True), desk(box)) == ("not_supported", (True, False))
    assert (box.ask(crossing="TN", button="BUTTON_BIS"), desk(box)) == ("accepted", (False, True))
    assert desk(Box(OPEN, box.stored, heard=False).report(**MAINS)) == (False, True)
    assert desk(box.hear(topics.STATUS, None)) == (True, True)
    box.ask(crossing="TN", button="BUTTON_BIS")
    box.report(severity="SEVERITY_MAJOR", faults=[{"kind": fault_pb2.FAULT_KIND_EQUIPMENT_SILENT}])
    assert desk(box.hear(topics.STATUS, None)) == (True, True)
    assert [desk(box.report(**keys)) for keys in (MAINS, {})] == [(False, True), (False, False)]
    assert desk(Box(OPEN, box.stored, heard=False).report(**MAINS)) == (True, False)


@pytest.mark.clause("BAT 9", "C7")
@pytest.mark.parametrize("keys", [{"button": "BUTTON_BAF", "release": True}, {"lamp_test": True}])
def test_a_command_is_passed_on_and_its_answer_passed_back(keys):
    box = Box(OPEN)
    assert (box.ask(crossing="elsewhere", **keys), box.ask(crossing="TN", **keys)) == ("unknown_crossing", None)
    assert box.published["orders"].commands == [
        command_pb2.Command(id="100 2", crossing="TN", expires_ms=102_000, **keys)
    ]
    assert box.report(results=[{"id": "100 2", "verdict": "VERDICT_ACCEPTED"}]).answer == "accepted"
    assert (box.ask(crossing="TN", **keys), box.wait(2.3).answer, box.wait(0.2).answer) == (None, None, "no_answer")
    assert box.hear(topics.COMMANDS, None).answer is None


@pytest.mark.clause("C7")
def test_lost_latches_are_shown_for_10_minutes_and_close_only_a_crossing_that_depends_on_routes():
    box = Box(NO_BLOCK, "torn")
    assert [box.wait(seconds).overview.latches_lost for seconds in (599.5, 0.5)] == [True, False]
    assert [Box(network, "torn").orders.activate for network in (OPEN, ENTRY)] == [False, True]


@pytest.mark.clause("WD 6")
def test_the_rbc_is_heard_and_reported():
    box = Box(network_of(etcs()))
    silent = box.overview.rbc
    assert box.hear(topics.RECEIPTS, rbc_pb2.Receipts()).overview.rbc != silent
    assert "restrictions" in box.published
    assert not Box(OPEN).hear(topics.HEALTH, None).overview.HasField("rbc")


@pytest.mark.clause("BAT 11", "W6")
def test_a_route_begins_the_warning_for_a_train_in_the_distance_and_keeps_it_until_the_road_is_released():
    box = Box(ENTRY, occupied="S2000")
    assert box.orders == crossing_pb2.CrossingOrders(id="TN", guarding_at_stop=True)
    assert (box.set("X-XII").shows("X"), box.orders) == (
        "caution",
        crossing_pb2.CrossingOrders(id="TN", route_locked=True),
    )
    assert box.sections("+S9000", "-S9000").orders.activate
    assert (box.secure().sections("+S9500", "+XA").orders.occupations, box.walk("XA S10210").orders.activate) == (
        3,
        True,
    )
    box.sections("-S9500", "+" + (after := ENTRY.plan.routes["X-XII"].path.sections[2]), "-S10210")
    assert (box.state("X-XII").sections[0], box.orders.activate, box.orders.route_locked) == (after, False, False)


@pytest.mark.clause("W6")
def test_for_a_train_that_is_already_near_the_signal_waits_until_the_road_will_have_had_50_s():
    box = Box(ENTRY, occupied="S9500")
    assert not box.orders.activate
    assert (box.set("X-XII").stage("X-XII"), box.orders.activate) == (WAITING, True)
    assert [box.secure().wait(38.9).stage("X-XII"), box.wait(0.2).stage("X-XII")] == [WAITING, "clear"]
    box = Box(ENTRY, occupied="S9500").secure().wait(60).set("X-XII")  # a warning that may be about to end
    assert [box.wait(3.5).stage("X-XII"), box.wait(0.2).stage("X-XII")] == [WAITING, "clear"]
    assert (
        Box(ENTRY, occupied="S9500").report(warning=True, secured=True).set("X-XII").wait(60).stage("X-XII") == WAITING
    )


@pytest.mark.clause("BAT 11")
def test_a_vehicle_inside_the_route_begins_it_but_one_that_has_no_way_to_the_road_does_not():
    assert Box(ENTRY).set("X-XII").sections("+XA").orders.activate
    box = Box(EXIT, occupied="S9500").set("XII-Y")
    assert (box.stage("XII-Y"), box.orders.activate) == ("clear", False)
    assert (box.set("X-XII").stage("X-XII"), box.orders.activate) == (WAITING, True)
    assert [box.secure().wait(3.5).stage("X-XII"), box.wait(0.2).stage("X-XII")] == [WAITING, "clear"]
    box = Box(EXIT, occupied="S9500").set("X-XII")
    assert (box.stage("X-XII"), box.orders.activate) == ("clear", False)
    assert (box.set("XII-Y").stage("XII-Y"), box.orders.activate) == (WAITING, True)
    assert Box(EXIT, occupied="IIC").set("XII-Y").stage("XII-Y") == WAITING
    assert Box(EXIT, occupied="1SI").set("XII-Y").stage("XII-Y") == WAITING


@pytest.mark.clause("BAT 11")
def test_an_occupation_on_a_route_that_leads_elsewhere_does_not_count():
    box = Box(EXIT, occupied="S9500")
    box.route("X-X1", overlap="D0")
    assert box.walk("S9500 XA 1SI").set("XII-Y").stage("XII-Y") == "clear"
    box = Box(EXIT, occupied="1C").set("XII-Y", "Y1-X/shunt").sections("+1SI")
    assert not box.orders.activate


@pytest.mark.clause("WD 3.11")
def test_an_exit_signal_waits_for_any_train_in_front_of_it():
    box = Box(BEYOND, occupied="S9500").set("X-X1")
    assert Box(BEYOND, occupied="S9500").set("X-X1", "X1-Y").stage("X1-Y") == "clear"
    assert Box(BEYOND, occupied="1C").set("X1-Y").stage("X1-Y") == WAITING
    assert box.walk("S9500 XA").set("X1-Y").stage("X1-Y") == WAITING
    assert Box(EXIT, occupied="S9500").set("X-X1").walk("S9500 XA").set("X1-Y").stage("X1-Y") == "clear"


@pytest.mark.clause("BAT 77")
def test_a_train_just_outside_the_distance_with_its_way_set_is_the_next_train():
    box = Box(LIGHTS, occupied="S9000")
    assert [box.set(name).orders.next_train_ms for name in ("XII-Y", "X-XII")] == [0, 25_000]
    assert box.sections("-S9000").orders.next_train_ms == 0
    box = Box(LIGHTS, occupied="S9500").set("X-X1", "X1-Y").walk("S9500 XA 1SI")
    assert box.orders.next_train_ms == 5000
    assert Box(LIGHTS, occupied="1SI").set("X1-Y").orders.next_train_ms == 0


@pytest.mark.clause("BAT 20", "BAT 82")
def test_in_a_station_a_crossing_holds_the_routes_and_the_signals_before_those_that_have_cleared():
    box = Box(ENTRY).report(approach=STOP).set("X-XII")
    assert (box.stage("X-XII"), held(box), box.orders.guarding_at_stop) == ("waiting, crossing_holds TN", ["X"], True)
    assert (held(box.report().report(approach=STOP)), box.stage("X-XII")) == (
        ["U8500", "X"],
        "at_stop, crossing_holds TN",
    )
    assert held(box.sections("+S9500", "+XA", "-S9500")) == ["X"]
    assert held(Box(EXIT).set("X-XII", "XII-Y").report(**MAJOR, warning=True)) == ["XII"]
    assert Box(ENTRY).report(**MAJOR).route("X-XII") == ["crossing_fault TN"]


@pytest.mark.clause("WD 5.1.2.8")
def test_a_block_signal_waits_in_place_of_the_exit_signal_even_after_the_route_is_gone():
    assert held(Box(BLOCK_GUARDS).set("XII-Y")) == []
    box = Box(BLOCK_GUARDS, occupied="IIC").set("XII-Y")
    assert (box.shows("XII"), box.orders.activate, held(box)) == ("caution", True, ["U11700"])
    assert [held(box.secure().wait(seconds)) for seconds in (0, 50)] == [["U11700"], []]
    for ends in ({"warning": False}, {"warning": True, "secured": True, "warning_since_ms": 0}):
        box = Box(BLOCK_GUARDS, occupied="IIC").set("XII-Y").report(warning=True).walk("IIC 2SI YA S11600")
        assert (box.stage("XII-Y"), held(box), held(box.report(**ends))) == ("gone", ["U11700"], [])
    assert held(Box(BLOCK_GUARDS).set("XII-Y").sections("+IIC")) == []


@pytest.mark.clause("BAT 11", "W6")
def test_vehicles_shunted_up_to_a_clear_signal_put_it_back_to_stop_unless_the_warning_had_begun():
    line = station(10_220)
    line["tracks"][0]["signals"].append({"id": "M2", "at": 11_300, "facing": "down", "kind": "shunting"})
    network = network_of(line)
    box = Box(network).set("M2-Y1/shunt", "Y1-X").wait(2).sections("+YA")
    assert (box.shows("Y1"), box.orders.activate) == ("clear", False)
    assert (box.sections("+2SI", "+1C").stage("Y1-X"), box.orders.activate) == ("at_stop, crossing_holds TN", True)
    box = Box(network).set("M2-Y1/shunt", "Y1-X").wait(2).report(warning=True, secured=True, warning_since_ms=0)
    assert box.sections("+1C", "-1C").wait(4).set("Y1-X").sections("+1C").stage("Y1-X") == "clear"


@pytest.mark.clause("WD 1(6)")
def test_shunting_over_a_road_needs_it_closed_by_hand_and_50_s_of_warning():
    box, name = Box(EXIT, occupied="IIC"), "XII-Y/shunt"
    for panel in ({"key_turned": True}, {"close": True}):
        assert box.report(panel=panel).route(name) == ["crossing_not_closed_by_hand TN"]
    assert box.secure(panel={"key_turned": True, "close": True}).set(name).stage(name) == WAITING
    assert [box.wait(49.5).stage(name), box.wait(0.5).stage(name), box.orders.activate] == [WAITING, "clear", False]
    assert box.secure(bib=True, approach=STOP).set(name).stage(name) == "waiting, crossing_holds TN"


@pytest.mark.clause("OV 2")
def test_a_road_in_an_overlap_is_closed_and_must_be_secured():
    box = Box(OVERLAP).set("X-XII")
    assert (box.stage("X-XII"), box.orders.activate, box.orders.route_locked) == (WAITING, True, True)
    assert box.secure(approach=STOP).stage("X-XII") == "waiting, crossing_holds TN"
    assert box.secure().stage("X-XII") == "clear"


@pytest.mark.clause("BAT 11", "W6")
def test_a_road_between_a_train_and_its_signal_is_closed_first():
    assert not Box(PLATFORM).set("XII-Y").orders.activate
    box = Box(PLATFORM, occupied="IIC").set("XII-Y")
    assert (box.stage("XII-Y"), box.orders.activate) == (WAITING, True)
    assert [box.secure().wait(49.5).stage("XII-Y"), box.wait(0.5).stage("XII-Y")] == [WAITING, "clear"]
    assert box.secure(approach=STOP).stage("XII-Y") == "at_stop, crossing_holds TN"
