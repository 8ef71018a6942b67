"""What each signal shows."""

from collections.abc import Iterator, Sequence

from pasaj.design.overlaps import NO_OVERLAP
from pasaj.design.plan import Plan
from pasaj.interlocking.conditions import Conditions
from pasaj.interlocking.lock import Lock
from pasaj.interlocking.mirror import Mirror
from pasaj.line import cfr
from pasaj.line.model import along
from pasaj.v1 import interlocking_pb2 as pb

_BEYOND_THE_FILE = pb.SignalAspect(aspect=pb.ASPECT_CLEAR)
_BUFFER_STOP = pb.SignalAspect(aspect=pb.ASPECT_STOP)


class Aspects:
    def __init__(self, plan: Plan, conditions: Conditions, mirrors: Sequence[Mirror]) -> None:
        self._mirrors = {signal: mirror for mirror in mirrors for signal in mirror.territory.signals}
        self._plan = plan
        self._conditions = conditions
        self._signals = sorted(plan.line.signals, key=lambda each: -along(each.at, each.facing))  # the next one first

    def __iter__(self) -> Iterator[pb.SignalAspect]:
        whole = (lock for lock in self._conditions.locks.values() if not lock.kept.released)
        locks = {lock.route.start.id: lock for lock in sorted(whole, key=lambda lock: lock.clear)}
        shown: dict[str | None, pb.SignalAspect] = {}
        for signal in self._signals:
            aspect = shown[signal.id] = pb.SignalAspect(id=signal.id, aspect=pb.ASPECT_STOP)
            if signal.kind == "block":
                self._of_block(aspect, shown)
            elif signal.id in locks:
                self._of_route(aspect, locks[signal.id], shown)
            if signal.id in self._mirrors:
                self._mirrors[signal.id].restrict(aspect)
            yield aspect

    def _of_block(self, aspect: pb.SignalAspect, shown: dict[str | None, pb.SignalAspect]) -> None:
        block, conditions = self._plan.blocks[aspect.id], self._conditions
        aspect.against_block = conditions.blocks[block.stretch].direction != block.signal.facing
        aspect.block_occupied = not conditions.detection.all_free(block.sections)
        aspect.held_by.extend(conditions.holds.signals.get(aspect.id, ()))
        if not (aspect.against_block or aspect.block_occupied or aspect.held_by):
            _announce(aspect, shown.get(block.next_signal, _BEYOND_THE_FILE))

    def _of_route(self, aspect: pb.SignalAspect, lock: Lock, shown: dict[str | None, pb.SignalAspect]) -> None:
        route = lock.route
        aspect.held_by.extend(self._conditions.holds.routes.get(route.id, ()))
        if not any(self._conditions.lineside.unproved(lock.claim.lies)):
            aspect.route = route.id
        if lock.clear and route.shunting:
            aspect.aspect = pb.ASPECT_SHUNT
        elif lock.clear:
            _announce(aspect, shown.get(route.next_signal, _BEYOND_THE_FILE if route.stretch else _BUFFER_STOP))
            aspect.speed_kmh = route.speed_kmh or 0
            if lock.overlap.name == NO_OVERLAP and aspect.aspect == pb.ASPECT_CAUTION:  # OV 4, until it is extended
                aspect.speed_kmh = min(cfr.NO_OVERLAP_KMH, route.speed_kmh or cfr.NO_OVERLAP_KMH)


def _announce(aspect: pb.SignalAspect, ahead: pb.SignalAspect) -> None:
    aspect.aspect = pb.ASPECT_CLEAR if ahead.aspect in (pb.ASPECT_CAUTION, pb.ASPECT_CLEAR) else pb.ASPECT_CAUTION
    aspect.next_speed_kmh = ahead.speed_kmh
