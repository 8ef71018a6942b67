"""A wrong line file is refused with file, line and cause."""

import pytest

from files.samples import LINE, changed

CROSSING = "  - {id: TN, kind: bat2, at: 3+000, width_m: 8}\n"


def top(text):
    """An edit that adds line 4."""
    return "tracks:", f"{text}\ntracks:"


def crossing(text):
    return "width_m: 8", f"width_m: 8, {text}"


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("width_m", "widht_m", 15, "unknown key 'widht_m'; the nearest is 'width_m'"),
        ("speed_kmh", "speed", 3, "unknown key 'speed'; the nearest is 'speed_kmh'"),
        (", width_m: 8", "", 15, "the key 'width_m' is missing"),
        ("speed_kmh: 100", "speed_kmh:", 3, "the key 'speed_kmh' has no value"),
        (*top("speed_kmh: 90"), 4, "the key 'speed_kmh' is given twice"),
        (*top("SPEED_KMH: 90"), 4, "is given twice"),
        ("format: 1", "format: 2", 1, "reads format 1, not 2"),
        ("format: 1", "format: one", 1, "expected a whole number"),
        *(("kmh: 100", f"kmh: {text}", 3, "is not a number") for text in (".nan", "NaN", ".inf", "yes", "100 km/h")),
        ("kmh: 100", "kmh: 1e999", 3, "finite"),
        ("kmh: 100", "kmh: 0", 3, "greater than or equal to 1, not"),
        ("kmh: 100", "kmh: 401", 3, "less than or equal to 400, not"),
        ("kmh: 100", "kmh: [100]", 3, "expected a number"),
        ("kind: bat2", "kind: bat3", 15, "must be 'sat', 'bat2' or 'bat4', not 'bat3'"),
        ("at: 3+000", "at: 3.000", 15, "could be kilometres or metres"),
        ("at: 3+000", "at: 3,000", 15, "could be kilometres or metres"),
        ("at: 3+000", "at: 2+1000", 15, "is not a position"),
        ("id: S2", 'id: ""', 8, "must not be empty"),
        ("id: S2", r'id: "S\e[2J"', 8, "cannot be printed"),
        ("id: S2", "id: S2, receivers: 5", 8, "less than or equal to 4"),
        (*top("id: linia/300"), 4, "may hold only"),
        (*top("train_control: etcs"), 4, "expected a list"),
        (*top("train_control: []"), 4, "must not be empty"),
        (*top("reaction_s: -1"), 4, "greater than or equal to 0"),
        (*top("stops: {A: here}"), 4, "is not a position"),
        (*top("speeds: [{from: 900, to: 900, kmh: 50}]"), 4, "'from' must be a lower kilometre"),
        (*top("track_circuits: {drop_v: 1.2}"), 4, "drop_v must be under pick_up_v"),
        (*top("track_circuits: {supply_hz: 60}"), 4, "must be 50 or 75"),
        (*top("dfu_m: 1199"), 4, "at least 1200.0 m"),
        ("speed_kmh: 100", "speed_kmh: 36\ndfu_m: 63", 4, f"at least {10**2 / (2 * 0.79):.1f} m"),
        ("crossings:", "  - {id: I, sections: [{id: T, from: 0, to: 6000}]}\ncrossings:", 14, "another track"),
        (CROSSING, CROSSING * 2, 16, "another crossing with the id 'TN'"),
        ("id: S3", "id: S1", 9, "another section with the id 'S1'"),
        ("id: X2", "id: X1", 13, "another signal with the id 'X1'"),
        ("id: X2", "id: TN.I.up", 13, "another signal with the id 'TN.I.up'"),
        ("to: 6+000", "to: 3+100", 10, "section S4: 'from' must be a lower kilometre"),
        ("from: 3+100", "from: 3+110", 10, "leaves a gap of 10 m after S3"),
        ("from: 3+100", "from: 3+090", 10, "starts 10 m before the end of S3"),
        ("1+500}\n      - {id: S2", "1+500, code: 7}\n      - {id: S2, code: 7", 8, "has the code of its neighbour S1"),
        ("crossings:", "time_zone: Europe/Bucuresti\ncrossings:", 14, "the nearest is 'Europe/Bucharest'"),
        ("crossings:", "block: none\ncrossings:", 12, "the line says 'block: none'"),
        ("at: 2+700", "at: 2+690", 13, "does not stand at a joint; the nearest is at 2+700"),
        ("at: 2+700", "at: 1+500", 13, "stands where X1 does"),
        ("id: X2", "id: X2, serves: TM", 13, "unknown crossing 'TM'; the nearest is 'TN'"),
        ("at: 2+700", "at: 3+100, serves: TN", 13, "stands beyond the road"),
        ("id: X1", "id: X1, serves: TN", 12, "1500 m from the road's axis"),
        ("at: 3+000", "at: 3+098", 15, "from 3+094 to 3+102, is not within one section of track I"),
        ("at: 3+000", "at: 7+000", 15, "is not within one section"),
        (*crossing("taas_s: 21"), 15, "taas_s must be at least 21.5"),
        (*crossing("lowering_delay_s: 12, boom_travel_s: 12"), 15, "BAT 51 and 63 allow 24 s"),
    ],
)
def test_a_mistake_is_named_with_its_line(line_of, refusal, old, new, line, cause):
    first = refusal(line_of, changed(LINE, old, new)).splitlines()[0]
    assert first.startswith(f"line.yaml:{line}: ")
    assert cause in first


@pytest.mark.clause("C1", "WD 3.9", "BAT 47", "BAT 78")
@pytest.mark.parametrize(
    ("key", "low", "high"),
    [
        ("lowering_delay_s", 8, 12),
        ("boom_travel_s", 8, 12),
        ("broken_order_delay_s", 8, 10),
        ("fault_signal_m", 50, 100),
    ],
)
def test_a_setting_must_keep_to_cfr_s_range(line_of, refusal, key, low, high):
    for value in (low, high):
        assert getattr(line_of(changed(LINE, *crossing(f"{key}: {value}"))).crossings[0], key) == value
    for value in (low - 0.1, high + 0.1):
        message = refusal(line_of, changed(LINE, *crossing(f"{key}: {value}")))
        assert message.startswith(f"line.yaml:15: {key}: {value} is outside {low} to {high}")


@pytest.mark.clause("C1")
def test_the_default_delays(line_of):
    (default,) = line_of(LINE).crossings
    assert (default.lowering_delay_s, default.boom_travel_s, default.broken_order_delay_s) == (10, 10, 9)


@pytest.mark.clause("WD 3.9", "BAT 80")
def test_a_serving_signal_stands_under_500_m_from_the_axis(line_of, refusal):
    serving = changed(LINE, "id: X2", "id: X2, serves: TN")
    assert line_of(changed(serving, "at: 3+000", "at: 3+199.9")).signals[1].serves == "TN"
    assert "500 m from the road's axis" in refusal(line_of, changed(serving, "at: 3+000", "at: 3+200"))


def test_only_one_signal_serves_an_approach(line_of, refusal):
    text = LINE.replace("1+500", "2+600").replace("facing: up", "facing: up, serves: TN")
    assert refusal(line_of, text) == "line.yaml:13: signal X2 serves the same approach as X1"


def test_mistakes_are_listed_together_up_to_twenty(line_of, refusal):
    lines = refusal(line_of, LINE + CROSSING.replace("bat2", "bat3") * 25).splitlines()
    assert [line.split(":")[1] for line in lines[:-1]] == [str(number) for number in range(16, 36)]
    assert lines[-1] == "line.yaml: and 5 more"
