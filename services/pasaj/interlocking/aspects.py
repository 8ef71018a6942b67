"""What each signal shows. One is worked out anew when anything that it rests on may have changed."""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from pasaj.design.overlaps import NO_OVERLAP
from pasaj.design.plan import Plan
from pasaj.interlocking.conditions import Conditions
from pasaj.interlocking.lock import Lock
from pasaj.interlocking.mirror import Mirror
from pasaj.line import cfr
from pasaj.line.model import along
from pasaj.v1 import interlocking_pb2 as pb
from pasaj.wire.listing import Roll


class _Ahead(NamedTuple):
    """What a signal tells the one before it."""

    aspect: int
    speed_kmh: float = 0.0


_BEYOND_THE_FILE, _BUFFER_STOP = _Ahead(pb.ASPECT_CLEAR), _Ahead(pb.ASPECT_STOP)


class Aspects:
    def __init__(self, plan: Plan, conditions: Conditions, mirrors: Sequence[Mirror]) -> None:
        self._mirrors = {signal: mirror for mirror in mirrors for signal in mirror.territory.signals}
        self._plan = plan
        self._conditions = conditions
        signals = sorted(plan.line.signals, key=lambda each: -along(each.at, each.facing))  # the next one first
        self._names = [each.id for each in signals]
        self._ranks = {name: rank for rank, name in enumerate(self._names)}
        self._protecting: dict[str, list[str]] = defaultdict(list)  # the block signals, by section
        self._announcing: dict[str | None, list[str]] = defaultdict(list)  # and by their next signal
        for name, block in plan.blocks.items():
            self._announcing[block.next_signal].append(name)
            for section in block.sections:
                self._protecting[section].append(name)
        self._proceeding: set[str] = set()  # the signals that are not at stop
        self._flipped: set[str] = set()  # those that have joined or left them since `only_fell`
        self._roll = Roll(pb.Aspects, "signals", self._names)
        self._blocks = Roll(pb.Aspects, "blocks", conditions.blocks)
        self._shown: dict[str | None, _Ahead] = {}
        # As they were the last time.
        self._directions: object = None
        self._particular: set[str] = set()

    def payload(self, **other_fields: Any) -> bytes:
        whole = (lock for lock in self._conditions.locks.values() if not lock.kept.released)
        locks = {lock.route.start.id: lock for lock in sorted(whole, key=lambda lock: lock.clear)}
        particular = {*locks, *self._conditions.holds.signals, *self._mirrors}
        due = sorted(self._ranks[name] for name in self._due(particular, self._list_blocks()))
        while due:
            name = self._names[heapq.heappop(due)]
            aspect = pb.SignalAspect(id=name, aspect=pb.ASPECT_STOP)
            if name in self._plan.blocks:
                self._of_block(aspect)
            elif name in locks:
                self._of_route(aspect, locks[name])
            if name in self._mirrors:
                self._mirrors[name].restrict(aspect)
            if self._roll.put(name, aspect):
                self._shown[name] = _Ahead(aspect.aspect, aspect.speed_kmh)
                if (aspect.aspect == pb.ASPECT_STOP) == (name in self._proceeding):
                    self._proceeding ^= {name}
                    self._flipped ^= {name}
                for before in (self._ranks[each] for each in self._announcing.get(name, ())):
                    if before not in due:
                        heapq.heappush(due, before)
        return self._roll.payload() + self._blocks.payload(**other_fields)

    def only_fell(self) -> bool:
        """Whether, since the last call, a signal has gone to stop and none has left it."""
        flipped, self._flipped = self._flipped, set()
        return bool(flipped) and flipped.isdisjoint(self._proceeding)

    def _list_blocks(self) -> bool:
        """Returns whether one has turned."""
        directions = [block.direction for block in self._conditions.blocks.values()]
        if turned := directions != self._directions:
            self._directions = directions
            for name, block in self._conditions.blocks.items():
                self._blocks.put(name, block.message())
        return turned

    def _due(self, particular: set[str], turned: bool) -> set[str]:
        """`particular` are those with a route, a hold or a vendor. Any other rests only on its block's direction and
        sections, and on the next signal."""
        changed = self._conditions.detection.take_changed()
        due = {name for section in changed for name in self._protecting.get(section, ())}
        due |= self._ranks.keys() if turned else particular | self._particular
        self._particular = particular
        return due

    def _of_block(self, aspect: pb.SignalAspect) -> None:
        block, conditions = self._plan.blocks[aspect.id], self._conditions
        against = aspect.against_block = conditions.blocks[block.stretch].direction != block.signal.facing
        occupied = aspect.block_occupied = not conditions.detection.all_free(block.sections)
        if holders := conditions.holds.signals.get(aspect.id):
            aspect.held_by.extend(holders)
        elif not (against or occupied):
            _announce(aspect, self._shown.get(block.next_signal, _BEYOND_THE_FILE))

    def _of_route(self, aspect: pb.SignalAspect, lock: Lock) -> None:
        route = lock.route
        aspect.held_by.extend(self._conditions.holds.routes.get(route.id, ()))
        if not any(self._conditions.lineside.unproved(lock.claim.lies)):
            aspect.route = route.id
        if lock.clear and route.shunting:
            aspect.aspect = pb.ASPECT_SHUNT
        elif lock.clear:
            _announce(aspect, self._shown.get(route.next_signal, _BEYOND_THE_FILE if route.stretch else _BUFFER_STOP))
            aspect.speed_kmh = route.speed_kmh or 0
            if lock.overlap.name == NO_OVERLAP and aspect.aspect == pb.ASPECT_CAUTION:  # OV 4, until it is extended
                aspect.speed_kmh = min(cfr.NO_OVERLAP_KMH, route.speed_kmh or cfr.NO_OVERLAP_KMH)


def _announce(aspect: pb.SignalAspect, ahead: _Ahead) -> None:
    aspect.aspect = pb.ASPECT_CLEAR if ahead.aspect in (pb.ASPECT_CAUTION, pb.ASPECT_CLEAR) else pb.ASPECT_CAUTION
    aspect.next_speed_kmh = ahead.speed_kmh
