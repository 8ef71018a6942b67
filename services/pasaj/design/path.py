"""A way through the track graph, and the search for one."""

import heapq
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from itertools import count

from pasaj.line.layout import Edge, Node
from pasaj.line.model import Crossing, Direction, Lie, Point, along


class Path:
    def __init__(self, direction: Direction, edges: Iterable[Edge]) -> None:
        self.direction = direction
        self.edges = tuple(edges)

    @property
    def start(self) -> Node:
        return self.edges[0].start(self.direction)

    @property
    def end(self) -> Node:
        return self.edges[-1].end(self.direction)

    @property
    def length_m(self) -> float:
        return sum(edge.high.at_m - edge.low.at_m for edge in self.edges)

    @cached_property
    def sections(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(edge.section.id for edge in self.edges))

    @cached_property
    def lies(self) -> dict[str, Lie]:
        return {point: lie for edge in self.edges for point, lie in edge.lies.items()}

    @property
    def crossings(self) -> list[tuple[Crossing, Edge]]:
        return [(crossing, edge) for edge in self.edges for crossing in edge.crossings]

    def at_m(self, node: Node) -> float:
        return along(node.at_m, self.direction)


def points_of(edge: Edge) -> list[Point]:
    """Those that `edge.lies` names."""
    return [node.point for node in (edge.low, edge.high) if node.point is not None and node.point.id in edge.lies]


def best_paths(
    start: Node, direction: Direction, ends: Callable[[Node], bool], wanted: Mapping[str, Lie] | None = None
) -> list[Path]:
    """To each node that `ends`, or has no way on, the path that diverges least, with the best path first.

    It takes the `wanted` lies where it can. Nodes are settled in a train's order, so none is searched twice.
    """
    wanted = wanted or {}
    best: dict[Node, tuple[tuple[int, float], tuple[Edge, ...]]] = {start: ((0, 0.0), ())}
    order = count()
    queue, found = [(0.0, next(order), start)], []
    while queue:
        node = heapq.heappop(queue)[2]
        (met, slowness), edges = best[node]
        if edges and (ends(node) or not node.out[direction]):
            found.append(node)
            continue
        for edge in node.out[direction]:
            cost = (
                met - sum(wanted.get(point) == lie for point, lie in edge.lies.items()),
                slowness + sum(1 / p.speed_kmh for p in points_of(edge) if edge.lies[p.id] == "reverse"),
            )
            end = edge.end(direction)
            if end not in best:
                heapq.heappush(queue, (along(end.at_m, direction), next(order), end))
            if end not in best or cost < best[end][0]:
                best[end] = (cost, (*edges, edge))
    return [Path(direction, best[node][1]) for node in sorted(found, key=lambda node: best[node][0])]
