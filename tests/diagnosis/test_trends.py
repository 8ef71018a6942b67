"""Trends, early warnings, and the wear that they are tried on."""

import runpy
from datetime import UTC
from pathlib import Path

import pytest

from pasaj.diagnosis.battery import Discharge
from pasaj.diagnosis.findings import Finding, wording
from pasaj.diagnosis.trends import DAY_S, Point, Series
from pasaj.field.booms import Booms
from pasaj.field.circuits import Circuits
from pasaj.field.wear import Ailment, Wear
from pasaj.field.world import World
from pasaj.v1.equipment_pb2 import Supply
from pasaj.wire.logic import Moment
from support.lines import single
from support.run import plan_of


def booms():
    return Series("boom_travel_s", "TN", "entry.down", 12)


def follow(travel_s, days):
    series = booms()
    results = [each for n in range(days * 4) for each in series.add(n * DAY_S / 4, travel_s(n / 4))]
    return [[each for each in results if isinstance(each, kind)] for kind in (Point, Finding)]


def creeping(day):
    return 10 + max(0, day - 20) / 10 if day < 36 else 10


@pytest.mark.clause("TC 7.4")
def test_nine_in_ten_wear_faults_are_warned_of_a_day_ahead_with_few_false_warnings():
    score = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks/wear.py"))["measure"](range(2000, 2003))
    assert sum(map(len, score.leads_days.values())) == 12
    assert score.warned >= 0.9
    assert score.false_a_month < 1


def test_creeping_booms_get_one_warning_with_a_date_until_they_are_mended():
    _, found = follow(creeping, 40)
    assert len({each.key for each in found}) == 1
    assert found[0].evidence["due_s"] / DAY_S == pytest.approx(40, abs=1.5)
    assert (found[0].since_s < 30 * DAY_S, found[-1].ended_s) == (True, 37 * DAY_S)
    assert wording(found[0], "ro", UTC).startswith("Cursa durează 10,")
    assert "12 s by 1970-02-" in wording(found[0], "en", UTC)


def test_neither_a_step_nor_one_stuck_day_is_a_trend():
    assert follow(lambda day: 10 if day < 20 else 11, 60)[1] == []
    assert follow(lambda day: 30 if 20 <= day < 21 else 10, 60)[1] == []


def test_an_hour_of_many_samples_is_one_point():
    series = booms()
    for n in range(5001):
        series.add(n / 2, 10 + n / 5000)
    series.add(3000, float("nan"))
    [point] = series.reach(3600)
    assert (point.median, point.low, point.high, point.samples) == pytest.approx((10.5, 10, 11, 5001), abs=0.01)


def test_a_battery_is_timed_between_its_steps_and_not_across_a_gap():
    discharge = Discharge()
    steps = [(0, 100), (10, 99), (910, 98), (1810, 97), (1900, None), (2000, 90), (2100, 89)]
    rates = [discharge.see(at_s, percent and Supply(charge_percent=percent)) for at_s, percent in steps]
    assert rates == [None, None, None, 4, None, None, None]


def test_the_field_measures_its_wear():
    plan = plan_of(single())
    world = World(plan, lambda *line: None)
    wear = Wear(1, [Ailment("level", "S1", 0, 10), Ailment("residual", "S2", 0, 10)])
    world.now_s = 6 * DAY_S
    world.occupy("S2", None)
    circuits = Circuits(plan, world, wear)
    sunk_v, residual_v, sound_v = (circuits.measure(each).readings[0].level_v for each in plan.line.sections[:3])
    assert 0.2 < residual_v < 0.8 < 1.2 < sunk_v < 2.2 < sound_v != pytest.approx(3.1)
    worn = Booms(10, lambda at_s: 11 + at_s)
    worn.move(False, False, moment := Moment(0.5))
    assert moment.next_s == 12
