"""The maintenance view in real Chromium: on a simulated record under `pasaj desk`, and on a live line."""

import re
import zipfile
from datetime import UTC, datetime
from typing import get_args
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect
from typer.testing import CliRunner

from pasaj.cli.main import app
from pasaj.diagnosis.findings import KINDS, Finding
from pasaj.diagnosis.passages import Passage
from pasaj.diagnosis.trends import Point, Quantity
from pasaj.supervision.diagnostics.results import save
from pasaj.supervision.store.database import open_database
from pasaj.supervision.view.events import Kind
from pasaj.v1 import track_pb2
from pasaj.wire import topics
from supervision.browser import browser, new_page, page, serious_violations
from supervision.rig import TOKEN
from support.command import PASAJ, write
from support.lines import fault, repair, scenario, train, wheels
from support.live import Lab, short_line

__all__ = ["browser", "page"]

ODD = "TN <img src=x>&ș"
HOUR_S, DAY_S = 3600, 86400
START_S = datetime(2026, 10, 26, 1, 25, tzinfo=UTC).timestamp()  # 03:25, a day after the clocks went back
HOURS_S = [START_S - 1500 - n * HOUR_S for n in (40, 39, 38, 37, 3, 2, 1, 0)]


def earlier_days():
    """What would take days to simulate: a sinking level with a gap in it, two warnings, and 120 trains."""
    for n, at_s in enumerate(HOURS_S):
        yield Point("level_v", "S2", "receiver1", at_s, 3 - n / 5, 2.9 - n / 5, 3.1 - n / 5, 9, 1.2)
    sinking = {"value": 1.6, "usual": 3, "limit": 1.2, "due_s": START_S + 2 * DAY_S}
    yield Finding("level_sinking", "S2", "receiver1", START_S - DAY_S, sinking)
    yield Finding("travel_creeping", ODD, "entry.up", START_S - 9, sinking | {"due_s": START_S + 9 * DAY_S})
    for n in range(120):
        yield Passage(ODD, "I", "down", START_S - 3 * DAY_S - 600 * n, None, 60.01, {}, {}, None, (), True, True)


@pytest.fixture(scope="module")
def link(tmp_path_factory):
    """A train in good time, a supply that fails for 30 s, a move with 15 s of warning, and two faults that last."""
    with Lab(tmp_path_factory.mktemp("record")) as lab:
        line, database = short_line(), lab.folder / "record.db"
        line["crossings"][0]["id"] = ODD
        entries = [train(at=1, speed_kmh=144, length_m=100), *wheels("+S1 +S2 -S1 +S3 +S4 -S2 -S3 +S5 -S4 -S5", 200)]
        entries += [fault("track_supply", 125, "S5"), repair("track_supply", 155, "S5")]
        entries += [fault("mains", 290, ODD), fault("track_supply", 310, "S4")]
        files = write(lab.line, line), write(lab.folder / "scenario.yaml", scenario(330, *entries))
        words = ["simulate", *files, "--record", database, "--start", "26.10.2026 03:25"]
        CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)
        engine = open_database(database)
        with engine.begin() as connection:
            save(connection, "test", earlier_days())
        engine.dispose()
        process = lab.start(*PASAJ, "desk", lab.line, "--database", database, "--port", 0)
        lab.desk(process).get("/healthz")
        yield process.says(r"http\S+")[0]


@pytest.fixture(scope="module")
def shared(browser, link):
    with new_page(browser, timezone_id="America/Lima") as page:
        page.goto(link)
        yield page


@pytest.fixture
def record(shared):
    shared.evaluate("location.hash = '#maintenance'")
    expect(shared.locator("[data-tab=present]")).to_have_attribute("aria-current", "page")
    return shared


def tab(page, name):
    page.locator(f"[data-tab={name}]").click()
    expect(page.locator(f"[data-tab={name}]")).to_have_attribute("aria-current", "page")
    page.locator(".results :is(li, td, figure)").first.wait_for()


def field(page, name):
    return page.locator(f".filters .{name} :is(input, select)")


def ask(page, **typed):
    for name, text in typed.items():
        field(page, name.rstrip("_")).fill(text)
    field(page, "from").press("Enter")


def rows(page):
    return page.locator(".records tbody tr")


def jobs(page, title="What is wrong"):
    return page.get_by_role("region", name=title).locator("[data-job]")


def kinds(page):
    return set(field(page, "kind").evaluate("select => [...select.options].map(each => each.value)")) - {""}


@pytest.mark.clause("TC 7.4")
def test_the_first_screen_says_what_is_wrong_since_when_what_to_bring_and_what_fails_next(record):
    expect(jobs(record).first).to_contain_text(re.compile(f"High{ODD} km 2\\+300.*Since26.10.2026 03:28"))
    supply = record.locator('[data-job="S4 track_supply"]')
    expect(supply).to_contain_text(re.compile(r"MediumS4 km 2\+320 – 3\+600.*Since26.10.2026 03:30.*Bring.*supply"))
    expect(record.locator('[data-job^="S5"]')).to_have_count(0)
    soonest_first = [re.compile("S2 .*28.10.2026in 2 days.*voltmeter"), re.compile("04.11.2026.*boom drive")]
    expect(jobs(record, "What will fail next")).to_have_text(soonest_first)

    jobs(record, "What will fail next").first.get_by_role("link", name="Chart").click()
    expect(record.locator("figure")).to_have_text([re.compile("S2 Level: receiver 1.*Early warning")])


@pytest.mark.clause("TC 7.4")
def test_a_chart_shows_its_limit_and_forecast_and_leaves_a_gap_empty(record):
    record.evaluate("location.hash = '#maintenance?tab=trends&section=S2&kind=level_v&from=24.10.2026'")
    expect(record.locator(".about")).to_contain_text("24.10.2026 00:00 – 26.10.2026 03:30")
    assert kinds(record) == set(get_args(Quantity))
    assert record.locator(".chart .values").get_attribute("d").count("M") == 2
    values, limit, beyond, forecast = (
        record.locator(f".chart .{name}").evaluate("each => (({y, height}) => [y, y + height])(each.getBBox())")
        for name in ("values", "limit", "beyond", "forecast")
    )
    assert values[1] < limit[0] == pytest.approx(beyond[0]) == pytest.approx(forecast[1])
    for key, reading in (("Home", "24.10.2026 12:00: 3.00 V (2.90–3.10)"), ("ArrowRight", "13:00: 2.80 V")):
        record.locator(".chart").press(key)
        expect(record.locator(".reading")).to_contain_text(reading)
    ask(record, to="24.10.2026")
    expect(record.locator(".chart .values")).to_have_attribute("d", re.compile("^M[^M]+$"))
    expect(record.locator(".chart .forecast")).to_have_count(0)


@pytest.mark.clause("BAT 1")
def test_a_missed_limit_leads_to_its_report_its_export_and_its_playback(record):
    tab(record, "passages")
    expect(record.locator(".about")).to_contain_text("26.10.2026 03:25 – 26.10.2026 03:30")
    expect(rows(record)).to_have_text([re.compile("under 50 s of warning"), re.compile("None missed")])
    field(record, "missed").check()
    expect(rows(record)).to_have_count(1)
    assert float(rows(record).locator("mark").first.inner_text().split("–")[0]) < 50

    report = rows(record).get_by_role("link", name="Report").evaluate("link => link.href")
    asked = {name: value for name, (value,) in parse_qs(urlsplit(report).query).items()}
    assert asked["crossing"] == ODD
    assert asked["from"] < "2026-10-26T01:28:20Z" < "2026-10-26T01:29:05Z" < asked["to"]  # the whole move
    assert record.request.get(report).ok

    files = {}
    for name in ("CSV", "XLSX"):
        with record.expect_download() as download:
            record.get_by_role("link", name=name).click()
        files[name] = download.value.path()
    _, only = files["CSV"].read_text(encoding="utf-8-sig").splitlines()
    assert ODD in only
    assert zipfile.is_zipfile(files["XLSX"])

    rows(record).get_by_role("link", name="Playback").click()
    expect(record.locator("#faceplate-title")).to_contain_text(ODD)
    assert "?at=2026-10-26T01:28:" in record.url
    record.go_back()
    expect(field(record, "missed")).to_be_checked()


def test_periods_are_typed_on_the_lines_clock_and_pages_turn_both_ways(record):
    tab(record, "passages")
    problem = record.locator("#maintenance-problem")
    for typed, name, words in (
        ({"from_": "<img src=x>"}, "from", "From: '<img src=x>' is not a time"),
        ({"from_": "25.10.2026 03:30"}, "from", "comes twice in Europe/Bucharest"),
        ({"from_": "26.10.2026 03:26", "to": "20.10.2026"}, "to", "must be after From (26.10.2026 03:26"),
    ):
        ask(record, **typed)
        expect(problem).to_contain_text(words)
        expect(record.locator(".filters [aria-invalid=true]")).to_have_value(field(record, name).input_value())
        expect(record.locator(".results *, .about *, .maintenance img")).to_have_count(0)

    record.get_by_role("button", name="24 h").click()
    expect(field(record, "from")).to_have_value("25.10.2026 03:30 +02:00")
    expect(rows(record)).to_have_count(2)
    expect(problem).to_be_empty()

    record.get_by_role("button", name="7 days").click()
    expect(rows(record)).to_have_count(100)
    expect(rows(record).last).to_contain_text(re.compile(r"≤ 60\.1\ss.*Data is missing"))
    for button, count in (("Next", 22), ("Previous", 100)):
        record.get_by_role("button", name=button).press("Enter")
        expect(rows(record)).to_have_count(count)
        expect(record.locator(".pager button")).to_have_count(1)
    tab(record, "events")
    expect(field(record, "from")).to_have_value("19.10.2026 04:30")


@pytest.mark.clause("TC 7.1", "TC 7.2", "TC 7.3")
def test_time_before_the_record_is_unknown_and_a_count_of_faults_leads_to_them(record):
    tab(record, "availability")
    ask(record, from_="26.10.2026 02:25")
    sound, failed = (rows(record).filter(has_text=f"Section {name}") for name in ("S1", "S5"))
    expect(sound).to_contain_text(re.compile(r"available 5 min · unknown 1 h 0 min\? unknown 100\s%.*at least [78]\."))
    expect(failed).to_contain_text(re.compile(r"failed 3\d s.*✕ missed.*✕ missed 1 \(.*✓ met mean 3\d s"))
    failed.get_by_role("link", name="1").click()
    expect(rows(record)).to_have_text([re.compile(r"Medium26.10.2026 03:27:0\d3\d sS5")])


@pytest.mark.clause("TC 3.3.1", "TC 3.4.2")
def test_circuits_come_worst_first_with_evidence_and_every_kind_can_be_chosen(record):
    tab(record, "circuits")
    worst = record.locator("[data-circuit]").first
    expect(worst).to_contain_text(re.compile(r"^S4.*supplyfailed.*Evidence: .*supply \d+\sV"))
    expect(record.locator("[data-circuit=S5]")).to_contain_text(
        re.compile(r"receiver 1normal\d\.\d\d\sV.*Over: Failed")
    )

    worst.get_by_role("link", name="Findings").click()
    expect(rows(record).first).to_contain_text("still openS4Failed: supply")
    assert kinds(record) == set(KINDS)
    tab(record, "alarms")
    assert kinds(record) > {*KINDS, "mains"}
    tab(record, "events")
    assert kinds(record) == set(get_args(Kind))
    field(record, "kind").select_option("fault")
    expect(rows(record)).to_have_text([re.compile("S4.*supply", re.IGNORECASE)])

    record.evaluate("location.hash = '#maintenance?tab=events&section=<b>gone'")
    expect(record.locator("#maintenance-problem")).to_contain_text("No section '<b>gone'")
    expect(field(record, "section")).to_have_value("<b>gone")


def test_every_tab_fits_a_phone_in_romanian_and_is_accessible(browser, link):
    with new_page(browser, locale="ro-RO", viewport={"width": 360, "height": 740}) as page:
        page.goto(link)
        for name in ("present", "passages", "circuits", "findings", "trends", "availability", "alarms", "events"):
            page.evaluate(f"location.hash = '#maintenance?tab={name}&section={'S2' if name == 'trends' else 'S4'}'")
            tab(page, name)
            assert page.locator("#views").evaluate("views => views.scrollWidth <= views.clientWidth"), name
            assert not re.search(r"undefined|null|NaN|\b(the|of|and)\b", page.locator(".maintenance").inner_text())
            assert page.locator(".maintenance img").count() == 0
            assert serious_violations(page) == [], name
        page.evaluate("location.hash = '#maintenance?tab=events&to=ieri'")
        expect(page.locator("#maintenance-problem")).to_contain_text("Până la: „ieri” nu este o dată")
        expect(field(page, "to")).to_be_visible()


@pytest.mark.clause("TC 3.3.1", "TC 7.4")
def test_a_live_line_is_followed_only_while_shown_and_is_unknown_once_lost(page, rig):
    asked = []
    page.on("request", lambda request: asked.append(urlsplit(request.url).path))
    page.route("**/findings?*", lambda route: route.abort())
    lamp = {"kind": "FAULT_KIND_RED_LAMP", "part": "road1.red1"}
    rig.report(faults=[lamp])
    page.goto(f"{rig.url}/login?token={TOKEN}")
    expect(page.locator("#bar")).to_contain_text("TN17")
    assert "/api/v1/findings" not in asked
    page.keyboard.press("Alt+4")
    expect(page.locator("#maintenance-problem")).to_have_text("No answer from the service")
    expect(page.get_by_text("Early warnings are unknown")).to_be_visible()
    expect(jobs(page)).to_have_text([re.compile(r"TN17 Buftea.*road1\.red1.*Bring.*lamp")])
    page.unroute_all()

    jobs(page).get_by_text("Notes and tests").click()
    note = jobs(page).locator("textarea")
    note.fill(ODD)
    rig.report(faults=[lamp, {"kind": "FAULT_KIND_BOOM_TRAILED"}])
    expect(jobs(page)).to_have_text([re.compile("^▲ High"), re.compile("^◆ Medium")])
    expect(note).to_be_focused()
    for alarm in rig.api.get("/status").json()["alarms"]:
        rig.api.post(f"/alarms/{alarm['id']}/acknowledge")
    rig.report()
    expect(jobs(page)).to_have_text([re.compile("No longer active")])
    page.get_by_role("button", name="Add note").click()
    expect(jobs(page).locator(".notes")).to_contain_text(ODD)
    assert serious_violations(page) == []
    tab(page, "alarms")
    past = rows(page).filter(has_text="◆ Medium")
    past.get_by_text("Notes", exact=True).click()
    expect(past.locator(".notes")).to_contain_text(ODD)

    tab(page, "circuits")
    section = rig.plan.line.sections[5].id
    weak = {"id": section, "modules": [{"name": "receiver1", "state": track_pb2.MODULE_STATE_PARTLY_FAILED}]}
    rig.say(topics.RECEIVERS, topics.RECEIVERS.message(circuits=[{"section": section, "readings": [{"level_v": 1}]}]))
    rig.say(topics.SECTIONS, track_pb2.Sections(sections=[weak]))
    worst = page.locator("[data-circuit]").first
    expect(worst).to_contain_text(re.compile(rf"^{section}.*receiver 1partly failed1\.00\sV weak"))
    worst.locator("summary").click()
    with page.expect_request(f"**/sections/{section}/self-test"):
        worst.get_by_role("button", name="Self-test").click()

    page.keyboard.press("Alt+3")
    asked.clear()
    for _ in range(3):  # longer than the circuits take to be fetched again
        expect(page.locator("#clock")).not_to_have_text(page.locator("#clock").text_content())
    assert not {"/api/v1/track-circuits", "/api/v1/notes"} & set(asked)

    page.go_back()
    expect(worst).to_be_visible()
    with rig.frozen():
        expect(page.get_by_text("Track circuits are unknown")).to_be_visible()
        expect(worst).to_be_hidden()
        page.locator("[data-tab=present]").click()
        expect(page.get_by_text("Faults are unknown")).to_be_visible()
        expect(page.locator("[data-job]:visible")).to_have_count(0)
