"""`pasaj design` and `pasaj simulate` as a user runs them."""

import json
import os
import re
import subprocess
from pathlib import Path

import pytest

from pasaj.design.plan import read_plan
from pasaj.report.data import report
from support.command import PASAJ, pasaj, write
from support.lines import double, fault, scenario, single, train

EXAMPLES = Path(__file__).parents[2] / "examples"
LINE, SCENARIO = EXAMPLES / "single-track.yaml", EXAMPLES / "trailed-boom.yaml"
MARKUP = "[bold]:bell:[/x]"


def cells(output, first):
    return [re.split(r" {2,}", row.strip()) for row in output.splitlines() if row.startswith(f" {first} ")]


def test_the_design_table_keeps_markup_as_text_and_is_not_cut_to_the_terminal(tmp_path):
    narrow = os.environ | {"COLUMNS": "40", "TERM": "dumb", "FORCE_COLOR": "1"}
    done = pasaj("design", write(tmp_path / "line.yaml", single(id=MARKUP)), env=narrow)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("Test: design speed 72 km/h, INDUSI, DFu 1200 m\n")
    up, down = cells(done.stdout, MARKUP)
    assert up[1:7] == ["I", "up", "S2", "1895.0 m", f"{1895 / 20:.1f} s", "inductor 1+745"]
    assert up[7:] == ["WD 5.2.2.1: 25 s to the inductor", f"{645 / 20 - 25 - 2:.1f} s"]
    assert down[1:4] == ["I", "down", "S6"]


@pytest.mark.clause("WD 6.1.1", "C6")
def test_etcs_points_and_remarks_stand_under_the_table(tmp_path):
    line = double() | {"train_control": ["etcs"], "speeds": [{"from": 0, "to": 10_000, "kmh": 120}]}
    output = pasaj("design", write(tmp_path / "line.yaml", line)).stdout
    assert "TN, track I, up: ETCS points A 3+721.8, B 4+171.8, C 4+945; DFs 773.2 m." in output  # 30² / 1.164
    assert "'lost_train_hold_s: 107'" in output  # 3195 m at 30 m/s
    assert "has no effect" in output


def test_json_is_the_report():
    assert json.loads(pasaj("design", LINE, "--json").stdout) == json.loads(json.dumps(report(read_plan(LINE))))


@pytest.mark.clause("W7")
@pytest.mark.parametrize("command", [["design"], ["simulate", SCENARIO]], ids=lambda command: command[0])
def test_an_unsafe_line_is_status_1(tmp_path, command):
    path = write(tmp_path / "line.yaml", single("bat4") | {"speed_kmh": 160})
    done = pasaj(command[0], path, *command[1:], "--json")
    assert (done.returncode, done.stdout) == (1, "")
    assert re.fullmatch(rf"({re.escape(str(path))}: TN, track I, \w+: [\d.]+ m missing: .*\n){{2}}", done.stderr)


def test_bad_input_is_status_2_and_one_plain_line(tmp_path):
    path = write(tmp_path / "bad.yaml", 'format: 1\n"[/b]": 2\n')
    for done in (pasaj("design", path), pasaj("simulate", LINE, path)):
        assert (done.returncode, done.stdout) == (2, "")
        assert re.fullmatch(rf"{re.escape(str(path))}:2: unknown key '\[/b\]'.*\n", done.stderr)


def test_the_simulation_table(tmp_path):
    played = scenario(300, train(), fault("mains", at=250, target=MARKUP))
    done = pasaj("simulate", write(tmp_path / "l.yaml", single(id=MARKUP)), write(tmp_path / "s.yaml", played))
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("Test: 0:05:00 simulated, 1 train booked\n")
    assert done.stdout.endswith("No safety rule was broken.\n")
    ((_, trains, least, median, greatest, closed, faults),) = cells(done.stdout, MARKUP)
    assert (trains, median, greatest, faults) == ("1", least, least, "1 minor")
    assert 1895 / 20 - 2 <= float(least.removesuffix(" s")) <= 1895 / 20 + 0.1
    # The warning, the train through the road section, 2 s to prove that free and 10 s for the booms to rise.
    minutes, seconds = re.fullmatch(r"0:(\d\d):(\d\d) \(\d+%\)", closed).groups()
    assert int(minutes) * 60 + int(seconds) == pytest.approx((3020 + 200 - 1100) / 20 + 12, abs=2)


def test_a_broken_safety_rule_is_status_1_and_the_trace_is_whole(tmp_path):
    unseen = [fault("lost_shunt", at=0, target=section) for section in ("S2", "S3")]
    played = write(tmp_path / "s.yaml", scenario(320, train(), *unseen))
    done = pasaj("simulate", write(tmp_path / "l.yaml", single()), played, "--json")
    assert done.returncode == 1
    assert done.stderr.startswith("safety rule broken: ")
    last = json.loads(done.stdout.splitlines()[-1])
    assert last["t"] > 6000 / 20


@pytest.mark.parametrize("example", sorted({*EXAMPLES.glob("*.yaml")} - {EXAMPLES / "wear.yaml"}), ids=os.path.basename)
def test_every_example_works(example):
    """A scenario's first comment names its line. wear.yaml breaks a rule on purpose: see simulation/test_wear.py."""
    named = re.match(r"# For (\S+\.yaml)", example.read_text(encoding="utf-8"))
    done = pasaj("simulate", EXAMPLES / named[1], example) if named else pasaj("design", example)
    assert (done.returncode, done.stderr) == (0, "")
    assert "Crossing" in done.stdout


def test_a_locale_without_romanian_letters_gets_escapes():
    done = pasaj("design", LINE, env=os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"})
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith(r"Linie simpl\u0103")
    assert r"\u2500" not in done.stdout


def into(output, arguments, unbuffered=""):
    environment = os.environ | {"PYTHONUNBUFFERED": unbuffered}
    done = subprocess.run([*PASAJ, *arguments], stdout=output, stderr=subprocess.PIPE, env=environment, timeout=300)
    return done.returncode, done.stderr.decode()


@pytest.mark.parametrize(
    ("arguments", "unbuffered"),
    [(["design", LINE, "--json"], ""), (["design", LINE], ""), (["simulate", LINE, SCENARIO, "--json"], "1")],
    ids=["design --json", "design", "simulate"],
)
def test_a_closed_pipe_is_quiet_and_not_taken_for_an_unsafe_line(arguments, unbuffered):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "wb") as pipe:
        assert into(pipe, arguments, unbuffered) == (141, "")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_gets_a_plain_message():
    with Path("/dev/full").open("wb") as full:
        assert into(full, ["design", LINE]) == (2, "the output cannot be written: No space left on device\n")
