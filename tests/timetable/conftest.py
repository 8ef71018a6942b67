"""An invented feed and line, and the command run on them."""

import json
from types import SimpleNamespace

import pytest

from pasaj.cli.timetable import timetable
from pasaj.line.reader import read_line
from pasaj.line.scenario import read_scenario

#  A         B         |    M    ╫         |         C         D
#  0         5         10   12   15        20        25        30 km        at 180 km/h, 20 s to a kilometre
STOPS = {"A": 0, "B": 5000, "M": 12_000, "C": 25_000, "D": 30_000}
FEED = {
    "calendar": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
    "wk,1,1,1,1,1,0,0,20260101,20261231\n",
    "stops": "stop_id,stop_name\nA,Argeş\nB,Bârsa\nM,Mijloc\nC,Criş\nD,Deal\nX,Ţebea\n",
    "trips": "route_id,service_id,trip_id\nr,wk,007\n",
    "stop_times": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n007,,08:00:00,A,1\n007,08:20:00,,D,2\n",
}


@pytest.fixture
def feed(tmp_path):
    """Writes the feed. A file is replaced by giving its text, and left out by giving None."""

    def write(**files):
        folder = tmp_path / "gtfs"
        folder.mkdir()
        for name, text in (FEED | files).items():
            if text is not None:
                (folder / f"{name}.txt").write_text(text, encoding="utf-8")
        return folder

    return write


@pytest.fixture
def line(tmp_path):
    def write(stops=STOPS, directions=("up", "down"), span_m=(10_000, 20_000), **keys):
        section = {"from": span_m[0], "to": span_m[1]}
        tracks = [
            {"id": f"0{n}", "direction": direction, "sections": [{"id": f"S{n}", **section}]}
            for n, direction in enumerate(directions, 1)
        ]
        crossings = [{"id": "TN", "kind": "sat", "at": sum(span_m) / 2, "width_m": 6}]
        content = {"format": 1, "name": "Test", "speed_kmh": 180, "tracks": tracks, "crossings": crossings}
        path = tmp_path / "line.yaml"
        path.write_text(json.dumps(content | {"stops": stops} | keys))
        return path

    return write


@pytest.fixture
def run(tmp_path, capsys):
    """Runs the command, and reads its output back as a scenario."""

    def call(gtfs, line_path, date="2026-03-11", **options):
        timetable(gtfs, line_path, date, **options)
        out, err = capsys.readouterr()
        path = tmp_path / "scenario.yaml"
        path.write_text(out, encoding="utf-8")
        scenario = read_scenario(path, read_line(line_path))
        trains = [(train.id, train.direction, train.at) for train in scenario.trains]
        return SimpleNamespace(scenario=scenario, trains=trains, out=out, err=err)

    return call
