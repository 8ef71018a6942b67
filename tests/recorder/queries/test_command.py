"""`pasaj query` on a recorded simulation."""

import json
from pathlib import Path

import openpyxl
import pytest
from typer.testing import CliRunner

from pasaj.cli.main import app
from pasaj.files.errors import UserError

EXAMPLES = Path(__file__).parents[3] / "examples"
LINE = EXAMPLES / "single-track.yaml"
SCENARIO = """\
format: 1
duration_s: 330
trains: [{id: R1, track: I, direction: up, at: 5, speed_kmh: 100, length_m: 150}]
events: [{at: 20, fault: rectifier, target: TN42}]
"""


def pasaj(*arguments):
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def query(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("command")
    database = folder / "run.db" if request.param == "sqlite" else request.getfixturevalue("postgres").new_database()
    (folder / "run.yaml").write_text(SCENARIO)
    pasaj("simulate", LINE, folder / "run.yaml", "--record", database)
    return lambda name, *options, line=LINE: pasaj("query", name, line, "--database", database, *options)


def test_each_list_is_printed_and_marked_as_simulated(query):
    for name, options, expected in [
        ("events", ["--crossing", "TN42", "--kind", "crossing"], "Warning on"),
        ("passages", [], "Warning [s]"),
        ("alarms", ["--open"], "A rectifier and fuses"),
        ("findings", ["--language", "ro"], "Niciun rezultat."),
        ("trends", ["--crossing", "TN42"], "From "),
        ("availability", ["--section", "S3"], "S3"),
    ]:
        printed = query(name, *options).stdout
        assert expected in printed, printed
        assert "simulat" in printed.splitlines()[0]
    page = json.loads(query("passages", "--json").stdout)
    assert page["simulated"] and 50 < page["passages"][0]["warning_s"] < 120
    assert "--before" in query("events", "--limit", 2).stderr


def test_a_file_is_marked_in_each_row(query, tmp_path):
    query("passages", "--xlsx", tmp_path / "a.xlsx", "--language", "en")
    assert [row[-1] for row in openpyxl.load_workbook(tmp_path / "a.xlsx").active.values] == ["Simulated", "yes"]
    assert [line[-3:] for line in query("alarms", "--csv", "-").stdout.splitlines()] == ["lat", ";da"]
    assert [each.name for each in tmp_path.iterdir()] == ["a.xlsx"]


def test_bad_input_names_the_option_and_loses_no_file(query, tmp_path):
    kept, line = tmp_path / "kept.csv", tmp_path / "line.yaml"
    kept.write_text("kept")
    line.write_bytes(LINE.read_bytes())
    for options, message in [
        (["--from", "25.10.2026 03:30", "--csv", kept], "--from: '25.10.2026 03:30' comes twice"),
        (["--crossing", "TN24", "--csv", kept], "--crossing: No crossing 'TN24'; the nearest is 'TN42'"),
        (["--kind", "weather"], "--kind: Input should be 'crossing'"),
        (["--json", "--csv", kept], "choose one"),
        (["--csv", tmp_path / "no/such.csv"], "cannot be written"),
        (["--csv", line], "is the line file or the database"),
    ]:
        with pytest.raises(UserError) as error:
            query("events", *options, line=line)
        assert message in str(error.value)
    with pytest.raises(UserError, match="is a record of the line"):
        query("events", line=EXAMPLES / "station.yaml")
    assert (kept.read_text(), line.read_bytes()) == ("kept", LINE.read_bytes())
