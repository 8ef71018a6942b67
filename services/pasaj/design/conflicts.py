"""Which routes exclude each other. The route table and the interlocking both ask here."""

from collections.abc import Iterable
from itertools import combinations

from pasaj.design.overlaps import Overlap
from pasaj.design.routes import Route, needed_lies


class Claim:
    """What a route holds, once the first `released` of its sections are given back."""

    def __init__(self, route: Route, overlap: Overlap, released: int = 0, *, arrived: bool = False) -> None:
        self.route = route
        self.overlap = overlap
        self.arrived = arrived
        self.sections = frozenset(route.path.sections[released:])
        passed = {p for edge in route.path.edges if edge.section.id not in self.sections for p in edge.lies}
        if passed == route.path.lies.keys():  # no point is left that needs a flank protected
            passed |= (
                route.flank.points.keys() - overlap.points.keys() - overlap.flank.points.keys() if released else set()
            )
        self.lies = {point: lie for point, lie in needed_lies(route, overlap) if point not in passed}

    def clashes_with(self, other: "Claim") -> bool:
        return (
            not self.sections.isdisjoint(other.sections)
            or any(other.lies.get(point, lie) != lie for point, lie in self.lies.items())
            or self._keeps_out(other)
            or other._keeps_out(self)
        )

    def _keeps_out(self, other: "Claim") -> bool:
        """Only the route that continues this one may use what lies past its end."""
        mine, theirs = self.route, other.route
        if theirs.id in mine.conflicts:
            return True
        if theirs.start.id == mine.next_signal and (self.arrived or not theirs.shunting):
            return False
        taken = other.sections.union(other.overlap.sections if theirs.next_signal != mine.next_signal else ())
        if mine.start.id == theirs.next_signal:
            taken = other.sections
        return not taken.isdisjoint(self.overlap.sections) or (
            not theirs.shunting and not other.sections.isdisjoint(self.overlap.safety_sections)
        )


def conflict_table(routes: Iterable[Route]) -> dict[str, list[str]]:
    """For the routes of one station, each with its default overlap. A route is listed only if no choice of overlap lets
    it continue, or be continued by, the other."""
    claims = [[Claim(route, overlap) for overlap in route.overlaps.values()] for route in routes]
    table: dict[str, list[str]] = {each[0].route.id: [] for each in claims}
    for first, second in combinations(claims, 2):
        a, b = first[0].route, second[0].route
        choices_a = first if a.next_signal == b.start.id and not b.shunting else first[:1]
        choices_b = second if b.next_signal == a.start.id and not a.shunting else second[:1]
        if all(mine.clashes_with(theirs) for mine in choices_a for theirs in choices_b):
            table[a.id].append(b.id)
            table[b.id].append(a.id)
    return table
