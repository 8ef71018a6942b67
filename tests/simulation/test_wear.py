"""A scenario's wear, and the skipping of its idle time."""

from pathlib import Path

import pytest

from pasaj.design.plan import read_plan
from pasaj.field.battery import Battery
from pasaj.files.errors import UserError
from pasaj.line.scenario import Scenario, read_scenario
from pasaj.simulation import run as simulation_run
from pasaj.simulation.run import Simulation
from support.command import write
from support.lines import command, event, fault, occupy, release, repair, scenario, train, vacate
from support.live import short_line
from support.run import plan_of
from support.trace import Trace

EXAMPLES = Path(__file__).parents[2] / "examples"
HOUR_S = 3600


def play(plan, duration_s, *entries, **keys):
    trace = Trace()
    played = Scenario.model_validate(scenario(duration_s, *entries) | keys)
    simulation = Simulation(plan, played, lambda *line: trace.lines.append(line))
    simulation.run_until(duration_s)
    return trace, simulation.host


def test_skipping_idle_time_changes_no_line_of_the_trace(monkeypatch):
    entries = [train(at=20.25), command("BIB", 200), release("BIB", 240), fault("mains", 270), repair("mains", 280)]
    entries += [event(290, stop="controller"), event(340, start="controller")]
    entries += [occupy("S1", 400), vacate("S1", 460)]  # a concentrator's timer then runs while nothing changes
    skipped, host = play(plan_of(short_line()), 500, *entries, wear={})
    monkeypatch.setattr(simulation_run, "skip_idle", lambda *_: 0)
    whole, slow_host = play(plan_of(short_line()), 500, *entries, wear={})
    assert [line[1:] for line in skipped.lines] == [line[1:] for line in whole.lines]
    assert [line[0] for line in skipped.lines] == pytest.approx([line[0] for line in whole.lines], abs=0.002)
    assert host.now_s < slow_host.now_s - 100


def test_worn_booms_slow_down_and_a_battery_runs_flat_and_recovers():
    parts = [{"part": "entry_booms", "target": "TN", "days": 0.5}, {"part": "battery", "target": "TN", "days": 0.01}]
    entries = [command("BIB", 1), release("BIB", 30), command("BIB", 12 * HOUR_S)]
    trace, _ = play(plan_of(short_line()), 12 * HOUR_S + 30, *entries, wear={"parts": parts})
    lowering, down = (trace.times("TN", "entry_booms", state) for state in ("lowering", "down"))
    assert [b - a for a, b in zip(lowering, down, strict=True)] == pytest.approx([8, 8 * 1.28], rel=0.06)

    battery, seen = Battery(lambda at_s: 10.0), []
    for hours, charging in ((0, False), (2.55, False), (11, True), (12.01, True), (99, True)):
        battery.work(charging, hours * HOUR_S)
        seen.append(battery.percent)
    assert seen == [100, 75, 0, 20, 100]


def test_a_scenario_stops_and_starts_a_vendor():
    plan = read_plan(EXAMPLES / "vendor-station.yaml")
    for entries, silent in ([], ["vendor-alfa", "vendor-beta"]), ([event(4, start="vendor")], []):
        _, host = play(plan, 8, event(0, stop="vendor"), *entries)
        assert host.nodes["interlocking"].health(host.now_s).silent == silent


def part(name="level", target="S1", days=5):
    return {"part": name, "target": target, "days": days}


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"wear": {"parts": [part("batery", "TN")]}}, "unknown part 'batery'; the nearest is 'battery'"),
        ({"wear": {"parts": [part("exit_booms", "TN")]}}, "no crossing with exit booms 'TN'"),
        ({"wear": {"parts": [part(target="TN")]}}, "no track circuit 'TN'"),
        ({"wear": {"parts": [part(), part("LEVEL")]}}, "another part with the id 'level of S1'"),
        ({"wear": {"parts": [part(days=0)]}}, "days"),
        ({"events": [event(1, stop="vendor")]}, "the line has no 'vendors'"),
    ],
)
def test_what_the_line_lacks_is_refused_with_its_place(tmp_path, keys, cause):
    with pytest.raises(UserError, match=rf"s\.yaml:\d+: .*{cause}"):
        read_scenario(write(tmp_path / "s.yaml", scenario(10) | keys), plan_of(short_line()).line)


def test_the_example_fits_its_line():
    worn = read_scenario(EXAMPLES / "wear.yaml", read_plan(EXAMPLES / "single-track.yaml").line).wear.parts
    assert {each.part for each in worn} == {"entry_booms", "battery", "level", "residual"}
