"""What the interlocking keeps. `double_track` has the sketch."""

import pytest

from routes.layouts import double_track, long_track
from routes.panel import ACCEPTED, answers, force, route, walk
from support.lines import event, occupy, outage, train
from support.run import Run, run

pytestmark = pytest.mark.clause("R1")


def test_a_route_keeps_its_locks_and_overlap_but_its_signal_waits_to_be_set_again():
    later = [route("YII-XF", 20), event(20, normal="4"), route("X-XII", 25)]
    trace = run(double_track(), 27, route("X-XII", 1, "D2"), *outage("interlocking", 8, 12), *later)
    assert answers(trace, "YII-XF") == answers(trace, "4") == [{"route X-XII"}]
    assert trace.values("X-XII", "overlap") == ["", "D2"]
    assert trace.when("X", "aspect", "stop") < 10
    assert trace.when("X", "aspect", "caution", after=10) == pytest.approx(25, abs=0.1)


def test_a_train_goes_on_releasing_its_route_after_a_restart():
    moves = [occupy("W1", 0), *walk("W1 XA 1SI", 5), *walk("1SI 5SI IA", 30)]
    trace = run(double_track(), 40, route("X-XP", 1), *moves, *outage("interlocking", 15, 20))
    assert (trace.at("X-XP", "sections", 29), trace.at("X-XP", "route", 39)) == (["1SI", "5SI", "IA"], "arrived")


def test_a_train_that_moved_unseen_releases_nothing():
    moves = [occupy("W1", 0), *walk("W1 XA 1SI 5SI IA", 5)]
    trace = run(double_track(), 300, route("X-XP", 1), *moves, *outage("interlocking", 7, 15))
    assert trace.values("X-XP", "sections") == [[], ["XA", "1SI", "5SI", "IA"]]


def test_a_forced_release_counts_its_whole_delay_again():
    played = Run(double_track(), route("X-XP", 1), force("X-XP", 5), *outage("interlocking", 20, 25)).until(210)
    assert played.when("X-XP", "route", "none") == pytest.approx(205, abs=0.1)
    assert played.heard("overview").forced_releases == {"N": 1}


def test_a_block_keeps_its_direction():
    moves = [occupy("T1C", 0), route("T1-XT", 1), *walk("T1C 21SI TA E3", 5)]
    trace = run(double_track(), 42, *moves, *outage("interlocking", 20, 25), route("XI-YF", 40))
    assert trace.at("T1-XT", "route", 19) == "none"
    assert answers(trace, "XI-YF") == [{"block_direction I/2"}]


@pytest.mark.parametrize(
    "damage",
    [lambda text: text[:40], lambda text: text.replace("X-XP", "X-XP3"), lambda text: ""],
    ids=["cut short", "altered", "empty"],
)
def test_with_a_damaged_file_nothing_moves_until_any_train_must_have_stopped(damage):
    tries = [each for at in (15, 188, 192) for each in (route("XT-I", at), event(at, reverse="5"))]
    played = Run(double_track(), route("X-XP", 1), *tries).until(10)
    played.host.disks["interlocking"] = damage(played.host.disks["interlocking"])
    played.restart("interlocking")
    played.until(195)
    assert answers(played, "XT-I") == answers(played, "5") == [{"locks_lost"}, {"locks_lost"}, ACCEPTED]
    assert played.values("X", "aspect", start=13) == played.values("B1", "aspect", start=13, end=190) == ["stop"]


def test_a_second_restart_does_not_forget_that_the_locks_were_lost():
    played = Run(double_track(), *outage("interlocking", 20, 22), route("XT-I", 195)).until(5)
    played.host.disks["interlocking"] = "?"
    played.restart("interlocking")
    assert answers(played.until(196), "XT-I") == [{"locks_lost"}]


def test_with_the_locks_lost_no_train_is_let_in_against_one_that_may_be_leaving():
    opposing = train(track="II", direction="down", at=15) | {"routing": "manual"}
    played = Run(long_track(), occupy("IIb", 0), route("XII-Y", 1), opposing).until(10)
    played.host.disks["interlocking"] = "?"
    played.restart("interlocking")
    assert played.until(195).when("E", "state", "occupied") > 190


def test_a_route_that_the_line_file_has_changed_counts_as_lost():
    stored = Run(long_track(), route("XII-Y", 1)).until(5).host.disks["interlocking"]
    edited = long_track({"id": "XII-Y", "points": {"6": "reverse"}})
    played = Run(edited, occupy("W", 1), event(10, reverse="5"))  # the file has the answer to a scenario's first event
    played.host.disks["interlocking"] = stored
    played.restart("interlocking")
    assert answers(played.until(11), "5") == [{"locks_lost"}]
