import time
from datetime import datetime

import pytest

from pasaj.supervision.api import stream
from pasaj.v1 import crossing_pb2, fault_pb2, interlocking_pb2, link_pb2, track_pb2
from pasaj.wire import topics
from supervision.rig import SENT_MS, messages
from support.live import until


def test_health_names_who_is_silent(start):
    rig = start()
    answer = rig.stranger.get("/healthz")
    assert (answer.status_code, answer.json()["message"]) == (
        503,
        "Silent: field, concentrator, controller, interlocking",
    )
    rig.say_all_is_well()
    assert rig.stranger.get("/healthz").status_code == 200
    rig.say(topics.STATUS, None)
    assert rig.stranger.get("/healthz").json() == {"error": "silent", "message": "Silent: controller"}


def test_the_layout_has_what_the_design_derives(rig):
    line = rig.api.get("/line").json()
    section = {"id": "107", "start_m": 22280, "end_m": 22320, "detected": True, "concentrator": "concentrator"}
    assert section in line["tracks"][0]["sections"]
    assert (line["time_zone"], line["crossings"][1]["station"]) == ("Europe/Bucharest", None)
    approach = line["crossings"][1]["approaches"][0]
    assert (approach["fault_signal"], approach["sections"][-1]) == ("X122", "107")


@pytest.mark.clause("BAT 6", "BAT 8", "BAT 83")
def test_a_crossing_is_shown_lamp_by_lamp_with_its_faults_and_causes(rig):
    rig.report(
        warning=True,
        secured=True,
        entry_booms=crossing_pb2.BOOM_STATE_DOWN,
        demands=[{"kind": crossing_pb2.DEMAND_KIND_OCCUPIED, "part": "103"}],
        lamps=[{"id": "road1.red1", "failed": True}, {"id": "road1.red2", "lit": True}],
        faults=[{"kind": fault_pb2.FAULT_KIND_RED_LAMP, "part": "road1.red1"}],
        alarms=[{"kind": fault_pb2.FAULT_KIND_TRAIN_LOST, "part": "I"}],
    )
    assert not rig.status("crossings", "TN17")["secured"]  # until the interlocking says so too
    rig.say(topics.OVERVIEW, rig.overview(secured=True, desk_bell=True))
    crossing = rig.status("crossings", "TN17")
    keys = ("severity", "secured", "entry_booms", "exit_booms", "desk_bell")
    assert [crossing[key] for key in keys] == ["minor", True, "down", None, True]
    assert [(lamp["lit"], lamp["failed"]) for lamp in crossing["lamps"][:3]] == [
        (False, True),
        (True, False),
        (None, None),  # left out of the report
    ]
    assert [each["text"] for each in crossing["closed_by"] + crossing["faults"] + crossing["alarms"]] == [
        "Section 103 is occupied",
        "Red lamp failed",
        "A train vanished and may still be coming",
    ]
    assert crossing["supply"]["battery_v"] == 26.4


@pytest.mark.clause("C7")
def test_the_opening_count_ends_on_the_services_clock(rig):
    rig.report(baf=True, opening=crossing_pb2.OPENING_COUNTING, opens_ms=SENT_MS + 180_000)
    status = rig.api.get("/status").json()
    left = datetime.fromisoformat(status["crossings"][0]["opening"]["opens_at"]) - datetime.fromisoformat(
        status["time"]
    )
    assert 175 < left.total_seconds() <= 180


@pytest.mark.clause("C8")
def test_what_is_silent_is_unknown_and_not_its_last_value(rig):
    for topic in (topics.STATUS, topics.SECTIONS, topics.LINESIDE, topics.ASPECTS):
        rig.say(topic, None)
    status = rig.api.get("/status").json()
    crossing = status["crossings"][0]
    assert (crossing["severity"], crossing["entry_booms"], crossing["secured"]) == ("major", "unknown", False)
    assert {crossing[key] for key in ("warning", "bib", "baf", "supply")} == {None}
    assert {lamp["lit"] for lamp in crossing["lamps"]} == {None}
    assert {each["state"] for each in status["sections"]} == {"unknown"}
    assert {each["aspect"] for each in status["signals"]} == {"unknown"}
    assert {each["direction"] for each in status["blocks"]} == {"unknown"}


@pytest.mark.clause("C8", "BAT 8")
def test_a_silent_interlocking_makes_every_crossing_major_and_rings(rig):
    rig.say(topics.OVERVIEW, None)
    crossings = rig.api.get("/status").json()["crossings"]
    shown = {(each["severity"], each["desk_bell"], each["faults"][0]["kind"]) for each in crossings}
    assert shown == {("major", True, "interlocking_silent")}


def test_values_of_a_later_contract_are_read_as_the_worst(rig):
    rig.report(severity=9, entry_booms=9, faults=[{"kind": 999}], demands=[{"kind": 999}], opening=9)
    crossing = rig.status("crossings", "TN17")
    assert (crossing["severity"], crossing["entry_booms"]) == ("major", "unknown")
    assert crossing["faults"][0]["text"] == "Unknown fault"


@pytest.mark.clause("TC 3.3.1")
def test_a_section_has_its_faults_and_modules(rig):
    section = track_pb2.Section(
        id="103",
        occupancy=track_pb2.OCCUPANCY_OCCUPIED,
        faults=[{"kind": fault_pb2.FAULT_KIND_TRANSMITTER}],
        modules=[{"name": "transmitter", "state": track_pb2.MODULE_STATE_FAILED}],
    )
    rig.say(topics.SECTIONS, track_pb2.Sections(sections=[section]))
    shown = rig.status("sections", "103")
    assert (shown["state"], shown["faults"][0]["text"]) == ("occupied", "Transmitter failed")
    assert shown["modules"] == [{"name": "transmitter", "state": "failed"}]


def test_a_signal_shows_what_the_lineside_proves_and_why_it_is_ordered_to_stop(rig):
    order = {"id": "X119", "aspect": interlocking_pb2.ASPECT_STOP, "block_occupied": True, "held_by": ["TN17"]}
    rig.say(topics.ASPECTS, interlocking_pb2.Aspects(signals=[order]))
    signal = rig.status("signals", "X119")
    assert (signal["aspect"], signal["ordered"]) == ("clear", "stop")
    assert [cause["text"] for cause in signal["stopped_by"]] == ["Its block is not free", "Held by crossing TN17"]


def test_each_node_has_its_rejections_and_mismatches(rig):
    forged = [{"cause": link_pb2.REJECTION_FORGED, "count": 3}]
    rig.say(topics.HEALTH, link_pb2.Health(rejections=forged), "controller")
    assert rig.status("nodes", "controller")["links"]["rejections"] == {"forged": 3}
    rig.health = link_pb2.Health(mismatched=["field"])
    assert until(lambda: rig.status("nodes", "supervision")["links"]["mismatched"]) == ["field"]


def test_the_stream_has_the_status_then_heartbeats_then_the_latest_change(rig):
    until(lambda: rig.status("nodes", "supervision")["links"])  # the last change of the start
    with rig.api.stream("GET", "/stream") as response:
        received = messages(response)
        assert [next(received)[0] for _ in range(3)] == ["status", "heartbeat", "heartbeat"]
        for percent in range(100):
            rig.report(supply={"charge_percent": percent})
        charges = (data["crossings"][0]["supply"]["charge_percent"] for name, data in received if name == "changes")
        assert len(list(iter(charges.__next__, 99))) < 50  # coalesced


def test_streams_are_limited_and_one_that_leaves_makes_room(rig, monkeypatch):
    def answer():
        with rig.api.stream("GET", "/stream") as response:
            return response.status_code

    monkeypatch.setattr(stream, "MOST_STREAMS", 1)
    with rig.api.stream("GET", "/stream"):
        assert answer() == 503
    until(lambda: answer() == 200)


def test_a_reader_that_is_stuck_delays_neither_others_nor_the_end(rig, caplog):
    with rig.api.stream("GET", "/stream"), rig.api.stream("GET", "/stream") as response:
        statuses = (data for name, data in messages(response) if name != "heartbeat" and data.get("crossings"))
        for letter in "abcdefghijkl":  # far more than the sockets hold
            rig.report(demands=[{"kind": crossing_pb2.DEMAND_KIND_OCCUPIED, "part": letter * 500_000}])
            until(lambda part=letter * 500_000: part in str(next(statuses)["crossings"][0]["closed_by"]))
        began_s = time.monotonic()
        rig.stop()
        assert time.monotonic() - began_s < 2
    assert not caplog.records
