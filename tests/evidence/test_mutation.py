"""The mutation run itself, on a tiny module with one good test and one weak one."""

import subprocess
import sys

from evidence.mutation.packages import ROOT

MODULE = """
class Boom:
    @property
    def down(self):
        return True

    def wait(self, seconds):
        while seconds > 0:
            seconds -= 1
        if seconds:
            return "late"
        return "done"
"""
TESTS = """
from boom import Boom

def test_good():
    assert Boom().wait(3) == "done"

def test_weak():
    Boom().down
"""
DRIVER = """
import sys
from pathlib import Path
from evidence.mutation import __main__ as main, packages, score

here = Path(sys.argv[1])
sys.path.insert(0, str(here))
packages.SOURCE, main._RESULTS, score.EQUIVALENT = here / "source", here / "results", here / "equivalent.yaml"
packages.PACKAGES["tiny"] = packages.Package([here / "boom.py"], [str(here / "test_boom.py")])
print("exit", main.main(["branches", "tiny"]))
print("exit", main.main(["mutants", "tiny"]))
(here / "test_boom.py").write_text("def test_broken(): assert False")
print("exit", main.main(["mutants", "tiny"]))
"""
EQUIVALENT = """
tiny:
  boom.Boom.wait:
    Never reached.: ['return ["late" → "LATE"]']
    Not so.: ['return ["done" → "DONE"]']
"""


def test_it_finds_the_weak_test_the_missed_branch_the_false_excuse_and_the_broken_suite(tmp_path):
    for name, text in {"boom.py": MODULE, "test_boom.py": TESTS, "equivalent.yaml": EQUIVALENT}.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    ran = subprocess.run([sys.executable, "-c", DRIVER, tmp_path], cwd=ROOT, capture_output=True, encoding="utf-8")
    assert ran.stdout.count("exit 1") == 3, ran.stderr
    assert "85.7%   11" in ran.stdout
    assert [line for line in ran.stdout.splitlines() if "→" in line] == [
        "survived: boom.Boom.down:5  return [True → False]",
        'survived: boom.Boom.wait:11  return ["late" → "XXlateXX"]',
        'equivalent.yaml lists a mutant that is killed or gone: boom.Boom.wait  return ["done" → "DONE"]',
    ]
    assert "10 mutants: 7 killed, 1 equivalent, 2 survived: 77.7 %" in ran.stdout
    assert "test_broken fails with no mutant" in ran.stderr
