"""A network of invented lines, and its folder."""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from random import Random

from pasaj.files.errors import UserError
from pasaj.generate.kinds import KINDS, Values
from pasaj.generate.line import invent_line
from pasaj.generate.text import as_yaml
from pasaj.generate.traffic import invent_traffic, line_m

_CROSSINGS_TO_A_LINE = 30


def invent_network(crossings: int, seed: int, minutes: int, huts: bool) -> Iterator[tuple[Values, Values]]:
    """Each line with its traffic. A line depends only on the seed, its number and its share of the crossings."""
    lines = max(1, round(crossings / _CROSSINGS_TO_A_LINE))
    for index in range(lines):
        random = Random(f"{seed} {index}")
        share = len(range(index, crossings, lines))
        line = invent_line(index + 1, KINDS[index % len(KINDS)], share, huts, random)
        yield line, invent_traffic(line, 60 * minutes, random)


def write_network(folder: Path, network: Iterable[tuple[Values, Values]]) -> Counter[str]:
    """Returns how many of each thing it wrote."""
    counts: Counter[str] = Counter()
    try:
        if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
            raise UserError(f"{folder} is not an empty folder; name a new one")
        for name in ("lines", "traffic"):
            (folder / name).mkdir(parents=True)
        for line, traffic in network:
            for name, values in (("lines", line), ("traffic", traffic)):
                (folder / name / f"{line['id']}.yaml").write_text(as_yaml(values), "utf-8")
            counts.update(_counts(line, traffic))
    except OSError as error:
        raise UserError(f"{folder} cannot be written: {error.strerror}") from None
    return counts


def _counts(line: Values, traffic: Values) -> dict[str, int]:
    tracks = [*line["tracks"], *(track for station in line["stations"] for track in station["tracks"])]
    return {
        "lines": 1,
        "km": round(line_m(line) / 1000),
        "crossings": len(line["crossings"]),
        "sections": sum(len(track["sections"]) for track in tracks),
        "stations": len(line["stations"]),
        "trains": len(traffic["trains"]),
    }
