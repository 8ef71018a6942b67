"""Section states, and which occupations are evidence of a train."""

from collections.abc import Iterable, Iterator, Sequence

from pasaj.line.model import Line
from pasaj.v1 import route_pb2, track_pb2
from pasaj.wire.logic import News
from pasaj.wire.sections import SectionStates
from pasaj.wire.topics import Channel


class Detection(SectionStates):
    def __init__(self, line: Line) -> None:
        super().__init__(line, {section.id for section in line.sections})
        # Those that have just gone from free to occupied with no fault, each with the number of its report. A lost
        # supply or report is never among them, so it can never release a route (TC 3.2.7).
        self._entered: dict[str, int] = {}
        self._reports = 0

    def hear(self, channel: Channel, news: News | None) -> list[str]:
        self._reports += 1
        for section in news.message.sections if news else ():
            if section.occupancy == track_pb2.OCCUPANCY_OCCUPIED and self.free(section.id) and not section.faults:
                self._entered[section.id] = self._reports
        changed = super().hear(channel, news)
        self._entered = {section: report for section, report in self._entered.items() if not self.free(section)}
        return changed

    def entered(self, section: str, behind: Sequence[str]) -> bool:
        """Whether a train has just come into it from one of those behind. Sections that drop together are no train."""
        report = self._entered.get(section)
        if report is None:
            return False
        return not behind or any(not self.free(each) and self._entered.get(each, 0) < report for each in behind)

    def forget_entries(self) -> None:
        self._entered.clear()

    def all_free(self, sections: Iterable[str]) -> bool:
        return all(map(self.free, sections))

    def obstacles(self, sections: Iterable[str]) -> Iterator[route_pb2.Obstacle]:
        for section in dict.fromkeys(sections):
            if not self.free(section):
                yield route_pb2.Obstacle(kind=route_pb2.OBSTACLE_KIND_SECTION, id=section)
