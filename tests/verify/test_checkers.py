"""Each rule is kept by the real code, and catches a bug that is planted for it."""

import pytest

from operation.shift import example
from pasaj.controller.crossing import CrossingControl
from pasaj.controller.sequence import Sequence
from pasaj.controller.tracking import TrackWatch
from pasaj.interlocking.detection import Detection
from pasaj.line.scenario import Scenario
from pasaj.verify.recovery import conclude
from pasaj.verify.trial import Trial
from pasaj.verify.troubles import Piece
from pasaj.wire.latches import Latches
from pasaj.wire.link import Inbox
from support.lines import command, event, fault, occupy, outage, release, repair, scenario, single, train, vacate
from support.run import plan_of

BAT2, BAT4, STATION = plan_of(single()), plan_of(single("bat4")), plan_of(example("station"))


def judged(plan, *entries):
    played = Scenario.model_validate(scenario(1, *entries))
    return conclude(Trial(plan, (Piece((*played.events, *played.trains)),)), probe=False)


def spell(name, target, at, until):
    return fault(name, at, target), repair(name, until, target)


def exit_booms_with_entry_booms(patch):
    close = Sequence._close

    def early(self, since_s, moment):
        close(self, since_s, moment)
        self.pairs[-1].told_down = self.pairs[0].told_down

    patch.setattr(Sequence, "_close", early)


def white_under_red(patch):
    decide = CrossingControl.decide
    patch.setattr(CrossingControl, "decide", lambda self, moment: decide(self, moment)._replace(white=True))


def age_ignored(patch):
    accept = Inbox.accept

    def trusting(self, envelope, now_s):
        self._born_s = lambda envelope: now_s
        return accept(self, envelope, now_s)

    patch.setattr(Inbox, "accept", trusting)


def sequence_ignored(patch):
    accept = Inbox.accept

    def forgetful(self, envelope, now_s):
        self._sequence = 0
        return accept(self, envelope, now_s)

    patch.setattr(Inbox, "accept", forgetful)


def nothing_stored(patch):
    patch.setattr(Latches, "to_store", lambda self: None)


def lost_train_held_for_ever(patch):
    patch.setattr(TrackWatch, "_lost_hold_s", 1e9)


def no_delay_for_a_lost_train(patch):
    advance = TrackWatch.advance
    patch.setattr(TrackWatch, "advance", lambda self, moment: (self.drop_delays(), advance(self, moment)))


def sections_always_free(patch):
    patch.setattr(Detection, "free", lambda self, section: True)


def bdb_raises(patch):
    patch.setattr(CrossingControl, "command", lambda self, command: 1 / 0)


def frames(kind, by_s):
    return [event(5, frames=kind, target="sections", for_s=3, by_s=by_s)]


BLIP = [occupy("S2", 5), vacate("S2", 10)]
LATCHED = [command("BIB", 1), *outage("controller", 10, 11), release("BIB", 90)]
LOCKED = [event(1, route="X-XII"), *outage("interlocking", 10, 11)]
BUGS = [
    (exit_booms_with_entry_booms, BAT4, [train()], "sequence", "exit booms of TN went down before"),
    (white_under_red, BAT2, BLIP, "sequence", "white with its reds on"),
    (age_ignored, BAT2, frames("late", 2.5), "frames", "sections/concentrator 2.5 s old"),
    (sequence_ignored, BAT2, frames("repeated", 0.2), "frames", "twice or out of order"),
    (nothing_stored, BAT2, LATCHED, "latch", "although BIB had not been released"),
    (nothing_stored, STATION, LOCKED, "latch", "route X-XII was no longer locked"),
    (lost_train_held_for_ever, BAT2, BLIP, "recovery", "TN red was true"),
    (no_delay_for_a_lost_train, BAT2, [train(), *spell("lost_shunt", "S3", 143, 147)], "road", "reached TN with"),
    (sections_always_free, STATION, [LOCKED[0], occupy("IIC", 9), vacate("IIC", 20)], "station", "signal X showed"),
    (bdb_raises, BAT2, [command("BDB", 1)], "crash", "ZeroDivisionError"),
]


@pytest.mark.clause("BAT 1", "BAT 58", "C7", "R1", "EN 50159")
@pytest.mark.parametrize("bug", BUGS, ids=[f"{bug[0].__name__}-{bug[3]}" for bug in BUGS])
def test_a_planted_bug_is_caught(bug, monkeypatch):
    plant, plan, entries, rule, words = bug
    assert judged(plan, *entries).findings == []
    plant(monkeypatch)
    failures = [each for each in judged(plan, *entries).findings if not each.cause]
    assert any(each.rule == rule and words in each.words for each in failures), failures


@pytest.mark.clause("C6", "C8")
@pytest.mark.parametrize(("name", "target", "at"), [("lost_shunt", "S3", 110), ("power", "TN", 152)])
def test_an_inherent_fault_is_named_as_the_cause(name, target, at):
    (finding,) = judged(BAT2, train(), *spell(name, target, at, 200)).findings
    assert (finding.rule, finding.place, finding.cause) == ("road", "TN", name)


def test_an_inherent_fault_elsewhere_in_the_run_excuses_nothing(monkeypatch):
    no_delay_for_a_lost_train(monkeypatch)
    elsewhere = (*spell("power", "TN", 1, 2), *spell("lost_shunt", "S5", 1, 300))
    (finding,) = judged(BAT2, train(), *spell("lost_shunt", "S3", 143, 147), *elsewhere).findings
    assert (finding.rule, finding.cause) == ("road", "")


@pytest.mark.clause("BAT 89", "R1")
def test_the_dispatcher_helps_only_where_a_ruling_needs_it():
    assert judged(BAT2, *BLIP).remedies == set()
    repaired = judged(BAT2, *BLIP, *spell("one_red_lamp", "TN", 1, 100))
    assert (repaired.remedies, repaired.findings) == ({"BIB"}, [])
    assert judged(STATION, LOCKED[0]).remedies == {"force_release"}


@pytest.mark.clause("BAT 24")
def test_a_train_that_a_failed_circuit_joins_to_a_departure_must_be_ordered_past_its_fault_signal():
    trains = train("A", "I", "up", 43, 100, 700), train("B", "I", "down", 208, 100, 15)
    plan = plan_of(example("single-track"))
    outcome = judged(plan, *trains, *spell("track_supply", "S6", 206, 600))
    assert (outcome.findings, outcome.remedies) == ([], {"pass"})
    assert judged(plan, *trains, *spell("track_supply", "S6", 206, 250)).remedies == set()


@pytest.mark.clause("BAT 41", "BAT 75")
def test_outputs_from_before_a_short_loss_of_power_light_no_white():
    other_news = spell("boom_trailed", "TN20", 41.035, 48)
    assert judged(STATION, *other_news, *spell("power", "TN22", 41.039, 41.042)).findings == []


@pytest.mark.clause("R1")
def test_a_vendors_stand_in_keeps_a_route_locked_whose_approach_fell_silent_after_its_signal_dropped():
    lost = event(48.081, frames="lost", target="field", for_s=7)
    commands = event(1, route="Y-Y1"), lost, event(101, cancel="Y-Y1"), event(111, route="Y-YII")
    assert judged(plan_of(example("vendor-station")), *commands).findings == []


def test_a_train_that_waits_for_its_booked_track_is_given_its_time():
    booked = train("B", "II", "down", 266, 60, 15) | {"stops": [{"station": "VM", "track": "II"}]}
    outcome = judged(STATION, train("A", "II", "up", 94, 60, 15), booked)
    assert (outcome.findings, outcome.remedies) == ([], set())
