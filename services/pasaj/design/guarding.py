"""What stops a train without ETCS before a failed crossing, and which of WD 5's situations that is."""

import math
from typing import NamedTuple

from pasaj.design.path import points_of
from pasaj.design.profile import braking_m
from pasaj.design.way import Post, Way
from pasaj.line import cfr
from pasaj.line.layout import Edge
from pasaj.line.model import along, opposite

ROUNDING = 1e-9  # so that floating point does not fail a condition that is met exactly (rulings W1, W2)


class TooShortError(Exception):
    """The way does not reach back far enough."""

    def __init__(self, missing_m: float, cause: str) -> None:
        super().__init__(f"{math.ceil(missing_m * 10 - 1e-6) / 10:.1f} m missing: {cause}")
        self.missing_m = missing_m


class Guarding(NamedTuple):
    posts: list[Post]  # from the covering signal backwards
    inductor_m: float | None
    dfu_m: float
    slowed: bool = False  # a signal orders a reduced speed that a train has not reached as it passes it


def find_guarding(way: Way, road: Edge, behind: list[Post], stop_m: float, dfu_m: float) -> Guarding:
    """Ruling W3: go back from the covering signal until a signal, or else an inductor, leaves DFu to the stop point."""
    inductor_m = stop_m - dfu_m
    unsignalled = road.stretch is not None and (way.direction not in road.stretch.signalled or not behind)
    if unsignalled and _may_lie(way, inductor_m, stop_m):
        return Guarding([], inductor_m, dfu_m)
    slowed = False
    for count, post in enumerate(behind, 1):
        room_m = stop_m - post.at_m - post.signal.inductor_offset_m  # WD 1(4), 3.8(3)
        room_m -= post.signal.speed_check_m if count > 1 else 0.0  # notes 9 and 11
        kmh = post.leg.route.speed_kmh if post.leg.route and count == 1 else None
        if kmh is not None and kmh < cfr.DFU_TABLE_FROM_KMH:  # WD 3.7(4)
            run = way.runs["indusi"]
            passing_mps = max(kmh / 3.6, run.point_at(run.time_at(post.at_m)).mps)
            reduced_m = braking_m(kmh / 3.6, cfr.EMERGENCY_BRAKING_MPS2)
            if room_m >= min(dfu_m, braking_m(passing_mps, cfr.EMERGENCY_BRAKING_MPS2)) - ROUNDING:
                return Guarding(behind[:1], None, reduced_m)
            slowed = room_m >= reduced_m
        elif room_m >= dfu_m - ROUNDING:
            return Guarding(behind[:count], None, dfu_m, slowed)
        if post.signal.kind == "entry" and _on_line_without_signals(way, post, inductor_m):
            return Guarding(behind[:count], inductor_m, dfu_m, slowed)
    need = f"WD 3.8 needs a signal DFu ({dfu_m:g} m) before the stop point"
    raise TooShortError(dfu_m - room_m, f"{need}, and the farthest, {behind[-1].signal.id}, is {room_m:g} m before it")


def _may_lie(way: Way, inductor_m: float, stop_m: float) -> bool:
    """WD 5.2.2.2: the inductor must lie outside a station's first points."""
    places = [along(at_m, way.direction) for e in way.path.edges for p in points_of(e) for at_m in (p.tip, p.fouling)]
    return not any(inductor_m < at_m < stop_m for at_m in (*places, *(post.at_m + ROUNDING for post in way.posts)))


def _on_line_without_signals(way: Way, entry: Post, inductor_m: float) -> bool:
    """No signal announces this entry signal, so an inductor on the open line takes that place (WD 5.2.1)."""
    stretch = entry.leg.path.start.leads_to[opposite(way.direction)]
    places_m = [way.path.at_m(edge.start(way.direction)) for edge in stretch.edges]
    return way.direction not in stretch.signalled and min(places_m, default=math.inf) <= inductor_m < entry.at_m


def situation(road: Edge, guarding: Guarding, served: bool, by_route: bool, behind: list[Post]) -> str:
    """The clause. `by_route` says that the warning distance reaches into a station."""
    announced = len(guarding.posts) > 1 or guarding.inductor_m is not None
    if road.stretch is None:
        return f"WD 5.3.2.{(1 if behind[0].signal.kind == 'entry' else 3) + announced}"
    if not guarding.posts or behind[0].signal.facing not in road.stretch.signalled:
        return "WD 5.2.2.2" if by_route else "WD 5.2.2.1"
    kinds = [post.signal.kind for post in behind[:2]]
    if kinds[0] != "block":
        return "WD 5.1.2.5" if announced else "WD 5.1.2.4"
    if by_route and kinds[1:] != ["block"]:
        return "WD 5.1.2.6" if served else "WD 5.1.2.7" if announced else "WD 5.1.2.8"
    return "WD 5.1.2.3" if served else "WD 5.1.2.2" if announced else "WD 5.1.2.1"
