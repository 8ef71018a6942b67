import re
from pathlib import Path

import pytest
from evidence.clauses.page import page
from evidence.clauses.register import Clause, gaps, read_register

CFR = Path(__file__).parents[3] / "shared/cfr"
A_TEST = {("tests/crossing/test_faults.py", "test_it_holds")}


def test_the_register_has_bat_1_to_92():
    assert [each.tag for each in read_register() if each.tag.startswith("BAT")] == [f"BAT {n}" for n in range(1, 93)]


@pytest.mark.skipif(not CFR.exists(), reason="CFR's documents are not in ../shared")
@pytest.mark.parametrize(("prefix", "file", "least"), [("TC", "track-circuits", 130), ("WD", "warning-distances", 35)])
def test_the_register_has_each_numbered_clause_of_the_text(prefix, file, least):
    numbers = set(re.findall(r"^(\d+(?:\.\d+)+)\.? ", (CFR / f"{file}.txt").read_text("utf-8"), re.MULTILINE))
    numbers.discard("3.1.0")  # a version, at the start of a line
    registered = [each.tag.split()[1] for each in read_register() if each.tag.startswith(prefix)]
    last = [number for number in numbers if not any(other.startswith(f"{number}.") for other in numbers)]
    assert len(numbers) >= least
    assert [n for n in last if not any(f"{n}.".startswith(f"{known}.") for known in registered)] == []


@pytest.mark.parametrize(
    ("entry", "tagged", "status"),
    [
        ({}, ["BAT 1"], "met"),
        ({"ruling": "C1"}, ["C1"], "met by ruling"),
        ({"outside": "Paint."}, [], "outside software"),
        ({}, [], None),
        ({"ruling": "C1", "but": "Paint."}, [], None),
    ],
)
def test_a_clause_needs_tests_a_tested_ruling_or_a_reason(entry, tagged, status):
    clause, tests = Clause("BAT", "BAT 1", "Warning", **entry), dict.fromkeys(tagged, A_TEST)
    assert clause.status(tests) == status
    assert any(gap.startswith("BAT 1 has no test") for gap in gaps([clause], tests)) == (status is None)


def test_a_tag_that_names_no_clause_is_a_gap():
    assert list(gaps([], {"BAT 93": A_TEST})) == [
        "tests/crossing/test_faults.py: the tag 'BAT 93' is not in the register"
    ]


def test_a_row_links_its_tests_and_says_what_is_left_to_hardware():
    text = page([Clause("BAT", "BAT 70", "Bell", but="Its loudness.")], {"BAT 70": A_TEST})
    link = "[crossing/test_faults](../tests/crossing/test_faults.py)"
    assert f"| BAT 70 | Bell | met | Outside software: its loudness. | {link}: it holds |" in text
