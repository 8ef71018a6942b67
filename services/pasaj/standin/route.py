"""A route that the stand-in has set: its signal, and its release by a train or by time."""

import math

from pydantic.dataclasses import dataclass

from pasaj.design.conflicts import Claim
from pasaj.design.routes import Route
from pasaj.standin.view import View
from pasaj.v1 import route_pb2 as pb
from pasaj.wire.logic import Moment


@dataclass
class Kept:
    overlap: str
    cleared: bool = False
    approached: bool = False  # a train may have seen its signal clear
    entered: int = 0  # how many of its sections a train has entered
    left: int = 0  # and left again


class SetRoute:
    def __init__(self, route: Route, kept: Kept, approach: tuple[str, ...]) -> None:
        self.route = route
        self.kept = kept
        self.stage = pb.ROUTE_STAGE_IN_USE if kept.entered else pb.ROUTE_STAGE_AT_STOP
        self.releases_s = math.inf
        self._approach = approach
        self._way = (*route.path.sections, *route.line_sections[:1])

    @property
    def claim(self) -> Claim:
        overlap = self.route.overlaps[self.kept.overlap]
        return Claim(self.route, overlap, self.kept.left, arrived=self.stage == pb.ROUTE_STAGE_ARRIVED)

    def work(self, view: View, before: View, passed: set[str], moment: Moment) -> bool:
        """Returns whether it is released. `passed` are the signals whose routes a train has entered."""
        route, kept = self.route, self.kept
        kept.cleared |= self.stage == pb.ROUTE_STAGE_CLEAR
        kept.approached |= kept.cleared and not view.free.issuperset(self._approach)
        self._follow_train(view, before, moment.now_s)
        if self.stage in (pb.ROUTE_STAGE_WAITING, pb.ROUTE_STAGE_CLEAR) and view.permit(route):
            self.stage = pb.ROUTE_STAGE_CLEAR
        elif self.stage == pb.ROUTE_STAGE_CLEAR:
            self.stage = pb.ROUTE_STAGE_AT_STOP
        ran_through = self.stage == pb.ROUTE_STAGE_ARRIVED and route.next_signal in passed
        stopped = kept.entered > 0 or route.start.id in view.at_stop
        return kept.left == len(route.path.sections) or ran_through or (moment.reached(self.releases_s) and stopped)

    def _follow_train(self, view: View, before: View, now_s: float) -> None:
        route, kept, way = self.route, self.kept, self._way
        while kept.entered < len(way) and way[kept.entered] in view.trains & before.free:
            kept.entered, kept.approached = kept.entered + 1, True
            self.stage, self.releases_s = pb.ROUTE_STAGE_IN_USE, math.inf
        if route.shunting and 0 < kept.entered == route.destination < len(way) and way[kept.entered] not in view.free:
            kept.entered = len(way)  # its entry cannot show on a track that is occupied, or has no detection
        while kept.left + 1 < kept.entered and way[kept.left] in view.free:
            kept.left += 1
        arrived = route.stretch is None and kept.entered > route.destination and kept.left >= route.destination
        if arrived and self.stage == pb.ROUTE_STAGE_IN_USE:
            claim = self.claim
            more = len(claim.sections) > 1 or claim.overlap.sections or claim.overlap.crossings
            self.stage, self.releases_s = pb.ROUTE_STAGE_ARRIVED, now_s + (route.overlap_hold_s if more else 0)
