"""The events that disturb frames and clocks, and a run that skips heartbeats."""

import pytest

from operation.shift import example
from pasaj.line.scenario import Names, Scenario, problems
from pasaj.simulation.run import Simulation
from pasaj.v1 import link_pb2
from pasaj.wire.topics import TABLE, Network
from support.lines import cluster, command, event, fault, outage, release, repair, scenario, single, split, train
from support.run import Run, plan_of


def frames(kind, target, **keys):
    return event(2, frames=kind, target=target, for_s=4, **keys)


@pytest.mark.clause("EN 50159", "C8")
@pytest.mark.parametrize(
    ("disturbance", "closes", "rejection"),
    [
        (frames("lost", "sections"), True, None),
        (frames("lost", "controller"), True, None),
        (frames("lost", "supervision"), False, None),
        (frames("late", "sections", by_s=0.3), False, None),
        (frames("late", "sections", by_s=2.5), True, link_pb2.REJECTION_STALE),
        (frames("repeated", "sections", by_s=1), False, link_pb2.REJECTION_REPEATED),
        (frames("reordered", "sections", by_s=1.2), False, link_pb2.REJECTION_REPEATED),
        (event(2, clock_jump="controller", by_s=-3600), False, None),
        (event(2, clock_jump="controller", by_s=3600), True, link_pb2.REJECTION_STALE),
    ],
)
def test_a_disturbance_closes_the_road_only_if_a_link_fails(disturbance, closes, rejection):
    played = Run(single("sat"), disturbance).until(22)
    assert (bool(played.times("TN", "red", True)), played.at("TN", "white", 22)) == (closes, True)
    assert rejection is None or played.host.nodes["controller"].rejections[rejection]


def test_skipping_heartbeats_changes_no_line_and_moves_only_those_after_a_silence():
    """When a silence is noticed depends on how old the inputs behind the last frame were."""
    plan, traces, link_s = plan_of(example("station")), [], []
    faults = [fault("boom_trailed", 70, "TN22"), repair("boom_trailed", 95, "TN22"), *outage("controller", 330.2, 350)]
    entries = train(track="II"), *faults, command("BIB", 20, "TN20"), release("BIB", 50, "TN20")
    for skip in (False, True):
        traces.append([])
        played = Scenario.model_validate(scenario(400, *entries) | {"skip_heartbeats": skip})
        simulation = Simulation(plan, played, lambda *row: traces[-1].append(row))
        simulation.run_until(400)
        link_s.append(simulation.host.now_s)
    whole, skipping = (sorted(each, key=lambda row: row[1:3]) for each in traces)
    assert [row[1:] for row in skipping] == [row[1:] for row in whole]
    for one, other in zip(whole, skipping, strict=True):
        assert other[0] == pytest.approx(one[0], abs=0.001 if one[0] < 330 else 1), one
    assert link_s[1] < link_s[0] / 3


def test_a_train_is_removed_from_the_line_or_from_its_queue():
    played = Run(single(), train("A"), train("B"), event(10, remove="B"), event(11, remove="A")).until(20)
    assert (played.changes("A", "removed"), played.at("S1", "state", 20)) == ([(11, "S1")], "free")


@pytest.mark.parametrize("line", [split(cluster(), a="S2"), example("etcs"), example("vendor-station")])
def test_the_nodes_and_topics_that_a_scenario_may_name_are_the_networks(line):
    plan = plan_of(line)
    network, ids = Network(plan, gateways=False), Names(plan.line).ids
    assert set(ids["node"]) == set(network.nodes)
    assert set(ids["topic"]) == {each.topic.kind for each in network.channels if each.topic in TABLE} - {"overview"}


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        (frames("late", "status"), "'frames: late' needs by_s"),
        (frames("lost", "status", by_s=1), "'frames: lost' takes no by_s"),
        (frames("late", "status", by_s=-1), "above 0"),
        (event(1, frames="lost", target="status"), "needs for_s"),
        (event(1, stop="controller", share=0.5), "only 'frames' takes a share"),
        (frames("lost", "stats"), "no node or topic 'stats'"),
        (event(1, clock_jump="rbc", by_s=1), "the line has no 'rbc'"),
        (event(1, remove="R9"), "no train 'R9'"),
    ],
)
def test_a_bad_event_is_refused(entry, words):
    try:
        causes = [*problems(Scenario.model_validate(scenario(1, entry)), Names(plan_of(single()).line), False)]
    except ValueError as error:
        causes = error
    assert words in str(causes)
