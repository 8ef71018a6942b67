"""The share of mutants killed, leaving out those that equivalent.yaml shows to change nothing."""

from pathlib import Path
from typing import TextIO

from pydantic import TypeAdapter
from ruamel.yaml import YAML

from evidence.mutation.killing import Verdict

TARGET = 0.95
EQUIVALENT = Path(__file__).with_name("equivalent.yaml")

_FILE = TypeAdapter(dict[str, dict[str, dict[str, list[str]]]])  # by package, function and reason


def equivalents(package: str) -> set[tuple[str, str]]:
    functions = _FILE.validate_python(YAML(typ="safe").load(EQUIVALENT)).get(package, {})
    return {(place, change) for place, reasons in functions.items() for each in reasons.values() for change in each}


def report(verdicts: list[Verdict], excused: set[tuple[str, str]], out: TextIO) -> bool:
    """Prints the survivors. Returns whether the target is met, and each excuse is for a mutant that survives."""
    alive = {(each.place, each.change): each for each in verdicts if not each.killed}
    survivors = [each for name, each in alive.items() if name not in excused]
    for each in survivors:
        untried = f"  ({each.untried} tests not tried)" if each.untried else ""
        print(f"survived: {each.place}:{each.line}  {each.change}{untried}", file=out)
    for place, change in (wrong := sorted(excused - alive.keys())):
        print(f"{EQUIVALENT.name} lists a mutant that is killed or gone: {place}  {change}", file=out)
    killed = len(verdicts) - len(alive)
    share = killed / (killed + len(survivors))
    counts = f"{killed} killed, {len(alive) - len(survivors)} equivalent, {len(survivors)} survived"
    print(f"{len(verdicts)} mutants: {counts}: {int(share * 1000) / 10} %, target {TARGET * 100:.0f} %", file=out)
    return share >= TARGET and not wrong
