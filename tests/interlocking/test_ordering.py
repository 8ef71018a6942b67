"""What the interlocking sends ahead of its latch file and its reports."""

import pytest

from etcs.lines import etcs, with_rbc
from interlocking.box import Box, network_of
from pasaj.interlocking.ordering import _warns
from pasaj.v1 import rbc_pb2
from pasaj.v1.crossing_pb2 import Orders
from pasaj.wire import topics
from support.lines import double
from support.stations import station

pytestmark = pytest.mark.clause("BAT 11", "C7")

ENTRY = network_of(station(10_220))


def watched(box):
    """For each `act` from now on: whether it was urgent, whether it stored, and what it published."""
    acts, act = [], box.logic.act

    def noting(now_s):
        actions = act(now_s)
        acts.append((actions.urgent, actions.store is not None, sorted(each.topic.kind for each in actions.publish)))
        return actions

    box.logic.act = noting
    return acts


def test_a_warning_that_a_route_begins_is_ordered_before_it_is_stored():
    box = Box(ENTRY).set("X-XII")
    acts = watched(box)
    assert box.sections("+S9000").orders.activate
    assert acts[:2] == [(True, False, ["orders"]), (False, True, ["aspects", "orders", "overview"])]
    acts.clear()
    assert box.sections("+S9500", "+XA").orders.activate
    assert ["orders"] not in [kinds for _, _, kinds in acts]


def test_an_early_order_is_whole_and_the_same_as_the_one_that_follows():
    box = Box(network_of(with_rbc(station(10_220), [("II", at) for at in (7000, 8000, 9000, 11_500, 13_000)]))).set(
        "X-XII"
    )
    sent, act = [], box.logic.act
    box.logic.act = lambda now_s: sent.append(act(now_s)) or sent[-1]
    box.sections("+S9000")
    [(channel, early)] = sent[0].publish.items()
    assert early == sent[1].publish[channel] == box.published["orders"].SerializeToString()


def test_signals_that_only_fall_go_ahead_of_the_reports_but_none_that_clears():
    box = Box(network_of(double("bat2")))
    acts, firsts = watched(box), []
    for report in "+A5", "+B5", "-A5 +A2", "-B5", "+A5":
        acts.clear()
        box.sections(report)
        firsts.append(acts[0][2] == ["aspects"])
        assert not any(urgent for urgent, _, _ in acts[1:])
    assert firsts == [True, True, False, False, True]


def test_with_an_rbc_signals_at_stop_prove_nothing_until_it_has_loaded_the_restriction():
    box = Box(network_of(etcs())).report(baf=True, approach={"guarding_may_proceed": False})
    assert not box.orders.guarding_at_stop
    [order] = box.published["restrictions"].orders
    assert order.kind != rbc_pb2.RBC_ORDER_KIND_REVOKE
    receipt = rbc_pb2.Receipt(crossing="TN", issued_ms=order.issued_ms, placements=order.placements)
    assert box.hear(topics.RECEIPTS, rbc_pb2.Receipts(receipts=[receipt])).orders.guarding_at_stop
    assert not box.hear(topics.RECEIPTS, None).orders.guarding_at_stop


def parts(*crossings, **others):
    return [*(Orders(crossings=[each]).SerializeToString() for each in crossings), Orders(**others).SerializeToString()]


A, B, A_WARNS = {"id": "A"}, {"id": "B", "activate": True}, {"id": "A", "activate": True, "route_locked": True}


@pytest.mark.parametrize(
    ("after", "early"),
    [
        (parts(A_WARNS, B), True),
        (parts(A, B), False),
        (parts(A | {"route_locked": True}, B), False),
        (parts(A_WARNS | {"guarding_at_stop": True}, B), False),
        (parts(A_WARNS, B | {"activate": False}), False),
        (parts(A_WARNS, B | {"next_train_ms": 1}), False),
        (parts(A_WARNS | {"id": "C"}, B), False),
        (parts(A_WARNS), False),
        (parts(A_WARNS, B, commands=[{"id": "BDB"}]), False),
        (parts(A_WARNS, B, blocks=[{"stretch": "I"}]), False),
    ],
)
def test_but_not_with_anything_else(after, early):
    assert _warns(parts(A, B), after) is early
