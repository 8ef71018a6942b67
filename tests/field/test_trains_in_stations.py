"""How simulated trains drive in stations. ST is drawn in support/stations.py; its line allows 20 m/s."""

import pytest

from operation.shift import Shift, calling, manual
from support.lines import event, fault, occupy, repair, train, vacate
from support.stations import station


def short(start=8000, end=14_000):
    line = station()
    (track,) = line["tracks"]
    track["sections"] = [each for each in track["sections"] if start <= each["from"] < end]
    track["signals"] = [each for each in track["signals"] if start < each["at"] < end]
    return line


def terminus():
    """ST without its far end: both tracks end at buffer stops."""
    line = short(end=11_200)
    (main,), (only,) = line["tracks"], line["stations"]
    (loop,) = only["tracks"]
    main["buffer_stops"] = loop["buffer_stops"] = ["up"]
    loop["signals"], only["points"] = loop["signals"][1:], only["points"][:1]
    return line


def play(line, duration_s, *entries):
    played = Shift(line, *entries).until(duration_s)
    assert played.breaches == []
    return played


UP = train("R1", "II", at=0)  # at X after 100 s
THROUGH = manual(UP), event(1, route="X-XII"), event(1, route="XII-Y")


@pytest.mark.clause("WD 3.4")
def test_a_train_follows_the_points_at_their_speed():
    played = play(short(), 240, manual(UP), event(1, route="X-X1"), event(1, route="X1-Y"))
    (first_s, first), (second_s, second) = played.changes("R1", "at_point")
    way = played.way_of("R1")
    assert (first, second) == ({"id": "1", "leg": "reverse"}, {"id": "2", "leg": "reverse"})
    assert "IIC" not in way
    assert way["1C"] - first_s == pytest.approx(50 / 10 + (10**2 + 2 * 30) ** 0.5 - 10)
    assert way["YA"] - second_s == pytest.approx((10**2 + 2 * 20) ** 0.5 - 10)


@pytest.mark.clause("OV 4")
def test_without_an_overlap_it_runs_at_20_from_the_signal():
    way = play(short(), 200, manual(UP), event(1, route="X-XII", overlap="D0")).way_of("R1")
    assert way["IIC"] - way["XA"] == pytest.approx(400 / (20 / 3.6))


@pytest.mark.parametrize(("stop", "leaves_s"), [({"dwell_s": 30}, None), ({"dwell_s": 30, "until": 260}, 260)])
def test_it_leaves_after_its_dwell_and_not_before_its_time_although_the_signal_is_clear(stop, leaves_s):
    played = play(short(), 270, calling(THROUGH[0], "ST", **stop), *THROUGH[1:])
    arrived_s = played.when("R1", "arrived", "ST")
    assert arrived_s == pytest.approx(3199 / 20 + 10 / 0.582)
    assert played.way_of("R1")["2SI"] == pytest.approx((leaves_s or arrived_s + 30) + 2**0.5)


def test_it_enters_slowly_enough_to_stop_at_a_station_signal_just_ahead():
    line = short(9500) | {"speed_kmh": 160}
    assert list(play(line, 100, manual(UP)).way_of("R1")) == ["S9500"]


@pytest.mark.parametrize("dropped_s", [92, 99], ids=["halts in the first section", "halts beyond it"])
def test_after_an_overrun_it_goes_on_once_the_route_is_free(dropped_s):
    brief = THROUGH[0] | {"length_m": 15}, *THROUGH[1:]
    line = short()
    first, second = (each for each in line["tracks"][0]["sections"] if each["id"] in ("XA", "1SI"))
    first["to"] = second["from"] = 10_150
    played = play(line, 260, *brief, occupy("IIC", dropped_s), vacate("IIC", 200))
    way = played.way_of("R1")
    assert [signal for _, signal in played.changes("R1", "overran")] == ["X"]
    assert played.at("XA", "wheels", 199) == (["R1"] if dropped_s == 92 else [])
    assert 200 < way["IIC"] < 240


def test_a_train_left_past_a_signal_without_a_route_is_taken_off_the_line():
    trouble = fault("broken_rail", 95, "IIC"), event(130, force_release="X-XII"), repair("broken_rail", 320, "IIC")
    played = play(short(), 500, *THROUGH, *trouble)
    assert played.when("R1", "removed", "XA") == pytest.approx(130 + 180 + 180, abs=0.1)
    assert played.at("XA", "state", 500) == "free"


def test_it_halts_at_a_buffer_stop_and_stays():
    played = play(terminus(), 400, manual(UP), event(1, route="X-II"))
    assert (played.at("IIC", "wheels", 400), played.trains_left()) == (["R1"], ["R1"])


def test_a_booked_stop_at_a_buffer_stop_ends_its_run():
    played = play(terminus(), 300, calling(UP, "ST", track="1", dwell_s=30))
    assert played.when("R1", "removed", "1C") == pytest.approx(played.when("R1", "arrived", "ST") + 30)


def test_a_train_starts_from_rest_at_a_buffer_stop():
    way = play(terminus(), 150, train("R1", "1", "down", at=0)).way_of("R1")
    assert list(way)[:4] == ["1C", "1SI", "XA", "S9500"]
    assert way["1SI"] > 800 / 20 + 10
