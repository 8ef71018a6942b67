"""Every row of the design against a simulated train at full speed."""

from collections import defaultdict
from copy import deepcopy

import pytest

from dependence.layouts import example, manual, routes, short, verdicts, warning_s
from support.quick import Run
from support.run import plan_of
from support.stations import situations

LINES = {"example": example(), **situations()}


def through_run(plan, row):
    """The row's routes, with the straightest ones before and after them."""
    run = [leg.route for leg in row.way.legs if leg.route]
    run = run or [r for r in plan.routes.values() if r.kind == "entry" and r.direction == row.target.direction][:1]
    while run and (before := plan.routes_to[run[0].start.id]):
        run.insert(0, before[0])
    while run and (after := plan.routes_from.get(run[-1].next_signal)):
        run.append(after[0])
    return tuple(route.id for route in run)


def trimmed(line, plan):
    """Open line more than a section beyond every trigger and station only makes the run longer."""
    places = [row.way.flip(row.extents[0].start_m) for row in plan.rows]
    places += [at for station in plan.line.stations for at in (station.start_m, station.end_m)]
    return short(deepcopy(line), min(places) - 1000, max(places) + 1000) if isinstance(line, dict) else line


@pytest.mark.clause("BAT 1", "BAT 11", "BAT 14", "WD 1(6)", "WD 4.2", "WD 5.2.2.2", "WD 6.1.2.1", "WD 6.1.2.2")
@pytest.mark.parametrize("direction", ["up", "down"])
@pytest.mark.parametrize("name", LINES)
def test_a_train_at_full_speed_measures_the_warning_time_of_each_row(name, direction):
    plan, runs = plan_of(LINES[name]), defaultdict(list)
    for row in (row for row in plan.rows if row.target.direction == direction):
        runs[through_run(plan, row)].append(row)
    assert runs
    for names, rows in runs.items():
        played = Run(trimmed(LINES[name], plan), *routes(*reversed(names)), manual(direction=direction))
        crossings = {row.target.crossing.id for row in rows}
        while played.now_s < 1200 and not all(played.times("R1", "at_road", each) for each in crossings):
            played.until(played.now_s + 20)
        assert played.breaches == []
        assert all(verdicts(played, route) == [("accepted",)] for route in names)
        for row in rows:
            measured_s = warning_s(played, crossing=row.target.crossing.id)
            assert measured_s == pytest.approx(row.warning_time_s, abs=1), row.routes
