"""docs/safety.md names only tests that exist, and one for each threat."""

import re
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/safety.md").read_text(encoding="utf-8")
THREATS = ["Repetition", "Deletion", "Insertion", "Resequencing", "Corruption", "Delay", "Masquerade"]


def test_each_test_that_the_page_names_exists_once():
    sources = "\n".join(path.read_text(encoding="utf-8") for path in ROOT.glob("tests/**/test_*.py"))
    defined = Counter(re.findall(r"^(?:async )?def (test_\w+)\(", sources, re.M))
    assert {name: defined[name] for name in re.findall(r"\btest_\w+", PAGE) if defined[name] != 1} == {}


def test_each_of_the_seven_threats_has_a_defence_and_a_test():
    section = PAGE.partition("## EN 50159")[2].partition("\n## ")[0]
    assert re.findall(r"^\| (\w+) \| [^|]+ \| `test_\w+`", section, re.M) == THREATS
