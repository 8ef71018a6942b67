"""A crossing on a gateway, with the real services, in virtual time."""

from itertools import pairwise

import pytest

from gateway.rig import Rig, in_hut
from pasaj.v1 import fault_pb2
from support.lines import single
from support.live import short_line


def faults(rig):
    return {(fault_pb2.FaultKind.Name(f.kind).removeprefix("FAULT_KIND_").lower(), f.part) for f in rig.crossing.faults}


def pulses(rig, wire, start_s, end_s):
    """Per minute, and the share of the time that it is energised."""
    edges = [each for each in rig.changes(wire, start_s) if each[0] < end_s]
    rises = [at_s for at_s, value in edges if value]
    high_s = sum(b - a for (a, value), (b, _) in pairwise(edges) if value and b <= rises[-1])
    return 60 * (len(rises) - 1) / (rises[-1] - rises[0]), high_s / (rises[-1] - rises[0])


def in_turn(rig, one, other, since_s):
    return rig.changes(one, since_s) == [(at_s, not value) for at_s, value in rig.changes(other, since_s)] != []


@pytest.mark.clause("BAT 32", "BAT 44", "BAT 46", "BAT 54", "BAT 56", "BAT 70", "BAT 73")
@pytest.mark.parametrize("lamps", ["led", "filament"])
def test_a_train_closes_and_opens_the_road_at_cfrs_rates(tmp_path, lamps):
    rig = Rig(tmp_path, single("bat4", lamps=lamps, pre_signals=1), settle_s=35)
    open_s = rig.run(8)
    assert pulses(rig, "TN.road1.white.lit", open_s, open_s + 8) == pytest.approx((35, 0.5), abs=0.01)
    assert in_turn(rig, "TN.road1.white.lit", "TN.road2.white.lit", open_s)
    assert rig["TN.road1.red1.dark"] and rig["TN.I.up.dark"] and rig["TN.I.up.inductor.inert"]

    rig.bench.occupied.add("S1")
    start_s = rig.run(45)
    for unit, lamp in (("road1", "red"), ("road2", "red"), ("pre1", "yellow"), ("exit", "body")):
        assert pulses(rig, f"TN.{unit}.{lamp}1.dark", start_s + 1, start_s + 45) == pytest.approx((45, 0.5), abs=0.01)
        assert in_turn(rig, f"TN.{unit}.{lamp}1.dark", f"TN.{unit}.{lamp}2.dark", start_s + 1)
    assert pulses(rig, "TN.bell.strike", start_s + 1, start_s + 30)[0] == pytest.approx(175, abs=0.1)
    assert [value for _, value in rig.changes("TN.entry.tip.dark", start_s)] == [False]
    assert not rig.changes("TN.road1.white.lit", start_s + 0.3)
    assert 10 < rig.first("TN.entry.hold_up", False, start_s) < 10.3
    assert 10 < rig.first("TN.exit.hold_up", False, start_s) - rig.first("TN.entry.down", True, start_s) < 10.3
    assert rig.crossing.secured and not faults(rig) and not rig["TN.bell.strike"]

    for behind, ahead in pairwise(f"S{number}" for number in range(1, 8)):
        rig.bench.occupied.add(ahead)
        rig.run(1)
        rig.bench.occupied.remove(behind)
        rig.run(3)
    rig.run(18)
    assert rig["TN.entry.up"] and rig["TN.exit.up"] and not rig.crossing.warning and not faults(rig)
    assert rig.first("TN.road1.white.lit", True, start_s + 45) < 42


@pytest.mark.clause("C8", "BAT 26")
@pytest.mark.parametrize("module", ["TN", "circuits-1"])
@pytest.mark.parametrize("how", ["dead", "hung"])
def test_a_silent_module_stops_the_signals_within_3_s_and_they_clear_when_it_is_back(tmp_path, module, how):
    rig = Rig(tmp_path, in_hut(short_line()), settle_s=15)
    assert rig.trace.at("X1", "aspect", 15) == "clear"
    getattr(rig, how).add(module)
    start_s = rig.run(3)
    assert rig.trace.when("X1", "aspect", "stop", start_s) - start_s < 1
    getattr(rig, how).clear()
    rig.run(40)
    assert rig.trace.at("X1", "aspect", start_s + 43) == "clear"


@pytest.mark.clause("C8", "BAT 26")
@pytest.mark.parametrize("later_s", [0, 0.3, 0.55, 0.69])
def test_a_module_that_hangs_just_before_its_gateway_dies_still_stops_the_signals_within_3_s(tmp_path, later_s):
    rig = Rig(tmp_path, in_hut(short_line()), settle_s=15.35)
    rig.hung |= {"TN", "circuits-1"}
    start_s = rig.run(later_s)
    rig.host.stop("field-h")
    rig.run(3)
    assert 1 < rig.trace.when("X1", "aspect", "stop", start_s) - start_s < 3
    assert not any(rig.bench.coils.values())


@pytest.mark.clause("C8", "BAT 26")
def test_the_age_of_a_reading_counts_towards_the_3_s_when_each_node_dies_at_its_worst_moment(tmp_path):
    rig = Rig(tmp_path, in_hut(short_line()), settle_s=15.35)
    rig.hung |= {"TN", "circuits-1"}
    start_s = rig.run(0.68)
    rig.host.stop("field-h")
    rig.run(1.7)
    rig.host.stop("interlocking")
    rig.run(2)
    assert rig.trace.when("X1", "aspect", "stop", start_s) - start_s < 3


@pytest.mark.clause("C8")
def test_a_module_too_slow_to_be_heard_without_a_gap_clears_no_signal_between_the_gaps(tmp_path):
    rig = Rig(tmp_path, in_hut(short_line()), settle_s=15)
    rig.lag_s["TN"] = 0.45
    start_s = rig.run(22)
    assert rig.trace.values("X1", "aspect", start_s + 1) == ["stop"] and rig["TN.entry.down"]


@pytest.mark.clause("BAT 70")
def test_a_slow_module_rings_the_bell_slower_but_never_in_step_with_its_pauses(tmp_path):
    rig = Rig(tmp_path, short_line(), settle_s=15)
    rig.lag_s["TN"] = 60 / 175 - 0.1
    rig.bench.occupied.add("S1")
    start_s = rig.run(10)
    rises = [at_s for at_s, value in rig.changes("TN.bell.strike", start_s) if value]
    assert max(b - a for a, b in pairwise([start_s, *rises, start_s + 10])) < 1.3


@pytest.mark.clause("C8")
def test_a_module_that_keeps_a_signal_clear_against_its_orders_is_left_to_its_watchdog(tmp_path):
    rig = Rig(tmp_path, short_line(), settle_s=15)
    rig.deaf.add("lineside-1")
    rig.bench.forced["TN.booms.seated"] = 0
    assert rig.first("X1.stop.current", True, rig.run(3)) < 3


@pytest.mark.clause("C3", "C8", "BAT 1")
def test_the_time_for_which_a_crossing_was_not_heard_is_not_counted_as_warning(tmp_path):
    """Its module may have been without power, and its lamps dark."""
    rig = Rig(tmp_path, short_line(), settle_s=15)
    rig.dead.add("TN")
    rig.run(30)
    rig.bench.occupied.add("S1")
    rig.run(1)
    rig.dead.clear()
    assert 15 < rig.first("X1.stop.current", False, rig.run(30)) < 30  # the train may be 32 s from the road


@pytest.mark.clause("C8", "BAT 58")
def test_booms_that_a_watchdog_has_not_yet_let_fall_close_in_order(tmp_path):
    rig = Rig(tmp_path, single("bat4"), settle_s=35)
    rig.bench.forced = {"TN.entry.up": 1, "TN.exit.up": 1}  # the release delay that docs/gateway.md asks for
    rig.bench.occupied.add("S2")
    rig.hung.add("TN")
    rig.run(1.5)
    rig.hung.clear()
    rig.run(2)
    assert rig["TN.entry.hold_up"] and rig["TN.exit.hold_up"]


@pytest.mark.clause("C8")
def test_a_module_that_answers_but_ignores_its_coils_is_silent(tmp_path):
    rig = Rig(tmp_path, short_line(), settle_s=15)
    rig.deaf.add("TN")
    rig.run(1.5)
    assert ("equipment_silent", "") in faults(rig) and rig["X1.stop.current"]


@pytest.mark.clause("C8", "BAT 57", "BAT 58")
def test_without_its_controller_it_closes_in_the_normal_sequence_and_is_taken_over_where_it_stands(tmp_path):
    rig = Rig(tmp_path, single("bat4"), settle_s=35)
    rig.host.stop("controller")
    start_s = rig.run(45)
    lit_s = rig.first("TN.I.up.dark", False, start_s)
    assert lit_s < 2 and not rig["TN.I.up.inductor.inert"]
    assert rig.first("TN.entry.hold_up", False, start_s) - lit_s == pytest.approx(10, abs=0.15)
    assert rig.first("TN.exit.hold_up", False, start_s) - lit_s == pytest.approx(30, abs=0.3)
    assert pulses(rig, "TN.road1.red1.dark", start_s + 3, start_s + 45)[0] == pytest.approx(45, abs=0.1)
    assert 39 < rig.changes("TN.bell.strike")[-1][0] - start_s - lit_s < 40.5
    rig.bench.occupied.add("S1")
    rig.start("controller")
    again_s = rig.run(5)
    assert rig.crossing.secured and not rig.changes("TN.entry.hold_up", again_s)


@pytest.mark.clause("C8")
@pytest.mark.parametrize(("down_s", "held"), [(0.3, True), (1.5, False)])
def test_a_restarted_gateway_neither_drops_booms_that_are_held_nor_lifts_those_let_go(tmp_path, down_s, held):
    rig = Rig(tmp_path, single())
    rig.bench.occupied.add("S2")
    rig.host.stop("field")
    start_s = rig.run(down_s)
    rig.start_gateway()
    rig.run(8)
    assert [value for _, value in rig.changes("TN.entry.hold_up", start_s)] == ([] if held else [False])


@pytest.mark.clause("C8")
def test_when_only_the_module_with_its_inputs_is_silent_the_other_closes_the_road_in_order(tmp_path):
    apart = "  - {id: in, host: 127.0.0.1, port: 1, inputs: {TN.mains: 0}}\n"
    rig = Rig(tmp_path, single(), lambda text: "".join(x for x in text.splitlines(True) if "TN.mains" not in x) + apart)
    rig.hung.add("in")
    start_s = rig.run(12)
    assert rig.first("TN.I.up.dark", False, start_s) < 1
    assert 10 < rig.first("TN.entry.hold_up", False, start_s) < 11


@pytest.mark.clause("TC 3.4.1.27", "BAT 86")
@pytest.mark.parametrize("both", [0, 1])
def test_opposite_contacts_that_agree_read_as_restrictive_and_are_named(tmp_path, both):
    rig = Rig(tmp_path, short_line(), settle_s=15)
    pairs = {
        ("TN.booms.seated", "TN.booms.trailed"),
        ("S2.receiver1.free", "S2.receiver1.occupied"),
        ("TN.road1.red1.current", "TN.road1.red1.no_current"),
        ("X1.stop.current", "X1.stop.no_current"),
        ("TN.panel.key_turned", "TN.panel.key_normal"),
    }
    rig.bench.forced = {name: both for pair in pairs for name in pair} | {"TN.panel.open": 1}
    rig.run(3)
    assert rig.gateway.faulty_contacts() == pairs
    assert faults(rig) == {("boom_trailed", ""), ("red_lamp", "road1.red1")}
    assert [fault.kind for fault in rig.last["sections"].sections[1].faults] == [fault_pb2.FAULT_KIND_CONTACTS]
    assert not rig.last["lineside"].signals[0].aspect
    assert rig.crossing.panel.key_turned and not rig.crossing.panel.open


@pytest.mark.clause("BAT 31", "BAT 89")
@pytest.mark.parametrize("lamps", ["led", "filament"])
def test_a_dark_lamp_is_found_failed_at_once_if_a_filament_and_by_the_lamp_test_if_a_led(tmp_path, lamps):
    rig = Rig(tmp_path, single(lamps=lamps))
    rig.bench.forced["TN.road2.red2.current"] = 0
    rig.run(1)
    assert bool(faults(rig)) == (lamps == "filament")
    rig.bench.forced |= {"TN.panel.key_turned": 1, "TN.panel.lamp_test": 1}
    rig.run(2)
    assert faults(rig) == {("red_lamp", "road2.red2")}
    del rig.bench.forced["TN.road2.red2.current"]
    rig.run(2)
    assert not faults(rig) and rig["TN.entry.up"]


@pytest.mark.clause("BAT 35", "BAT 84", "C10")
def test_the_local_panel_closes_and_opens_only_with_its_key_and_shows_the_supply(tmp_path):
    rig = Rig(tmp_path, single(opening_wait_s=5))
    lamps = [f"TN.panel.{name}.lit" for name in ("mains", "rectifier", "battery")]
    assert [rig[name] for name in lamps] == [True, True, True]
    rig.bench.forced = {"TN.panel.close": 1, "TN.mains": 0}
    rig.run(1)
    assert not rig.crossing.warning and [rig[name] for name in lamps] == [False, True, True]
    rig.bench.forced = {"TN.panel.key_turned": 1, "TN.panel.close": 1}
    rig.run(22)
    assert rig["TN.entry.down"] and rig.crossing.secured
    rig.bench.forced = {"TN.panel.key_turned": 1, "TN.panel.open": 1, "TN.battery_v": 20}
    rig.run(12)
    assert rig["TN.entry.up"] and not rig["TN.I.up.dark"] and [rig[name] for name in lamps] == [True, True, False]


@pytest.mark.clause("BAT 80", "BAT 25")
def test_a_block_signal_that_serves_is_proved_by_its_repeated_red(tmp_path):
    line = short_line()
    line["tracks"][0]["signals"].append({"id": "X2", "at": 2200, "facing": "up", "serves": "TN"})
    line["tracks"][0]["sections"][1]["to"] = line["tracks"][0]["sections"][2]["from"] = 2200
    rig = Rig(tmp_path, line, settle_s=15)
    assert rig["X2.clear.lit"] and not faults(rig)
    rig.bench.occupied.add("S4")
    rig.run(1)
    assert rig.crossing.approaches[0].fault_signal.lit
    rig.bench.forced["TN.X2.current"] = 0
    rig.run(1)
    assert faults(rig) == {("fault_signal_lamp", "X2")}


@pytest.mark.clause("BAT 41")
def test_the_white_goes_out_when_a_boom_leaves_its_top_before_any_controller_says_so(tmp_path):
    rig, whites = Rig(tmp_path, single(), settle_s=35), ("TN.road1.white.lit", "TN.road2.white.lit")
    rig.host.stop("controller")
    rig.run(0.2)
    assert any(rig[each] for each in whites)
    rig.bench.forced["TN.entry.up"] = 0
    rig.run(0.4)
    assert (any(rig[each] for each in whites), rig["TN.I.up.dark"]) == (False, True)  # it is not yet on its own
