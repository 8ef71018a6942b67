"""Section states, and which occupations are evidence of a train."""

from collections.abc import Iterable, Iterator

from pasaj.line.model import Line
from pasaj.v1 import route_pb2, track_pb2
from pasaj.wire.logic import News
from pasaj.wire.sections import SectionStates
from pasaj.wire.topics import Channel


class Detection(SectionStates):
    def __init__(self, line: Line) -> None:
        super().__init__(line, {section.id for section in line.sections})
        # Those that have just gone from free to occupied with no fault. A lost supply or report is never among them,
        # so it can never release a route (TC 3.2.7).
        self.entered: set[str] = set()

    def hear(self, channel: Channel, news: News | None) -> list[str]:
        for section in news.message.sections if news else ():
            if section.occupancy == track_pb2.OCCUPANCY_OCCUPIED and self.free(section.id) and not section.faults:
                self.entered.add(section.id)
        changed = super().hear(channel, news)
        self.entered = {section for section in self.entered if not self.free(section)}
        return changed

    def all_free(self, sections: Iterable[str]) -> bool:
        return all(map(self.free, sections))

    def obstacles(self, sections: Iterable[str]) -> Iterator[route_pb2.Obstacle]:
        for section in dict.fromkeys(sections):
            if not self.free(section):
                yield route_pb2.Obstacle(kind=route_pb2.OBSTACLE_KIND_SECTION, id=section)
