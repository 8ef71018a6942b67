"""Which occupations are approaches, by the text of ruling C5. It shares no code with the controller's tracking."""

from typing import NamedTuple

from evidence.explore.world import Parts


class Train(NamedTuple):
    """One that has come onto the road in order."""

    way: tuple[str, ...]  # its track's sections, in the order in which it meets them
    tail: int
    head: int

    @property
    def sections(self) -> tuple[str, ...]:
        return self.way[self.tail : self.head + 1]

    @property
    def departed(self) -> bool:
        return self.tail > len(self.way) // 2


class Trains(NamedTuple):
    occupied: frozenset[str] = frozenset()
    silent: frozenset[str] = frozenset()
    in_order: frozenset[Train] = frozenset()

    @property
    def departing(self) -> set[str]:
        return {section for train in self.in_order if train.departed for section in train.sections}


def approaches(parts: Parts, trains: Trains) -> frozenset[str]:
    return ((trains.occupied | trains.silent) - trains.departing) & parts.distances


def report(parts: Parts, trains: Trains, occupied: frozenset[str], silent: frozenset[str]) -> Trains:
    """Changes in one report have no order, and nor has one next to a silence."""
    entered, cleared = occupied - trains.occupied - trains.silent, trains.occupied - occupied - silent
    in_order, gone = set(), cleared & approaches(parts, trains)
    for way, was, head in trains.in_order:
        tail = next((n for n in range(was, head + 1) if way[n] not in cleared), None)
        if tail is not None and gone.isdisjoint(way[head + 1 : head + 2]):  # what was ahead may hide in it
            train = Train(way, tail, head + (head + 1 < len(way) and way[head + 1] in entered))
            if occupied.issuperset(train.sections):
                in_order.add(train)
    for track in parts.tracks:
        road = len(track) // 2
        if track[road] in entered:
            ways = [way for way in (track, track[::-1]) if way[road - 1] in trains.occupied]
            ways = [way for way in ways if way[road - 1] not in trains.departing] or ways
            if len(ways) == 1 and ways[0][road - 1] in occupied:
                in_order.add(Train(ways[0], road - 1, road))
    return Trains(occupied, silent, frozenset(in_order))


def distrust(trains: Trains, sections: tuple[str, ...] | None = None) -> Trains:
    """The departure in these sections is overdue; or with None, the block has turned."""
    kept = (each for each in trains.in_order if not each.departed or sections not in (None, each.sections))
    return trains._replace(in_order=frozenset(kept))
