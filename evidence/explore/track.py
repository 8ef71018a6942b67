"""The real TrackWatch alone, which is cheap enough to explore with more sections than the whole controller."""

import operator
from collections.abc import Iterator
from functools import cache, partial
from itertools import combinations, product

from evidence.explore import trains, world
from evidence.explore.abstraction import NOW_S, Fields, expire, freeze_track, thaw_track, track_timers
from evidence.explore.scopes import Scope, build
from evidence.explore.search import Event, ViolationError
from evidence.explore.trains import Trains
from pasaj.controller.tracking import TrackWatch
from pasaj.wire.logic import Moment

State = tuple[Fields, Trains]


class TrackSystem:
    def __init__(self, kind: str, scope: Scope) -> None:
        plan, parts = build(kind, scope)
        self._scope, self._order, self._moving = scope, list(parts.tracks[0]), scope.sections.split()
        self.track = TrackWatch(plan.line.crossings[0], plan.sites("TN")[0])
        self._occupancies = cache(partial(world.occupancies, parts))
        self._report, self._approaches = cache(partial(trains.report, parts)), cache(partial(trains.approaches, parts))

    def start(self) -> State:
        return self.step((freeze_track(self.track, self._order), Trains(silent=frozenset(self._order))), Event("hear"))

    def events(self, state: State) -> Iterator[Event]:
        fields, known = state
        thaw_track(self.track, fields)
        yield from [Event("expire", timer[0]) for timer in track_timers(self.track)]
        if "BDB" in self._scope.buttons:
            yield Event("drop the delays")
        if self._scope.block_turns and known.departing:
            yield Event("turn the block")
        if self._scope.at_once:
            for states in product("-+?", repeat=len(self._moving)):
                yield Event("report", " ".join(map(operator.add, states, self._moving)))
            return
        if known.silent:
            for count in range(len(self._moving) + 1):
                yield from (Event("hear", " ".join(each)) for each in combinations(self._moving, count))
            return
        yield from (Event("free" if name in known.occupied else "occupy", name) for name in self._moving)
        if "concentrator silent" in self._scope.faults:
            yield Event("fall silent")

    def step(self, state: State, event: Event) -> State:
        track, (fields, before) = self.track, state
        thaw_track(track, fields)
        approaches = self._approaches(before) | track.approaching
        after = self._happen(before, event)
        moment = Moment(NOW_S)
        track.advance(moment)
        self._judge(approaches, before, after, moment)
        track._lost_alarm_until_s = 0.0  # only the rest of the controller reads it
        return freeze_track(track, self._order), after

    def _happen(self, known: Trains, event: Event) -> Trains:
        track, subjects = self.track, event.subject.split()
        match event.verb:
            case "expire":
                expire(track_timers(track), event.subject)
                return trains.distrust(known, tuple(subjects[2:])) if subjects[0] == "departure" else known
            case "drop the delays":
                track.drop_delays()
                return known
            case "turn the block":
                track.block_turned(track.name)
                return trains.distrust(known)
            case "report":  # - is free, + occupied and ? silent
                occupied, silent = (frozenset(each[1:] for each in subjects if each[0] == sign) for sign in "+?")
                track.observe({k: v for k, v in self._occupancies(occupied).items() if k not in silent}, NOW_S)
                return self._report(known, occupied, silent)
            case "fall silent":
                track.observe({}, NOW_S)
                return self._report(known, frozenset(), frozenset(self._order))
        occupied = known.occupied.symmetric_difference(subjects)
        track.observe(self._occupancies(occupied), NOW_S)
        return self._report(known, occupied, frozenset())

    def _judge(self, before: frozenset[str], was: Trains, known: Trains, moment: Moment) -> None:
        """What the rest of the controller relies on: all that a FreeTrack promises. It may see more approaches."""
        track, road = self.track, len(self._order) // 2
        approaches = self._approaches(known) | track.approaching
        vanished = before and not approaches and not known.departing - was.departing  # BAT 78
        if (approaches or vanished) and next(track.demands(moment), None) is None:
            raise ViolationError("approach", "an approach, or its end out of order, makes no demand")
        run_s = track.least_run_s()
        if approaches and (run_s is None or run_s > min(track.site.runs_s[name] for name in approaches)):
            raise ViolationError("approach", "an approach is taken to be farther away")
        if self._order[road] in approaches and not track.occupied_roads:
            raise ViolationError("approach", "an approach on the road is not known to be there")
        if (known.occupied or known.silent) and not track.train_near(NOW_S):
            raise ViolationError("approach", "a train is not known to be near")
        if approaches - before and not track.occupations:
            raise ViolationError("approach", "a new approach is not counted")
        for heading, side in ((1, self._order[: road + 1]), (-1, self._order[road:])):
            if not approaches.isdisjoint(side) and not track.expects(track.name, heading):
                raise ViolationError("approach", "an approach is not expected from its side")
