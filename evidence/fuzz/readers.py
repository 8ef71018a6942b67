"""Line, scenario and GTFS files: each is refused by its name, or is sound and reads the same when saved another way."""

import functools
import json
import math
import tempfile
from collections.abc import Callable
from datetime import date
from itertools import pairwise
from pathlib import Path
from typing import TypeVar

from evidence.fuzz.choices import Choices
from pasaj.design.plan import Plan, read_plan
from pasaj.files.errors import UserError
from pasaj.files.text import decode
from pasaj.line.reader import read_line
from pasaj.line.scenario import read_scenario
from pasaj.report.data import report
from pasaj.timetable.feed import read_feed
from pasaj.timetable.placing import Placing
from pasaj.timetable.report import scenario_lines

T = TypeVar("T")

EXAMPLES = Path(__file__).parents[2] / "examples"
_DATE = date(2026, 3, 11)
_FEED = {
    "calendar_dates": b"service_id,date,exception_type\nwk,20260311,1\n",
    "stops": b"stop_id,stop_name,parent_station\nA,Ana,\nB1,Brad,B\nC,Cerna,\n",
    "trips": b"route_id,service_id,trip_id\nr,wk,7\nr,wk,8\n",
    "stop_times": b"trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
    b"7,,8:00:00,A,1\n7,8:10:00,8:12:00,B1,2\n7,8:20:00,,C,3\n8,,9:00:00,C,1\n8,9:30:00,,A,2\n",
    "frequencies": b"trip_id,start_time,end_time,headway_secs\n8,9:00:00,9:30:00,900\n",
}
_STOPS = {"A": 10_000.0, "B": 20_800.0, "C": 30_000.0}
_SCENARIO = b"""format: 1
duration_s: 600
trains:
  - {id: R1, track: II, direction: up, at: 5, speed_kmh: 80, length_m: 99, stops: [{station: VM, track: 1}]}
events:
  - &trailed {at: 7.5, fault: boom_trailed, target: TN20}
  - {<<: *trailed, at: 90}
  - {at: 10, route: X-X1}
  - {at: 20, command: BIB, target: TN22}
"""


@functools.cache
def _station() -> Plan:
    return read_plan(EXAMPLES / "station.yaml")


def line_seeds() -> list[bytes]:
    return [(EXAMPLES / name).read_bytes() for name in ("single-track.yaml", "station.yaml")]


def scenario_seeds() -> list[bytes]:
    return [_SCENARIO]


def gtfs_seeds() -> list[bytes]:
    return [bytes([number]) + table for number, table in enumerate(_FEED.values())]


def line(content: bytes) -> None:
    if (plan := _read(content, read_plan)) is None:
        return
    assert _read(_resaved(content), read_line) == plan.line
    json.dumps(report(plan), allow_nan=False)
    for track in plan.line.all_tracks:
        assert all(a.start_m < a.end_m == b.start_m < b.end_m for a, b in pairwise(track.sections))
    assert len({section.id for section in plan.line.sections}) == len(plan.line.sections)


def scenario(content: bytes) -> None:
    plan = _station()
    read = functools.partial(read_scenario, line=plan.line, routes=plan.routes)
    if (result := _read(content, read)) is None:
        return
    assert _read(_resaved(content), read) == result
    assert all(0 <= at < math.inf for at in (*(t.at for t in result.trains), *(e.at for e in result.events)))
    assert {train.track for train in result.trains} <= {track.id for track in plan.line.all_tracks}


def gtfs(content: bytes) -> None:
    """The first byte chooses the table that the rest replaces. What is printed must be a scenario with those trains."""
    choices, layout = Choices(content), _station().line.model_copy(update={"stops": _STOPS})
    replaced = choices.among(list(_FEED))
    with tempfile.TemporaryDirectory() as folder:
        for name, table in (_FEED | {replaced: choices.left}).items():
            Path(folder, f"{name}.txt").write_bytes(table)
        feed = _or_refused(Path(folder), lambda path: read_feed(path, _DATE))
    if feed is not None and sum(len(trip.starts) for trip in feed.trips) <= 50:  # more would only be slow
        placed = Placing(layout, feed.trips, 200).scenario
        printed = "\n".join(scenario_lines(placed, _DATE)).encode()
        assert _read(printed, lambda path: read_scenario(path, layout)) == placed


def _resaved(content: bytes) -> bytes:
    return decode(content, "").replace("ș", "ş").replace("ț", "t\u0326").encode("utf-16")


def _read(content: bytes, read: Callable[[Path], T]) -> T | None:
    with tempfile.NamedTemporaryFile(suffix=".yaml") as file:
        Path(file.name).write_bytes(content)
        return _or_refused(Path(file.name), read)


def _or_refused(path: Path, read: Callable[[Path], T]) -> T | None:
    try:
        return read(path)
    except UserError as error:
        assert all(each.startswith(str(path)) and each.isprintable() for each in str(error).split("\n"))
        return None
