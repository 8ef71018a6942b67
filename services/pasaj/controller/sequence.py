"""The order and timing of the booms (BAT 47-52, 57-65), and whether they do as they are told (ruling C2)."""

from collections.abc import Iterator
from dataclasses import dataclass

from pasaj.line import cfr
from pasaj.line.model import Crossing
from pasaj.v1 import crossing_pb2 as pb
from pasaj.v1 import equipment_pb2, fault_pb2
from pasaj.wire.logic import Moment, News

_COMMAND_S = 0.1  # for a command to reach the booms
_PROOF_S = 0.5  # for a command to reach them and their proof to return


@dataclass
class Pair:
    """A pair of booms. A position counts as proved only if it is also the one commanded."""

    name: str
    down_by_s: float  # into the warning
    told_down: bool = True
    told_up_s: float = 0.0
    at_top: bool = False
    at_bottom_since_s: float | None = None
    was_down: bool = False  # in this warning

    @property
    def up(self) -> bool:
        return self.at_top and not self.told_down

    @property
    def down(self) -> bool:
        return self.told_down and self.at_bottom_since_s is not None

    @property
    def state(self) -> pb.BoomState:
        if self.told_down:
            return pb.BOOM_STATE_DOWN if self.down else pb.BOOM_STATE_LOWERING
        return pb.BOOM_STATE_UP if self.up else pb.BOOM_STATE_RAISING


class Sequence:
    def __init__(self, crossing: Crossing) -> None:
        self._crossing = crossing
        last_s = min(cfr.CLOSED_BY_S.get(crossing.kind, 0.0), crossing.taas_s - 1)
        limits_s = [min(cfr.BAT4_ENTRY_DOWN_BY_S, last_s), last_s][2 - len(crossing.booms) :]
        self.pairs = [Pair(name, limit_s) for name, limit_s in zip(crossing.booms, limits_s, strict=True)]
        self.warning_since_s: float | None = None
        self._in_control = False

    @property
    def up(self) -> bool:
        return all(pair.up for pair in self.pairs)

    @property
    def down(self) -> bool:
        return all(pair.down for pair in self.pairs)

    @property
    def closing(self) -> bool:
        """BAT 26 a: from the start of a warning until every boom has been down."""
        return self.warning_since_s is not None and not all(pair.was_down for pair in self.pairs)

    def sense(self, proofs: equipment_pb2.CrossingProofs, news: News) -> None:
        """Equipment that has been on its own is taken over where it stands, so no boom turns back or waits twice."""
        take_over = not self._in_control or proofs.on_its_own
        self._in_control = not proofs.on_its_own
        if take_over:
            began = proofs.HasField("warning_since_ms")
            self.warning_since_s = news.latest_s(proofs.warning_since_ms) if began else None
        for pair in self.pairs:
            proof = proofs.entry_booms if pair.name == "entry" else proofs.exit_booms
            pair.at_top = proof.up_contact and not proof.down_contact
            if not proof.down_contact or proof.up_contact:
                pair.at_bottom_since_s = None
            elif pair.at_bottom_since_s is None:
                known = take_over and proof.HasField("down_since_ms")
                pair.at_bottom_since_s = news.latest_s(proof.down_since_ms) if known else news.heard_s
            if take_over:
                pair.told_down, pair.told_up_s, pair.was_down = not proof.held_up, news.heard_s, False

    def lose(self) -> None:
        """The equipment has fallen silent."""
        self._in_control = False
        for pair in self.pairs:
            pair.at_top, pair.at_bottom_since_s = False, None

    def drive(self, warning: bool, moment: Moment) -> None:
        if not warning:
            self.warning_since_s = None
            self._open(moment)
            return
        if self.warning_since_s is None:
            self.warning_since_s = moment.now_s
        self._close(self.warning_since_s, moment)

    def faults(self, moment: Moment) -> Iterator[fault_pb2.Fault]:
        if self.warning_since_s is None:
            rise_s = max(cfr.BOOM_TRAVEL_S.high, self._crossing.boom_travel_s + _PROOF_S)
            for pair in self.pairs:
                if not pair.told_down and not pair.up and moment.reached(pair.told_up_s + rise_s):
                    yield fault_pb2.Fault(kind=fault_pb2.FAULT_KIND_BOOMS_NOT_UP, part=pair.name)
            return
        for pair in self.pairs:
            if not pair.down and (pair.was_down or moment.reached(self.warning_since_s + pair.down_by_s)):
                yield fault_pb2.Fault(kind=fault_pb2.FAULT_KIND_BOOMS_NOT_DOWN, part=pair.name)
                return  # the exit booms wait for the entry booms, which is no fault of theirs

    def _close(self, since_s: float, moment: Moment) -> None:
        for pair in self.pairs:
            # BAT 52, 64, 65: booms that are rising finish first, as far as CFR's longest delay allows.
            delay_s = self._crossing.lowering_delay_s if pair.up else cfr.LOWERING_DELAY_S.high - _COMMAND_S
            pair.told_down = pair.told_down or moment.reached(since_s + delay_s)
            if not pair.told_down or pair.at_bottom_since_s is None:
                return  # BAT 58: the exit booms get no command until the entry booms are proved down
            pair.was_down = True
            since_s = max(since_s, pair.at_bottom_since_s)

    def _open(self, moment: Moment) -> None:
        for pair in self.pairs:
            pair.was_down = False
        for pair in reversed(self.pairs):
            if pair.told_down:
                pair.told_down, pair.told_up_s = False, moment.now_s
            if not pair.up:
                return  # BAT 61: the entry booms get no command until the exit booms are proved up
