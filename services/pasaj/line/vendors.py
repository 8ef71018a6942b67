"""What is a vendor's, and what a line file can get wrong about that."""

from collections.abc import Iterator

from pasaj.files.document import Problem
from pasaj.files.values import nearest
from pasaj.line.model import Line


def vendor_problems(line: Line) -> Iterator[Problem]:
    stations = [station.id for station in line.stations]
    for index, vendor in enumerate(line.vendors):
        for name in (name for name in vendor.stations if name not in stations):
            yield ("vendors", index, "stations"), f"there is no station '{name}'{nearest(name, stations)}"
