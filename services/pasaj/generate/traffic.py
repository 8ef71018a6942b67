"""Trains for an invented line. Each track fills as fast as its block allows, and then stays that full."""

import math
from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import cycle
from random import Random
from typing import NamedTuple

from pasaj.generate.kinds import Values


class _Service(NamedTuple):
    category: str
    pace: float  # as a share of the line's speed
    length_m: int


# The fastest goes first, so that the trains which fill a track draw apart.
_SERVICES = (_Service("IC", 1.0, 150), _Service("IR", 0.9, 200), _Service("RE", 0.8, 100), _Service("R", 0.7, 75))
_KM_TO_A_TRAIN = 30
_FIRST_BLOCK_M = 1500
_RELIEF_S = 20  # a train enters this long before the one that it relieves leaves
_HEADWAY_S = 240  # the least at the far end, so that no train is held by the one ahead
_DWELL_S = 45
_STOP_S = 240  # what a stop in a loop costs in all


def invent_traffic(line: Values, duration_s: int, random: Random) -> Values:
    trains = [train for track in line["tracks"] for train in _trains(line, track, duration_s, random)]
    return {"format": 1, "duration_s": duration_s, "trains": sorted(trains, key=lambda train: train["at"])}


def line_m(line: Values) -> int:
    return int(line["tracks"][0]["sections"][-1]["to"])


def _trains(line: Values, track: Values, duration_s: int, random: Random) -> Iterator[Values]:
    way, length_m = track["direction"], line_m(line)
    services = _SERVICES[: math.ceil(length_m / 1000 / _KM_TO_A_TRAIN)]
    due_s = [0.0] * len(services)
    free_s, left_s = random.uniform(0, 10), -math.inf
    for number, service in enumerate(cycle(services)):
        at = math.ceil(max(free_s, heappop(due_s)))
        if at >= duration_s:
            return
        stops = _stops(line, way) if service.category == "R" and len(line["tracks"]) == 1 else []
        running_s = max(length_m * 3.6 / (line["speed_kmh"] * service.pace), left_s + _HEADWAY_S - at)
        speed_kmh = round(length_m * 3.6 / running_s)
        running_s = length_m * 3.6 / speed_kmh
        heappush(due_s, at + running_s - _RELIEF_S)
        left_s = at + running_s + _STOP_S * len(stops)
        free_s = at + (_FIRST_BLOCK_M + service.length_m) * 3.6 / speed_kmh
        id = f"{service.category}{101 + 2 * number + (way == 'down')}"
        train = {"id": id, "track": track["id"], "direction": way, "at": at, "speed_kmh": speed_kmh}
        yield train | {"length_m": service.length_m} | ({"stops": stops} if stops else {})


def _stops(line: Values, way: str) -> list[Values]:
    stations = line["stations"] if way == "up" else reversed(line["stations"])
    return [{"station": each["id"], "track": each["tracks"][0]["id"], "dwell_s": _DWELL_S} for each in stations]
