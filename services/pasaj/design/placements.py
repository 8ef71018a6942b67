"""The ETCS packets that restrict each crossing and that revoke it, measured from the balise groups before it (WD 6)."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from pasaj.design.approach import Approach
from pasaj.design.row import Row
from pasaj.etcs import layouts
from pasaj.etcs.codec import EtcsError, Fields, encode_packet
from pasaj.files.document import Problem
from pasaj.files.values import kilometre_post
from pasaj.line import cfr
from pasaj.line.layout import Edge, follow_points, near_edge_m
from pasaj.line.model import DIRECTIONS, BaliseGroup, Crossing, Direction, Line, Rbc, along, opposite

_LAST_ID = 254  # a speed restriction numbered 255 cannot be revoked
_IN_METRES = 1  # Q_SCALE


class Placement(NamedTuple):
    """For the trains that run towards a road, and whose last balise group is this one."""

    nid_lrbg: int
    restricting: tuple[bytes, ...]
    revoking: tuple[bytes, ...]


def groups_on(edges: Iterable[Edge], groups: Sequence[BaliseGroup]) -> Iterator[BaliseGroup]:
    """A point's diverging leg has none, although it belongs to the point's track."""
    for edge in (each for each in edges if "reverse" not in each.lies.values()):
        yield from (g for g in groups if g.track == edge.track.id and edge.low.at_m <= g.at <= edge.high.at_m)


class Placer:
    def __init__(self, line: Line, approaches: Mapping[str, Sequence[Approach]]) -> None:
        self.placements: dict[str, list[Placement]] = {}
        self.problems: list[Problem] = []
        if (rbc := line.rbc) is None:
            return
        if (last := rbc.first_id + len(line.crossings) - 1) > _LAST_ID:
            cause = f"NID_TSR: {len(line.crossings)} crossings need numbers up to {last}, and {_LAST_ID} is the last"
            self.problems.append((("rbc",), cause))
            return
        for number, crossing in enumerate(line.crossings, rbc.first_id):
            self.placements[crossing.id] = []
            for way in DIRECTIONS:
                rows = [row for each in approaches[crossing.id] if each.direction == way for row in each.rows]
                self._place(rbc, number, crossing, way, rows)
        self.problems = list(dict.fromkeys(self.problems))

    def _place(self, rbc: Rbc, number: int, crossing: Crossing, way: Direction, rows: list[Row]) -> None:
        """A road crosses every track at one kilometre, so a group's packets hold wherever the points lead from it."""
        road_m = near_edge_m(crossing, way)
        from_m = min((self._first_group_m(rbc, row) for row in rows), default=math.inf)
        for index, group in enumerate(rbc.balise_groups):
            if from_m <= along(group.at, way) <= road_m:
                ahead = [row for row in rows if row.target.road.track.id == group.track] or rows
                stopping_m = max(cfr.FAULT_SIGNAL_M.low, *(road_m - row.target.stop_m for row in ahead))
                try:
                    orders = _packets(rbc, number, crossing, group, way, stopping_m)
                    restricting, revoking = (tuple(map(encode_packet, packets)) for packets in orders)
                    self.placements[crossing.id].append(Placement(rbc.nid_lrbg(group), restricting, revoking))
                except EtcsError as error:
                    cause = f"balise group {group.id} cannot place {crossing.id}, in metres: {error}"
                    self.problems.append((("rbc", "balise_groups", index), cause))

    def _first_group_m(self, rbc: Rbc, row: Row) -> float:
        """The last one that a train has passed by point A. One that starts from rest needs it by the stop point."""
        way, target = row.way, row.target
        by_m, point = target.stop_m, "the stop point"
        if row.etcs is not None and not row.from_rest:
            by_m, point = way.flip(row.etcs.point_a_m), "point A"
        edges = [*way.path.edges, *follow_points(way.path.start, opposite(way.direction), {})]
        passed_m = [at_m for group in groups_on(edges, rbc.balise_groups) if (at_m := way.flip(group.at)) <= by_m]
        if not passed_m:
            run = "".join([f"track {target.road.track.id}, {way.direction}", *(f", route {r}" for r in row.routes)])
            cause = f"trains need a balise group at or before {point}, {kilometre_post(way.flip(by_m))}"
            self.problems.append((("rbc", "balise_groups"), f"{target.crossing.id}, {run}: {cause}"))
        return max(passed_m, default=math.inf)


def _packets(
    rbc: Rbc, number: int, crossing: Crossing, group: BaliseGroup, way: Direction, stopping_m: float
) -> tuple[list[Fields], list[Fields]]:
    """Those that restrict, and those that revoke. The area is the road, rounded outwards to whole metres."""
    ahead_m = round(near_edge_m(crossing, way) - along(group.at, way), 6)
    start_m = math.floor(ahead_m)
    length_m = math.ceil(round(ahead_m + crossing.width_m, 6)) - start_m
    speed = rbc.speed_kmh // layouts.KMH

    def packet(kind: int, **fields: int) -> Fields:
        return {"NID_PACKET": kind, "Q_DIR": layouts.NOMINAL if group.nominal == way else layouts.REVERSE, **fields}

    road = packet(layouts.CROSSING, Q_SCALE=_IN_METRES, NID_LX=number, D_LX=start_m, L_LX=length_m, Q_LXSTATUS=0)
    unprotected = road | {"Q_LXSTATUS": 1, "V_LX": speed, "Q_STOPLX": int(rbc.stop_first)}
    if rbc.stop_first:
        unprotected["L_STOPLX"] = math.ceil(round(stopping_m, 6))
    if rbc.order == "on_sight":  # the next authority revokes it, by leaving it out
        area = {"D_MAMODE": start_m, "M_MAMODE": layouts.ON_SIGHT, "V_MAMODE": speed, "L_MAMODE": length_m}
        profile = packet(layouts.MODE_PROFILE, Q_SCALE=_IN_METRES, L_ACKMAMODE=rbc.acknowledge_m, Q_MAMODE=0, N_ITER=0)
        return [profile | area, unprotected], [road]
    limit = packet(layouts.TSR, Q_SCALE=_IN_METRES, NID_TSR=number, D_TSR=start_m, L_TSR=length_m, V_TSR=speed)
    return [limit | {"Q_FRONT": 1}, unprotected], [packet(layouts.TSR_REVOCATION, NID_TSR=number), road]
