"""`pasaj simulate`, as its users run it."""

import json
import os

import pytest

from operation.shift import EXAMPLES
from support.command import pasaj, write
from support.lines import cluster, command, double, fault, outage, scenario, single, split, train


@pytest.fixture
def simulate(tmp_path):
    def call(line, played, *flags, **options):
        files = write(tmp_path / "line.yaml", line), write(tmp_path / "scenario.yaml", played)
        return pasaj("simulate", *files, *flags, **options)

    return call


def test_the_trace_has_every_state_at_0_and_then_only_changes_in_time_order(simulate):
    done = simulate(double(), scenario(185, train(), command("BIS", 3)), "--json")
    rows = [json.loads(row) for row in done.stdout.splitlines()]
    assert (done.returncode, done.stderr) == (0, "")
    assert all(list(row) == ["t", "id", "key", "value"] for row in rows)
    assert [row["t"] for row in rows] == sorted(row["t"] for row in rows)

    states = {(row["id"], row["key"]): row["value"] for row in rows if row["t"] == 0}
    idle = {"red": False, "white": True, "bell": False, "entry_booms": "up", "exit_booms": "up", "secured": False}
    expected = {("TN", key): value for key, value in (idle | {"severity": "none", "desk_bell": False}).items()}
    for track in double()["tracks"]:
        expected |= {(section["id"], "state"): "free" for section in track["sections"]}
        expected |= {(f"TN.{track['id']}.{way}", "lit"): False for way in ("up", "down")}
        for signal in track["signals"]:
            expected[signal["id"], "aspect"] = "clear" if signal["facing"] == track["direction"] else "stop"
    assert states == expected

    events = []
    for row in rows[len(states) :]:
        name = row["id"], row["key"]
        if name in states:
            assert states[name] != row["value"], row
            states[name] = row["value"]
        else:
            events.append((*name, row["value"]))
    accepted = {"name": "BIS", "result": "accepted"}
    assert events == [("TN", "command", accepted), ("R1", "at_road", "TN"), ("R1", "past_road", "TN")]


def test_the_same_input_gives_the_same_bytes(simulate):
    entries = train(), fault("power", 9, "Q"), fault("boom_trailed", 9, "P"), command("BAF", 9, "R")
    files = split(cluster(), east="S6 S7"), scenario(60, *entries, *outage("controller", 20, 25))
    one, other = (simulate(*files, "--json", env=os.environ | {"PYTHONHASHSEED": seed}) for seed in "12")
    assert one.returncode == 0
    assert one.stdout == other.stdout != ""


def test_a_station_gives_the_same_bytes_too():
    files = EXAMPLES / "double-track-station.yaml", EXAMPLES / "overtaking.yaml"
    one, other = (pasaj("simulate", *files, "--json", env=os.environ | {"PYTHONHASHSEED": seed}) for seed in "12")
    assert one.returncode == 0
    assert one.stdout == other.stdout != ""


@pytest.mark.clause("BAT 1")
def test_a_breach_ends_with_status_1_after_the_whole_trace(simulate):
    done = simulate(single(), scenario(200, train(), fault("lost_shunt", 0, "S2"), fault("mains", 195)), "--json")
    assert done.returncode == 1
    assert "train R1 reached TN" in done.stderr
    assert json.loads(done.stdout.splitlines()[-1])["t"] > 195


def test_without_json_it_prints_each_crossings_figures(simulate):
    done = simulate(single(), scenario(185, train(), fault("mains", 1)))
    (row,) = (row for row in done.stdout.splitlines() if "TN" in row)
    assert (row.count("94.7 s"), "1 minor" in row, done.returncode) == (3, True, 0)


def test_a_wrong_target_ends_with_status_2(simulate):
    done = simulate(single(), scenario(10, fault("exit_booms_stuck", 1)), "--json")
    assert (done.returncode, done.stdout) == (2, "")
    assert "scenario.yaml" in done.stderr
    assert "exit booms" in done.stderr
