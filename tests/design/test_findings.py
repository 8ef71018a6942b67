"""What breaks the limits of CFR's other documents, and the route table. support/stations.py draws the station."""

import pytest

from support.stations import changed, large, signal, station


@pytest.fixture
def found(design):
    return lambda line: design(line)["remarks"]


def test_sound_stations_have_no_findings(found):
    assert found(station(10_220)) == found(large(5, 12, kmh=160)) == []


#  -+-----F-|      the joints of both legs are at 10400, or 11200
@pytest.mark.clause("TC 8.1.4")
@pytest.mark.parametrize(("point", "joint_m", "sign", "section"), [("1", 10_400, -1, "1SI"), ("2", 11_200, 1, "2SI")])
@pytest.mark.parametrize(("beyond_m", "words"), [(4.3, None), (4.2, "4.2 m beyond"), (-3, "3 m short of")])
def test_a_joint_must_be_over_4_2_m_beyond_the_fouling_point(found, point, joint_m, sign, section, beyond_m, words):
    findings = found(changed(station(), "points", point, fouling=joint_m + sign * beyond_m))
    expected = [
        f"the joint of {section} and {leg} is {words} the fouling point of point {point}" for leg in ("IIC", "1C")
    ]
    assert [each.split(";")[0] for each in findings] == (expected if words else [])


#  II ------|--+-      the crossover's joint is at 7900, half way between its tips
#  I  -+--F-'
@pytest.mark.clause("TC 8.1.4")
def test_the_joint_in_a_crossover_counts(found):
    (finding,) = found(changed(large(2, 2), "points", "A1P1", fouling=7898))
    assert finding.startswith("the joint of I-7800 and II-7800 is 2 m beyond the fouling point of point A1P1")


@pytest.mark.clause("OV lengths")
@pytest.mark.parametrize(
    ("line", "words"),
    [
        (station(10_200), None),
        (station(10_199), "199 m from the first point of conflict or road; its overlap needs 200 m"),
        (changed(station(), "signals", "X", overlap_m=320), None),
        (changed(station(), "signals", "X", overlap_m=400), "320 m from the first point of conflict or road"),
    ],
)
def test_an_entry_signal_needs_its_overlap_before_the_first_point_or_road(found, line, words):
    assert [each.startswith(f"entry signal X is {words}") for each in found(line)] == [True] * bool(words)


#  -XII>--+--|XP>---<Y       the next signal is 90 m on
@pytest.mark.clause("OV 2")
def test_a_route_with_no_room_for_an_overlap(found):
    line = changed(changed(station(), "sections", "2SI", to=11_290), "sections", "YA", **{"from": 11_290})
    assert found(line) == []
    line["tracks"][0]["signals"].append(signal("XP", 11_290, "up", "intermediate"))
    assert found(line) == ["route X-XII has no overlap but D0, so it always runs at 20 km/h (OV 4)"]


#  ----1C--+----
#           `--3C--]       without detection
@pytest.mark.clause("R1")
@pytest.mark.parametrize("signalled", [False, True])
def test_a_flank_open_to_a_track_without_detection(found, signalled):
    line = station()
    siding = {"id": "3", "buffer_stops": ["up"], "sections": [{"id": "3C", "from": 10_900, "to": 11_000}]}
    siding["signals"] = [signal("M3", 10_900, "down", "shunting")] * signalled
    line["stations"][0]["tracks"].append(siding)
    line["stations"][0]["points"].append({"id": "3", "track": "1", "tip": 10_800, "fouling": 10_850, "to": "3"})
    words = "nothing protects the flank of route {} from 3C, without detection (ruling R1)"
    expected = [] if signalled else [words.format(route) for route in ("X-X1", "Y-Y1")]
    assert found(changed(line, "sections", "3C", detected=False)) == expected


#  |--2500 m--X>       the file begins at 7500
@pytest.mark.clause("RL table 1")
@pytest.mark.parametrize(("kmh", "start_m", "short"), [(160, 7500, True), (160, 7000, False), (159, 7500, False)])
def test_the_approach_at_160_kmh_needs_3000_m(found, kmh, start_m, short):
    line = station(kmh=kmh)
    track = line["tracks"][0]
    track["sections"] = [each for each in track["sections"] if each["from"] >= start_m]
    track["signals"] = [each for each in track["signals"] if each["at"] >= start_m]
    assert found(line) == ["the approach of route X-XII is 2500 m long; RL needs 3000 m at 160 km/h"] * short


def test_the_route_table(design):
    routes = {route["id"]: route for route in design(station())["routes"]}
    main, loop = routes["X-XII"], routes["X-X1"]
    assert (main["kind"], main["points"], main["sections"]) == ("entry", {"1": "normal"}, ("XA", "1SI", "IIC"))
    assert (main.get("speed_kmh"), loop["speed_kmh"], main["flank"]["signals"]) == (None, 36, ["Y1"])
    overlaps = [(each["name"], each["length_m"], each["sections"]) for each in main["overlaps"]]
    assert overlaps == [("D1", 100, ("2SI",)), ("D0", 0, ())]
    assert {"X-X1", "Y-YII"} <= set(main["conflicts"]) and "XII-Y" not in main["conflicts"]
    assert (main["approach_sections"], main["approach_m"]) == ([f"S{m}" for m in range(9500, 6999, -500)], 3000)
