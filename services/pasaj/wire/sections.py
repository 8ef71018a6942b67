"""Section states as a safety node keeps them."""

from collections import defaultdict
from collections.abc import Container

from pasaj.line.model import Line
from pasaj.v1 import track_pb2
from pasaj.wire.listing import Listing
from pasaj.wire.logic import News, refresh
from pasaj.wire.topics import SECTIONS, Channel, concentrator_of


class SectionStates:
    """A concentrator is believed only about its own sections. One with no fresh report is absent (ruling C8)."""

    def __init__(self, line: Line, wanted: Container[str]) -> None:
        self.occupancies: dict[str, track_pb2.Occupancy] = {}
        self.free_sections: set[str] = set()
        self._owned: dict[str, set[str]] = defaultdict(set)
        self._listings: dict[str, Listing] = defaultdict(lambda: Listing(SECTIONS, "sections"))
        for section in line.sections:
            if section.id in wanted:
                self._owned[concentrator_of(section)].add(section.id)

    def hear(self, channel: Channel, news: News | None) -> list[str]:
        """Returns the sections that have changed."""
        listing = self._listings[channel.sender]
        reports = {name: listing.get(name) for name in listing.hear(news, self._owned[channel.sender])}
        changed = refresh(self.occupancies, reports, {name: each.occupancy for name, each in reports.items() if each})
        for name in changed:
            self._change(name, reports[name])
        return changed

    def free(self, section: str) -> bool:
        return section in self.free_sections

    def _change(self, section: str, report: track_pb2.Section | None) -> None:
        if report is not None and report.occupancy == track_pb2.OCCUPANCY_FREE:
            self.free_sections.add(section)
        else:
            self.free_sections.discard(section)
