"""After the faults have healed: waits for the line to come to rest, and helps only where a ruling says it must."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from pasaj.design.plan import Plan
from pasaj.line.model import DIRECTIONS, Direction, Track
from pasaj.line.scenario import Event, Names, Scenario, Train
from pasaj.verify.judge import Finding
from pasaj.verify.trial import CrashError, Trial
from pasaj.verify.troubles import Case, event, last_s, train

REMEDIES = {
    "BIB": "ruling C7, BAT 89: it ends a BDB, and lights a repaired LED so that it is proved",
    "force_release": "ruling R1: a route whose sequence was broken stays locked",
    "remove": "no command: routes set by hand had brought trains face to face, or into a dead end",
    "pass": "no command: a false occupation had joined a train to one that left, so BAT 24 kept its fault signal lit",
}
_STEP_S = 20.0
_MARGIN_S = 30.0
_BOOKED_TRACK_S = 300.0  # automatic route setting lets a train wait this long for its booked track
_LONGEST_S = 6 * 3600.0
_MOST_ROUNDS = 12
_LAMPS = ("one_red_lamp", "both_red_lamps", "white_lamp", "yellow_lamp")
_MOST_NAMED = 6


class Outcome(NamedTuple):
    case: Case
    findings: list[Finding]  # the first of each kind
    remedies: frozenset[str]
    seconds: float
    passages: int
    scenario: Scenario | None  # with findings


def entrances(plan: Plan) -> list[tuple[Track, Direction]]:
    """Where a train can start, the running tracks' own directions first."""
    names = Names(plan.line)
    every = [(track, way) for track in plan.line.all_tracks for way in DIRECTIONS]
    fit = [each for each in every if not any(names.train_problems(train(plan, "T", *each, 0)))]
    return sorted(fit, key=lambda each: (each[0] not in plan.line.tracks, each[0].direction != each[1]))


def conclude(trial: Trial, *, probe: bool) -> Outcome:
    """Plays the rest of a trial. With `probe`, a fresh train must then run through each way, unaided."""
    dispatcher = _Dispatcher(trial)
    with suppress(CrashError):
        trial.run_until(last_s(trial.case) + 1)
        left = dispatcher.restore()
        for way in DIRECTIONS if probe else ():
            tracks = [track for track, each in entrances(trial.plan) if each == way and track in trial.plan.line.tracks]
            if tracks and not left and f"probe-{way}" not in {each.id for each in dispatcher.trains}:
                trial.add([train(trial.plan, f"probe-{way}", tracks[0], way, trial.now_s)])
                left = dispatcher.wait()
        if left:
            more = f" and {len(left) - _MOST_NAMED} more" * (len(left) > _MOST_NAMED)
            trial.judge.find("recovery", "", f"the line had not recovered: {', '.join(left[:_MOST_NAMED])}{more}")
    findings: dict[object, Finding] = {}
    for finding in trial.judge.findings:
        findings.setdefault(finding.kind, finding)
    scenario, remedies = trial.scenario() if findings else None, frozenset(dispatcher.remedies)
    return Outcome(trial.case, [*findings.values()], remedies, trial.now_s, trial.judge.passages, scenario)


class _Dispatcher:
    def __init__(self, trial: Trial) -> None:
        self.remedies: set[str] = set()
        self._trial, plan = trial, trial.plan
        self._events = [each for each in trial.entries if isinstance(each, Event)]
        self.trains = [each for each in trial.entries if isinstance(each, Train)]
        waits_s = [max(each.opening_wait_s, each.lost_train_hold_s or 0) for each in plan.line.crossings]
        waits_s += [each.release_delay_s for each in plan.line.stations]
        waits_s += [each.overlap_hold_s for each in plan.routes.values()]
        waits_s += [stop.dwell_s for each in self.trains for stop in each.stops]
        waits_s += [_BOOKED_TRACK_S for each in self.trains for stop in each.stops if stop.track]
        self._patience_s = max(waits_s, default=0.0) + _MARGIN_S
        self._not_before_s = max((stop.until for each in self.trains for stop in each.stops), default=0.0)
        ends = [(edge.section.id, edge.end(way)) for edge in plan.layout.edges for way in DIRECTIONS]
        self._dead_ends = {section for section, node in ends if node.buffer_stop}

    def restore(self) -> list[str]:
        """Returns what is still not at rest. Each remedy is tried only when the milder ones have changed nothing."""
        tried: set[tuple[str, tuple[str, ...]]] = set()
        while (left := self.wait()) and len(tried) < _MOST_ROUNDS:
            fresh = (each for each in self._offers() if each[1] and (each[0], tuple(left)) not in tried)
            remedy, events = next(fresh, ("", []))
            if not events:
                break
            tried.add((remedy, tuple(left)))
            self.remedies.add(remedy)
            self._trial.add(events)
        return left

    def wait(self) -> list[str]:
        """Until all is at rest, or nothing has stirred for longer than any timer runs."""
        trial = self._trial
        began_s = trial.now_s
        stirred_s = max(began_s, self._not_before_s)
        while True:
            trial.run_until(trial.now_s + _STEP_S)
            running = trial.field.running
            ended = [each for each in running if each.standing and each.section in self._dead_ends]
            trial.add(event(trial.now_s, remove=each.id) for each in ended if not each.next_signal)
            moving = not all(each.standing for each in running)
            stirred_s = max(stirred_s, trial.now_s if moving else trial.judge.changed_s)
            left = self._left()
            if not left or trial.now_s > min(stirred_s + self._patience_s, began_s + _LONGEST_S):
                return left

    def _left(self) -> list[str]:
        trial = self._trial
        left = [f"train {name} had not left" for name in trial.field.trains]
        left += [f"{name} {key} was {str(value).lower()}" for name, key, value in trial.judge.unrest()]
        return left + [f"{name} was held" for name in sorted(trial.field.held - trial.held_at_rest)]

    def _offers(self) -> Iterator[tuple[str, list[Event]]]:
        trial, now_s = self._trial, self._trial.now_s
        unrest = list(trial.judge.unrest())
        due = {each.target for each in self._events if each.fault in _LAMPS or each.command == "BDB"}
        crossings = sorted({name for name, _, _ in unrest if name in due})
        buttons = [(0, "command"), (3, "release")]
        yield "BIB", [event(now_s + by_s, target=each, **{verb: "BIB"}) for each in crossings for by_s, verb in buttons]
        yield "force_release", [event(now_s, force_release=name) for name, key, _ in unrest if key == "route"]
        by_hand = any(each.route for each in self._events) and len(self.trains) > 1
        if by_hand or any(each.routing == "manual" for each in self.trains):
            yield "remove", [event(now_s, remove=name) for name in trial.field.trains]
        yield "pass", [event(now_s, remove=name) for name in self._taken_for_leaving(unrest)]

    def _taken_for_leaving(self, unrest: list[tuple[str, str, object]]) -> Iterator[str]:
        """Trains that stand in a warning distance whose fault signal is lit, where a section has been falsely occupied
        and another train has gone the other way. A real driver would be ordered past."""
        lit = {name for name, key, _ in unrest if key == "lit"}
        spoilt = {each.target if each.fault else each.occupy for each in self._events}
        ways = {each.direction for each in self.trains}
        for approach in self._trial.plan.all_approaches:
            sections = {name for row in approach.rows for name in row.sections}
            if approach.fault_signal in lit and sections & spoilt and len(ways) > 1:
                yield from (each.id for each in self._trial.field.running if each.standing and each.section in sections)
