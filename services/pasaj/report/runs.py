"""One run over a crossing, in words."""

import math
from collections.abc import Iterator
from itertools import pairwise

from pasaj.design.row import Outcome, Row
from pasaj.line import cfr
from pasaj.report.savings import Saving
from pasaj.report.words import Language


def route_name(row: Row) -> str:
    return " + ".join(row.routes)


def run_name(row: Row, language: Language) -> str:
    crossing, road, direction, _ = row.target
    name = language.say("run", crossing=crossing.id, track=road.track.id, way=language.say(direction))
    return f"{name}, {route_name(row)}" if row.routes else name


def covering_hold_s(row: Row) -> int:
    """Ruling C6: the `lost_train_hold_s` that covers a run from the trigger to the road at full speed."""
    return math.ceil(row.warning_time_s - 1e-6)


def warning_time_s(row: Row, system: str) -> float:
    run = row.way.runs[system]
    return run.time_at(row.target.road_m) - run.time_at(row.extents[0].start_m)


def regime(row: Row, system: str, language: Language) -> Iterator[str]:
    """The parts of WD 4.2, from the trigger to the road."""
    for a, b in pairwise(row.way.runs[system].between(row.extents[0].start_m, row.target.road_m)):
        key = "steady" if math.isclose(a.mps, b.mps) else "braking" if b.mps < a.mps else "accelerating"
        length_m = b.at_m - a.at_m
        yield language.say(key, a=a.mps * 3.6, b=b.mps * 3.6, m=length_m, s=2 * length_m / (a.mps + b.mps))


def _place(outcome: Outcome, language: Language) -> str:
    signal = outcome.place.removeprefix("signal ")
    return language.say(outcome.place) if signal == outcome.place else language.say("signal", signal=signal)


def reason(outcome: Outcome, language: Language) -> str:
    place = _place(outcome, language)
    return language.say("condition", clause=outcome.clause, run=outcome.run_s, place=place, needed=outcome.needed_s)


def remarks(row: Row, language: Language, system: str | None = None) -> Iterator[str]:
    """For the trains of one system, or else for all."""
    time_s = row.warning_time_s if system is None else warning_time_s(row, system)
    if time_s > cfr.LONGEST_ADVISED_WARNING_S + 1e-9:
        yield language.say("long warning", s=cfr.LONGEST_ADVISED_WARNING_S)
    if row.from_rest:
        yield language.say("from rest", section=row.sections[0], signal=row.way.posts[0].signal.id)
    if system == "etcs" or not row.guards:
        return
    covering, last = row.guards[0], row.guards[-1]
    for outcome in (each for each in row.outcomes if each.clause == "WD 5.3.2.2"):
        yield language.say("w5", covering=covering.signal.id, used=_place(outcome, language))
    if row.slowed and covering.leg.route is not None:
        run = row.way.runs["indusi"]
        passing = run.point_at(run.time_at(covering.at_m)).mps * 3.6
        yield language.say("slowed", signal=covering.signal.id, kmh=covering.leg.route.speed_kmh, passing=passing)
    if row.inductor_m is not None:
        yield language.say("no announcing signal", signal=last.signal.id, at=language.post(row.inductor_m))


def suggestion(saving: Saving, language: Language) -> str:
    at = language.post(saving.joint_m)
    if saving.signal_m is not None:
        change = language.say("move signal", signal=saving.signal, to=language.post(saving.signal_m), at=at)
    elif saving.moved_joint_m is not None:
        change = language.say("move joint", old=language.post(saving.moved_joint_m), at=at)
    else:
        change = language.say("new joint", at=at)
    return language.say("saving", change=change, m=saving.saved_m, s=saving.saved_s)
