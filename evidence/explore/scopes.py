"""The invented lines that are explored, and the events that each run may use."""

from itertools import pairwise
from typing import Literal, NamedTuple

from evidence.explore.world import FAULTS, Parts
from pasaj.design.plan import Plan
from pasaj.line.lamps import road_lamps
from pasaj.line.model import Line

KINDS = ("sat", "bat2", "bat4")
_JOINTS_M = (0, 400, 2100, 2980, 3020, 3900, 5600, 6000)  # the second and sixth sections trigger, for every kind
_TRACKS = {"I": "A", "II": "B"}
_BUTTONS = ("BIB", "BAF", "BDB")
_PANEL = ("off", "key", "close", "open", "close and open", "lamp test")
_ORDERS = ("guarding_at_stop", "activate", "route_locked")


class Scope(NamedTuple):
    """Every scope has the timers and the moves of the booms."""

    sections: str
    buttons: tuple[str, ...] = ()
    panel: tuple[str, ...] = ()
    orders: tuple[str, ...] = ()
    faults: tuple[str, ...] = ()
    most_faults: int = 2  # at once
    restarts: bool = False
    block_turns: bool = False
    lamp_test: bool = False
    at_once: bool = False  # for tracking: a report may make each section free, occupied or silent
    most_events: int | None = None
    depends_on_routes: bool = False
    # TrackWatch alone; all the rest, a set of states at a time; or both together, a state at a time
    part: Literal["tracking", "rest", "both"] = "both"


_EVERYTHING = Scope(
    "A1 A2 A3 A4 A5 A6 A7", _BUTTONS, _PANEL, _ORDERS, FAULTS, restarts=True, block_turns=True, lamp_test=True
)
_TWO_TRACKS = _EVERYTHING._replace(sections=_EVERYTHING.sections + " B1 B2 B3 B4 B5 B6 B7")
SCOPES = {
    "one-track": _EVERYTHING._replace(part="rest"),
    "two-tracks": _TWO_TRACKS._replace(part="rest"),
    "passage": Scope("A3 A4 A5", block_turns=True),
    "together": _TWO_TRACKS._replace(most_events=3),
    "at-once": _EVERYTHING._replace(part="tracking", sections="A3 A4 A5", at_once=True),
    "tracking": _EVERYTHING._replace(part="tracking"),
}


def build(kind: str, scope: Scope) -> tuple[Plan, Parts]:
    names = {name: letter for name, letter in _TRACKS.items() if letter == "A" or letter in scope.sections}
    sections = {
        name: [{"id": f"{letter}{n}", "from": a, "to": b} for n, (a, b) in enumerate(pairwise(_JOINTS_M), 1)]
        for name, letter in names.items()
    }
    line = Line.model_validate(
        {
            "format": 1,
            "name": "Invented",
            "speed_kmh": 72,
            "block": "none",
            "tracks": [{"id": name, "direction": "up", "sections": each} for name, each in sections.items()],
            "crossings": [{"id": "TN", "at": 3000, "width_m": 10, "kind": kind}],
        }
    )
    tracks = tuple(tuple(section.id for section in track.sections) for track in line.tracks)
    parts = Parts(
        tracks=tracks,
        distances=frozenset(section for track in tracks for section in track[1:-1]),
        pairs=line.crossings[0].booms,
        lamps=tuple(lamp.id for lamp in road_lamps(line.crossings[0])),
        fault_signals=tuple(f"TN.{name}.{way}" for name in names for way in ("up", "down")),
    )
    return Plan(line), parts
