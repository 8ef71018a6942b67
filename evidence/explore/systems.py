"""Runs one scope."""

from functools import partial

from evidence.explore.crossing import CrossingSystem
from evidence.explore.scopes import Scope
from evidence.explore.search import Count, ViolationError, explore
from evidence.explore.track import TrackSystem
from evidence.explore.whole import WholeSystem
from evidence.symbolic.bits import Layout
from evidence.symbolic.reach import Reach
from evidence.symbolic.values import UnsupportedError

_COMPARED_STEPS = 1000


def run(kind: str, scope: Scope) -> Count:
    if scope.part == "tracking":
        return explore(TrackSystem(kind, scope), scope.most_events)
    if scope.part == "both":
        return explore(CrossingSystem(kind, scope), scope.most_events)
    reach = Reach(partial(WholeSystem, kind, scope))
    states, depth, closed, failure = reach.run(scope.most_events)
    if not failure:
        reach.compare(_COMPARED_STEPS)
        return Count(states, depth, closed)
    system = WholeSystem(kind, scope)
    state, layout = system.start, Layout("inputs", system.inputs)
    try:
        for inputs in failure:
            state = system.step(state, inputs)
    except ViolationError as violation:
        violation.events = ["; ".join(layout.unusual(inputs)) or "nothing" for inputs in failure]
        raise
    raise UnsupportedError(f"Python finds no violation in {failure}")
