"""The Romanian manual says what the program says."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from typer.main import get_command

from pasaj.cli.main import app
from pasaj.diagnosis.findings import KINDS
from pasaj.supervision.alarms.alarm import Key
from pasaj.supervision.alarms.catalogue import BY_KIND, SILENT, describe
from pasaj.supervision.view.words import word
from pasaj.v1.fault_pb2 import FaultKind

pytestmark = pytest.mark.clause("TC 9.1.2")

ROOT = Path(__file__).parents[2]
PAGES = {path.name: path.read_text("utf-8") for path in (ROOT / "docs/ro").glob("*.md")}
CATALOGUE = PAGES["deranjamente.md"]
ALARMS = [*(Key("crossing", "TN", kind) for kind in BY_KIND), *(Key("node", name, "node_silent") for name in SILENT)]

_STRING = r'(?:\([^)]*\) =>\s*)?["`]([^"`]*)["`]'
_PAIR = rf"\[\s*{_STRING},\s*{_STRING},?\s*\]"


def bare(text):
    """Without its blanks, and the marks and stops at its ends."""
    return re.sub(r"^\W+|\W+$", "", " ".join(re.sub(r"\${[^}]*}", "", text).split()))


def romanian_texts():
    """The second of each [English, Romanian] pair of the desk's scripts, and the alarms' texts."""
    source = "".join(path.read_text("utf-8") for path in (ROOT / "services/pasaj/supervision/desk").rglob("*.js"))
    found = [romanian for _, romanian in re.findall(_PAIR, source)]
    found += [each for pairs in re.findall(rf"\[{_PAIR}, {_PAIR}\]", source) for each in pairs[2:]]
    return {bare(each) for each in (*found, *(describe(key)[1].ro for key in ALARMS))}


def test_the_catalogue_is_up_to_date_and_drift_is_caught(tmp_path):
    drifted = tmp_path / "drifted.md"
    drifted.write_text(CATALOGUE.replace("Deranjament major", "Deranjament minor", 1), "utf-8")
    command = [sys.executable, ROOT / "scripts/generate-docs", "--check", ROOT / "docs/ro/deranjamente.md", drifted]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (1, f"{drifted} is out of date: run 'make generate'.\n")


def test_the_catalogue_has_every_fault_alarm_and_finding_with_every_column():
    rows = [line.strip("| ").split(" | ") for line in CATALOGUE.splitlines() if "<br>" in line]
    assert all(len(row) == 5 and all(row) for row in rows)
    listed = sorted(row[0].split("`")[1] for row in rows)
    assert listed == sorted([*(key.kind for key in ALARMS), *KINDS])
    assert {word(FaultKind, number) for number in FaultKind.values()[1:]} <= set(listed)
    for _, text, advice in map(describe, ALARMS):
        assert any(row[0].startswith(f"{text.ro}<br>") and row[3] == advice.ro for row in rows), text


def test_what_the_manual_quotes_is_on_the_desk():
    quoted = {bare(each) for page in PAGES.values() for each in re.findall("„([^”]*)”", page)}
    texts = romanian_texts()
    assert len(quoted) > 100 and "Acknowledge" not in texts
    assert quoted - texts == set()


def test_its_commands_and_their_options_exist():
    lines = [each for page in PAGES.values() for each in re.findall(r"^ *pasaj (.*)", page, re.MULTILINE)]
    assert len(lines) > 5
    for words in map(shlex.split, lines):
        command = get_command(app)
        while hasattr(command, "commands"):
            command = command.commands[words.pop(0)]
        options = {name for each in command.params for name in each.opts}
        assert {each for each in words if each.startswith("--")} <= options


def test_its_links_lead_somewhere():
    for name, page in PAGES.items():
        for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page):
            headings = re.findall(r"^#+ (.*)", (ROOT / "docs/ro" / (path or name)).read_text("utf-8"), re.MULTILINE)
            assert not anchor or anchor in {each.lower().replace(" ", "-") for each in headings}, (name, anchor)


def test_it_has_commas_below_and_no_cedillas():
    for name, page in PAGES.items():
        assert "ș" in page and "ț" in page
        assert not re.findall("[\u015e\u015f\u0162\u0163\u0327]", page), name
