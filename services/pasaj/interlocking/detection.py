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
        self._changed: set[str] = set()

    def hear(self, channel: Channel, news: News | None) -> list[str]:
        self._reports += 1
        return super().hear(channel, news)

    def _change(self, section: str, report: track_pb2.Section | None) -> None:
        self._changed.add(section)
        if report is not None and report.occupancy == track_pb2.OCCUPANCY_FREE:
            self._entered.pop(section, None)
        elif report and report.occupancy == track_pb2.OCCUPANCY_OCCUPIED and self.free(section) and not report.faults:
            self._entered[section] = self._reports
        super()._change(section, report)

    def entered(self, section: str, behind: Sequence[str]) -> bool:
        """Whether a train has just come into it from one of those behind. Sections that drop together are no train."""
        report = self._entered.get(section)
        if report is None:
            return False
        return not behind or any(not self.free(each) and self._entered.get(each, 0) < report for each in behind)

    def forget_entries(self) -> None:
        self._entered.clear()

    def take_changed(self) -> set[str]:
        """The sections whose state has changed since the last call."""
        changed, self._changed = self._changed, set()
        return changed

    def all_free(self, sections: Iterable[str]) -> bool:
        return self.free_sections.issuperset(sections)

    def obstacles(self, sections: Iterable[str]) -> Iterator[route_pb2.Obstacle]:
        for section in dict.fromkeys(sections):
            if not self.free(section):
                yield route_pb2.Obstacle(kind=route_pb2.OBSTACLE_KIND_SECTION, id=section)
