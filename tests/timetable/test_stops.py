"""Trains that call at the station of examples/station.yaml, whose exit signals stand at 20+420 and 21+180."""

from pathlib import Path

import pytest

from support.command import write

STATION = (Path(__file__).parents[2] / "examples/station.yaml").read_text("utf-8")
EIGHT = 8 * 3600
V = 100 / 3.6


@pytest.fixture
def placed(tmp_path, feed, run):
    def place(*calls):
        rows = "".join(f"007,{arrival},{departure},{stop},{n}\n" for n, (stop, arrival, departure) in enumerate(calls))
        gtfs = feed(stop_times=f"trip_id,arrival_time,departure_time,stop_id,stop_sequence\n{rows}")
        line = write(tmp_path / "station.yaml", STATION + "stops: {A: 0+000, B: 18+000, M: 20+800, D: 40+000}\n")
        (train,) = run(gtfs, line).scenario.trains
        return train

    return place


@pytest.mark.parametrize(("first", "last", "run_m"), [("A", "D", 21_180 - 15_600), ("D", "A", 27_000 - 20_420)])
def test_a_stopping_train_arrives_on_time_and_waits_in_the_loop(placed, first, last, run_m):
    train = placed((first, "", "07:40:00"), ("M", "08:00:00", "08:05:00"), (last, "08:30:00", ""))
    assert train.at == pytest.approx(EIGHT - run_m / V - V / (2 * 0.582), abs=0.5)
    assert [(stop.station, stop.track, stop.until) for stop in train.stops] == [("VM", "1", EIGHT + 300)]


def test_a_halt_on_the_open_line_is_no_station_stop(placed):
    assert placed(("A", "", "07:40:00"), ("B", "08:00:00", "08:01:00"), ("D", "08:30:00", "")).stops == ()
