"""Which routes exclude each other. The route table and the interlocking both ask here."""

from collections.abc import Iterable
from itertools import combinations

from pasaj.design.overlaps import Overlap
from pasaj.design.routes import Route


class Claim:
    """What a route holds, once the first `released` of its sections are given back."""

    def __init__(self, route: Route, overlap: Overlap, released: int = 0, *, arrived: bool = False) -> None:
        self.route = route
        self.overlap = overlap
        self.arrived = arrived
        self.sections = frozenset(route.path.sections[released:])
        own = {p: lie for edge in route.path.edges if edge.section.id in self.sections for p, lie in edge.lies.items()}
        flank = route.flank.points if own or not released else {}  # until the train has cleared its last point
        self.lies = {**overlap.flank.points, **overlap.points, **flank, **own}  # the design lets none of them disagree

    def clashes_with(self, other: "Claim") -> bool:
        return (
            not self.sections.isdisjoint(other.sections)
            or any(other.lies.get(point, lie) != lie for point, lie in self.lies.items())
            or self._keeps_out(other)
            or other._keeps_out(self)
        )

    def _keeps_out(self, other: "Claim") -> bool:
        if other.route.id in self.route.conflicts:
            return True
        if self._continued_by(other) or other._continued_by(self):  # only then may one use what lies past the other
            return False
        if not other.route.shunting and not other.sections.isdisjoint(self.overlap.safety_sections):  # OV 5, 6
            return True
        return not other.sections.union(other.overlap.sections).isdisjoint(self.overlap.sections)  # OV 2

    def _continued_by(self, other: "Claim") -> bool:
        """A shunting route continues it only once its train is in."""
        return other.route.start.id == self.route.next_signal and (self.arrived or not other.route.shunting)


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
