"""`pasaj verify`, and the files that it writes."""

import json

import pytest
from typer.testing import CliRunner

from operation.shift import example
from pasaj.cli.main import app
from pasaj.design.plan import read_plan
from pasaj.line.scenario import read_scenario
from pasaj.simulation.run import Simulation
from pasaj.verify import campaign, sweep
from pasaj.verify.chaos import random_case
from pasaj.verify.passages import Passage, passages
from pasaj.verify.recovery import conclude
from pasaj.verify.shrink import scenario_text
from pasaj.verify.trial import Trial
from support.command import without_progress, write
from support.lines import single
from support.run import plan_of
from verify.test_checkers import exit_booms_with_entry_booms


def pasaj(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


@pytest.fixture
def line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return write(tmp_path / "line.yaml", single("bat4"))


@pytest.mark.clause("C6")
def test_the_sweep_finds_the_lost_shunt_and_simulate_replays_it(line, monkeypatch):
    def few(plan, passage, at_s):
        faults = sweep.single_faults(plan, passage, at_s) if at_s == passage.phases_s[1] else ()
        return [each for each in faults if each.fault in ("lost_shunt S3", "stop controller")]

    monkeypatch.setattr(campaign, "single_faults", few)
    done = pasaj("verify", line, "--hours", 0, "--json", "--jobs", 2)
    result = json.loads(done.stdout)
    assert (done.exit_code, result["passages"], result["single_runs"]) == (0, ["TN.I.up", "TN.I.down"], 8)
    (listed,) = result["open_roads"]
    assert (listed["enough_alone"], listed["runs"], result["failures"]) == (["lost_shunt S3"], 1, [])
    assert pasaj("verify", line, "--hours", 0, "--json", "--jobs", 1).stdout == done.stdout

    replayed = pasaj("simulate", line, listed["scenario"])
    assert (replayed.exit_code, without_progress(replayed.stderr)) == (1, f"safety rule broken: {listed['example']}\n")


def test_a_failure_is_shrunk_to_a_file_that_fails_again(line, monkeypatch, tmp_path):
    with monkeypatch.context() as patch:
        exit_booms_with_entry_booms(patch)
        done = pasaj("verify", line, "--no-singles", "--hours", 0.1, "--jobs", 1)
        assert (done.exit_code, "FAILURE of the rule 'sequence', in 1 run" in done.stdout) == (1, True)
        (path,) = tmp_path.glob("verified/sequence-*.yaml")
        small = read_scenario(path, read_plan(line).line)
        assert len(small.trains) + len(small.events) <= 3
        assert pasaj("verify", line, path).exit_code == 1
    mended = pasaj("verify", line, path)
    assert (mended.exit_code, mended.stdout.splitlines()[-1]) == (0, "No rule was broken, and every run recovered.")


def test_a_run_that_grew_as_it_went_is_the_run_of_its_scenario(line, tmp_path):
    plan, grown, replayed = read_plan(line), [], []
    trial = Trial(plan, random_case(plan, 1, 3), lambda *row: grown.append(row))
    conclude(trial, probe=True)
    played = read_scenario(write(tmp_path / "run.yaml", scenario_text(trial.scenario(), "A run.")), plan.line)
    assert any(each.frames for each in played.events)
    Simulation(plan, played, lambda *row: replayed.append(row), wheels=True).run_until(played.duration_s)
    assert replayed == grown


def test_each_kind_of_route_gets_a_passage_with_its_faults():
    plan = plan_of(example("station"))
    found = list(passages(plan, {"X1-Y", "M1-X1/shunt"}))
    assert [each.subject for each in found if isinstance(each, Passage)] == ["X1-Y", "M1-X1/shunt"]
    assert all(len(each.phases_s) >= 4 and not each.outcome.findings for each in found)
    faults = {each.fault for each in sweep.single_faults(plan, found[0], 1)}
    assert {"point_stuck 2", "lost_shunt 2SI", "stop interlocking", "frames lost aspects"} <= faults


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--only", "TM"], "no crossing or route 'TM'"),
        (["--no-singles", "--hours", "0"], "needs --hours above 0"),
        (["--out", "line.yaml"], "line.yaml cannot be made"),
    ],
)
def test_bad_options_are_named(line, flags, words):
    assert words in str(pasaj("verify", line, *flags).exception)
