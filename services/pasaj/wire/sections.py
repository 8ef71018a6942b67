"""Section states as a safety node keeps them."""

from collections import defaultdict
from collections.abc import Container

from pasaj.line.model import Line
from pasaj.v1 import track_pb2
from pasaj.wire.logic import News, refresh
from pasaj.wire.topics import Channel, concentrator_of


class SectionStates:
    """A concentrator is believed only about its own sections. One with no fresh report is absent (ruling C8)."""

    def __init__(self, line: Line, wanted: Container[str]) -> None:
        self.occupancies: dict[str, track_pb2.Occupancy] = {}
        self._owned: dict[str, list[str]] = defaultdict(list)
        for section in line.sections:
            if section.id in wanted:
                self._owned[concentrator_of(section)].append(section.id)

    def hear(self, channel: Channel, news: News | None) -> list[str]:
        """Returns the sections that have changed."""
        reported = {section.id: section.occupancy for section in news.message.sections} if news else {}
        return refresh(self.occupancies, self._owned[channel.sender], reported)

    def free(self, section: str) -> bool:
        return self.occupancies.get(section) == track_pb2.OCCUPANCY_FREE
