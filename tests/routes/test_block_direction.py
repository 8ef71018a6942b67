"""The direction of the open line between stations. `double_track` and `neighbours` have the sketches."""

import pytest

from routes.layouts import double_track, long_track, neighbours
from routes.panel import ACCEPTED, answers, cancel, route, waits_for, walk
from support.lines import occupy, train, vacate
from support.run import Run, run

pytestmark = pytest.mark.clause("R1")


def without_block_signals():
    line = neighbours(kmh=100)
    line["tracks"][0]["signals"] = [each for each in line["tracks"][0]["signals"] if each["kind"] != "block"]
    return line | {"block": "none"}


LINES = pytest.mark.parametrize(
    "line",
    [neighbours(), without_block_signals(), neighbours(back_to_back=True)],
    ids=["block", "none", "back to back"],
)


def test_an_exit_route_turns_a_free_block_before_its_signal_clears():
    trace = run(double_track(), 6, route("T1-XT", 1))
    assert trace.when("B1", "aspect", "stop") == pytest.approx(1, abs=0.1)
    assert trace.when("T1", "aspect", "caution") == pytest.approx(3, abs=0.1)


@LINES
@pytest.mark.parametrize(("first", "second"), [("XII-YA", "YBII-XB"), ("YBII-XB", "XII-YA")])
def test_two_stations_cannot_send_trains_towards_each_other(line, first, second):
    trace = run(line, 14, route(first, 1), route(second, 1.5), cancel(first, 6), route(second, 8))
    assert answers(trace, second) == [{f"route {first}"}, ACCEPTED]
    assert trace.at(second, "route", 13) == "clear"


@pytest.mark.parametrize("line", [neighbours(), without_block_signals()], ids=["block", "none"])
def test_a_train_on_the_line_keeps_its_direction_after_its_route_is_released(line):
    trace = run(
        line, 32, occupy("II-L", 0), route("XII-YA", 1), *walk("II-L 4SI 2SI 024c XB-1AD", 5), route("YBII-XB", 30)
    )
    assert trace.at("XII-YA", "route", 29) == "none"
    assert answers(trace, "YBII-XB") == [{"section XB-1AD", "block_direction II/2"}]


def test_back_to_back_no_train_is_sent_towards_one_that_stands_at_the_entry_signal():
    trace = run(neighbours(back_to_back=True), 4, occupy("024c", 1), route("YBII-XB", 3))
    assert answers(trace, "YBII-XB") == [{"block_direction II/2"}]


@pytest.mark.parametrize(
    ("name", "ahead", "answer"), [("XI-YF", "E3", ACCEPTED), ("XII-Y", "E4", {"section E4", "block_direction II/2"})]
)
def test_a_train_follows_another_only_where_block_signals_face_its_way(name, ahead, answer):
    assert answers(run(double_track(), 3, occupy(ahead, 1), route(name, 2)), name) == [answer]


def test_without_block_signals_the_whole_line_to_the_next_station_must_be_free():
    entries = [route("XII-Y", 1), occupy("E4", 5)]  # set against the track's usual direction
    played = Run(double_track(), *entries).until(6)
    assert (played.values("XII", "aspect"), waits_for(played, "XII-Y")) == (["stop", "caution", "stop"], {"section E4"})


def test_a_train_that_shows_just_as_the_block_turns_takes_it_back_until_the_line_is_free():
    played = Run(double_track(), route("T2-XT", 1), occupy("E1", 2), vacate("E1", 10)).until(9)
    assert waits_for(played, "T2-XT") == {"section E1", "block_direction I/2"}
    assert played.at("B1", "aspect", 9) == "caution"
    assert played.until(16).when("T2", "aspect", "caution") == pytest.approx(14, abs=0.1)


def test_a_turn_that_has_not_settled_is_not_kept_over_a_restart():
    played = Run(double_track(), route("T1-XT", 1), occupy("E1", 1.5)).until(1.4)
    played.restart("interlocking")
    assert played.until(10).at("B1", "aspect", 9) == "caution"


def test_a_train_from_beyond_the_file_waits_while_an_exit_route_leads_towards_it():
    opposing = train(track="II", direction="down", at=5) | {"routing": "manual"}
    trace = run(long_track(), 35, route("XII-Y", 1), opposing, cancel("XII-Y", 30))
    assert trace.when("E", "state", "occupied") == pytest.approx(30, abs=0.2)
