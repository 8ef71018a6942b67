"""python -m evidence.clauses [--check]"""

import argparse
import sys
from collections import defaultdict
from pathlib import Path

import pytest

from evidence.clauses.page import page
from evidence.clauses.register import gaps, read_register

_ROOT = Path(__file__).parents[2]


class _Collector:
    def __init__(self) -> None:
        self.tests: dict[str, set[tuple[str, str]]] = defaultdict(set)

    def pytest_itemcollected(self, item: pytest.Item) -> None:
        file, *_, name = item.nodeid.partition("[")[0].split("::")
        for marker in item.iter_markers("clause"):
            for tag in marker.args:
                self.tests[tag].add((file, name))


def main() -> str | None:
    parser = argparse.ArgumentParser(description="Write docs/conformance.md.")
    parser.add_argument("--check", action="store_true", help="fail if the page is out of date, and write nothing")
    check = parser.parse_args().check
    collector, clauses, path = _Collector(), read_register(), _ROOT / "docs/conformance.md"
    if pytest.main(["--collect-only", "-p", "no:terminal", str(_ROOT / "tests")], [collector]):
        return "The tests cannot be collected: run 'pytest --collect-only'."
    if found := list(gaps(clauses, collector.tests)):
        return "\n".join(found)
    text = page(clauses, collector.tests)
    if not check:
        path.write_text(text, "utf-8")
    return None if path.read_text("utf-8") == text else f"{path} is out of date. Run 'make generate'."


if __name__ == "__main__":
    sys.exit(main())
