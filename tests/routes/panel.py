"""Commands to the interlocking, and its answers."""

from itertools import pairwise

from support.lines import event, occupy, vacate

ACCEPTED = "accepted"


def route(name, at, overlap=None):
    return event(at, route=name, **({"overlap": overlap} if overlap else {}))


def cancel(name, at):
    return event(at, cancel=name)


def force(name, at):
    return event(at, force_release=name)


def walk(sections, at):
    """A short vehicle on the first of the sections moves on to the last, and takes 4 s for each."""
    steps = enumerate(pairwise(sections.split()))
    return [each for n, (here, ahead) in steps for each in (occupy(ahead, at + 4 * n), vacate(here, at + 4 * n + 1))]


def answers(trace, name):
    """For each command to a route or point: ACCEPTED, the set of obstacles, or else the reason."""
    results = [value for _, value in trace.changes(name, "command")]
    return [set(each.get("obstacles", ())) or each.get("reason", each["result"]) for each in results]


def state(played, name):
    """A set route, as the interlocking now reports it."""
    return next(each for each in played.heard("overview").routes if each.id == name)


def waits_for(played, name):
    """Why a route's signal is at stop, as `{"point 1"}`."""
    kinds = state(played, name).DESCRIPTOR.file.enum_types_by_name["ObstacleKind"].values_by_number
    words = ((kinds[each.kind].name.removeprefix("OBSTACLE_KIND_"), each.id) for each in state(played, name).obstacles)
    return {f"{kind.lower()} {id}".strip() for kind, id in words}


def shown(trace, signal, at):
    return trace.at(signal, "aspect", at), trace.at(signal, "speed_kmh", at)
