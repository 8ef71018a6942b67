"""What moving a joint or a signal would save (WD 1(5))."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from pasaj.design.legs import Leg
from pasaj.design.plan import Plan
from pasaj.design.row import Row, latest_start_m
from pasaj.design.way import Post
from pasaj.line import cfr
from pasaj.line.layout import near_edge_m
from pasaj.line.model import opposite

_LEAST_S = 1.0  # a smaller saving is not worth a remark


class Saving(NamedTuple):
    """Positions are the line's."""

    joint_m: float  # where the warning would start
    saved_m: float
    saved_s: float
    moved_joint_m: float | None = None  # the joint that can be moved there; otherwise one is added
    signal: str | None = None
    signal_m: float | None = None


class Savings:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._with_points = set(plan.layout.point_sections.values())
        self._triggers = Counter((row.target.road.track.id, row.way.flip(row.extents[0].start_m)) for row in plan.rows)

    def of(self, row: Row) -> list[Saving]:
        """By a joint alone, and by a signal if that saves more. Each keeps sections at their least length or over."""
        if row.from_rest:
            return []
        found = []
        by_joint = self._saving(row, row.way.flip(row.latest_m))
        if by_joint is not None and by_joint.saved_s >= _LEAST_S:
            old_m = row.way.flip(row.extents[0].start_m)
            found.append(by_joint._replace(moved_joint_m=old_m if self._may_move_joint(row, by_joint) else None))
        by_signal = max(self._by_signal(row), key=lambda saving: saving.saved_s, default=None)
        if by_signal is not None and by_signal.saved_s >= _LEAST_S + (by_joint.saved_s if by_joint else 0.0):
            found.append(by_signal)
        return found

    def _joint_by(self, row: Row, latest_m: float) -> float:
        """The last place, not after this one, that has a joint or could be given one."""
        extent = row.way.extents[max(0, row.way.index_at(latest_m))]
        at_m = min(float(math.floor(latest_m + 1e-9)), extent.end_m - cfr.SHORTEST_SECTION_M)
        for crossing, _ in extent.leg.path.crossings:
            near_m = near_edge_m(crossing, row.way.direction)
            at_m = min(at_m, near_m) if extent.start_m <= near_m < extent.end_m else at_m
        too_near = at_m < extent.start_m + cfr.SHORTEST_SECTION_M
        return extent.start_m if too_near or extent.section in self._with_points else at_m

    def _saving(self, row: Row, latest_m: float) -> Saving | None:
        """None if the trigger would leave one of the row's routes, since other runs would then decide where it lies."""
        at_m, old_m = self._joint_by(row, latest_m), row.extents[0].start_m
        routes = {extent.leg.route.id for extent in row.extents if extent.leg.route and extent.end_m > at_m}
        if at_m <= old_m or routes != set(row.routes):
            return None
        return Saving(row.way.flip(at_m), at_m - old_m, row.warning_time_s - row.run_s(at_m))

    def _may_move_joint(self, row: Row, saving: Saving) -> bool:
        """Only a joint of the open line that carries no signal and triggers for no other run."""
        edge, way = row.extents[0].leg.path.edges[0], row.way.direction
        node = edge.start(way)
        if edge.stretch is None or node.signals or not node.out[opposite(way)]:
            return False
        before = node.out[opposite(way)][0].section
        longest_m = cfr.LONGEST_SINGLE_RAIL_SECTION_M if before.single_rail else cfr.LONGEST_SECTION_M
        return (
            self._triggers[row.target.road.track.id, node.at_m] == 1 and before.length_m + saving.saved_m <= longest_m
        )

    def _by_signal(self, row: Row) -> Iterator[Saving]:
        """A block signal goes to where it just leaves DFu, so that the search of ruling W3 ends with it."""
        if row.dfu_m is None or row.inductor_m is not None:
            return
        for index, post in enumerate(row.guards):
            signal = post.signal
            if signal.kind != "block" or signal.serves is not None:
                continue
            last_m = row.target.stop_m - row.dfu_m - signal.inductor_offset_m - (signal.speed_check_m if index else 0.0)
            low_m, high_m = self._play_m(row, post, row.dfu_m)
            at_m = self._joint_by(row, min(last_m, high_m))
            if at_m < low_m or at_m == post.at_m:
                continue
            acts_m = at_m + min(0.0, signal.inductor_offset_m)
            moved = (each._replace(at_m=acts_m) if each.place.startswith("signal") else each for each in row.conditions)
            latest_m = min(latest_start_m(row.way, each, self._plan.line.reaction_s) for each in moved)
            if saving := self._saving(row, min(latest_m, at_m - cfr.SHORTEST_SECTION_M)):
                yield saving._replace(signal=signal.id, signal_m=row.way.flip(at_m))

    def _play_m(self, row: Row, post: Post, dfu_m: float) -> tuple[float, float]:
        """How far a block signal may move either way: it comes no nearer than DFu to the signals beside it."""
        before_m = max((each.at_m for each in row.way.posts if each.at_m < post.at_m), default=math.inf)
        ahead = self._plan.blocks[post.signal.id].next_signal
        ahead_m = math.inf if ahead is None else row.way.flip(self._plan.layout.signals[ahead].at)
        first_m = min(leg.path.at_m(leg.path.start) for leg in row.way.legs if _on_same_stretch(leg, post))
        return min(post.at_m, max(before_m + dfu_m, first_m + cfr.SHORTEST_SECTION_M)), max(post.at_m, ahead_m - dfu_m)


def _on_same_stretch(leg: Leg, post: Post) -> bool:
    return leg.path.edges[0].stretch is post.leg.path.edges[0].stretch
