"""Each controller's orders, and which of them need not wait for the disk."""

from collections.abc import Mapping, Sequence

from google.protobuf.message import Message

from pasaj.interlocking.railway import Railway
from pasaj.interlocking.rbc import RbcAdapter
from pasaj.v1.command_pb2 import Command
from pasaj.v1.crossing_pb2 import CrossingOrders, Orders
from pasaj.wire.commands import Sender
from pasaj.wire.topics import ORDERS, Channel, Network


class Ordering:
    """`crossings` and `forwarded` are by controller."""

    def __init__(
        self,
        network: Network,
        railway: Railway,
        rbc: RbcAdapter | None,
        crossings: Mapping[str, Sequence[str]],
        forwarded: Mapping[str, Sender[Command]],
    ) -> None:
        # A crossing whose status does not arrive gets no orders, so it knows that the link is broken (BAT 42 d).
        self.heard: set[str] = set()
        self._railway, self._rbc, self._crossings, self._forwarded = railway, rbc, crossings, forwarded
        self._channels = {name: network.channel(ORDERS, "interlocking", name) for name in crossings}
        self._orders: dict[str, bytes] | None = None
        self._sent: dict[str, list[bytes]] = {name: [] for name in crossings}
        self._activated: set[str] = set()
        self._begun = False  # a crossing has been activated since `only_warnings`

    def renew(self, activated: set[str]) -> None:
        """After the railway has been worked."""
        self._begun |= not activated <= self._activated
        self._orders, self._activated = None, activated

    def payloads(self, now_s: float) -> dict[Channel, Message | bytes]:
        self._sent = self._parts(now_s)
        return {self._channels[name]: b"".join(parts) for name, parts in self._sent.items()}

    def only_warnings(self, now_s: float) -> dict[Channel, Message | bytes]:
        """The payloads that differ from the last in nothing but warnings that begin. Were the latch file lost after
        them, a warning would at worst have been needless."""
        parts, self._begun = self._parts(now_s) if self._begun else {}, False
        return {self._channels[name]: b"".join(new) for name, new in parts.items() if _warns(self._sent[name], new)}

    def _parts(self, now_s: float) -> dict[str, list[bytes]]:
        """By controller: one for each crossing, and then the rest."""
        orders = self._orders = self._orders or self._railway.orders()
        if self._rbc:
            restricted = self._rbc.restricts(now_s)
            orders = {name: each if name in restricted else _unproved(each) for name, each in orders.items()}
        blocks, parts = self._railway.directions(), {}
        for controller, crossings in self._crossings.items():
            rest = Orders(blocks=blocks, commands=self._forwarded[controller].listed.values())
            parts[controller] = [*(orders[name] for name in crossings if name in self.heard), rest.SerializeToString()]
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
