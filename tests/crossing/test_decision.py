"""What the controller's logic decides, one cause at a time. Its line is `support.lines.double`."""

import pytest

from crossing.hut import BAT2, SAT, Hut, network_of
from pasaj.v1 import crossing_pb2 as pb
from pasaj.v1 import equipment_pb2, fault_pb2
from pasaj.wire.topics import ORDERS, PROOFS, Network
from support.run import kinds, plan_of
from support.stations import station

BAT4 = network_of("bat4", pre_signals=1)
FILAMENT = network_of(lamps="filament")
HOLDING = network_of(lost_train_hold_s=600)
IN_STATION = Network(plan_of(station(10_220, "sat")))
THROUGH = ("A2", "A2 A3", "A3", "A3 A4", "A4", "A4 A5")
FLAT = {"mains": True, "rectifier": True, "battery_v": 21}
THREE_FAULTS = ["both_red_lamps road1", "white_lamp road1.white", "red_lamp road2.red1"]
UNREPORTED = ["fault_signal_lamp TN.II.down", "fault_signal_lamp TN.II.up"]


def faults(hut):
    return [f"{fault_pb2.FaultKind.Name(f.kind)[11:].lower()} {f.part}".strip() for f in hut.status.faults]


@pytest.mark.clause("BAT 6", "BAT 79")
def test_the_status_and_outputs_at_rest_and_with_a_train():
    hut = Hut(BAT4)
    lamps = [each.id for each in hut.status.lamps]
    ways = [(track, way) for track in ("I", "II") for way in ("up", "down")]
    signals = [f"TN.{track}.{way}" for track, way in ways]
    free = {"guarding_may_proceed": True, "fault_signal_may_proceed": True}
    assert len(lamps) == 14
    assert hut.status == pb.CrossingStatus(
        id="TN",
        signals_may_clear=True,
        severity="SEVERITY_NONE",
        entry_booms="BOOM_STATE_UP",
        exit_booms="BOOM_STATE_UP",
        lamps=[{"id": name, "lit": name.endswith("white")} for name in lamps],
        approaches=[
            {"track": track, "direction": f"DIRECTION_{way.upper()}", "fault_signal": {"id": name}, **free}
            for (track, way), name in zip(ways, signals, strict=True)
        ],
        supply={"mains": True, "rectifier": True, "battery_v": 27},
        panel={},
    )
    assert hut.outputs == equipment_pb2.CrossingOutputs(
        id="TN",
        lamps=[{"id": f"road{n}.white", "flashes_per_minute": 35, "second_half": n == 2} for n in (1, 2)],
        entry_booms_up=True,
        exit_booms_up=True,
        dark_fault_signals=signals,
    )
    status, outputs = hut.occupy("A2").wait(10).status, hut.outputs
    assert (status.warning, status.bell, status.secured, status.warning_since_ms) == (True, True, False, 100_000)
    assert (status.entry_booms, status.exit_booms) == (pb.BOOM_STATE_DOWN, pb.BOOM_STATE_UP)
    assert (outputs.warning, outputs.bell_strikes_per_minute, outputs.entry_booms_up) == (True, 175, False)
    assert [each.id for each in outputs.lamps] == [name for name in lamps if not name.endswith("white")]
    assert (hut.wait(10).status.secured, hut.road, hut.outputs.exit_booms_up) == (True, "red", False)


@pytest.mark.clause("C8")
def test_with_nothing_heard_it_commands_nothing_and_stops_the_signals():
    for hut in (Hut(BAT2, settled=False).act(), Hut(BAT2).hear(PROOFS, None).act()):
        status = hut.status
        assert (hut.outputs.id, hut.signals, hut.demands[-1]) == ("", "SSSS", "equipment")
        assert (faults(hut), status.on_battery, status.secured) == (["equipment_silent"], False, False)
        assert [status.HasField(name) for name in ("entry_booms", "exit_booms", "supply")] == [True, False, False]
        assert (status.entry_booms, [each for each in status.lamps if each.lit or each.failed]) == (0, [])
    assert Hut(settled=False).act().status.warning_since_ms == 0


@pytest.mark.clause("C8", "C3")
def test_after_a_start_the_signals_stay_at_stop_until_they_may_clear():
    hut = Hut(settled=False).occupy("A3").order()
    assert [hut.wait(49.5).signals, hut.wait(1).signals] == ["SSSS", ".f.."]


@pytest.mark.clause("BAT 23", "BAT 42", "C4")
@pytest.mark.parametrize(
    ("network", "broken", "proofs", "found", "road", "signals"),
    [
        (FILAMENT, "road1.red1", {}, ["red_lamp road1.red1"], "white", "...."),
        (SAT, "road1.red1", {}, [], "white", "...."),
        (SAT, "road2.white", {}, ["white_lamp road2.white"], "white", "...."),
        (FILAMENT, "road1.red1 road1.red2", {}, ["both_red_lamps road1"], "", "SSSS"),
        (FILAMENT, "road1.red1 road1.red2 road1.white road2.red1", {}, THREE_FAULTS, "", "SSSS"),
        (FILAMENT, "TN.I.down", {}, ["fault_signal_lamp TN.I.down"], "white", ".S.."),
        (SAT, "", {"fault_signals": [{"id": "TN.I.up"}, {"id": "TN.I.down"}]}, UNREPORTED, "white", "..SS"),
        (SAT, "", {"booms_seated": False}, [], "white", "...."),
        (BAT2, "", {"booms_seated": False}, ["boom_trailed"], "", "SSSS"),
        (SAT, "", {"supply": FLAT}, ["battery_low"], "white", "SSSS"),
        (network_of(battery_min_v=21), "", {"supply": FLAT}, [], "white", "...."),
        (SAT, "", {"supply": {"rectifier": True, "battery_v": 27}}, ["mains"], "white", "...."),
        (SAT, "", {"supply": {"mains": True, "battery_v": 27}}, ["rectifier"], "white", "...."),
        (SAT, "", {"on_its_own": True}, ["equipment_on_its_own"], "red bell", "SSSS"),
    ],
)
def test_each_fault_at_rest(network, broken, proofs, found, road, signals):
    hut = Hut(network).prove(*broken.split(), **proofs)
    assert (faults(hut), hut.road, hut.signals) == (found, road, signals)
    assert hut.status.on_battery == (found in (["mains"], ["rectifier"]))


@pytest.mark.clause("BAT 89", "C7")
def test_a_failed_led_stays_failed_in_the_dark_and_across_a_restart_until_it_is_lit():
    hut = Hut().prove("road1.red2", "TN.II.up").occupy("A4")
    hut.press("BAF")
    hut.press("BAF", release=True)
    found = ["red_lamp road1.red2", "fault_signal_lamp TN.II.up"]
    assert faults(hut.occupy("").wait(20).prove("TN.II.up")) == found
    assert [each.id for each in hut.status.lamps if each.failed] == ["road1.red2"]
    restarted = Hut(stored=hut.stored, settled=False)
    assert faults(restarted.act()) == [*found, "equipment_silent"]
    assert faults(restarted.settle()) == []


@pytest.mark.clause("BAT 26", "C2")
def test_only_a_major_fault_that_arises_while_closing_may_wait_for_taas():
    hut = Hut(BAT2).occupy("A2").wait(1).prove(booms_seated=False)
    assert [hut.wait(23.4).signals, hut.wait(0.2).signals, hut.road] == ["ffff", "SSSS", "red bell"]
    assert Hut(BAT2).occupy("A2").wait(11).prove(supply=FLAT).signals == "SSSS"
    assert Hut(BAT2).prove(supply=FLAT).occupy("A2").prove(booms_seated=False).signals == "SSSS"
    assert Hut(BAT2).occupy("A2").hear(PROOFS, None).act().signals == "SSSS"
    assert Hut(BAT2).occupy("A2").prove(supply=FLAT).occupy("").wait(9).signals == "SSSS"


@pytest.mark.clause("BAT 23")
def test_it_is_not_secured_before_a_red_is_proved_on_every_road_signal_or_with_a_major_fault():
    hut = Hut().prove(lamps=Hut()._equipment().lamps).occupy("A2")
    assert (hut.status.secured, faults(hut)) == (False, [])
    assert [Hut().occupy("A2").prove(**keys).status.secured for keys in ({}, {"supply": FLAT})] == [True, False]


@pytest.mark.clause("C3", "BAT 85")
@pytest.mark.parametrize("train", ["A2", "A3", "activated"])
def test_a_stopped_signal_clears_again_only_when_its_train_will_get_50_s(train):
    hut = Hut().order(activate=train == "activated").occupy(train).prove(supply=FLAT)
    (site, _), reaction_s = SAT.plan.sites("TN"), SAT.plan.line.reaction_s
    wait_s = 50 - max(0, site.runs_s.get(train, 0) - reaction_s)
    assert 0 < wait_s <= 50
    hut.prove(supply=FLAT | {"battery_v": 27})
    assert [hut.wait(wait_s - 0.1).signals[2:], hut.wait(0.2).signals[2:]] == ["SS", ".."]
    assert not hut.prove(supply=FLAT).status.signals_may_clear


@pytest.mark.clause("BAT 24")
def test_a_fault_signal_shows_its_back_to_a_passing_train_and_stays_lit_for_one_that_comes_too_soon():
    hut = Hut()
    assert [hut.occupy(step).signals for step in (*THROUGH, "A5")] == ["....", *[".f.."] * 6]
    assert hut.occupy("A5 A6", "A6", "A6 A7", "A7").signals == "...."
    hut = Hut().occupy(*THROUGH, "A5", "A5 A6", "A6", "A6 A7").hear(ORDERS, None)
    assert hut.occupy("A7 B3").signals == "...f"
    hut = Hut().occupy("A3").occupy("A5")
    assert [hut.signals, hut.wait(50).signals] == ["ff..", "f..."]


@pytest.mark.clause("BAT 25")
def test_a_train_that_leaves_past_a_failed_fault_signal_keeps_the_road_closed():
    hut = Hut(FILAMENT).prove("TN.I.down", "TN.I.up", "TN.II.down")
    assert hut.occupy(*THROUGH, "A5").demands == ["failed_fault_signal tn.i.down"]


@pytest.mark.clause("BAT 77")
@pytest.mark.parametrize(("then", "silent", "by_route_ms"), [("B7", "", 0), ("", "B7", 0), ("", "", 7000)])
def test_the_road_stays_closed_for_the_next_train(then, silent, by_route_ms):
    hut = Hut().order(next_train_ms=by_route_ms).occupy(*THROUGH).occupy(f"A5 {then}", silent=silent)
    wait_s = by_route_ms / 1000 or SAT.plan.sites("TN")[1].outer_runs_s["B7"]
    assert [hut.wait(wait_s - 0.005).demands, hut.wait(0.01).demands] == [["next_train"], []]


@pytest.mark.clause("BAT 77")
def test_only_a_train_that_leaves_the_road_begins_that_wait_and_a_second_does_not_shorten_it():
    assert Hut().occupy("B7").demands == Hut().hear(ORDERS, None).occupy(*THROUGH, "A5").demands == []
    hut = Hut().occupy(*THROUGH, "A5 B7", "A5 B4", "A5")
    assert hut.wait(20).demands == ["next_train"]
    assert "next_train" not in Hut(settled=False).occupy("", silent="B7").demands


@pytest.mark.clause("C9", "BAT 42")
@pytest.mark.parametrize(
    ("network", "demands", "road"), [(SAT, [], ""), (IN_STATION, ["interlocking_silent"], "red bell")]
)
def test_without_the_interlocking_only_a_crossing_that_depends_on_routes_closes(network, demands, road):
    hut = Hut(network)
    assert (hut.road, hut.status.approaches[0].HasField("fault_signal")) == ("white", network is SAT)
    assert (hut.hear(ORDERS, None).settle().demands, hut.road) == (demands, road)


@pytest.mark.clause("C6", "C7")
@pytest.mark.parametrize(("network", "demands"), [(HOLDING, ["lost_train i"]), (SAT, ["broken_order i"])])
def test_a_long_hold_for_a_lost_train_runs_again_after_a_restart(network, demands):
    stored = Hut(network).occupy("A2", "").stored
    hut = Hut(network, stored, settled=False, now_s=1000).order().occupy("")
    assert hut.demands == [*demands, "broken_order ii"]
    assert kinds(hut.wait(600).status.alarms) == ({"TRAIN_LOST"} if network is HOLDING else set())


@pytest.mark.clause("C5")
def test_only_a_block_that_turns_makes_a_departure_an_approach():
    hut, demands = Hut().occupy(*THROUGH, "A5"), []
    for ways in [{"I": "UP", "II": "DOWN"}, {"I": "UNSPECIFIED", "II": "UP"}, {"I": "UP"}, {"I": "DOWN"}]:
        blocks = [{"stretch": name, "direction": f"DIRECTION_{way}"} for name, way in ways.items()]
        demands.append(hut.hear(ORDERS, pb.Orders(crossings=[hut.told | {"id": "TN"}], blocks=blocks)).act().demands)
    assert demands == [[], [], [], ["occupied a5"]]
