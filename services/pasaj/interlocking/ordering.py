"""Each controller's orders, and which of them need not wait for the disk."""

from collections.abc import Mapping, Sequence

from google.protobuf.message import Message

from pasaj.interlocking.guard import Guard
from pasaj.interlocking.railway import Railway
from pasaj.interlocking.rbc import RbcAdapter
from pasaj.v1.command_pb2 import Command
from pasaj.v1.crossing_pb2 import CrossingOrders, Orders
from pasaj.wire.commands import Sender
from pasaj.wire.topics import ORDERS, Channel, Network


class Ordering:
    """`guards` and `forwarded` are by controller."""

    def __init__(
        self,
        network: Network,
        railway: Railway,
        rbc: RbcAdapter | None,
        guards: Mapping[str, Sequence[Guard]],
        forwarded: Mapping[str, Sender[Command]],
    ) -> None:
        self._railway, self._rbc, self._guards, self._forwarded = railway, rbc, guards, forwarded
        self._channels = {name: network.channel(ORDERS, "interlocking", name) for name in guards}
        self._orders: dict[str, bytes] | None = None
        self._sent: dict[str, list[bytes]] = {name: [] for name in guards}
        self._begun = False  # a crossing has been activated since `only_warnings`

    def renew(self, begun: bool) -> None:
        """After the railway has been worked, and with whether that has activated a crossing."""
        self._orders, self._begun = None, self._begun or begun

    def payloads(self, now_s: float) -> dict[Channel, Message | bytes]:
        self._sent = self._parts(now_s)
        return {self._channels[name]: b"".join(parts) for name, parts in self._sent.items()}

    def only_warnings(self, now_s: float) -> dict[Channel, Message | bytes]:
        """The payloads that differ from the last in nothing but warnings that begin. Were the latch file lost after
        them, a warning would at worst have been needless."""
        parts, self._begun = self._parts(now_s) if self._begun else {}, False
        return {self._channels[name]: b"".join(new) for name, new in parts.items() if _warns(self._sent[name], new)}

    def _parts(self, now_s: float) -> dict[str, list[bytes]]:
        """By controller: one for each crossing, and then the rest. A crossing whose status does not arrive has none,
        so it knows that the link is broken (BAT 42 d)."""
        orders = self._orders = self._orders or self._railway.orders()
        if self._rbc:
            restricted = self._rbc.restricts(now_s)
            orders = {name: each if name in restricted else _unproved(each) for name, each in orders.items()}
        blocks, parts = self._railway.directions(), {}
        for controller, guards in self._guards.items():
            rest = Orders(blocks=blocks, commands=self._forwarded[controller].listed.values())
            parts[controller] = [*(orders[each.crossing.id] for each in guards if each.heard), rest.SerializeToString()]
        return parts


def _unproved(part: bytes) -> bytes:
    orders = Orders.FromString(part)
    orders.crossings[0].guarding_at_stop = False
    return orders.SerializeToString()


def _warns(before: list[bytes], after: list[bytes]) -> bool:
    if len(before) != len(after) or before[-1] != after[-1] or before == after:
        return False
    changes = ((_crossing(old), _crossing(new)) for old, new in zip(before, after, strict=True) if old != new)
    return all(old.id == new.id and new.activate > old.activate and not new.guarding_at_stop for old, new in changes)


def _crossing(part: bytes) -> CrossingOrders:
    return Orders.FromString(part).crossings[0]
