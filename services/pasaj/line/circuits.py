"""What the layout means for each track circuit."""

from collections import Counter
from collections.abc import Iterator
from itertools import count, pairwise
from typing import NamedTuple

from pasaj.line.layout import Layout
from pasaj.line.model import DIRECTIONS, Line, Section, Track


class Circuit(NamedTuple):
    section: Section
    receivers: int
    code: int
    adjacent: tuple[str, ...]  # the sections with a track circuit that touch it
    open_ended: bool  # a train can also come from beyond the file, or from a track without detection


def circuits(layout: Layout) -> dict[str, Circuit]:
    """Each branch has a receiver (TC 3.4.1.13). By default four codes take turns, and no neighbours share one."""
    neighbours, points = layout.neighbours, Counter(layout.point_sections.values())
    codes = {section.id: section.code for section in layout.line.sections if section.code}
    given_beside = {(a.id, b.code) for pair in parallel_sections(layout.line) for a, b in (pair, pair[::-1])}
    pairs = _code_pairs(layout.line)
    found = {}
    for track in layout.tracks.values():
        for index, section in enumerate(track.sections):
            if section.detected:
                around = [neighbours[section.id, way] for way in DIRECTIONS]
                adjacent = tuple(name for names in around for name in names if layout.sections[name].detected)
                taken = {codes.get(name) for name in adjacent}
                usual = count(1 + index % 2 + 2 * pairs.get(track.id, 0))
                code = codes.setdefault(
                    section.id, next(n for n in usual if n not in taken and (section.id, n) not in given_beside)
                )
                open_ended = not all(around) or len(adjacent) < sum(map(len, around))
                receivers = max(section.receivers, 1 + points[section.id])
                found[section.id] = Circuit(section, receivers, code, adjacent, open_ended)
    return found


def _side_by_side(line: Line) -> list[tuple[Track, Track]]:
    """Running tracks lie in the order of the file, and a station's track lies beside the one that it branches from."""
    tracks = {track.id: track for track in line.all_tracks}
    return [*pairwise(line.tracks), *((tracks[point.track], tracks[point.to]) for point in line.points if point.to)]


def _code_pairs(line: Line) -> dict[str, int]:
    """0 for a track with codes 1 and 2, and 1 for one with 3 and 4."""
    pairs = {line.tracks[0].id: 0}
    waiting = _side_by_side(line)
    while ready := [(a, b) for a, b in waiting if a.id in pairs and b.id not in pairs]:
        pairs |= {b.id: 1 - pairs[a.id] for a, b in ready}
    return pairs


def parallel_sections(line: Line) -> Iterator[tuple[Section, Section]]:
    """Of those side by side, the pairs in which the file gives a code."""
    for pair in _side_by_side(line):
        for track, beside in (pair, pair[::-1]):
            for section in (each for each in track.sections if each.code):
                overlapping = (s for s in beside.sections if s.start_m < section.end_m and section.start_m < s.end_m)
                yield from ((section, other) for other in overlapping)
