"""One route that is set, and how a train releases it (ruling R1)."""

import math
from collections.abc import Sequence

from pasaj.design.conflicts import Claim
from pasaj.design.routes import Route
from pasaj.interlocking.detection import Detection
from pasaj.interlocking.stored import StoredRoute
from pasaj.v1 import route_pb2 as pb
from pasaj.wire.logic import Moment, milliseconds

_PROOF_LAG_S = 4.0  # an order and its proof can each be 1.8 s old


class Lock:
    def __init__(self, route: Route, kept: StoredRoute, start_sections: Sequence[str]) -> None:
        self.route = route
        self.kept = kept
        self.overlap = route.overlaps[kept.overlap]
        self.claim = self._claim()
        self.start_sections = start_sections
        self.asked = False  # for its signal to clear. A restart forgets this, so the signal stays at stop.
        self.clear = False
        self.cancelled = False
        self.held = False  # by a vendor's interlocking, which has not released it
        self.obstacles: list[pb.Obstacle] = []
        self._stop_stale_s = -math.inf  # until then, a proof of stop may date from before the signal cleared
        self._forced_s: float | None = None  # when a forced release takes effect
        self._halted_s: float | None = None  # when a train that has arrived must have stopped
        beyond = route.path.end.out[route.direction][:1] if route.stretch else []
        self._sequence = [*route.path.sections, *(edge.section.id for edge in beyond)]
        # No timer may release a point or a road that still lies ahead of the train.
        ahead = (route.path.sections.index(edge.section.id) for edge in route.path.edges if edge.lies or edge.crossings)
        self._arrival = max([route.destination, *ahead])

    @property
    def entered(self) -> bool:
        return self.kept.head >= 0

    @property
    def armed(self) -> bool:
        """It lies ready for a train that has not yet come."""
        return self.kept.proved and not self.entered

    def force(self, now_s: float) -> None:
        self.kept.forced, self.asked = True, False
        self._forced_s = now_s + self.route.station.release_delay_s

    def follow_train(self, detection: Detection) -> None:
        """A section is released only when the train entered it in order, went on into the next, and has left it."""
        kept, sequence, route = self.kept, self._sequence, self.route
        before = (kept.released, kept.arrived)
        while kept.head + 1 < len(sequence) and detection.entered(sequence[kept.head + 1], self._at_head()):
            kept.head += 1
            kept.fully_locked, kept.forced, self.asked = True, False, False
            # A shunting move may end on a track that is occupied, or has no detection, where its entry cannot show.
            while route.shunting and route.destination <= kept.head + 1 < len(sequence):
                if detection.free(sequence[kept.head + 1]):
                    break
                kept.head += 1
        while kept.head > kept.released and detection.free(sequence[kept.head]):
            kept.head -= 1  # it has drawn back or vanished, so it must enter that section anew
        while kept.released < kept.head and detection.free(sequence[kept.released]):
            kept.released += 1
        if route.stretch is None and kept.released >= route.destination and kept.head >= self._arrival:
            kept.arrived |= route.destination > 0 or detection.all_free(self.start_sections[-1:])
        if before != (kept.released, kept.arrived):
            self.claim = self._claim()

    def see_end_signal_passed(self) -> None:
        self.kept.ran_through |= self.kept.head == len(self._sequence) - 1

    def done(self, at_stop: bool, moment: Moment) -> bool:
        """Whether all of it can be released. After a restart, each timer runs its whole time again."""
        kept, overlap = self.kept, self.overlap
        if not at_stop:
            self._stop_stale_s = -math.inf
        at_stop = at_stop and moment.reached(self._stop_stale_s)
        self.cancelled &= not kept.fully_locked  # a train came before the signal was proved at stop
        if kept.released == len(self.route.path.sections) or (self.cancelled and at_stop):
            return True
        holds_more = len(self.claim.sections) > 1 or overlap.sections or overlap.safety_sections or overlap.crossings
        if kept.arrived and (kept.ran_through or not holds_more):
            return True
        if kept.arrived and self._halted_s is None:
            self._halted_s = moment.now_s + self.route.overlap_hold_s
        if not kept.forced:
            self._forced_s = None
        elif self._forced_s is None:
            self.force(moment.now_s)
        return self._releases_s is not None and moment.reached(self._releases_s) and (at_stop or self.entered)

    def show(self, obstacles: list[pb.Obstacle], now_s: float) -> None:
        """A signal that has gone back to stop does not clear again by itself."""
        if self.asked:
            self.obstacles = obstacles
            self.asked = not (self.clear and obstacles)
        if self.asked and not obstacles and not self.clear:
            self._stop_stale_s = now_s + _PROOF_LAG_S
        self.clear = self.asked and not obstacles
        self.kept.cleared |= self.clear

    def state(self) -> pb.RouteState:
        stages = {
            pb.ROUTE_STAGE_RELEASING: self.kept.forced or self.cancelled,
            pb.ROUTE_STAGE_ARRIVED: self.kept.arrived,
            pb.ROUTE_STAGE_IN_USE: self.entered,
            pb.ROUTE_STAGE_CLEAR: self.clear,
            pb.ROUTE_STAGE_WAITING: self.asked,
        }
        return pb.RouteState(
            id=self.route.id,
            stage=next((stage for stage, holds in stages.items() if holds), pb.ROUTE_STAGE_AT_STOP),
            overlap=self.overlap.name,
            fully_locked=self.kept.fully_locked,
            sections=self.route.path.sections[self.kept.released :],
            overlap_sections=self.overlap.sections,
            obstacles=() if self.entered else self.obstacles,
            releases_ms=None if self._releases_s is None else milliseconds(self._releases_s),
        )

    @property
    def _releases_s(self) -> float | None:
        return min((each for each in (self._forced_s, self._halted_s) if each is not None), default=None)

    def _claim(self) -> Claim:
        return Claim(self.route, self.overlap, self.kept.released, arrived=self.kept.arrived)

    def _at_head(self) -> Sequence[str]:
        return [self._sequence[self.kept.head]] if self.entered else self.start_sections
