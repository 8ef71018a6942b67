"""The queries through the service, as pages and as files, on SQLite and on PostgreSQL."""

import csv
import io
import math
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

import openpyxl
import pytest
from openpyxl.utils.escape import unescape

from pasaj.files import workbook
from pasaj.supervision.queries import lists
from pasaj.v1 import track_pb2
from pasaj.wire import topics
from recorder.queries.past import DAY, FAR, NEAR, TEXTS, add, at
from supervision.rig import PLAN
from support.live import until

BUSY = {"from": at(48).isoformat(), "to": at(60).isoformat()}
TYPED = {"from": at(72).isoformat(), "to": at(90).isoformat()}
PAST = {"from": "1.8.2025", "to": "1.11.2025"}


def get(rig, name, period=DAY, **query):
    answer = rig.api.get(f"/{name}", params=period | query)
    assert answer.status_code == 200, answer.text
    return answer


def listed(rig, name, field, period=DAY, **query):
    return [each[field] for each in get(rig, name, period, **query).json()[name]]


def paged(rig, name, period, between=lambda: None, **query):
    page = get(rig, name, period, **query).json()
    between()
    return page[name] + (paged(rig, name, period, **query | {"before": page["next"]}) if page["next"] else [])


def csv_rows(rig, name, period=DAY, **query):
    content = get(rig, name, period, format="csv", **query).content
    assert content.startswith(b"\xef\xbb\xbf")
    delimiter = "," if query.get("language") == "en" else ";"
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline=""), delimiter=delimiter))


def xlsx_book(rig, name, period=DAY, **query):
    return openpyxl.load_workbook(io.BytesIO(get(rig, name, period, format="xlsx", **query).content))


@pytest.mark.clause("TC 7.5.4")
def test_a_crossings_day_has_what_concerns_it_in_the_order_in_which_it_happened(rig):
    day = ["last", "fault", "command", "gap", "guard", "approach", "first"]
    assert listed(rig, "events", "text", crossing="TN22") == day
    assert listed(rig, "events", "text", crossing="TN22", kind=["fault", "gap"]) == ["fault", "gap"]
    assert listed(rig, "events", "text", crossing="TN22", subject=NEAR) == ["fault", "approach"]
    assert listed(rig, "events", "text", section=FAR) == ["far"]
    assert listed(rig, "events", "text", kind="crossing") == ["last", "neighbour", "first"]
    assert listed(rig, "events", "kind", subject="TN22") == ["crossing", "login", "command", "crossing"]
    page = get(rig, "events").json()
    assert (page["start"], page["end"], page["simulated"]) == ("2025-10-25T21:00:00Z", "2025-10-26T22:00:00Z", False)
    assert listed(rig, "events", "text", {}, kind="crossing")[:3] == ["neighbour", "first", "the day before"]


def test_pages_reach_each_row_once_while_rows_arrive(rig):
    def arrive():
        add(rig.engine, (59, "section", NEAR, "newer"), (47, "section", NEAR, "late"))

    period = {"from": at(47).isoformat(), "to": at(60).isoformat()}
    found = [each["text"] for each in paged(rig, "events", period, arrive, crossing="TN22", limit=150)]
    assert found == [*(str(number) for number in reversed(range(700)) if number % 3), "late"]
    for name in ("passages", "alarms", "findings", "trends", "availability"):
        whole = get(rig, name, PAST, crossing="TN22").json()[name]
        assert len(whole) > 1
        assert paged(rig, name, PAST, crossing="TN22", limit=len(whole) // 2) == whole
    assert paged(rig, "findings", PAST, limit=2) == get(rig, "findings", PAST).json()["findings"]  # two share a time


def test_passages_have_their_times_and_the_limits_that_they_missed(rig):
    assert listed(rig, "passages", "crossing") == ["TN22", "TN17", "TN22"]
    assert listed(rig, "passages", "warning_s", crossing="TN22") == [41.5, 61.25]
    (passage,) = get(rig, "passages", missed=True).json()["passages"]
    assert (passage["time"], passage["travels_s"]) == ("2025-10-25T23:00:00Z", {"entry.down": 9.5})
    assert "(minimum 41,5 s, maximum 43 s)" in passage["missed"][0]["text_ro"]


@pytest.mark.clause("TC 7.4")
def test_alarms_and_findings_say_what_is_wrong_since_when_and_what_to_bring(rig):
    kinds = ["failed_joint", "node_silent", "rectifier", "level_sinking"]
    assert listed(rig, "alarms", "kind", crossing="TN22") == kinds
    assert listed(rig, "alarms", "subject", kind="mains") == ["TN17"]
    alarm, _ = get(rig, "alarms", open=True).json()["alarms"]
    assert (alarm["since"], alarm["ended"], alarm["acknowledged_by"]) == ("2025-10-26T02:00:00Z", None, "night")
    assert "joint" in alarm["bring"]
    assert listed(rig, "findings", "kind", crossing="TN22") == ["warning_short", "module_failed", "level_sinking"]
    assert listed(rig, "findings", "bring", section=NEAR, kind="module_failed") == ["A receiver module"]
    assert listed(rig, "findings", "due", open=True) == ["2025-11-03T05:00:00Z"]


def test_months_of_a_trend_are_thinned_without_losing_a_dip(rig):
    page = get(rig, "trends", PAST, crossing="TN22", points=100).json()
    booms, level = page["trends"]
    assert (booms["limit"], booms["fails"], booms["warning"]) == (12, "above", None)
    assert (level["limit"], level["fails"], level["warning"]["kind"]) == (1.2, "below", "level_sinking")
    assert (page["step_s"], len(level["points"])) == (86_400, 60)
    day = {"time": "2025-10-24T21:00:00Z", "value": pytest.approx(1.5125), "low": 1.4, "high": 3, "samples": 48}
    assert level["points"][-1] == day
    assert [each["time"] for each in level["points"] if each["low"] == 0.9] == ["2025-10-04T21:00:00Z"]
    evening = {"from": "25.10.2025 20:30", "to": "25.10.2025"}
    assert list(map(len, listed(rig, "trends", "points", evening))) == [1, 4]
    assert listed(rig, "trends", "subject", evening, kind="boom_travel_s") == ["TN22"]
    assert listed(rig, "trends", "subject", evening, open=True) == [NEAR]
    assert len(csv_rows(rig, "trends", PAST, section=NEAR)) == 60 * 24


@pytest.mark.clause("TC 7.2")
def test_time_without_data_is_unknown(rig):
    period = {"from": "26.10.2025", "to": at(15).isoformat()}
    (near,) = get(rig, "availability", period, section=NEAR).json()["availability"]
    assert [near[each] / 3600 for each in ("available_s", "failed_s", "unknown_s", "mean_repair_s")] == [12, 2, 1, 2]
    assert (near["faults"], near["availability"]) == (1, "missed")
    (far,) = get(rig, "availability", period, section=FAR).json()["availability"]
    assert (far["percent"], far["unknown_s"], far["availability"]) == (None, 15 * 3600, "unknown")
    assert get(rig, "availability", {"to": "26.10.2025"}, section=NEAR).json()["start"] == "2025-10-25T16:00:00Z"
    page = get(rig, "availability", {"to": "1.1.3000"}, section=NEAR).json()
    assert page["end"] == page["now"]


def test_a_bad_question_is_refused_before_any_file_begins(rig):
    cursor = get(rig, "passages", limit=1).json()["next"]
    for name, query, status, error, cause in [
        ("events", {"crossing": "tn22"}, 404, "unknown_crossing", "the nearest is 'TN22'"),
        ("trends", {"section": "\0", "format": "xlsx"}, 404, "unknown_section", "No section"),
        ("alarms", {"crossing": "TN22", "section": NEAR}, 422, "invalid_request", "not for both"),
        ("alarms", {"kind": "main"}, 422, "invalid_request", "the nearest is 'mains'"),
        ("passages", {"section": NEAR, "format": "csv"}, 422, "invalid_request", "belongs to a crossing"),
        ("events", {"before": cursor}, 422, "invalid_request", "query.before"),
        ("findings", {"before": "ș"}, 422, "invalid_request", "query.before"),
        ("events", {"from": "26.10.2025 03:30", "format": "csv"}, 422, "invalid_period", "add an offset"),
        ("passages", {"from": "2.1.2026", "to": "1.1.2026 9:00"}, 422, "invalid_period", "must be after"),
        ("availability", {"from": "1.1.3000"}, 422, "invalid_period", "still to come"),
    ]:
        answer = rig.api.get(f"/{name}", params=query)
        assert (answer.status_code, answer.json()["error"]) == (status, error), query
        assert cause in answer.json()["message"]
        assert ("message_ro" in answer.json()) == (error == "invalid_period")
    assert rig.api.get("/events?from=2025-10-26T00:00:00+03:00").json()["start"] == "2025-10-25T21:00:00Z"


def test_a_csv_file_is_as_a_romanian_excel_wants_it(rig):
    first, second = csv_rows(rig, "passages", crossing="TN22")
    assert (first["Data și ora"], first["Avertizare, minimum [s]"]) == ("26.10.2025 01:00:00", "61,25")
    assert "avertizare sub 50 s" in second["Limite depășite"]
    english = csv_rows(rig, "passages", crossing="TN22", language="en")[0]
    assert (english["Time"], english["Warning [s]"]) == ("2025-10-26 01:00:00", "61.25")
    twice = [(each["Data și ora"], each["UTC"]) for each in csv_rows(rig, "events", crossing="TN22")[1:3]]
    assert twice == [("26.10.2025 03:30:00", f"2025-10-26T0{hour}:30:00.000Z") for hour in (0, 1)]
    guarded = [*(f"'{each}" for each in TEXTS[:5]), TEXTS[5], '="023"', '="1.5"', *TEXTS[8:]]
    assert [each["What"] for each in csv_rows(rig, "events", TYPED, language="en")] == guarded


def test_a_workbook_has_real_numbers_and_dates_and_no_formula(rig):
    row = dict(zip(*list(xlsx_book(rig, "passages", crossing="TN22")["Treceri"].values)[:2], strict=True))
    assert (row["Data și ora"], row["Avertizare, minimum [s]"]) == (datetime(2025, 10, 26, 1), 61.25)
    cells = xlsx_book(rig, "events", TYPED, language="en")["Events"]["E"][1:]
    assert [(unescape(each.value), each.data_type) for each in cells] == [(each, "s") for each in TEXTS]
    for name in ("alarms", "findings", "availability"):
        count = len(listed(rig, name, "subject"))
        assert xlsx_book(rig, name).active.max_row - 1 == len(csv_rows(rig, name)) == count
    assert xlsx_book(rig, "trends").active.max_row == 1


def test_a_full_sheet_goes_on_in_the_next(rig, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ROWS", 118)
    book = xlsx_book(rig, "events", BUSY, section=FAR, language="en")
    assert (book.sheetnames, [sheet.max_row for sheet in book]) == (["Events", "Events 2"], [118, 118])
    assert [each.value for sheet in book for each in sheet["E"][1:]] == [str(number) for number in range(0, 700, 3)]


def test_an_export_holds_no_connection_between_its_pieces_and_ends_though_rows_arrive(rig):
    question = lists.LISTS["events"].question(
        format="csv", kind=["section"], **{"from": BUSY["from"], "to": "1.11.2025"}
    )
    pieces = lists.export(lists.Reading(rig.engine, PLAN), "events", question)
    first = next(pieces)
    assert rig.engine.pool.checkedout() == 0
    add(rig.engine, (95, "section", NEAR, "meanwhile"))
    rest = b"".join(pieces)
    assert b";699 " not in first and b";699 " in rest and b"meanwhile" not in rest


def test_slow_queries_hold_up_neither_the_desk_nor_the_recorder(rig, monkeypatch):
    page, released, waiting = lists.page, threading.Event(), []

    def slow(source, name, question):
        if name == "passages":
            with source.connected():
                waiting.append(question)
                assert released.wait(30)
        return page(source, name, question)

    monkeypatch.setattr(lists, "page", slow)
    with ThreadPoolExecutor(20) as people:
        try:
            asked = [people.submit(rig.api.get, "/passages") for _ in range(20)]
            until(lambda: len(waiting) >= 2)
            assert rig.api.post("/route-setting/commands", json={"name": "off"}).is_success
            assert rig.events(1, kind="route_setting")[0]["value"] == "off"
            assert len(waiting) == 2
        finally:
            released.set()
    assert all(each.result().is_success for each in asked)


@pytest.mark.clause("TC 3.3.1", "TC 7.4")
def test_the_present_levels_stand_against_their_limits_and_silence_is_unknown(rig):
    def modules():
        (circuit,) = get(rig, "track-circuits", {}, section=NEAR).json()["track_circuits"]
        return {
            each["name"]: (each["state"], each["level_v"], each["band"], each["margin_v"])
            for each in circuit["modules"]
        }

    states = {"supply": "NORMAL", "transmitter": "FAILED", "receiver1": "PARTLY_FAILED"}
    report = {"id": NEAR, "modules": [{"name": name, "state": f"MODULE_STATE_{each}"} for name, each in states.items()]}
    rig.say(topics.SECTIONS, track_pb2.Sections(sections=[report]))
    for level_v, expected in (1.1, (1.1, "weak", -0.1)), (math.nan, (None, "unreadable", None)):
        circuit = {"section": NEAR, "supply_v": 230, "readings": [{"level_v": level_v}]}
        rig.say(topics.RECEIVERS, track_pb2.Receivers(circuits=[circuit]))
        assert modules() == {
            "supply": ("normal", 230, None, None),
            "transmitter": ("failed", None, None, None),
            "receiver1": ("partly_failed", *expected),
        }
    rig.say(topics.RECEIVERS, None)
    rig.say(topics.SECTIONS, None)
    assert modules() == dict.fromkeys(states, ("unknown", None, None, None))
