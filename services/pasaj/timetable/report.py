"""What `pasaj timetable` prints."""

import json
from collections.abc import Iterator
from datetime import date

from pasaj.files.text import printable
from pasaj.files.values import nearest
from pasaj.line.model import Line
from pasaj.line.scenario import Scenario, Stop
from pasaj.timetable.feed import Feed
from pasaj.timetable.placing import Placing


def scenario_lines(scenario: Scenario, when: date) -> Iterator[str]:
    yield f"# The trains of {when}. Times are seconds since that day's midnight."
    yield f"format: {scenario.format}"
    yield f"duration_s: {scenario.duration_s:.0f}"
    yield "trains:" if scenario.trains else "trains: []"
    for train in scenario.trains:
        stops = ",\n             ".join(map(_stop, train.stops))
        yield (
            f"  - {{id: {json.dumps(train.id)}, track: {json.dumps(train.track)}, direction: {train.direction}, "
            f"at: {train.at:.0f}, speed_kmh: {train.speed_kmh:g}, length_m: {train.length_m:g}"
            + (f",\n     stops: [{stops}]}}" if stops else "}")
        )


def _stop(stop: Stop) -> str:
    station, track = (json.dumps(name, ensure_ascii=False) for name in (stop.station, stop.track))
    on_track = f", track: {track}" if stop.track else ""
    return f"{{station: {station}{on_track}, dwell_s: {stop.dwell_s:g}, until: {stop.until:.0f}}}"


def summary_lines(placing: Placing, feed: Feed, line: Line, when: date) -> Iterator[str]:
    trains = placing.scenario.trains
    up = sum(train.direction == "up" for train in trains)
    left_out = sum(map(len, placing.left_out.values()))
    if feed.trips:
        yield f"{when:%A} {when}: {len(trains)} placed, {up} up and {len(trains) - up} down; {left_out} not placed."
    else:
        yield f"{when:%A} {when}: the timetable has no service on this date."
    for heading, causes in (("Not placed", placing.left_out), ("Placed", placing.remarks)):
        for cause, names in sorted(causes.items()):
            yield f"{heading}: {', '.join(names)}\n  {printable(cause)}"
    for stop_id in line.stops:
        if stop_id not in feed.stop_ids:
            yield printable(f"The timetable has no stop '{stop_id}'{nearest(stop_id, feed.stop_ids)}.")
