"""The real timetable of line 300, and the demo's day that comes from it."""

import csv
from collections import Counter
from pathlib import Path

import pytest

from pasaj.line.reader import read_line
from pasaj.line.scenario import read_scenario

ROOT = Path(__file__).parents[2]
DEMO = ROOT / "services/pasaj/demo"
DATA = ROOT.parent / "shared/data/timetable"

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the real timetable is not in ../shared/data/timetable")


def stretch():
    rows = list(csv.DictReader((DATA / "stretch.csv").read_text(encoding="utf-8").splitlines()))
    return {row[f"{end}_stop_id"]: row[f"{end}_m"] for row in rows for end in ("from", "to")}


def test_the_demos_day_has_95_trains_each_way():
    day = read_scenario(DEMO / "day.yaml", read_line(DEMO / "line.yaml"))
    assert Counter((train.track, train.direction) for train in day.trains) == {("I", "up"): 95, ("II", "down"): 95}


@needs_data
def test_the_demos_day_is_what_the_command_gives(run):
    result = run(DATA / "gtfs", DEMO / "line.yaml")
    assert (DEMO / "day.yaml").read_text(encoding="utf-8").endswith(result.out)
    assert result.err == "Wednesday 2026-03-11: 190 placed, 95 up and 95 down; 0 not placed.\n"


@needs_data
@pytest.mark.parametrize("span_m", [(16_898, 30_220), (13_000, 33_000)])
@pytest.mark.parametrize("directions", [("up", "down"), ("up",)])
@pytest.mark.parametrize("far_m", [(-6000, 59_504, 128_000), (6000, 59_504, 70_000)])
def test_other_lines_get_the_same_trains(run, line, span_m, directions, far_m):
    stops = stretch() | dict(zip(("80036", "50017", "50342"), far_m, strict=True))
    result = run(DATA / "gtfs", line(stops, directions, span_m))
    assert Counter(direction for _, direction, _ in result.trains) == {"up": 95, "down": 95}


@needs_data
def test_with_too_few_stops_every_other_train_is_named(run, line):
    result = run(DATA / "gtfs", line(stretch(), span_m=(16_898, 30_220)))
    assert "142 placed, 71 up and 71 down; 48 not placed" in result.err
    assert "could add 50017 (Ploiești Sud)" in result.err
    assert "could add 50342 (Buzău)" in result.err
