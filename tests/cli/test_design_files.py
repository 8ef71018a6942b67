"""`pasaj design` on a station, and the files that it writes."""

import json
import re

import openpyxl
import pytest

from support.command import pasaj, write
from support.stations import station


@pytest.fixture
def line(tmp_path):
    return write(tmp_path / "line.yaml", station(10_190))


def test_a_station_adds_the_route_column_the_route_table_and_its_findings(line):
    done = pasaj("design", line)
    assert (done.returncode, done.stderr) == (0, "")
    assert re.search(r"Way +Route +Trigger.*\n.*\n TN +II +up +X-XII +S7500 +2690.0 m", done.stdout)
    assert "\n X-X1: entry, 36 km/h\n   Points            1-\n   Sections          XA, " in done.stdout
    assert "\nFindings\n Entry signal X is 190 m from" in done.stdout


def test_all_three_files_at_once_beside_json(line, tmp_path):
    files = ["--xlsx", "a.xlsx", "--csv", "a.csv", "--html", "a.html"]
    done = pasaj("design", line, "--json", "--language", "RO", *files, cwd=tmp_path)
    assert json.loads(done.stdout)["rows"][0]["route"] == "X-XII"
    finding = "Semnalul de intrare X este la 190 m"
    assert openpyxl.load_workbook(tmp_path / "a.xlsx")["Constatări"]["A4"].value.startswith(finding)
    assert all(finding in (tmp_path / name).read_text(encoding="utf-8") for name in ("a.csv", "a.html"))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--xlsx", "missing/a.xlsx"], "missing/a.xlsx cannot be written: No such file or directory"),
        (["--html", "."], ". cannot be written: Is a directory"),
        (["--csv", "a", "--html", "line.yaml"], "line.yaml is the line file; name another file to write"),
        (["--csv", "link"], "link is the line file; name another file to write"),
        (["--csv", "a", "--html", "./a"], "a is named for two outputs; give each its own file"),
    ],
)
def test_a_path_that_cannot_be_used_is_refused_plainly(line, tmp_path, options, message):
    (tmp_path / "link").symlink_to(line)
    before = line.read_bytes()
    done = pasaj("design", line, *options, cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr) == (2, "", f"{message}\n")
    assert (line.read_bytes(), sorted(path.name for path in tmp_path.iterdir())) == (before, ["line.yaml", "link"])
