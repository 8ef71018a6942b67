"""A line with everything that is derived from it. Every service starts from one of these."""

import hashlib
import json
from pathlib import Path
from typing import Any

from pasaj.design.approach import Approach, design_approach
from pasaj.design.way import Way
from pasaj.files.errors import UnsafeLineError
from pasaj.line.model import DIRECTIONS, Line
from pasaj.line.reader import read_line

_NOT_CONFIGURATION: dict[str, Any] = {"name": True, "note": True, "stops": True, "crossings": {"__all__": {"name"}}}


class Plan:
    def __init__(self, line: Line) -> None:
        self.line = line
        self.ways = {(track.id, way): Way(line, track, way) for track in line.tracks for way in DIRECTIONS}
        self.approaches: dict[str, list[Approach]] = {crossing.id: [] for crossing in line.crossings}
        causes = []
        for crossing in line.crossings:
            for way in self.ways.values():
                try:
                    self.approaches[crossing.id].append(design_approach(line, crossing, way))
                except UnsafeLineError as error:
                    causes.append(str(error))
        if causes:
            raise UnsafeLineError("\n".join(causes))

    @property
    def rows(self) -> list[Approach]:
        return [approach for approaches in self.approaches.values() for approach in approaches]

    def digest(self) -> bytes:
        """Of the settings and the rules derived from them. Names, notes, comments and layout do not count."""
        settings = self.line.model_dump(by_alias=True, exclude_defaults=True, exclude=_NOT_CONFIGURATION)
        rules = [(row.sections, row.guarding_signals) for row in self.rows]
        return hashlib.sha256(json.dumps([settings, rules], sort_keys=True).encode()).digest()[:8]


def read_plan(path: Path) -> Plan:
    try:
        return Plan(read_line(path))
    except UnsafeLineError as error:
        raise UnsafeLineError("\n".join(f"{path}: {cause}" for cause in str(error).splitlines())) from None
