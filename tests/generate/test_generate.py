"""`pasaj generate`."""

from collections import Counter

import pytest

from pasaj.design.plan import read_plan
from pasaj.files.errors import UserError
from pasaj.generate.kinds import KINDS
from pasaj.generate.network import invent_network, write_network
from pasaj.line.scenario import read_scenario
from pasaj.report.findings import findings
from pasaj.report.words import Language
from support.command import pasaj
from support.run import Run, plan_of


def network(crossings, seed=1, minutes=60):
    return list(invent_network(crossings, seed, minutes, huts=False))


def booked(line, traffic, at_s):
    """The trains that cannot yet have left the line."""
    length_m = line["tracks"][0]["sections"][-1]["to"]
    return [each for each in traffic["trains"] if 0 <= (at_s - each["at"]) * each["speed_kmh"] / 3.6 < length_m]


def test_the_command_writes_files_that_the_services_and_the_live_field_take(tmp_path):
    done = pasaj("generate", 45, "my net", "--huts", "--minutes", 5, cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("2 lines, ") and " km, 45 crossings, " in done.stdout
    assert "pasaj up 'my net/lines' --scenario 'my net/traffic'" in done.stdout
    plan = read_plan(tmp_path / "my net/lines/line-002.yaml")
    traffic = read_scenario(tmp_path / "my net/traffic/line-002.yaml", plan.line, plan.routes, field_only=True)
    assert (plan.line.id, traffic.duration_s) == ("line-002", 300) and "Invented" in plan.line.note
    assert len({each.controller for each in plan.line.crossings}) == 22


@pytest.mark.parametrize("crossings", [1, 2, 44, 45, 46, 151, 1499])
def test_a_network_has_the_crossings_asked_for(crossings):
    assert sum(len(line["crossings"]) for line, _ in network(crossings)) == crossings


def test_the_seed_decides_everything():
    assert network(60) == network(60) != network(60, seed=2)


def test_a_national_network_is_ten_of_150_crossings(tmp_path):
    small, large = (write_network(tmp_path / str(n), network(n)) for n in (150, 1500))
    assert 20_000 <= large["sections"] <= 21_000
    assert all(large[name] == 10 * small[name] for name in ("lines", "sections", "stations"))


def test_five_lines_keep_30_trains_all_day():
    lines = network(150, minutes=1440)
    counts = [sum(len(booked(*each, at_s)) for each in lines) for at_s in range(180, 86_400, 97)]
    assert min(counts) >= 30 and max(counts) <= 40
    assert min(train["speed_kmh"] for _, traffic in lines for train in traffic["trains"]) >= 40


def test_each_kind_of_line_is_designed_without_a_finding():
    for line, _ in [*network(30 * len(KINDS)), *network(1)]:
        assert findings(plan_of(line), Language.EN) == []


def test_trains_run_through_safely_and_without_a_fault():
    ((line, traffic),) = network(2, minutes=10)
    played = Run(line, *traffic["trains"], skip_heartbeats=True).until(traffic["duration_s"])
    assert played.breaches == []
    assert {value for _, _, key, value in played.lines if key == "severity"} == {"none"}
    assert Counter(value for _, _, key, value in played.lines if key == "past_road") == {"TN1": 2, "TN2": 2}


@pytest.mark.parametrize(("folder", "cause"), [("", "not an empty"), ("a", "not an empty"), ("a/b", "cannot be")])
def test_nothing_is_overwritten_or_mixed(tmp_path, folder, cause):
    (tmp_path / "a").write_text("mine")
    with pytest.raises(UserError, match=cause):
        write_network(tmp_path / folder, network(1))
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("a", "mine")]
