"""Each situation of the open line, both ways. Unless a test says otherwise, trains run at 72 km/h: 20 m/s."""

import pytest

from design.drawing import BRAKING, FAULT_SIGNAL, REACTION, ROAD, TAAS, about, drawn
from support.lines import double

HAIR = 0.001
kinds = pytest.mark.parametrize("kind", TAAS)


@pytest.fixture
def latest_trigger(approach):
    """Asserts that a joint at a place starts the warning, and one a hair nearer does not. Returns the first row."""

    def check(at_m, joints=(), mps=20, **keys):
        rows = [approach(drawn([0, at_m + by, *joints], kmh=mps * 3.6, **keys)) for by in (0, HAIR)]
        assert [row["trigger_section"] for row in rows] == ["S2", "S1"]
        assert rows[0]["warning_distance_m"] == about(ROAD - at_m)
        assert rows[0]["warning_time_s"] == about((ROAD - at_m) / mps)
        assert rows[0]["margin_s"] == 0
        return rows[0]

    return check


#  S1  |    S2    |   1450 m   F ╫
#      <- taas -> X>
@pytest.mark.clause("WD 5.1.2.1", "WD 3.10", "WD 4.1", "W1")
@kinds
def test_taas_passes_before_the_covering_signal(latest_trigger, kind):
    row = latest_trigger(8500 - 20 * (TAAS[kind] + REACTION), [8500], kind=kind, signals={"X": 8500})
    assert (row["decided_by"], list(row["guarding_signals"]), row["dfu_m"]) == ("WD 5.1.2.1", ["X"], 1200)
    assert "inductor_m" not in row


#  S1  |    S2    |        |  950 m  F ╫
#      <- taas -> P>       X>
@pytest.mark.clause("WD 5.1.2.2", "WD 3.8", "W3")
@kinds
def test_taas_passes_before_the_announcing_signal_if_the_covering_one_is_too_near(latest_trigger, kind):
    row = latest_trigger(7500 - 20 * (TAAS[kind] + REACTION), [7500, 9000], kind=kind, signals={"P": 7500, "X": 9000})
    assert (row["decided_by"], set(row["guarding_signals"])) == ("WD 5.1.2.2", {"P", "X"})


#  S1  |    S2    |        | 400 m ╫
#      <- taas -> P>       X> serves
@pytest.mark.clause("WD 5.1.2.3", "WD 3.9", "W3")
@kinds
def test_a_block_signal_that_serves_as_the_fault_signal_is_the_stop_point(latest_trigger, kind):
    signals = {"P": 8000, "X": 9600}
    row = latest_trigger(8000 - 20 * (TAAS[kind] + REACTION), [8000, 9600], kind=kind, signals=signals, serving="X")
    assert (row["decided_by"], set(row["guarding_signals"])) == ("WD 5.1.2.3", {"P", "X"})
    assert (row["fault_signal"], row["fault_signal_m"]) == ("X", 9600)


#  S1  |    S2    :   DFu   F ╫
#      <- taas -> inductor
@pytest.mark.clause("WD 5.2.2.1", "WD 3.9", "W9")
@pytest.mark.parametrize("block", ["none", "automatic"])
@kinds
def test_without_signals_taas_passes_before_the_inductor(latest_trigger, way, kind, block):
    inductor_m = FAULT_SIGNAL - 1200
    row = latest_trigger(inductor_m - 20 * (TAAS[kind] + REACTION), kind=kind, block=block)
    assert (row["decided_by"], list(row["guarding_signals"])) == ("WD 5.2.2.1", [])
    assert (row["inductor_m"], row["fault_signal_m"], row["fault_signal"]) == (inductor_m, 9950, f"TN.I.{way}")


#  S1  |  S2  :  DFu  F  100 m  ╫
@pytest.mark.clause("WD 3.9", "WD 5.2.2.1")
def test_a_fault_signal_farther_out_moves_the_inductor_with_it(latest_trigger):
    row = latest_trigger(ROAD - 100 - 1200 - 20 * 27, crossing={"fault_signal_m": 100})
    assert row["inductor_m"] == ROAD - 100 - 1200


#  S1  |   S2     :  F ╫      a sat, 40 m/s
#      <---- 50 s ---->
@pytest.mark.clause("WD 3.1", "WD 3.2", "BAT 1", "BAT 2", "W8")
@pytest.mark.parametrize("reaction_s", [0, 2, 7.5])
def test_the_warning_lasts_50_s_and_the_reaction_time(latest_trigger, reaction_s):
    row = latest_trigger(ROAD - 40 * (50 + reaction_s), mps=40, kind="sat", reaction_s=reaction_s)
    assert row["decided_by"] == "WD 3.1"


#  S1  |    S2    :   DFu   F ╫      speeds that are no round number of m/s
@pytest.mark.clause("W1", "W8")
@pytest.mark.parametrize("kmh", [70, 100, 120, 140])
def test_floating_point_does_not_fail_a_condition_that_is_met_exactly(latest_trigger, kmh):
    latest_trigger(8750 - kmh * 36 / 3.6, mps=kmh / 3.6, reaction_s=0, crossing={"taas_s": 36})


#  S1  |    S2    |     F ╫
#      <- taas -> X>
@pytest.mark.clause("WD 3.10")
@pytest.mark.parametrize(("kind", "taas_s"), [("sat", 10), ("bat2", 22), ("bat4", 45), ("bat4", 70)])
def test_a_project_sets_its_own_taas(latest_trigger, kind, taas_s):
    latest_trigger(8500 - 20 * (taas_s + 2), [8500], kind=kind, signals={"X": 8500}, crossing={"taas_s": taas_s})


#  S1  :   DFu   F ╫
@pytest.mark.clause("WD 3.7")
@pytest.mark.parametrize(
    ("permille", "dfu_m"), [(0, 1200), (7.99, 1200), (8, 1000), (15, 1000), (15.01, 700), (-8, 1000), (-16, 700)]
)
def test_dfu_follows_the_gradient(approach, permille, dfu_m):
    row = approach(drawn([0], gradient_permille=permille))
    assert (row["dfu_m"], row["inductor_m"]) == (dfu_m, FAULT_SIGNAL - dfu_m)


#  S1  :   DFu   F ╫
@pytest.mark.clause("W2", "W9")
@pytest.mark.parametrize(
    ("keys", "dfu_m"),
    [({"kmh": 40}, 1200), ({"kmh": 40, "dfu_m": 400}, 400), ({"speeds": [(0, 30_000, 30)]}, 1200)],
)
def test_a_low_speed_keeps_the_table_s_dfu_unless_the_file_sets_another(approach, keys, dfu_m):
    row = approach(drawn([0], **keys))
    assert (row["dfu_m"], row["inductor_m"]) == (dfu_m, FAULT_SIGNAL - dfu_m)


#  S1  |      |   DFu, or a hair less   F ╫
#      P>     X>
@pytest.mark.clause("W2")
@pytest.mark.parametrize(("short_m", "guarding"), [(0, {"X"}), (HAIR, {"X", "P"})])
def test_a_distance_equal_to_dfu_is_enough(approach, short_m, guarding):
    signals = {"P": 7000, "X": FAULT_SIGNAL - 1200 + short_m}
    assert set(approach(drawn([0, *signals.values()], signals=signals))["guarding_signals"]) == guarding


#  S1  |     |     |     | ╫  |
#      R>    Q>    P>    X>   Z>      P is 1250 m from the fault signal's own place, and 900 m from X
@pytest.mark.clause("W3")
@pytest.mark.parametrize(("serving", "guarding"), [(None, {"X", "P"}), ("X", {"X", "P", "Q"})])
def test_guarding_signals_reach_back_to_the_first_that_leaves_dfu(approach, serving, guarding):
    signals = {"R": 5000, "Q": 7000, "P": 8700, "X": 9600}
    row = approach(drawn([0, *signals.values()], signals=signals | {"Z": ROAD + 20}, serving=serving))
    assert set(row["guarding_signals"]) == guarding
    assert row["trigger_section"] == ("S2" if serving else "S3")


#  S1  |  S2  |  S3  |  S4  :  |  F ╫      S1, S2 and S3 would all do
@pytest.mark.clause("WD 1(3)", "W8")
def test_the_nearest_section_triggers_and_each_condition_shows_its_margin(approach):
    row = approach(drawn([0, 7000, 8000, 8400, 9000]))
    assert (row["trigger_section"], row["decided_by"], row["margin_s"]) == ("S3", "WD 5.2.2.1", 750 / 20 - 25 - 2)
    assert {each["clause"]: (each["needed_s"], each["run_s"], each["margin_s"]) for each in row["conditions"]} == {
        "WD 3.1": (50, 2000 / 20, 2000 / 20 - 50 - 2),
        "WD 5.2.2.1": (25, 750 / 20, 750 / 20 - 25 - 2),
    }


#  S1  |    S2    A  15 s  B   DFs   C ╫      40 m/s
#      <- taas ->
@pytest.mark.clause("WD 6.1.1", "WD 3.6", "WD 1(2)")
@pytest.mark.parametrize("systems", [["etcs"], ["indusi", "etcs"]])
@kinds
def test_taas_and_15_s_pass_before_point_b(latest_trigger, kind, systems):
    dfs_m = 40**2 / (2 * BRAKING)
    b_m = FAULT_SIGNAL - dfs_m
    row = latest_trigger(b_m - 40 * (TAAS[kind] + 15 + REACTION), mps=40, kind=kind, train_control=systems)
    assert row["decided_by"] == "WD 6.1.1"
    assert (row["dfs_m"], row["point_b_m"], row["point_a_m"]) == (about(dfs_m), about(b_m), about(b_m - 40 * 15))
    assert ("dfu_m" in row) == ("inductor_m" in row) == ("indusi" in systems)


#  S1  |    S2    :   A  B  C ╫      at 20 m/s the inductor lies before A
@pytest.mark.clause("WD 1(2)")
def test_the_trigger_covers_trains_without_etcs_too(latest_trigger):
    assert latest_trigger(8750 - 20 * 27, train_control=["etcs", "indusi"])["decided_by"] == "WD 5.2.2.1"


#  S1  |   S2  |  A   B    | ╫      ETCS alone
#              P>          X> serves, and is C
@pytest.mark.clause("W9", "W3", "WD 1(2)")
def test_with_etcs_alone_only_the_covering_signal_guards(latest_trigger):
    b_m = 9600 - 20**2 / (2 * BRAKING)
    keys = {"signals": {"P": 8500, "X": 9600}, "serving": "X", "train_control": ["etcs"]}
    row = latest_trigger(b_m - 20 * (25 + 15 + REACTION), [8500, 9600], **keys)
    assert (list(row["guarding_signals"]), row["point_b_m"]) == (["X"], about(b_m))


def test_etcs_keys_are_absent_without_etcs(approach):
    assert not {"dfs_m", "point_a_m", "point_b_m"} & approach(drawn([0])).keys()


#  |  S2: 120 s, or a little more  ╫
@pytest.mark.clause("WD 3.1", "C6")
@pytest.mark.parametrize(("more_m", "remarks", "hold_s"), [(0, 0, 120), (1, 1, 121)])
def test_a_warning_over_120_s_earns_a_remark(approach, more_m, remarks, hold_s):
    row = approach(drawn([0, ROAD - 20 * 120 - more_m]))
    assert ["120 s" in remark for remark in row["remarks"]] == [True] * remarks
    assert row["covering_hold_s"] == hold_s


def test_there_is_a_row_for_each_crossing_track_and_direction(design):
    line = double()
    line["crossings"].append({"id": "TM", "kind": "sat", "at": 5500, "width_m": 6})
    rows = {(row["crossing"], row["track"], row["direction"]): row for row in design(line)["rows"]}
    assert rows.keys() == {(c, t, d) for c in ("TN", "TM") for t in ("I", "II") for d in ("up", "down")}
    assert set(rows["TN", "II", "down"]["guarding_signals"]) == {"Y22"}
    assert set(rows["TM", "II", "down"]["guarding_signals"]) == {"Y22", "Y21"}
