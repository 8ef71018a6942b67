"""Passages from field reports, held against what the simulator knows to be true."""

from pathlib import Path

import pytest

from diagnosis.listener import Listened
from pasaj.diagnosis.closing import Closing
from pasaj.diagnosis.passages import Arrival, Passages
from pasaj.line.lamps import road_lamps
from pasaj.line.reader import read_line
from pasaj.v1.equipment_pb2 import CrossingProofs
from support.lines import cluster, double, event, fault, occupy, repair, single, train, wheels
from support.run import plan_of

STATION = Path(__file__).parents[2] / "examples/station.yaml"


def missed(passage):
    return [each.kind for each in passage.missed]


def assert_true_to_life(run):
    """One record for each arrival, whose bounds hold the true warning time, and no alarm."""
    arrivals = sorted((crossing, at_s) for at_s, _, key, crossing in run.lines if key == "at_road")
    passages = sorted(run.passages, key=lambda each: (each.crossing, each.at_s))
    assert [each.crossing for each in passages] == [crossing for crossing, _ in arrivals] != []
    for passage, (crossing, at_s) in zip(passages, arrivals, strict=True):
        true_s = at_s - max(t for t in run.times(crossing, "red", True) if t < at_s)
        assert 50 <= passage.warning_s <= true_s + 0.05 <= passage.warning_most_s + 0.1
        assert set(missed(passage)) <= {"warning_long"}
        assert (passage.final, passage.gap) == (True, False)
    assert run.found == []


@pytest.mark.clause("BAT 1", "BAT 47", "BAT 57")
@pytest.mark.parametrize(("kind", "time_s"), [("sat", 10), ("bat2", 8), ("bat4", 11.5)])
def test_a_sound_passage_has_its_times_and_misses_nothing(kind, time_s):
    run = Listened(single(kind, lowering_delay_s=time_s, boom_travel_s=time_s), train()).until(205)
    assert_true_to_life(run)
    [passage], pairs = run.passages, {"sat": [], "bat2": ["entry"], "bat4": ["entry", "exit"]}[kind]
    assert (passage.track, passage.direction) == ("I", "up")
    assert passage.at_s == pytest.approx(run.when("R1", "at_road", "TN"), abs=0.05)
    assert passage.delays_s == pytest.approx(dict.fromkeys(pairs, time_s), abs=0.05)
    assert passage.travels_s == pytest.approx({f"{p}.{w}": time_s for p in pairs for w in ("down", "up")}, abs=0.05)
    assert passage.closed_s == pytest.approx(run.when("TN", "red", False) - run.when("TN", "red", True), abs=0.05)


def test_two_trains_on_two_tracks_have_a_record_each():
    run = Listened(double(), train(), train("R2", "II", "down", at=45, length_m=20)).until(255)
    assert_true_to_life(run)
    assert {(each.track, each.direction) for each in run.passages} == {("I", "up"), ("II", "down")}
    assert len({each.closed_s for each in run.passages}) == len(run.times("TN", "red", True)) == 1


def test_following_trains_over_long_road_sections_that_crossings_share():
    line = cluster()
    line["crossings"] = [each | {"controller": None} for each in line["crossings"]]
    assert_true_to_life(Listened(line, train(speed_kmh=65), train("R2", at=30, length_m=700)).until(540))


def test_a_train_that_stops_on_a_station_loop():
    line = read_line(STATION).model_dump(by_alias=True, exclude_defaults=True)
    up = train("R1", "II") | {"stops": [{"station": "VM", "track": "1", "dwell_s": 5}]}
    run = Listened(line, up).until(480)
    assert_true_to_life(run)
    assert [(each.crossing, each.direction) for each in run.passages] == [("TN20", "up"), ("TN22", "up")]


@pytest.mark.clause("BAT 1")
def test_a_slow_train_is_noted():
    [passage] = Listened(single(), occupy("S3", 1), *wheels("+S4 +S5", at=121)).until(127).passages
    assert missed(passage) == ["warning_long"]


@pytest.mark.clause("BAT 1")
@pytest.mark.parametrize(("road_at_s", "kinds"), [(53.9, ["warning_short"]), (54.5, [])])
def test_under_50_s_is_told_as_soon_as_the_train_is_past(road_at_s, kinds):
    moves = [occupy("S2", 5), occupy("S3", 30), occupy("S4", road_at_s), occupy("S5", road_at_s + 2)]
    [passage] = Listened(single(), *moves).until(57).passages
    assert (missed(passage), passage.final, passage.closed_s) == (kinds, False, None)
    assert passage.warning_s == pytest.approx(road_at_s + 0.75 - 5, abs=0.05)


@pytest.mark.clause("BAT 1", "C6")
def test_a_train_that_does_not_shunt_its_approach_meets_an_open_road():
    run = Listened(single(), train(), fault("lost_shunt", 0, "S2"), fault("lost_shunt", 0, "S3")).until(160)
    [passage] = run.passages
    assert missed(passage)[:2] == ["warning_short", "booms_not_down"]
    assert (passage.direction, passage.warning_s < 1) == ("up", True)


@pytest.mark.parametrize(("name", "kind"), [("boom_trailed", "booms_not_down"), ("both_red_lamps", "road_signal_dark")])
def test_a_fault_as_the_train_arrives_is_in_its_record(name, kind):
    [passage] = Listened(single(), train(), fault(name, 153)).until(160).passages
    assert missed(passage) == [kind]


@pytest.mark.clause("BAT 47", "BAT 51")
def test_a_boom_that_sticks_for_a_while_misses_its_limits():
    run = Listened(single(), train(), fault("entry_booms_stuck", 72), repair("entry_booms_stuck", 77)).until(190)
    [passage] = run.passages
    assert missed(passage) == ["boom_travel", "closing_slow"]
    assert passage.travels_s["entry.down"] == pytest.approx(15, abs=0.05)


@pytest.mark.parametrize(
    ("name", "section"),
    [("lost_shunt", "S3"), ("lost_shunt", "S4"), ("lost_shunt", "S5"), ("broken_rail", "S4"), ("track_supply", "S5")],
)
def test_one_bad_section_loses_no_train_and_invents_none(name, section):
    moves = wheels("+S2 +S3 -S2 +S4 +S5 -S3 -S4 +S6 -S5", at=36, every_s=3)
    [passage] = Listened(single(), fault(name, 1, section), *moves).until(65).passages
    assert (passage.direction, passage.gap, passage.warning_s is None) == ("up", section == "S4", section == "S4")


def test_flicker_in_front_of_a_train_is_no_passage():
    run = Listened(single(), train(), *wheels("+S4 -S4", 108, 1), *wheels("+S5 -S5", 118, 1)).until(170)
    assert [missed(each) for each in run.passages] == [[]]


@pytest.mark.parametrize(("start_s", "end_s", "warning_s"), [(50, 140, 15.5), (140, 170, None)])
def test_a_gap_in_the_proofs_is_told_and_raises_no_alarm(start_s, end_s, warning_s):
    run = Listened(single(), train(), heartbeats=True)
    run.until(start_s).deaf.add("proofs")
    run.until(end_s).deaf.clear()
    [passage] = run.until(185).passages
    assert (passage.gap, passage.final, passage.closed_s, missed(passage)) == (True, True, None, [])
    assert passage.warning_s == pytest.approx(warning_s, abs=1.5)


def test_a_restarted_concentrator_invents_no_train():
    run = Listened(single(), train(), event(120, start="concentrator"), event(170, start="concentrator")).until(185)
    assert ([missed(each) for each in run.passages], run.found) == ([[]], [])


def judged(*proofs, latest_s):
    """A train that arrived from 100 s on. Proofs are a time, whether the reds burn, and whether it warns."""
    crossing = plan_of(single("sat")).line.crossings[0]
    passages = Passages(crossing)
    for at_s, red, warning in proofs:
        lamps = [{"id": each.id, "switched_on": red, "current": red} for each in road_lamps(crossing)]
        passages.closing.see(at_s, CrossingProofs(lamps=lamps, warning_since_ms=1 if warning else None))
    passage = passages.arrive("I", Arrival("up", 100, latest_s))
    return passage.warning_s, passage.warning_most_s, missed(passage)


@pytest.mark.clause("BAT 1")
def test_the_reds_of_a_lamp_test_are_no_part_of_a_warning():
    assert judged((0, False, False), (49, True, False), (53, True, True), latest_s=101) == (47, 48, ["warning_short"])


@pytest.mark.clause("BAT 1")
def test_reds_that_are_dark_at_the_end_of_a_gap_prove_a_short_warning():
    assert judged((101, False, False), latest_s=103) == (None, 0, ["warning_short"])


@pytest.mark.parametrize(("every_s", "kept"), [(10, 62), (1000, 16)])
def test_a_crossing_remembers_what_it_showed_for_ten_minutes_or_its_last_16_changes(every_s, kept):
    crossing = plan_of(single()).line.crossings[0]
    closing, red = Closing(crossing), next(lamp.id for lamp in road_lamps(crossing) if lamp.role == "red")
    for number in range(100):
        closing.see(number * every_s, CrossingProofs(lamps=[{"id": red, "switched_on": number % 2 == 1}]))
    assert [n for n in range(100) if closing.scene(n * every_s)] == list(range(100 - kept, 100))
