"""Which node reports each crossing, section and point, and in whose area of control it lies."""

from collections import Counter, defaultdict

from pasaj.supervision.alarms.alarm import Key
from pasaj.supervision.view.layout import Layout


class Territory:
    def __init__(self, layout: Layout) -> None:
        self._nodes: dict[tuple[str, str], str] = {}
        areas: dict[tuple[str, str], set[str]] = defaultdict(set)
        for crossing in layout.crossings:
            places = {crossing.id, crossing.station or crossing.id}
            self._nodes["crossing", crossing.id] = crossing.controller
            areas["crossing", crossing.id] = places
            for approach in crossing.approaches:
                for name in approach.sections:
                    areas["section", name] |= places
        for section in (section for track in layout.tracks for section in track.sections if section.concentrator):
            self._nodes["section", section.id] = section.concentrator or ""
            areas["section", section.id].update(
                each.id for each in layout.stations if each.start_m < section.end_m and section.start_m < each.end_m
            )
        for (scope, name), node in self._nodes.items():
            areas["node", node] |= areas[scope, name]
        for station in layout.stations:
            for point in station.points:
                self._nodes["point", point.id] = "interlocking"
                areas["point", point.id] = {station.id}
        self._places = {key: tuple(sorted(each)) for key, each in areas.items() if each}
        self.owned = Counter(self._nodes.values())
        self._reach = {**self.owned, "field": len(self._nodes)}
        self._reach["interlocking"] = len(layout.crossings) + self.owned["interlocking"]

    def node_of(self, key: Key) -> str:
        return self._nodes.get((key.scope, key.subject), "")

    def reach(self, node: str) -> int:
        """How many crossings, sections and points its silence affects."""
        return self._reach.get(node, 0)

    def places_of(self, key: Key) -> list[str]:
        return list(self._places.get((key.scope, key.subject), ()))
