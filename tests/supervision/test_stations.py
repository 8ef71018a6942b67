"""Stations in the API, on examples/station.yaml."""

from datetime import datetime
from urllib.parse import quote

import pytest

from pasaj.supervision.view import words
from pasaj.v1 import command_pb2, crossing_pb2, interlocking_pb2
from pasaj.v1 import route_pb2 as pb
from pasaj.wire import topics
from supervision.rig import SENT_MS

WAITING = {
    "id": "X-X1",
    "stage": pb.ROUTE_STAGE_WAITING,
    "overlap": "D1",
    "sections": ["023", "024", "1SI", "1C"],
    "overlap_sections": ["2SI"],
    "obstacles": [{"kind": pb.OBSTACLE_KIND_POINT, "id": "1"}],
}
NOT_PROVED = "Point 1 is not proved in the lie that is needed"


def tell(rig, **overview):
    rig.say(topics.OVERVIEW, rig.overview(**overview))
    return rig.api.get("/status").json()


def test_the_layout_has_the_stations_tracks_points_and_routes(station):
    line = station.api.get("/line").json()
    assert [(each["id"], each["station"], each["buffer_stops"]) for each in line["tracks"]] == [
        ("II", None, []),
        ("1", "VM", []),
        ("3", "VM", ["up"]),
    ]
    assert line["tracks"][2]["signals"] == [{"id": "M3", "kind": "shunting", "at_m": 20420, "facing": "down"}]
    assert line["stretches"][0] == {"id": "II/1", "track": "II", "sections": ["W3", "W2", "W1"], "stations": ["VM"]}
    (layout,) = line["stations"]
    assert [(each["id"], each["section"], each["opens"], each["to"]) for each in layout["points"]] == [
        ("1", "1SI", "up", "1"),
        ("3", "1SI", "up", "3"),
        ("2", "2SI", "down", "1"),
    ]
    route = next(each for each in layout["routes"] if each["id"] == "X-X1")
    assert (route["kind"], route["sections"], route["points"]) == ("entry", WAITING["sections"], {"1": "reverse"})
    assert route["overlaps"] == []  # a physical one
    choices = next(each["overlaps"] for each in layout["routes"] if each["id"] == "X-XII")
    assert [(each["name"], each["points"]) for each in choices] == [("D1", {"2": "normal"}), ("D0", {})]


@pytest.mark.clause("BAT 82")
def test_what_a_station_lacks_is_not_a_fault(station):
    assert station.status("sections", "3C") == {"id": "3C", "state": "undetected", "faults": [], "modules": []}
    crossing = station.status("crossings", "TN20")
    assert (crossing["severity"], {each["fault_signal"] for each in crossing["approaches"]}) == ("none", {None})


def test_a_route_says_why_its_signal_is_at_stop(station):
    def causes():
        return [each["text"] for each in station.status("signals", "X")["stopped_by"]]

    stop = {"id": "X", "aspect": interlocking_pb2.ASPECT_STOP}
    station.say(topics.ASPECTS, interlocking_pb2.Aspects(signals=[stop]))
    assert causes() == ["No route is set from it"]
    (route,) = tell(station, routes=[WAITING, {"id": "of another line"}])["routes"]
    (cause,) = route.pop("stopped_by")
    assert (cause["kind"], cause["part"], cause["text"]) == ("point", "1", NOT_PROVED)
    assert route == {
        **{key: WAITING[key] for key in ("id", "overlap", "sections", "overlap_sections")},
        "stage": "waiting",
        "fully_locked": False,
        "releases_at": None,
    }
    assert causes() == [NOT_PROVED]
    tell(station, routes=[WAITING | {"stage": pb.ROUTE_STAGE_AT_STOP}])
    assert causes() == [NOT_PROVED, "The signal stays at stop until the route is set again"]
    tell(station)
    assert causes() == ["No route is set from it"]
    station.say(topics.OVERVIEW, None)
    assert causes() == ["The interlocking is silent"]


def test_a_forced_release_is_counted_and_ends_on_the_services_clock(station):
    releasing = WAITING | {"stage": pb.ROUTE_STAGE_RELEASING, "releases_ms": SENT_MS + 180_000}
    status = tell(station, routes=[releasing], forced_releases={"VM": 3})
    left = datetime.fromisoformat(status["routes"][0]["releases_at"]) - datetime.fromisoformat(status["time"])
    assert 175 < left.total_seconds() <= 180
    assert status["stations"] == [{"id": "VM", "forced_releases": 3}]
    assert [each["text"] for each in station.events(1, kind="station")] == ["Forced releases: 3"]


def test_a_point_that_is_neither_proved_nor_moving_is_abnormal(station):
    points = [{"id": "1", "moving": True}, {"id": "3"}, {"id": "2", "lie": pb.LIE_REVERSE, "locked": True}]
    assert [list(each.values()) for each in tell(station, points=points)["points"]] == [
        ["1", "unknown", True, False, False],
        ["3", "unknown", False, False, True],
        ["2", "reverse", False, True, False],
    ]
    assert [each["text"] for each in station.events(7, kind="point")[3:]] == [
        "Point moving",
        "Point not proved",
        "Point reverse",
        "Point locked",
    ]
    station.say(topics.LINESIDE, None)
    assert {each["abnormal"] for each in tell(station, points=points)["points"]} == {None}


def test_signals_have_speeds_and_the_shunt_aspect(station):
    signals = [{"id": "X", "speed_kmh": 30, "next_speed_kmh": 60}, {"id": "M1", "aspect": "ASPECT_SHUNT"}]
    station.say(topics.ASPECTS, interlocking_pb2.Aspects(signals=signals))
    keys = ("ordered", "speed_kmh", "next_speed_kmh")
    assert [station.status("signals", "X")[key] for key in keys[1:]] == [30, 60]
    assert [station.status("signals", "M1")[key] for key in keys] == ["shunt", None, None]


@pytest.mark.clause("C8")
def test_a_silent_station_is_unknown_and_not_as_it_last_was(station):
    station.say(topics.TRAINS, pb.Trains(trains=[{"id": "IR 1621", "section": "W1"}]))
    assert tell(station, routes=[WAITING])["trains"] == [{"id": "IR 1621", "section": "W1"}]
    for topic in (topics.OVERVIEW, topics.TRAINS):
        station.say(topic, None)
    status = station.api.get("/status").json()
    assert (status["routes"], status["trains"], status["stations"][0]["forced_releases"]) == (None, None, None)
    assert {(each["lie"], each["locked"]) for each in status["points"]} == {("unknown", None)}


def test_a_routes_life_is_recorded_and_a_silence_is_not_its_release(station):
    tell(station, routes=[WAITING])
    tell(station, routes=[WAITING | {"stage": pb.ROUTE_STAGE_CLEAR, "obstacles": [], "fully_locked": True}])
    station.say(topics.OVERVIEW, None)
    tell(station)
    tell(station, routes=[WAITING])
    locked = [f"Route locked. {NOT_PROVED}", "Overlap D1"]
    assert [each["text"] for each in station.events(8, kind="route", subject="X-X1")] == [
        *locked,
        "Signal cleared",
        "Route fully locked",
        "Route unknown",
        "Route released",
        *locked,
    ]


@pytest.mark.parametrize(
    ("kind", "subject", "body", "expected"),
    [
        ("route", "X-XII", {"name": "set", "overlap": "D0"}, {"action": "ROUTE_ACTION_SET", "overlap": "D0"}),
        ("route", "M1-3/shunt", {"name": "cancel"}, {"action": "ROUTE_ACTION_CANCEL"}),
        ("route", "X-XII", {"name": "force_release"}, {"action": "ROUTE_ACTION_FORCE_RELEASE"}),
        ("point", "3", {"name": "reverse"}, {"lie": "LIE_REVERSE"}),
    ],
)
def test_a_command_is_sent_once_and_recorded_with_its_sender(station, kind, subject, body, expected):
    answer = station.api.post(f"/{kind}s/{quote(subject, safe='')}/commands", json=body)
    answer = (station.confirm(answer) if body["name"] == "force_release" else answer).json()
    (sent,) = station.commands
    assert sent == command_pb2.Command(
        id=answer["id"], expires_ms=sent.expires_ms, **{kind: {"id": subject, **expected}}
    )
    recorded = [(each["value"], each["user"]) for each in station.events(2, kind="command", subject=subject)[:2]]
    assert (answer["result"], recorded) == ("accepted", [("sent", "link"), ("accepted", "link")])


def test_a_refusal_names_all_that_is_in_the_way(station):
    obstacles = [{"kind": pb.OBSTACLE_KIND_ROUTE, "id": "Y-Y1"}, {"kind": pb.OBSTACLE_KIND_SECTION, "id": "1C"}]
    station.answer = {"verdict": "VERDICT_REFUSED", "reason": "REASON_OBSTRUCTED", "obstacles": obstacles}
    answer = station.api.post("/routes/X-X1/commands", json={"name": "set"}).json()
    assert answer["reason"] == "Route Y-Y1 is set and in the way. Section 1C is not proved free"
    assert station.events(2, kind="command")[1]["text"] == f"Set route refused: {answer['reason']}"


def test_every_obstacle_demand_and_reason_of_the_contract_has_words():
    for enum in (pb.ObstacleKind, crossing_pb2.DemandKind):
        assert "Unknown cause" not in [words.cause(words.word(enum, number)).text for number in enum.values()[1:]]
    reasons = [words.reason(command_pb2.CommandResult(reason=number)) for number in command_pb2.Reason.values()]
    assert len(set(reasons)) == len(reasons)


def test_a_command_that_makes_no_sense_is_not_sent(station):
    for path, body, status, cause in [
        ("routes/X-X2", {"name": "set"}, 404, "No route 'X-X2'; the nearest is 'X-X1'"),
        ("routes/X-XII", {"name": "set", "overlap": "D7"}, 422, "no overlap 'D7', only D1, D0"),
        ("routes/X1-Y", {"name": "set", "overlap": "D1"}, 422, "no overlap 'D1' to choose"),
        ("routes/X-X1", {"name": "cancel", "overlap": "D1"}, 422, "only set takes an overlap"),
        ("points/9", {"name": "normal"}, 404, "No point '9'"),
        ("points/1", {"name": "left"}, 422, "body.name"),
        ("route-setting", {"name": True}, 422, "body.name"),
    ]:
        answer = station.api.post(f"/{path}/commands", json=body)
        assert answer.status_code == status
        assert cause in answer.json()["message"]
        assert station.stranger.post(f"/api/v1/{path}/commands", json=body).status_code == 401
    assert station.commands == []


def test_automatic_route_setting_stays_off_over_a_restart_and_what_it_sets_is_recorded(station, start):
    station.api.post("/route-setting/commands", json={"name": "off"})
    station.stop()
    rig = start(plan=station.plan)
    rig.say_all_is_well()
    train = {"id": "1621", "section": "W1", "next_signal": "X", "automatic": True, "track": "II"}
    rig.say(topics.TRAINS, pb.Trains(trains=[train]))
    rig.poke()
    assert (rig.api.get("/status").json()["automatic_route_setting"], rig.commands) == (False, [])

    assert rig.api.post("/route-setting/commands", json={"name": "on"}).json()["result"] == "accepted"
    assert rig.api.get("/status").json()["automatic_route_setting"]
    switched = [(each["value"], each["user"]) for each in rig.events(2, kind="route_setting")]
    assert switched == [("off", "link"), ("on", "link")]
    (event,) = rig.events(1, kind="command")
    assert (event["subject"], event["value"], event["user"]) == ("X-XII", "automatic", None)
