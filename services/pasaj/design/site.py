"""The sections that a crossing's controller watches by itself (ruling C9)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from pasaj.design.approach import Approach
from pasaj.design.row import Row
from pasaj.design.way import Extent
from pasaj.line.layout import Edge
from pasaj.line.model import DIRECTIONS, Direction, opposite

HEADINGS: dict[Direction, int] = {"up": 1, "down": -1}


@dataclass
class Site:
    """Sections between which trains can move: on the open line, those of one track."""

    roads: dict[str, str] = field(default_factory=dict)  # the road section of each track
    sides: dict[str, int] = field(default_factory=dict)  # -1 at lower kilometres than the road, 0 at it, +1 at higher
    ahead: dict[tuple[str, int], list[str]] = field(default_factory=dict)  # what a train of each heading can enter next
    runs_s: dict[str, float] = field(default_factory=dict)  # those that trigger, with the least time to the road
    leading_to: dict[str, set[str]] = field(default_factory=dict)  # of those, the ones on a way to each track's road
    outer_runs_s: dict[str, float] = field(default_factory=dict)  # how long BAT 77 holds the warning for each
    in_station: set[str] = field(default_factory=set)
    stretches: dict[str, str] = field(default_factory=dict)  # of those on the open line


def own_extents(row: Row) -> list[Extent]:
    """Those that trigger whatever route is set: past the last signal, and on the open line past the last station."""
    last_signal_m = max(
        (post.at_m for post in row.way.posts if post.at_m <= row.target.road_m), default=row.way.start_m
    )
    in_station_m = [e.end_m for e in row.extents if e.leg.path.edges[0].stretch is None]
    from_m = min(last_signal_m, max(in_station_m, default=row.way.start_m))
    return [extent for extent in row.extents if extent.start_m >= from_m]


def outer_runs_s(row: Row, top_mps: float) -> dict[str, float]:
    """BAT 77: the section before the trigger, and the run through it. It may lie before the row's first route."""
    if row.outer is not None:
        return {row.outer.section: (row.outer.end_m - row.outer.start_m) / top_mps}
    before = row.way.path.start.out[opposite(row.target.direction)]
    return {edge.section.id: edge.section.length_m / top_mps for edge in before if edge.section.detected}


def sites(
    approaches: Sequence[Approach],
    roads: Sequence[Edge],
    neighbours: Mapping[tuple[str, Direction], list[str]],
    edges: Mapping[str, Edge],
    top_mps: float,
) -> list[Site]:
    """`edges` has one edge of each section that has detection."""
    whole = Site(roads={edge.track.id: edge.section.id for edge in roads})
    for track, section in whole.roads.items():
        whole.sides[section], whole.runs_s[section], whole.leading_to[track] = 0, 0.0, {section}
    for row in (row for approach in approaches for row in approach.rows):
        _add_row(whole, row, top_mps)
    for section in whole.runs_s:
        for way in DIRECTIONS:
            for other in (name for name in neighbours[section, way] if name in edges):
                whole.sides.setdefault(other, whole.sides[section] or HEADINGS[way])
    for section in whole.sides:
        if stretch := edges[section].stretch:
            whole.stretches[section] = stretch.id
        else:
            whole.in_station.add(section)
        for way, heading in HEADINGS.items():
            whole.ahead[section, heading] = [name for name in neighbours[section, way] if name in whole.sides]
    return list(_split(whole))


def _add_row(site: Site, row: Row, top_mps: float) -> None:
    for extent in own_extents(row):
        run_s = row.run_s(extent.end_m)
        site.sides.setdefault(extent.section, -HEADINGS[row.target.direction])
        site.runs_s[extent.section] = min(run_s, site.runs_s.get(extent.section, run_s))
        site.leading_to[row.target.road.track.id].add(extent.section)
    if not row.routes:
        site.outer_runs_s |= outer_runs_s(row, top_mps)


def _split(whole: Site) -> Iterator[Site]:
    done: set[str] = set()
    for road in whole.roads.values():
        found, queue = set(), [] if road in done else [road]
        while queue:
            found.add(section := queue.pop())
            queue += [name for heading in (1, -1) for name in whole.ahead[section, heading] if name not in found]
        done |= found
        if found:
            yield Site(
                roads={track: section for track, section in whole.roads.items() if section in found},
                sides={section: side for section, side in whole.sides.items() if section in found},
                ahead=whole.ahead,
                runs_s={section: run_s for section, run_s in whole.runs_s.items() if section in found},
                leading_to=whole.leading_to,
                outer_runs_s={section: run_s for section, run_s in whole.outer_runs_s.items() if section in found},
                in_station=whole.in_station,
                stretches=whole.stretches,
            )
