"""One service date of a GTFS feed, as typed values."""

from collections.abc import Container
from datetime import date
from pathlib import Path
from typing import NamedTuple

from pasaj.timetable.limits import MOST_CALLS, MOST_TRAINS
from pasaj.timetable.services import services_on
from pasaj.timetable.tables import Row, Tables
from pasaj.timetable.values import clock, seconds, trip_name, whole

_ROAD_ROUTE_TYPES = {3, 11, *range(200, 300), *range(700, 900)}


class Stop(NamedTuple):
    id: str
    name: str = ""
    station: str = ""  # of which it is a platform

    def __str__(self) -> str:
        return f"{self.id} ({self.name})" if self.name else self.id


class Call(NamedTuple):
    stop: Stop
    times_s: tuple[int, ...]  # the arrival and the departure, as far as they are given


class Trip(NamedTuple):
    id: str
    calls: list[Call]
    starts: dict[str, int]  # each train that runs it, and how many seconds after the calls' times
    objection: str  # why it is not a train of this date, or may not be


class Feed(NamedTuple):
    trips: list[Trip]
    stop_ids: set[str]


def read_feed(path: Path, when: date) -> Feed:
    tables = Tables(path)
    listed = _listed(tables)
    runs = services_on(tables, when)
    stops = _stops(tables)
    buses = {
        row.text("route_id")
        for row in tables.rows("routes.txt", "route_id", "route_type", optional=True)
        if row.need("route_type", whole) in _ROAD_ROUTE_TYPES
    }
    wanted = {name: row for name, row in listed.items() if runs.get(row.need("service_id", str), True)}
    calls = _calls(tables, listed, wanted, stops)
    departures = _departures(tables, listed, wanted)
    trips = []
    for name, row in wanted.items():
        objection = ""
        if row.text("service_id") not in runs:
            objection = f"service {row.text('service_id')} is in no calendar"
        elif row.text("route_id") in buses:
            objection = "a bus, by its route_type"
        first_s = next((call.times_s[-1] for call in calls[name] if call.times_s), 0)
        starts = {f"{name}@{clock(at_s)}": at_s - first_s for at_s in departures.get(name, ())}
        trips.append(Trip(name, calls[name], starts or {name: 0}, objection))
    return Feed(trips, set(stops))


def _stops(tables: Tables) -> dict[str, Stop]:
    stops: dict[str, Stop] = {}
    for row in tables.rows("stops.txt", "stop_id", optional=True):
        stop = Stop(row.text("stop_id"), row.text("stop_name"), row.text("parent_station"))
        if stop.id and stops.setdefault(stop.id, stop) != stop:
            raise row.error(f"there is another stop with the id '{stop.id}'")
    return stops


def _listed(tables: Tables) -> dict[str, Row]:
    listed: dict[str, Row] = {}
    for row in tables.rows("trips.txt", "trip_id", "service_id"):
        if listed.setdefault(row.need("trip_id", trip_name), row).cells != row.cells:
            raise row.error(f"there is another trip with the id '{row.text('trip_id')}'")
    return listed


def _trip_id(row: Row, listed: Container[str]) -> str:
    if (name := row.need("trip_id", str)) not in listed:
        raise row.error(f"trips.txt has no trip '{name[:40]}'")
    return name


def _calls(
    tables: Tables, listed: Container[str], wanted: dict[str, Row], stops: dict[str, Stop]
) -> dict[str, list[Call]]:
    """Adds to `stops` those that stops.txt leaves out."""
    numbered: dict[str, dict[int, Call]] = {name: {} for name in wanted}
    times = ("arrival_time", "departure_time")
    for row in tables.rows("stop_times.txt", "trip_id", *times, "stop_id", "stop_sequence"):
        name, stop_id, number = _trip_id(row, listed), row.need("stop_id", str), row.need("stop_sequence", whole)
        stop = stops.setdefault(stop_id, Stop(stop_id))
        call = Call(stop, tuple(row.need(column, seconds) for column in times if row.text(column)))
        if name in wanted and numbered[name].setdefault(number, call) != call:
            raise row.error(f"trip {name} has another row with stop_sequence {number}")
        if len(numbered.get(name, ())) > MOST_CALLS:
            raise row.error(f"trip {name} has more than the limit of {MOST_CALLS:,} stops")
    return {name: [calls[number] for number in sorted(calls)] for name, calls in numbered.items()}


def _departures(tables: Tables, listed: Container[str], wanted: Container[str]) -> dict[str, list[int]]:
    """When the trips of frequencies.txt leave their first stop."""
    departures: dict[str, list[int]] = {}
    repeats = 0
    for row in tables.rows("frequencies.txt", "trip_id", "start_time", "end_time", "headway_secs", optional=True):
        start_s, end_s = row.need("start_time", seconds), row.need("end_time", seconds)
        headway_s = row.need("headway_secs", whole)
        if end_s <= start_s or not headway_s:
            raise row.error("end_time must be after start_time, and headway_secs above 0")
        if (name := _trip_id(row, listed)) in wanted:
            times_s = range(start_s, end_s, headway_s)
            if (repeats := repeats + len(times_s)) > MOST_TRAINS:
                raise row.error(f"over the limit of {MOST_TRAINS:,} repeated trips on one date")
            departures.setdefault(name, []).extend(times_s)
    return departures
