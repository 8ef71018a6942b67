"""One route that is set, and how a train releases it (ruling R1)."""

from collections.abc import Sequence

from pasaj.design.conflicts import Claim
from pasaj.design.routes import Route
from pasaj.interlocking.detection import Detection
from pasaj.interlocking.stored import StoredRoute
from pasaj.v1 import route_pb2 as pb
from pasaj.wire.logic import Moment, milliseconds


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
        self.obstacles: list[pb.Obstacle] = []
        self._releases_s: float | None = None
        beyond = route.path.end.out[route.direction][:1] if route.stretch else []
        self._sequence = [*route.path.sections, *(edge.section.id for edge in beyond)]

    @property
    def entered(self) -> bool:
        return self.kept.head >= 0

    @property
    def armed(self) -> bool:
        """It lies ready for a train that has not yet come."""
        return self.kept.proved and not self.entered

    def force(self, now_s: float) -> None:
        self.kept.forced, self.asked = True, False
        self._releases_s = now_s + self.route.station.release_delay_s

    def follow_train(self, detection: Detection) -> None:
        """A section is released only when the train entered it in order, went on into the next, and has left it."""
        kept, sequence, route = self.kept, self._sequence, self.route
        before = (kept.head, kept.released, kept.arrived)
        while kept.head + 1 < len(sequence) and self._head_moves_on(detection):
            kept.head += 1
            kept.fully_locked, kept.forced, self.asked, self.cancelled = True, False, False, False
        last = min(kept.head, len(sequence) - 1)
        while kept.released < last and detection.free(sequence[kept.released]):
            if detection.all_free(sequence[kept.released + 1 : kept.head + 1]):
                break  # it has vanished rather than moved on
            kept.released += 1
        if route.stretch is None and min(kept.head, kept.released) >= route.destination:
            kept.arrived |= route.destination > 0 or detection.all_free(self.start_sections[-1:])
        if before != (kept.head, kept.released, kept.arrived):
            self.claim = self._claim()

    def done(self, run_through: bool, at_stop: bool, moment: Moment) -> bool:
        """Whether all of it can be released. `run_through`: the train has entered the route beyond."""
        kept, overlap = self.kept, self.overlap
        if self.cancelled and kept.fully_locked:  # a train came before the signal was proved at stop
            self.cancelled = False
        if kept.released == len(self.route.path.sections) or (self.cancelled and at_stop):
            return True
        holds_more = len(self.claim.sections) > 1 or overlap.sections or overlap.safety_sections or overlap.crossings
        if kept.arrived and (run_through or not holds_more):
            return True
        if not kept.arrived and not kept.forced:
            self._releases_s = None
            return False
        if self._releases_s is None:  # after a restart, the whole time runs again
            wait_s = self.route.station.release_delay_s if kept.forced else self.route.overlap_hold_s
            self._releases_s = moment.now_s + wait_s
        return moment.reached(self._releases_s) and (at_stop or self.entered)

    def show(self, obstacles: list[pb.Obstacle]) -> None:
        """A signal that has gone back to stop does not clear again by itself."""
        if self.asked:
            self.obstacles = obstacles
            self.asked = not (self.clear and obstacles)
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

    def _claim(self) -> Claim:
        return Claim(self.route, self.overlap, self.kept.released, arrived=self.kept.arrived)

    def _head_moves_on(self, detection: Detection) -> bool:
        head = self.kept.head
        behind = self._sequence[head : head + 1] if self.entered else self.start_sections
        if behind and detection.all_free(behind):
            return False
        ahead = self._sequence[head + 1]
        # A shunting move may end on a track that is occupied, or has no detection, where its entry cannot show.
        unseen = (
            self.route.shunting and self.entered and head + 1 >= self.route.destination and not detection.free(ahead)
        )
        return ahead in detection.entered or unseen
