"""The kinds of line in a network. They take turns, so that any five lines in a row cost the same to run."""

from typing import Any, NamedTuple

from pasaj.line.model import Direction

Values = dict[str, Any]  # a file, or a part of one


class Kind(NamedTuple):
    speed_kmh: int
    tracks: dict[str, Direction]  # each with the way in which its trains run
    crossings: dict[str, int]  # how many in ten are of each kind


_DOUBLE: dict[str, Direction] = {"I": "up", "II": "down"}
KINDS = (
    Kind(120, _DOUBLE, {"bat2": 8, "bat4": 2}),
    Kind(100, {"I": "up"}, {"sat": 4, "bat2": 6}),
    Kind(160, _DOUBLE, {"bat2": 3, "bat4": 7}),
    Kind(80, {"I": "down"}, {"sat": 7, "bat2": 3}),
    Kind(140, _DOUBLE, {"bat2": 6, "bat4": 4}),
)
