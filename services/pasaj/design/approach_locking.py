"""The approach sections that lock a route fully (RL tables 1 to 4)."""

from collections.abc import Callable, Iterable, Iterator

from pasaj.design.plan import Plan
from pasaj.design.routes import Route
from pasaj.line import cfr
from pasaj.line.model import Signal

# The fully locked train routes that lead to a signal, each with the sections that it still holds.
Before = Callable[[str], Iterable[tuple[Route, Iterable[str]]]]


def approaches(plan: Plan, route: Route, before: Before) -> Iterator[tuple[list[str], float]]:
    """For each way back from the route's signal: the sections, and their length.

    An approach section runs from one signal back to the next. Within a station that is a route, so the way back ends
    with the track in front of a signal unless a fully locked route leads there. An entry route's own speed says how
    many count (table 3); for a following route it is the speed of the route before (table 4).
    """
    top_kmh = plan.line.speed_kmh
    open_ends: list[tuple[Signal, list[str], int, float | None]] = [
        (route.start, list(route.approach), 1, route.speed_kmh or top_kmh if route.kind == "entry" else None)
    ]
    while open_ends:
        signal, sections, count, kmh = open_ends.pop()
        front = plan.fronts[signal.id]
        sections = [*sections, *front.path.sections]
        steps: list[tuple[Signal, list[str], float]] = []
        if front.block_signal is not None:
            steps = [(front.block_signal, sections, kmh or top_kmh)]
        elif not route.shunting:
            steps = [(r.start, [*sections, *held], kmh or r.speed_kmh or top_kmh) for r, held in before(signal.id)]
        if not steps:
            yield sections, abs(route.start.at - (front.path.start.at_m if front.path.edges else signal.at))
        for previous, reached, speed_kmh in steps:
            length_m = abs(route.start.at - previous.at)
            if count >= cfr.approach_sections(speed_kmh) and length_m >= cfr.least_approach_m(speed_kmh):
                yield reached, length_m
            else:
                open_ends.append((previous, reached, count + 1, speed_kmh))


def widest_approach(plan: Plan, route: Route) -> tuple[tuple[str, ...], float]:
    """Every section that can lock it, with the routes before it set; and how far back the longest way reaches."""
    found = list(approaches(plan, route, lambda signal: ((r, r.path.sections[::-1]) for r in plan.routes_to[signal])))
    return tuple(dict.fromkeys(name for sections, _ in found for name in sections)), max(m for _, m in found)
