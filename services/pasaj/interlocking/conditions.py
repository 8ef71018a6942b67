"""What must hold for a route to be set, and for its signal to show a proceed aspect (ruling R1; OV; BAT 11)."""

from collections.abc import Iterator, Mapping
from itertools import takewhile
from typing import NamedTuple

from pasaj.design.conflicts import Claim
from pasaj.design.routes import Route
from pasaj.interlocking.block import Block
from pasaj.interlocking.detection import Detection
from pasaj.interlocking.guard import Guard
from pasaj.interlocking.holds import Holds
from pasaj.interlocking.lineside import Lineside
from pasaj.interlocking.lock import Lock
from pasaj.v1 import route_pb2 as pb
from pasaj.wire.logic import Moment


class Conditions(NamedTuple):
    detection: Detection
    lineside: Lineside
    blocks: Mapping[str, Block]
    guards: Mapping[str, Guard]
    holds: Holds
    locks: Mapping[str, Lock]

    def against_setting(self, claim: Claim) -> Iterator[pb.Obstacle]:
        route = claim.route
        if not self.lineside.heard:
            yield pb.Obstacle(kind=pb.OBSTACLE_KIND_LINESIDE_SILENT)
            return
        for name, lock in self.locks.items():
            if name != route.id and (_opposes(lock.route, route) or claim.clashes_with(lock.claim)):
                yield pb.Obstacle(kind=pb.OBSTACLE_KIND_ROUTE, id=name)
        yield from self.lineside.against_moving(claim.lies)
        yield from self.detection.obstacles(_must_be_free(claim))
        if route.stretch is not None and not self.blocks[route.stretch.id].can_be(route.direction):
            yield pb.Obstacle(kind=pb.OBSTACLE_KIND_BLOCK_DIRECTION, id=route.stretch.id)
        yield from self._against_crossing(claim)

    def may_leave(self, route: Route) -> bool:
        """Whether the open line would let it be set."""
        turns = route.stretch is not None and self.blocks[route.stretch.id].can_be(route.direction)
        return turns and not any(_opposes(lock.route, route) for lock in self.locks.values())

    def against_mirror(self, lock: Lock) -> Iterator[pb.Obstacle]:
        """For a vendor's route. Of two that conflict, the older stands."""
        for other in takewhile(lambda other: other is not lock, self.locks.values()):
            if (other.held or not other.kept.arrived) and lock.claim.clashes_with(other.claim):
                yield pb.Obstacle(kind=pb.OBSTACLE_KIND_ROUTE, id=other.route.id)
        yield from self._against_crossing(lock.claim)

    def _against_crossing(self, claim: Claim) -> Iterator[pb.Obstacle]:
        for guard in self._roads(claim):
            if guard.major:
                yield pb.Obstacle(kind=pb.OBSTACLE_KIND_CROSSING_FAULT, id=guard.crossing.id)
            elif claim.route.shunting and not guard.closed_by_hand:
                yield pb.Obstacle(kind=pb.OBSTACLE_KIND_CROSSING_NOT_CLOSED_BY_HAND, id=guard.crossing.id)

    def against_signal(self, lock: Lock, moment: Moment) -> Iterator[pb.Obstacle]:
        route, overlap = lock.route, lock.overlap
        if not self.lineside.heard:
            yield pb.Obstacle(kind=pb.OBSTACLE_KIND_LINESIDE_SILENT)
            return
        yield from self.lineside.unproved(lock.claim.lies)
        yield from self.detection.obstacles(_must_be_free(lock.claim))
        for signal in dict.fromkeys((*route.flank.signals, *overlap.flank.signals)):
            if signal not in self.lineside.at_stop:
                yield pb.Obstacle(kind=pb.OBSTACLE_KIND_SIGNAL, id=signal)
        if route.stretch is not None and not self.blocks[route.stretch.id].set_for(route.direction):
            yield pb.Obstacle(kind=pb.OBSTACLE_KIND_BLOCK_DIRECTION, id=route.stretch.id)
        for crossing in self.holds.routes.get(route.id, ()):
            yield pb.Obstacle(kind=pb.OBSTACLE_KIND_CROSSING_HOLDS, id=crossing)
        yield from self._against_roads(lock, moment)

    def _against_roads(self, lock: Lock, moment: Moment) -> Iterator[pb.Obstacle]:
        """A road in an overlap must be secured (OV 2). One that is shunted over has also had its 50 s (WD 1(6))."""
        route = lock.route
        for guard in self._roads(lock.claim):
            name = guard.crossing.id
            must_be_secured = route.shunting or name in lock.overlap.crossings
            if must_be_secured and guard.stopped:
                yield pb.Obstacle(kind=pb.OBSTACLE_KIND_CROSSING_HOLDS, id=name)
            elif must_be_secured and not (guard.ready(0, moment) if route.shunting else guard.secured):
                yield pb.Obstacle(kind=pb.OBSTACLE_KIND_CROSSING_NOT_SECURED, id=name)

    def _roads(self, claim: Claim) -> list[Guard]:
        names = (*(crossing.id for crossing, _ in claim.route.path.crossings), *claim.overlap.crossings)
        return [self.guards[name] for name in dict.fromkeys(names)]


def _opposes(one: Route, other: Route) -> bool:
    return one.stretch is not None and one.stretch is other.stretch and one.direction != other.direction


def _must_be_free(claim: Claim) -> tuple[str, ...]:
    route, overlap = claim.route, claim.overlap
    return (
        *route.running_sections,
        *route.line_sections,
        *overlap.sections,
        *route.flank.sections,
        *overlap.flank.sections,
    )
