"""ETCS trains, which know of a crossing only from the bits that reach them."""

from pathlib import Path

import pytest

from etcs.lines import C_M, etcs, with_rbc
from pasaj.design.plan import read_plan
from pasaj.etcs.codec import decode_message
from pasaj.field.rbc import SimulatedRbc
from support.command import pasaj
from support.lines import double, event, fault, repair, train
from support.run import Run, plan_of, run

pytestmark = pytest.mark.clause("WD 6")

EXAMPLES = Path(__file__).parents[2] / "examples"
AT_A_S = 5 + plan_of(etcs()).rows[0].etcs.point_a_m / 20


def halts(trace, name="R1"):
    return [at_m for _, at_m in trace.changes(name, "halted")]


def received(trace):
    """The packets of each transmission that changed what the train knows."""
    messages = ([decode_message(bytes.fromhex(each)) for each in sent] for _, sent in trace.changes("R1", "etcs"))
    return [[packet for each in sent for packet in each.packets] for sent in messages]


def test_the_radio_is_lost_at_a_and_the_train_still_stops_by_c():
    trace = run(etcs(), 220, train(), event(AT_A_S, lose_radio="R1"), fault("boom_trailed", AT_A_S))
    assert trace.when("TN", "rbc_order", "speed_restriction") > AT_A_S
    assert (received(trace), trace.changes("R1", "at_road")) == ([], [])
    assert halts(trace) == [pytest.approx(C_M, abs=0.05)]


def test_so_it_does_when_the_booms_stick_and_the_order_just_misses_it():
    entries = (train(), fault("entry_booms_stuck", 1))
    ordered_s = Run(etcs(), *entries).until(AT_A_S).when("TN", "rbc_order", "speed_restriction")
    trace = run(etcs(), 220, *entries, event(ordered_s, lose_radio="R1"))
    assert received(trace) == []
    assert C_M - 70 < halts(trace)[0] <= C_M


def test_a_radio_lost_after_a_is_what_wd_6_cannot_cover():
    trace = run(etcs(), 220, train(), event(AT_A_S + 4, lose_radio="R1"), fault("boom_trailed", AT_A_S + 4))
    assert halts(trace) == [pytest.approx(C_M + 4 * 20, abs=0.05)]


def test_a_radio_that_is_back_within_15_s_costs_nothing():
    trace = run(etcs(), 170, train(), event(100, lose_radio="R1"), event(114, regain_radio="R1"))
    assert trace.when("R1", "at_road", "TN") == pytest.approx(5 + 2995 / 20)


@pytest.mark.parametrize(("direction", "stop_m"), [("up", 2944), ("down", 3056)])
@pytest.mark.parametrize(("order", "numbers"), [("speed_restriction", [15, 65, 88]), ("on_sight", [15, 80, 88])])
def test_it_waits_before_an_unprotected_road_until_the_revocation(direction, stop_m, order, numbers):
    entries = (train(direction=direction), fault("entry_booms_stuck", 1), repair("entry_booms_stuck", 190))
    trace = run(etcs(order=order), 220, *entries)
    assert [packet["NID_PACKET"] for packet in received(trace)[0]] == numbers
    assert halts(trace) == [stop_m]
    assert trace.changes("R1", "road_speed_kmh")[0][1] > 30


@pytest.mark.parametrize("order", ["speed_restriction", "on_sight"])
def test_packets_65_and_80_slow_it_without_packet_88(order, monkeypatch):
    line = etcs(order=order, speed_kmh=15)
    hear = SimulatedRbc.hear

    def without_88(self, channel, news):
        for placement in news.message.orders[0].placements:
            del placement.packets[-1]
        hear(self, channel, news)

    monkeypatch.setattr(SimulatedRbc, "hear", without_88)
    trace = run(line, 200, train(), fault("boom_trailed", 120))
    assert (halts(trace), trace.changes("R1", "road_speed_kmh")[0][1]) == ([], 15)


def test_an_order_that_comes_too_late_slows_it_only_as_its_brakes_can():
    trace = run(etcs(stop_first=False), 200, train(), fault("boom_trailed", 5 + 2895 / 20))
    assert trace.changes("R1", "road_speed_kmh")[0][1] == pytest.approx((20**2 - 2 * 0.582 * 100) ** 0.5 * 3.6, abs=0.2)


def test_two_on_sight_areas_share_one_authority():
    line = etcs((500, 5500), order="on_sight", stop_first=False)
    line["crossings"].append({"id": "TN2", "kind": "bat2", "at": 3500, "width_m": 10})
    trace = run(line, 260, train(), fault("boom_trailed", 1), fault("boom_trailed", 1, "TN2"))
    (profile,) = [each for each in received(trace)[0] if each["NID_PACKET"] == 80]
    assert (profile["D_MAMODE"], profile["D_MAMODE(1)"]) == (2495, 500)
    assert [kmh for _, kmh in trace.changes("R1", "road_speed_kmh")] == [20, 20]


def test_a_dead_interlocking_stops_it_through_the_rbcs_worst_case():
    assert halts(run(etcs(), 200, train(), event(100, stop="interlocking"))) == [C_M - 1]


def test_without_an_rbc_it_halts_or_waits_outside_and_then_goes_on():
    entries = (event(1, stop="rbc"), event(10, start="rbc"), event(20, stop="rbc"), event(80, start="rbc"))
    trace = run(etcs(), 240, train(), *entries)
    assert halts(trace) == [pytest.approx(25 * 20 + 343.6, abs=0.1)]
    assert trace.when("R1", "at_road", "TN") > 80


def test_a_train_without_etcs_obeys_the_fault_signal_and_needs_no_rbc():
    entries = (event(1, stop="rbc"), fault("boom_trailed", 2), repair("boom_trailed", 190))
    trace = run(etcs(), 210, train() | {"etcs": False}, *entries)
    assert trace.when("R1", "at_road", "TN") > 190
    assert trace.changes("R1", "radio") == []


def test_the_main_signals_end_its_authority():
    line = with_rbc(double("bat2"), [(name, at) for name in ("I", "II") for at in (100, 9900)])
    assert halts(run(line, 170, train(), fault("boom_trailed", 1))) == [3499]


def test_in_a_station_the_packets_hold_whichever_way_the_points_lead():
    line = read_plan(EXAMPLES / "station.yaml").line.model_dump(by_alias=True, exclude_defaults=True)
    ends = [
        (track["id"], track["sections"][n][key]) for track in line["tracks"] for n, key in ((0, "from"), (-1, "to"))
    ]
    plan = plan_of(with_rbc(line, ends))
    assert any(row.routes for row in plan.rows)
    assert {len(each) for each in plan.placements.values()} == {2}


def test_the_example():
    done = pasaj("simulate", EXAMPLES / "etcs.yaml", EXAMPLES / "etcs-radio-lost.yaml", "--json")
    assert (done.returncode, done.stdout.count('"halted"'), done.stdout.count('"past_road"')) == (0, 3, 2)
