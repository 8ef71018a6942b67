"""The controller where two things meet, or at its very start."""

from itertools import pairwise

import pytest

from crossing.hut import BAT2, Hut
from crossing.test_by_hand import pressed
from crossing.test_watch import LATE, THROUGH, Watch
from pasaj.controller.lamp_test import LampTest
from pasaj.controller.logic import Controller
from pasaj.controller.opening import Opening, Request
from pasaj.v1 import command_pb2, crossing_pb2, equipment_pb2, track_pb2
from pasaj.wire.logic import Moment, News
from pasaj.wire.topics import ORDERS, PROOFS, SECTIONS, STATUS, Network
from support.lines import single
from support.run import act, kinds, plan_of


@pytest.mark.clause("C5", "BAT 78")
@pytest.mark.parametrize(
    ("then", "says"),
    [("ef e er r rd d", LATE), ("ef f fb fbc fc fcd fd fdr r re e", ""), ("eb ebc ec ecd ed edr er erf rf ref ef", "")],
    ids=["it draws back and returns", "it vanishes as the next one's tail moves", "the next is on the road behind it"],
)
def test_after_a_departure(then, says):
    assert Watch().play(f"{THROUGH} {then}").says() == says


@pytest.mark.clause("C8")
def test_a_crossing_left_out_of_the_proofs_is_silent_and_its_booms_are_not_blamed():
    hut = Hut(BAT2).hear(PROOFS, equipment_pb2.Proofs()).act()
    hut.now_s += 60
    assert kinds(hut.hear(ORDERS, None).act().status.faults) == {"EQUIPMENT_SILENT"}


@pytest.mark.clause("C7", "C8")
def test_an_activation_that_ended_in_a_silence_may_have_been_another_train():
    hut = pressed(Hut().occupy("A2").order(activate=True), "BDB")
    assert not hut.hear(ORDERS, None).act().status.bdb


@pytest.mark.clause("C7")
def test_bdb_does_not_miss_an_activation_and_an_occupation_that_come_together():
    hut = pressed(Hut().occupy("A2"), "BDB")
    hut.hear(ORDERS, crossing_pb2.Orders(crossings=[{"id": "TN", "activate": True}]))
    assert not hut.occupy("A2 A3").status.bdb


@pytest.mark.clause("C6", "C7")
def test_bib_forgets_no_lost_train():
    assert pressed(pressed(Hut(), "BAF").occupy("A2", ""), "BIB").demands == ["lost_train i", "bib"]


@pytest.mark.clause("C10")
def test_a_key_that_is_found_turned_at_a_start_closes_nothing():
    proofs = equipment_pb2.Proofs(crossings=[{"id": "TN", "panel": {"key_turned": True}}])
    assert "panel" not in Hut(settled=False).hear(PROOFS, proofs).act().demands


@pytest.mark.clause("C5")
def test_each_block_has_its_own_direction_and_turns_once():
    def tell(**ways):
        blocks = [{"stretch": name, "direction": f"DIRECTION_{way}"} for name, way in ways.items()]
        return hut.hear(ORDERS, crossing_pb2.Orders(crossings=[{"id": "TN"}], blocks=blocks)).act()

    hut = Hut()
    tell(I="UP")
    tell(I="DOWN").occupy("A2 B2", "A2 A3 B2 B3", "A3 B3", "A3 A4 B3 B4", "A4 A5 B4 B5", "A5 B5")
    assert tell(I="DOWN", II="DOWN").demands == []


def test_a_controller_takes_no_other_topic_for_orders():
    hut = Hut()
    before = hut.act().status
    hut.logic.hear(hut.network.channel(STATUS, "controller"), None)
    assert hut.act().status == before


@pytest.mark.clause("C7")
def test_the_first_opening_counts():
    request = Request(signals_proved=True, train_near=True, occupations=0, road_open=True)
    assert Opening(180).decide(request, Moment(0)) == crossing_pb2.OPENING_COUNTING


@pytest.mark.clause("BAT 89")
def test_a_lamp_test_needs_no_rest_if_the_reds_were_never_on_and_is_refused_while_they_are():
    assert not LampTest().start(command_pb2.Command(), None, 0).reason
    test = LampTest()
    test.note_red(True, 0)
    assert test.start(command_pb2.Command(), None, 100).reason == command_pb2.REASON_TOO_SOON


@pytest.mark.clause("BAT 22")
def test_one_report_reaches_every_crossing_of_a_controller():
    line = single("sat")
    joints = [6000, 7000, 8000, 8980, 9020, 10_000, 11_000, 12_000]
    line["tracks"][0]["sections"] += [{"id": f"T{a}", "from": a, "to": b} for a, b in pairwise(joints)]
    line["crossings"].append({"id": "FAR", "kind": "sat", "at": 9000, "width_m": 10})
    network = Network(plan_of(line))
    logic = Controller(network, "controller", None, 0)
    free = track_pb2.Sections(
        sections=[{"id": s.id, "occupancy": "OCCUPANCY_FREE"} for s in network.plan.line.sections]
    )
    logic.hear(network.channel(SECTIONS, "concentrator"), News(free, 0, 0, 0, 0))
    statuses = act(logic, 0).publish[network.channel(STATUS, "controller")].crossings
    assert [each.demands[0].kind for each in statuses] == [crossing_pb2.DEMAND_KIND_BROKEN_ORDER] * 2


@pytest.mark.clause("C7")
@pytest.mark.parametrize(("commands", "urgent"), [([], True), ([{"button": "BUTTON_BAF", "release": True}], False)])
def test_a_new_warning_goes_ahead_of_the_status_but_never_of_a_latch(commands, urgent):
    hut = Hut()
    hut.press("BAF" if commands else "BDB")
    listed = [each | {"id": "next", "crossing": "TN", "expires_ms": 102_000} for each in commands]
    actions = hut.hear(
        ORDERS, crossing_pb2.Orders(crossings=[{"id": "TN", "activate": True}], commands=listed)
    ).logic.act(100)
    assert (actions.urgent, actions.store is None, len(actions.publish)) == (urgent, urgent, 2 - urgent)
