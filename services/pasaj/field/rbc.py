"""A simulated radio block centre, which keeps to rbc.proto. It stores nothing, so a restart drops every order."""

from collections.abc import Iterable

from pasaj.etcs import layouts
from pasaj.etcs.codec import EtcsError, Fields, decode_packet, encode_message
from pasaj.field.radio import Radio
from pasaj.v1 import rbc_pb2 as pb
from pasaj.wire import topics
from pasaj.wire.logic import Actions, News
from pasaj.wire.topics import Channel, Network

_KNOWN = (pb.RBC_ORDER_KIND_SPEED_RESTRICTION, pb.RBC_ORDER_KIND_ON_SIGHT, pb.RBC_ORDER_KIND_REVOKE)
# The longest that metres can state. Where an authority really ends, a simulated train learns from the main signals.
_AUTHORITY = {"NID_PACKET": layouts.MA, "Q_SCALE": 1, "V_EMA": 0, "T_EMA": 1023, "N_ITER": 0, "L_ENDSECTION": 32767}
_AUTHORITY |= dict.fromkeys(("Q_SECTIONTIMER", "Q_ENDTIMER", "Q_DANGERPOINT", "Q_OVERLAP"), 0)
_MOST_AREAS = 32  # in one packet 80


class SimulatedRbc:
    def __init__(self, network: Network, radio: Radio) -> None:
        self._channel = network.channel(topics.RECEIPTS, "rbc")
        self._radio = radio
        self._worst_case = {
            name: pb.Receipt(
                crossing=name,
                placements=[pb.Placement(nid_lrbg=each.nid_lrbg, packets=each.restricting) for each in placements],
            )
            for name, placements in network.plan.placements.items()
        }
        self._loaded = self._worst_case  # both the trains and the receipts are served from this

    def hear(self, channel: Channel, news: News | None) -> None:
        self._loaded = self._worst_case | {
            order.crossing: pb.Receipt(crossing=order.crossing, issued_ms=order.issued_ms, placements=order.placements)
            for order in (news.message.orders if news else ())
            if order.crossing in self._worst_case and _readable(order)
        }

    def act(self, now_s: float) -> Actions:
        self._radio.serve(self._messages)
        return Actions({self._channel: pb.Receipts(receipts=self._loaded.values())})

    def _messages(self, nid_lrbg: int, q_dir: int, clock_s: float) -> list[bytes]:
        """A movement authority with the On Sight areas ahead, then a general message for each crossing."""
        placed = (each for loaded in self._loaded.values() for each in loaded.placements if each.nid_lrbg == nid_lrbg)
        crossings = [[p for p in map(decode_packet, each.packets) if p["Q_DIR"] == q_dir] for each in placed]
        areas = [packet for packets in crossings for packet in packets if packet["NID_PACKET"] == layouts.MODE_PROFILE]
        contents = [(layouts.AUTHORITY, [_AUTHORITY | {"Q_DIR": q_dir}, *_as_one_profile(areas)])]
        for packets in filter(None, crossings):
            contents.append((layouts.GENERAL, [each for each in packets if each not in areas]))
        return [
            encode_message(
                {"NID_MESSAGE": kind, "T_TRAIN": int(clock_s * 100) + n, "M_ACK": 0, "NID_LRBG": nid_lrbg}, packets
            )
            for n, (kind, packets) in enumerate(contents)
        ]


def _readable(order: pb.RbcOrder) -> bool:
    try:
        for packet in (packet for each in order.placements for packet in each.packets):
            decode_packet(packet)
    except EtcsError:
        return False
    return order.kind in _KNOWN


def _as_one_profile(profiles: Iterable[Fields]) -> list[Fields]:
    """An authority has one packet 80, in which each area counts from the start of the one before."""
    nearest = sorted(profiles, key=lambda each: each["D_MAMODE"])[:_MOST_AREAS]
    if not nearest:
        return []
    whole = {key: value for key, value in nearest[0].items() if key != "L_PACKET"} | {"N_ITER": len(nearest) - 1}
    for n, profile in enumerate(nearest[1:], 1):
        area = profile | {"D_MAMODE": profile["D_MAMODE"] - nearest[n - 1]["D_MAMODE"]}
        whole |= {layouts.repeated(each.name, n): area[each.name] for each in layouts.AREA}
    return [whole]
