"""Runs one scope."""

from evidence.explore.crossing import CrossingSystem
from evidence.explore.scopes import Scope
from evidence.explore.search import Count, explore
from evidence.explore.track import TrackSystem


def run(kind: str, scope: Scope) -> Count:
    if scope.tracking_only:
        return explore(TrackSystem(kind, scope), scope.most_events)
    return explore(CrossingSystem(kind, scope), scope.most_events)
