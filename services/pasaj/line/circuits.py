"""What the layout means for each track circuit."""

from collections import Counter
from itertools import count
from typing import NamedTuple

from pasaj.line.layout import Layout
from pasaj.line.model import DIRECTIONS, Section


class Circuit(NamedTuple):
    section: Section
    receivers: int
    code: int
    adjacent: tuple[str, ...]  # the sections with a track circuit that touch it
    open_ended: bool  # a train can also come from beyond the file, or from a track without detection


def circuits(layout: Layout) -> dict[str, Circuit]:
    """Each branch has a receiver (TC 3.4.1.13). By default four codes take turns, and neighbours never share one."""
    neighbours, points = layout.neighbours(), Counter(layout.point_sections.values())
    codes = {section.id: section.code for section in layout.line.sections if section.code}
    found = {}
    for number, track in enumerate(layout.tracks.values()):
        for index, section in enumerate(track.sections):
            if section.detected:
                around = [neighbours[section.id, way] for way in DIRECTIONS]
                adjacent = tuple(name for names in around for name in names if layout.sections[name].detected)
                taken = {codes.get(name) for name in adjacent}
                free = (code for code in count(1 + index % 2 + 2 * (number % 2)) if code not in taken)
                code = codes.setdefault(section.id, next(free))
                open_ended = not all(around) or len(adjacent) < sum(map(len, around))
                found[section.id] = Circuit(
                    section, max(section.receivers, 1 + points[section.id]), code, adjacent, open_ended
                )
    return found
