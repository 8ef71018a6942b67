"""How routes are released, and what must not release them. `double_track` has the sketch."""

import pytest

from routes.layouts import double_track, long_track
from routes.panel import ACCEPTED, answers, cancel, force, route, walk
from support.lines import event, fault, occupy, outage, repair, train, wheels
from support.run import Run, run

pytestmark = pytest.mark.clause("R1")
WHOLE = ["XA", "1SI", "5SI", "IA"]  # X-XP
TRAIN = train(at=2, speed_kmh=72) | {"routing": "manual"}  # it passes X at 102 s


def test_a_train_releases_each_section_as_it_leaves_it():
    trace = run(double_track(), 150, route("X-XP", 1), TRAIN)
    assert trace.values("X-XP", "route") == ["none", "clear", "in_use", "arrived"]
    assert trace.when("X", "aspect", "stop") == pytest.approx(trace.when("XA", "state", "occupied"), abs=0.1)
    for n, section in enumerate(WHOLE[:-1], 1):
        assert trace.when("X-XP", "sections", WHOLE[n:]) == pytest.approx(trace.when(section, "state", "free"), abs=0.1)


def test_a_point_is_free_behind_the_train_and_locked_ahead_of_it():
    moves = [occupy("W1", 0), *walk("W1 XA 1SI 5SI", 10)]
    trace = run(double_track(), 26, route("X-5", 1), *moves, *(event(25, **{lie: p}) for lie, p in _AGAINST_X_5))
    assert [answers(trace, point) for _, point in _AGAINST_X_5] == [[ACCEPTED], [{"route X-5"}], [{"route X-5"}]]


_AGAINST_X_5 = [("reverse", "1"), ("normal", "7"), ("reverse", "3")]  # behind it, ahead of it, and its flank


def test_an_exit_route_is_released_when_the_train_is_wholly_on_the_open_line():
    trace = run(double_track(), 25, occupy("IC", 0), route("XI-YF", 1), *walk("IC 2SI YB E1", 5))
    assert trace.when("XI-YF", "route", "none") == pytest.approx(trace.when("YB", "state", "free"), abs=0.1)


@pytest.mark.parametrize(
    "moves",
    [
        pytest.param("+XA -XA", id="a flicker"),
        pytest.param("+XA +1SI -XA -1SI", id="from nowhere"),
        pytest.param("+W1 +XA -W1 -XA +1SI +5SI -1SI", id="a lost shunt"),
        pytest.param("+W1 +XA +5SI -W1 -XA +IA -5SI", id="a section skipped"),
        pytest.param("+W1 +XA +1SI -1SI -XA -W1", id="drawn back"),
        pytest.param("+W1 +XA +1SI +5SI -1SI", id="a lost shunt in mid train"),
        pytest.param("+IA +5SI -IA +1SI -5SI +XA -1SI +W1 -XA", id="the wrong way"),
    ],
)
def test_anything_but_a_full_sequence_releases_nothing(moves):
    trace = run(double_track(), 60, route("X-XP", 1), *wheels(moves, at=5))
    assert trace.values("X-XP", "sections") == [[], WHOLE]
    assert trace.values("X", "aspect") == ["stop", "caution", "stop"]


def test_a_shunt_that_comes_back_lets_the_release_go_on():
    trace = run(double_track(), 50, route("X-XP", 1), *wheels("+W1 +XA -W1 -XA +XA +1SI -XA", at=5))
    assert trace.when("X-XP", "sections", WHOLE[1:]) == pytest.approx(37, abs=0.1)


def test_sections_that_drop_together_are_no_train():
    dropped = [occupy("W1", 2), *(fault("broken_rail", 5, each) for each in WHOLE)]
    back = [repair("broken_rail", 10 + 3 * n, each) for n, each in enumerate(WHOLE)]
    played = Run(double_track(), route("X-XP", 1), *dropped, *back).until(4.9)
    played.cut.add("sections")  # so that one report has them all
    played.until(5.1).cut.clear()
    assert played.until(30).values("X-XP", "sections") == [[], WHOLE]


@pytest.mark.clause("TC 3.2.7")
@pytest.mark.parametrize(
    ("name", "moves", "failing"),
    [
        pytest.param("X-XP", "+W1", "W1 XA 1SI 5SI IA", id="in a train's order"),
        pytest.param("X-XP", "+W1 +XA +1SI -1SI -XA", "1SI", id="where a train has drawn back"),
        pytest.param("X-XP", "+W1 +XA -XA", "XA 1SI", id="after a flicker"),
        pytest.param("XI-YF/shunt", "+IC +2SI -2SI", "2SI YB", id="on a shunting route's destination"),
    ],
)
def test_a_supply_fault_releases_nothing(name, moves, failing):
    steps = list(enumerate(failing.split()))
    faults = [fault("track_supply", 40 + 4 * n, each) for n, each in steps]
    repairs = [repair("track_supply", 45 + 4 * n, each) for n, each in steps]
    trace = run(double_track(), 70, route(name, 1), *wheels(moves, at=5), *faults, *repairs)
    assert len(trace.values(name, "sections")) == 2


@pytest.mark.clause("TC 3.2.7")
def test_a_silent_concentrator_releases_nothing():
    trace = run(double_track(), 30, route("X-XP", 1), *outage("concentrator", 5, 15), cancel("X-XP", 25))
    assert trace.values("X-XP", "route") == ["none", "clear", "at_stop"]
    assert answers(trace, "X-XP") == [ACCEPTED, "route_fully_locked"]


def test_no_timer_releases_a_point_ahead_of_a_train_that_has_stopped_short():
    moves = [occupy("W", 0), *walk("W XA IIa", 5), event(300, reverse="5"), *walk("IIa 5SI IIb", 310)]
    trace = run(long_track(), 500, route("X-XII", 1), *moves)
    assert answers(trace, "5") == [{"route X-XII"}]
    assert trace.when("X-XII", "route", "none") > 310


def test_a_route_that_no_train_approaches_is_cancelled_at_once():
    trace = run(double_track(), 11, route("X-XP", 1), cancel("X-XP", 5), route("YI-X", 6))
    assert 5 < trace.when("X", "aspect", "stop") < trace.when("X-XP", "route", "none") < 5.1
    assert answers(trace, "YI-X") == [ACCEPTED]


@pytest.mark.parametrize(("keys", "delay_s"), [({}, 180), ({"release_delay_s": 30}, 30)])
def test_a_forced_release_is_counted_once_and_waits_for_the_stations_delay(keys, delay_s):
    line = double_track()
    line["stations"][0] |= keys
    commands = [route("X-XP", 1), force("X-XP", 5), force("X-XP", 15), event(4 + delay_s, reverse="5")]
    played = Run(line, occupy("W1", 2), *commands).until(7 + delay_s)
    assert played.when("X", "aspect", "stop") == pytest.approx(5, abs=0.1)
    assert played.when("X-XP", "route", "none") == pytest.approx(5 + delay_s, abs=0.1)
    assert answers(played, "5") == [{"route X-XP"}]
    assert played.heard("overview").forced_releases == {"N": 1}


@pytest.mark.parametrize(("then", "stage"), [(occupy("XA", 20), "in_use"), (route("X-XP", 20), "clear")])
def test_a_train_that_enters_or_a_new_setting_ends_a_forced_release(then, stage):
    trace = run(double_track(), 200, route("X-XP", 1), occupy("W1", 2), force("X-XP", 5), then)
    assert trace.values("X-XP", "route") == ["none", "clear", "releasing", stage]


def test_what_a_lost_shunt_has_left_locked_can_be_released_by_force():
    entries = [route("X-XP", 1), fault("lost_shunt", 0, "1SI"), TRAIN, force("X-XP", 200)]
    trace = run(double_track(), 385, *entries)
    assert trace.values("X-XP", "sections") == [[], WHOLE, []]
    assert trace.when("X-XP", "route", "none") == pytest.approx(380, abs=0.1)


def test_a_proof_of_stop_from_before_the_signal_cleared_does_not_release_a_cancelled_route():
    trace = run(double_track(), 3, route("X-XP", 1), cancel("X-XP", 1.003))
    assert (
        trace.when("X", "aspect", "caution") < trace.when("X", "aspect", "stop") < trace.when("X-XP", "route", "none")
    )
