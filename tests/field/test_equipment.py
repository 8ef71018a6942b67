"""The simulated booms and track circuits."""

import pytest

from support.lines import command, fault, occupy, release, repair, single
from support.run import run


def test_stuck_booms_stay_where_they_are_and_then_travel_the_rest():
    trace = run(single(), 30, command("BIB", 0), fault("entry_booms_stuck", 14), repair("entry_booms_stuck", 20))
    assert trace.values("TN", "entry_booms") == ["up", "lowering", "stopped", "lowering", "down"]
    assert trace.when("TN", "entry_booms", "down") == pytest.approx(26, abs=0.1)


def test_booms_that_turn_back_rise_only_as_far_as_they_fell():
    trace = run(single(), 20, command("BIB", 0), release("BIB", 13))
    assert trace.values("TN", "entry_booms") == ["up", "lowering", "raising", "up"]
    assert trace.when("TN", "entry_booms", "up") == pytest.approx(16, abs=0.1)


@pytest.mark.clause("TC 3.2.5")
@pytest.mark.parametrize("name", ["broken_rail", "failed_joint", "relay_contacts", "track_supply"])
def test_a_fault_of_a_track_circuit_reads_as_occupied(name):
    trace = run(single(), 9, fault(name, 1, "S2"), repair(name, 5, "S2"))
    assert [trace.at("S2", "state", at_s) for at_s in (0, 3, 6.9, 8)] == ["free", "occupied", "occupied", "free"]
    assert trace.at("TN", "red", 3) is True


@pytest.mark.clause("C6")
def test_a_lost_shunt_reads_as_free_under_wheels():
    trace = run(single(), 12, occupy("S1", 1), fault("lost_shunt", 3, "S1"), repair("lost_shunt", 8, "S1"))
    assert [trace.at("S1", "state", at_s) for at_s in (2, 7, 9)] == ["occupied", "free", "occupied"]


@pytest.mark.clause("BAT 42", "C8")
def test_equipment_forgets_its_outputs_in_the_briefest_loss_of_power():
    trace = run(single(), 3, fault("power", 1), repair("power", 1.003))
    assert trace.when("TN", "white", True) > trace.when("TN", "entry_booms", "up")
