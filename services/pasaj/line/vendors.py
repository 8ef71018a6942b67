"""What is a vendor's, and what a line file can get wrong about that."""

from collections.abc import Iterator

from pasaj.files.document import Problem
from pasaj.files.values import nearest
from pasaj.line.model import Line, Vendor


def _stations_of_crossings(line: Line) -> dict[str, str]:
    return {c.id: each.id for each in line.stations for c in line.crossings if each.start_m <= c.at <= each.end_m}


def commanded(line: Line, vendor: Vendor) -> list[str]:
    """The crossings in its stations, and those that it has on the open line."""
    within = [name for name, station in _stations_of_crossings(line).items() if station in vendor.stations]
    return [*within, *vendor.commands]


def vendor_problems(line: Line) -> Iterator[Problem]:
    owners: dict[tuple[str, str], str] = {}
    for index, vendor in enumerate(line.vendors):
        if vendor.id in (each.id for each in line.vendors[:index]):
            yield ("vendors", index, "id"), f"two vendors have the id '{vendor.id}'"
        if not (vendor.stations or vendor.commands or vendor.watches):
            yield ("vendors", index), f"vendor {vendor.id} has nothing: give it 'stations', 'commands' or 'watches'"
        for key, cause in _claims(line, vendor, owners):
            yield ("vendors", index, key), cause


def _claims(line: Line, vendor: Vendor, owners: dict[tuple[str, str], str]) -> Iterator[tuple[str, str]]:
    crossings, within = [crossing.id for crossing in line.crossings], _stations_of_crossings(line)
    for key, what, known, names in (
        ("stations", "station", [station.id for station in line.stations], vendor.stations),
        ("commands", "crossing", crossings, vendor.commands),
        ("watches", "crossing", crossings, vendor.watches),
    ):
        for number, name in enumerate(names):
            if name not in known:
                yield key, f"there is no {what} '{name}'{nearest(name, known)}"
            elif name in names[:number]:
                yield key, f"{what} {name} is listed twice"
            elif key == "watches":
                if name in commanded(line, vendor):
                    yield key, f"vendor {vendor.id} commands crossing {name}, so it has its status already"
            elif key == "commands" and name in within:
                yield key, f"crossing {name} is in station {within[name]}, whose interlocking commands it (BAT 11)"
            elif owners.setdefault((key, name), vendor.id) != vendor.id:
                yield key, f"{what} {name} is already vendor {owners[key, name]}'s, and can have only one"
