"""One track's automatic block: its direction, and the aspects of its signals."""

from collections.abc import Iterator, Mapping

from pasaj.design.plan import Plan
from pasaj.line.model import DIRECTIONS, Direction, Track
from pasaj.v1 import interlocking_pb2 as pb
from pasaj.wire.sections import SectionStates


class Block:
    def __init__(self, plan: Plan, track: Track, direction: Direction | None) -> None:
        self.track = track
        self.direction = direction  # with None, every signal shows stop
        self._ways = [plan.ways[track.id, each] for each in DIRECTIONS]

    def turn(self, requested: Direction | None, sections: SectionStates) -> None:
        """Only while the whole track is proved free."""
        wanted = requested or self.direction or self.track.direction
        if wanted != self.direction and all(sections.free(section.id) for section in self.track.sections):
            self.direction = wanted

    def aspects(self, sections: SectionStates, held_by: Mapping[str, list[str]]) -> Iterator[pb.SignalAspect]:
        for way in self._ways:
            against = way.direction != self.direction
            ahead = pb.ASPECT_CLEAR  # the line goes on beyond its file
            for block in reversed(way.blocks):
                occupied = not all(map(sections.free, block.sections))
                holders = held_by.get(block.signal, [])
                if against or occupied or holders:
                    ahead = pb.ASPECT_STOP
                else:
                    ahead = pb.ASPECT_CAUTION if ahead == pb.ASPECT_STOP else pb.ASPECT_CLEAR
                yield pb.SignalAspect(
                    id=block.signal, aspect=ahead, against_block=against, block_occupied=occupied, held_by=holders
                )
