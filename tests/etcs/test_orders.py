"""The interlocking's orders, and what it makes of the RBC's receipts."""

import pytest

from etcs.lines import etcs
from pasaj.field.radio import Radio
from pasaj.field.rbc import SimulatedRbc
from pasaj.v1 import rbc_pb2 as pb
from support.lines import command, event, fault, occupy, panel, release, repair
from support.run import Run

pytestmark = pytest.mark.clause("WD 6")


def causes(played):
    return [
        pb.RbcCause.Name(each).removeprefix("RBC_CAUSE_") for each in played.heard("overview").rbc.crossings[0].causes
    ]


@pytest.mark.parametrize(
    ("begin", "end", "cause"),
    [
        (fault("boom_trailed", 5), repair("boom_trailed", 10), "MAJOR_FAULT"),
        (command("BAF", 5), release("BAF", 10), "CANCELLED"),
        (event(5, panel="key", target="TN"), event(10, panel="off", target="TN"), "CANCELLED"),
        (event(5, stop="controller"), event(10, start="controller"), "SILENT"),
    ],
)
def test_each_cause_is_ordered_within_3_s_and_revoked_when_it_is_gone(begin, end, cause):
    played = Run(etcs(), begin, end).until(8)
    assert (causes(played), played.at("TN", "rbc_loading", 8)) == ([cause], "loaded")
    assert played.until(50).values("TN", "rbc_order") == ["revoke", "speed_restriction", "revoke"]
    assert played.at("TN", "rbc_loading", 50) == "loaded"


def test_a_sound_closing_and_a_minor_fault_order_nothing():
    played = Run(etcs(), fault("mains", 1), occupy("S2", 2), command("BIB", 30)).until(40)
    assert (played.at("TN", "secured", 40), played.values("TN", "rbc_order")) == (True, ["revoke"])


def test_a_failed_closing_is_ordered_within_taas():
    played = Run(etcs(order="on_sight"), fault("entry_booms_stuck", 1), occupy("S2", 5)).until(40)
    assert 20 < played.when("TN", "rbc_order", "on_sight") - 5 <= 25
    assert causes(played) == ["NOT_SECURED_IN_TIME"]


@pytest.mark.clause("C3")
def test_it_is_not_revoked_until_a_train_that_is_near_will_have_had_its_warning():
    played = Run(etcs(), fault("boom_trailed", 1), occupy("S3", 5), repair("boom_trailed", 8)).until(30)
    assert (played.at("TN", "secured", 30), causes(played)) == (True, ["TRAIN_NEAR"])
    assert played.until(60).when("TN", "rbc_order", "revoke") >= 5 + 50 - 1


@pytest.mark.parametrize("side", ["rbc", "interlocking"])
def test_a_restart_of_either_side_loses_no_restriction(side):
    played = Run(etcs(), fault("boom_trailed", 1), event(5, stop=side), event(10, start=side)).until(4)
    restricting = set(played.network.plan.placements["TN"][0].restricting)
    sent = []
    while played.now_s < 15:
        if rbc := played.until(played.now_s + 0.005).host.nodes.get("rbc"):
            sent.append(set(rbc.logic._loaded["TN"].placements[0].packets))
    assert all(each == restricting for each in sent)
    assert played.at("TN", "rbc_loading", 7) == {"rbc": "silent", "interlocking": "unknown"}[side]
    assert (played.at("TN", "rbc_order", 11), played.at("TN", "rbc_loading", 11)) == ("speed_restriction", "loaded")


def test_an_rbc_that_does_not_hear_its_orders_restricts_and_is_an_alarm():
    played = Run(etcs())
    played.cut.add("restrictions")
    assert played.until(8).values("TN", "rbc_loading")[-1] in ("not_loaded", "silent")
    packets = played.host.nodes["rbc"].logic._loaded["TN"].placements[0].packets
    assert tuple(packets) == played.network.plan.placements["TN"][0].restricting


def drop_packet(receipts):
    del receipts[0].placements[1].packets[0]


def drop_crossing(receipts):
    del receipts[0]


def other_group(receipts):
    receipts[0].placements[0].nid_lrbg += 100


def earlier_order(receipts):
    receipts[0].issued_ms //= 2


def twice(receipts):
    receipts.add(crossing="TN")


def reorder(receipts):
    receipts[0].placements.reverse()


@pytest.mark.parametrize("spoil", [drop_packet, drop_crossing, other_group, earlier_order, twice, reorder])
def test_only_the_very_content_counts_as_loaded(spoil):
    """The Cambrian line, 2017: the RBC comes back without a restriction, and still knows the order's number."""

    class Spoiled(SimulatedRbc):
        def act(self, now_s):
            actions = super().act(now_s)
            spoil(next(iter(actions.publish.values())).receipts)
            return actions

    played = Run(etcs(), fault("boom_trailed", 1)).until(5)
    played.host.start("rbc", Spoiled(played.network, Radio()))
    played.until(10)
    if spoil is reorder:
        assert played.values("TN", "rbc_loading", 5.1) == ["loaded"]
    else:
        assert played.values("TN", "rbc_loading", 5.1) == ["awaited", "not_loaded"]
        assert played.when("TN", "rbc_loading", "not_loaded") == pytest.approx(8, abs=0.1)


@pytest.mark.clause("C7")
@pytest.mark.parametrize("opener", [command("BAF", 25), panel("open", 25)])
def test_no_road_is_opened_by_hand_unless_the_rbc_has_loaded_its_restriction(opener):
    class Deaf(SimulatedRbc):
        def hear(self, channel, news):
            if played.now_s < 20:
                super().hear(channel, news)

    line = etcs()
    line["crossings"][0]["opening_wait_s"] = 5
    played = Run(line, occupy("S2", 1), opener).until(2)
    played.host.start("rbc", Deaf(played.network, Radio()))
    played.until(45)
    assert (played.at("TN", "rbc_loading", 45), played.at("TN", "entry_booms", 45)) == ("not_loaded", "down")
    played.host.start("rbc", SimulatedRbc(played.network, Radio()))
    assert not played.until(65).at("TN", "red", 65)
    played.host.stop("rbc")
    assert played.until(68).at("TN", "red", 68)
