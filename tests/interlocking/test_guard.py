"""The interlocking's own judgement of a crossing, its inductors, and the desk's bell."""

import pytest

from pasaj.interlocking.guard import Guard
from pasaj.v1 import crossing_pb2, fault_pb2
from pasaj.wire.directions import TO_WIRE
from pasaj.wire.logic import Moment
from support.lines import command, double, event, fault, occupy, outage, repair, single
from support.run import Run, kinds, plan_of, run


def held_after(statuses, kind="bat2"):
    """Gives a guard `{time: keys}` of a controller that sees nothing wrong. Says when X12 was held."""
    plan = plan_of(double(kind))
    guard, held = Guard(plan.line.crossings[0], plan.all_approaches, []), []
    proceed = {"guarding_may_proceed": True, "fault_signal_may_proceed": True}
    approaches = [{"track": row.track, "direction": TO_WIRE[row.direction], **proceed} for row in plan.all_approaches]
    healthy = {"severity": fault_pb2.SEVERITY_NONE, "signals_may_clear": True, "approaches": approaches}
    for at_s, keys in statuses.items():
        guard.hear(crossing_pb2.CrossingStatus(**healthy | keys), None)
        guard.judge(True, Moment(at_s))
        held.append(any("X12" in approach.guarding_signals for approach in guard.stopped))
    return held, guard.overview


@pytest.mark.clause("BAT 11", "C2")
@pytest.mark.parametrize(("kind", "taas_s"), [("sat", 3), ("bat2", 25), ("bat4", 50)])
def test_the_interlocking_times_taas_itself(kind, taas_s):
    closing = {"warning": True, "signals_may_clear": False}
    held, overview = held_after({0: {}, 1: closing, taas_s: closing, 1 + taas_s - 0.1: closing}, kind)
    assert held == [False, False, False, True]
    assert (overview.severity, kinds(overview.faults)) == (fault_pb2.SEVERITY_MAJOR, {"NOT_SECURED_IN_TIME"})


@pytest.mark.clause("BAT 11", "BAT 26", "C2")
def test_its_taas_runs_from_the_start_of_the_warning_and_not_from_the_news_of_it():
    unheard = event(5.01, frames="lost", target="status", for_s=0.8)
    entries = fault("entry_booms_stuck", 1), unheard, occupy("A2", 5.02), event(29, stop="controller")
    trace = run(double("bat2"), 32, *entries)
    assert [trace.at("X12", "aspect", at_s) == "stop" for at_s in (29, 30.02)] == [False, True]


@pytest.mark.clause("C3", "C8")
@pytest.mark.parametrize(
    "keys",
    [{"severity": fault_pb2.SEVERITY_UNSPECIFIED}, {"faults": [{"kind": 999}]}, {"approaches": []}],
    ids=["no severity", "unknown fault", "no approaches"],
)
def test_a_status_that_cannot_be_understood_stops_the_signals_until_they_may_clear(keys):
    held, _ = held_after({0: {}, 1: keys, 2: {"signals_may_clear": False}, 3: {}})
    assert held == [False, True, True, False]


@pytest.mark.clause("C3")
@pytest.mark.parametrize(
    ("cause", "live"),
    [
        (fault("boom_trailed", 2), ["TN.I.up", "TN.I.down"]),
        (fault("power", 2), ["TN.I.up", "TN.I.down"]),
        (command("BAF", 2), ["TN.I.up", "TN.I.down"]),
        (event(2, stop="controller"), ["TN.I.up", "TN.I.down"]),
        (fault("fault_signal_lamp", 2, "TN.I.up"), ["TN.I.up"]),
        (occupy("S3", 2), ["TN.I.down"]),
        (fault("mains", 2), []),
        (event(2, stop="interlocking"), []),
    ],
)
def test_an_inductor_is_live_whenever_its_fault_signal_is_lit_failed_or_unpowered(cause, live):
    played = Run(single(), occupy("S2", 1), cause).until(5)
    assert list(played.heard("lineside").live_inductors) == live


@pytest.mark.clause("BAT 9", "C7")
def test_bis_silences_the_faults_of_its_moment_and_resets_when_none_is_left():
    entries = [
        (command("BIS", 0), False),
        (fault("mains", 2), True),
        (command("BIS", 4), False),
        (fault("rectifier", 6), True),
        (repair("rectifier", 8), False),
        (repair("mains", 10), False),
        (fault("mains", 12), True),
    ]
    trace = run(single(), 14, *(entry for entry, _ in entries))
    assert [trace.at("TN", "desk_bell", entry["at"] + 1) for entry, _ in entries] == [rings for _, rings in entries]
    assert trace.values("TN", "severity", 3, 10) == ["minor"]


@pytest.mark.clause("C7")
def test_bis_never_touches_the_road_bell():
    trace = run(single(), 30, occupy("S2", 1), fault("boom_trailed", 2), command("BIS", 4))
    assert (trace.values("TN", "desk_bell", 5), trace.values("TN", "bell", 2)) == ([False], [True])


@pytest.mark.clause("C7")
@pytest.mark.parametrize("service", ["controller", "interlocking", "supervision"])
@pytest.mark.parametrize("name", ["mains", "power"])
def test_bis_outlives_a_restart(service, name):
    trace = run(single(), 14, fault(name, 1), command("BIS", 3), *outage(service, 5, 9))
    assert [trace.at("TN", "desk_bell", at_s) for at_s in (2, 4, 13)] == [True, False, False]


@pytest.mark.clause("C7", "C8")
def test_bis_silences_a_dead_controller_but_not_its_next_death():
    trace = run(single(), 20, *outage("controller", 1, 8), command("BIS", 5), event(15, stop="controller"))
    assert [trace.at("TN", "desk_bell", at_s) for at_s in (4, 7, 14, 19)] == [True, False, False, True]
