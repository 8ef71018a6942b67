"""The RBC adapter (WD 6): what each crossing's order is, and whether the RBC has loaded it. It stores nothing."""

import math
from collections.abc import Mapping, Sequence

from pasaj.design.placements import Placement
from pasaj.interlocking.guard import Guard
from pasaj.line.model import Rbc
from pasaj.v1 import fault_pb2
from pasaj.v1 import rbc_pb2 as pb
from pasaj.wire import topics
from pasaj.wire.logic import Actions, Agenda, Moment, News, milliseconds, refresh
from pasaj.wire.topics import Network

LOADED_WITHIN_S = 3.0

_KINDS = {"speed_restriction": pb.RBC_ORDER_KIND_SPEED_RESTRICTION, "on_sight": pb.RBC_ORDER_KIND_ON_SIGHT}
_CAUSES = {
    fault_pb2.FAULT_KIND_CONTROLLER_SILENT: pb.RBC_CAUSE_SILENT,
    fault_pb2.FAULT_KIND_NOT_SECURED_IN_TIME: pb.RBC_CAUSE_NOT_SECURED_IN_TIME,
    fault_pb2.FAULT_KIND_BOOMS_NOT_DOWN: pb.RBC_CAUSE_NOT_SECURED_IN_TIME,
}


class RbcAdapter:
    def __init__(self, network: Network, guards: Mapping[str, Guard]) -> None:
        plan = network.plan
        assert plan.line.rbc is not None
        self._channel = network.channel(topics.RESTRICTIONS, "interlocking")
        self._orders = {name: _Order(plan.line.rbc, guard, plan.placements[name]) for name, guard in guards.items()}
        self._agenda = Agenda(self._orders)
        self._heard = False
        self._renewed = True  # a line with no crossings must be heard too
        self._receipts: dict[str, list[pb.Receipt]] = {}
        self._overview = pb.RbcOverview()

    def hear(self, news: News | None) -> None:
        reported: dict[str, list[pb.Receipt]] = {}
        for receipt in news.message.receipts if news else ():
            reported.setdefault(receipt.crossing, []).append(receipt)
        changed = refresh(self._receipts, self._orders, reported)
        self._agenda.touch(changed if self._heard == (news is not None) else self._orders)
        self._heard = news is not None

    def restricts(self, now_s: float) -> set[str]:
        """Ruling C7. An ETCS train heeds no fault signal, so for it only a loaded restriction is a proof of stop."""
        self._judge(now_s)
        loaded = (order.state for order in self._orders.values() if order.state.loading == pb.RBC_LOADING_LOADED)
        return {state.id for state in loaded if state.kind != pb.RBC_ORDER_KIND_REVOKE}

    def act(self, actions: Actions, moment: Moment) -> pb.RbcOverview:
        self._judge(moment.now_s)
        if self._renewed:
            self._renewed = False
            actions.publish[self._channel] = pb.Restrictions(orders=[each.sent for each in self._orders.values()])
            self._overview = pb.RbcOverview(crossings=[each.state for each in self._orders.values()])
        moment.reached(self._agenda.next_s)
        return self._overview

    def _judge(self, now_s: float) -> None:
        self._agenda.touch(name for name, order in self._orders.items() if order.outdated)
        for name, own in self._agenda.due(now_s):
            self._orders[name].decide(now_s)
            self._orders[name].check(self._receipts.get(name, []) if self._heard else None, own)
            self._renewed = True


class _Order:
    """One crossing's."""

    def __init__(self, rbc: Rbc, guard: Guard, placements: Sequence[Placement]) -> None:
        self.sent = pb.RbcOrder()
        self.state = pb.RbcOrderState()
        self._restriction = _KINDS[rbc.order]
        self._guard = guard
        self._placements = placements
        self._judged: object = None
        self._awaited_since_s = math.inf

    @property
    def outdated(self) -> bool:
        return self._guard.overview is not self._judged

    def decide(self, now_s: float) -> None:
        """Like the signals, it starts restrictive, and stays so until they may clear (rulings C3, C8)."""
        self._judged, causes = self._guard.overview, _causes(self._guard)
        if not causes and self.sent.kind != pb.RBC_ORDER_KIND_REVOKE and not self._guard.status.signals_may_clear:
            causes = [pb.RBC_CAUSE_TRAIN_NEAR]
        kind = self._restriction if causes else pb.RBC_ORDER_KIND_REVOKE
        issued_ms = self.sent.issued_ms if kind == self.sent.kind else max(milliseconds(now_s), self.sent.issued_ms + 1)
        self.sent = pb.RbcOrder(crossing=self._guard.crossing.id, kind=kind, causes=causes, issued_ms=issued_ms)
        for each in self._placements:
            self.sent.placements.add(nid_lrbg=each.nid_lrbg, packets=each.restricting if causes else each.revoking)

    def check(self, receipts: list[pb.Receipt] | None, moment: Moment) -> None:
        """`receipts` is None while the RBC is silent. A new order does not restart the wait for one never loaded."""
        if receipts is None:
            self._awaited_since_s, loading = math.inf, pb.RBC_LOADING_SILENT
        elif [_content(each) for each in receipts] == [_content(self.sent)]:
            self._awaited_since_s, loading = math.inf, pb.RBC_LOADING_LOADED
        else:
            self._awaited_since_s = min(self._awaited_since_s, moment.now_s)
            overdue = moment.reached(self._awaited_since_s + LOADED_WITHIN_S)
            loading = pb.RBC_LOADING_NOT_LOADED if overdue else pb.RBC_LOADING_AWAITED
        sent = self.sent
        self.state = pb.RbcOrderState(id=sent.crossing, kind=sent.kind, causes=sent.causes, loading=loading)


def _causes(guard: Guard) -> list[pb.RbcCause]:
    status, causes = guard.status, []
    if guard.severity not in (fault_pb2.SEVERITY_NONE, fault_pb2.SEVERITY_MINOR):
        named = {_CAUSES[fault.kind] for fault in guard.faults if fault.kind in _CAUSES}
        causes = sorted(named) or [pb.RBC_CAUSE_MAJOR_FAULT]
    if status.baf or status.bdb or (status.panel.key_turned and (status.panel.open or not status.secured)):  # C7, C10
        causes.append(pb.RBC_CAUSE_CANCELLED)
    return causes


def _content(entry: pb.RbcOrder | pb.Receipt) -> tuple[int, list[tuple[int, bytes]]]:
    return entry.issued_ms, sorted((each.nid_lrbg, packet) for each in entry.placements for packet in each.packets)
