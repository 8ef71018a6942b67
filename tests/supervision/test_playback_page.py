"""Playback and the incident report in real Chromium: beside a live line, and on a stored record."""

import re
import shutil
import subprocess
from datetime import UTC, datetime
from unittest.mock import ANY

import pytest
from playwright.sync_api import expect

from pasaj.line.scenario import Scenario
from pasaj.simulation.recorded import recorded
from pasaj.simulation.run import Simulation
from pasaj.wire.topics import OVERVIEW
from supervision import browser as chromium
from supervision.browser import new_page, serious_violations
from supervision.rig import TOKEN
from support.command import PASAJ, write
from support.lines import event, scenario, train
from support.live import short_line
from support.run import plan_of

browser, page = chromium.browser, chromium.page
pytestmark = pytest.mark.xdist_group("playback page")
LINE = short_line()
LINE["crossings"][0] |= {"id": "TN17", "name": "<b>Moara</b>"}


@pytest.fixture(scope="module")
def record(tmp_path_factory):
    """From 10.03.2026 14:00 in Bucharest. A train's warning begins a second later, and BIB comes at 14:01:40."""
    path = tmp_path_factory.mktemp("record") / "simulated.db"
    entries = train(at=1, speed_kmh=144, length_m=100), event(100, command="BIB", target="TN17")
    simulation = Simulation(plan_of(LINE), Scenario.model_validate(scenario(130, *entries)), lambda *line: None)
    with recorded(simulation, str(path), datetime(2026, 3, 10, 12, tzinfo=UTC)):
        simulation.run_until(130)
    return path


def go_to(page, time):
    page.locator("#playback label input").fill(time)
    page.keyboard.press("Enter")


def test_playback_shows_the_past_sends_nothing_and_lets_the_present_be_heard(page, start, record, tmp_path):
    shutil.copy(record, tmp_path / "supervision.db")
    rig = start(plan=plan_of(LINE))
    rig.say_all_is_well()
    page.goto(f"{rig.url}/login?token={TOKEN}")
    posts, state, clock = [], page.locator("#faceplate .state"), page.locator("#playback time")
    page.on("request", lambda request: request.method != "GET" and posts.append(request.url))
    page.locator("[data-crossing]").click()
    expect(page.locator('[data-command="BIB"]')).to_be_enabled()

    page.evaluate("location.hash = '#playback/TN17?at=2026-03-10T12:00:30Z'")
    expect(state).to_contain_text("Closed")
    expect(page.locator("#playback")).to_contain_text("NOT LIVE")
    expect(page.locator("#playback .other-file")).to_be_hidden()
    expect(page.locator("#faceplate")).to_contain_text("Section S2 is occupied (for 3 s)")
    expect(page.locator('[data-section="S2"] .occupied')).to_have_count(1)
    assert page.locator("#work button:visible").all_inner_texts()[4:] == [ANY, "✕", "Show on the line"]  # after zoom
    rig.report(faults=[{"kind": "FAULT_KIND_MAINS"}])
    rig.say(OVERVIEW, rig.overview(desk_bell=True))
    expect(page.locator("#bar")).to_contain_text(re.compile("On the line now:.*Mains lost"))
    expect(page.locator("#bar .bell")).to_be_visible()
    expect(page.locator("#faceplate")).not_to_contain_text("Mains lost")
    assert serious_violations(page) == []

    go_to(page, "14:00:00")
    expect(clock).to_contain_text("14:00:00.000")
    for name, shown in (
        ("Next change", "Section occupied"),
        ("Next change", "Warning on"),
        ("Previous change", "Section occupied"),
    ):
        page.get_by_label(name).click()
        expect(page.locator("#past-rows .present").first).to_contain_text(shown)
    expect(state).to_contain_text("Open")
    page.get_by_label("Speed").select_option("4")
    page.get_by_role("button", name="Play", exact=True).click()
    expect(state).to_contain_text("Closed")
    page.get_by_role("button", name="Pause").click()
    expect(page).to_have_url(re.compile(r"#playback/TN17\?at=2026-03-10T12:0[01]:\d\d\.\d+Z"))

    page.get_by_role("slider").press("Home")
    expect(page.locator("#playback [role=status]")).to_have_text("Unknown: the record begins at 10.03.2026 14:00:00.")
    for time, said in ("10.03.2026 18:00", "has a gap here"), ("01.01.2090 00:00", "the record ends at"):
        go_to(page, time)
        expect(page.locator("#playback [role=status]")).to_contain_text(said)
        expect(state).to_contain_text("Unknown")
        expect(page.locator("#diagram .section.unknown")).to_have_count(5)
    go_to(page, "25.10.2026 03:30")
    expect(page.locator("#playback [role=status]")).to_contain_text("comes twice")
    assert (posts, rig.commands) == ([], [])

    page.locator("#bar .bell").click()
    expect(page.locator("#playback")).to_be_hidden()
    expect(page.locator("#faceplate")).to_contain_text("Mains lost")
    expect(page.locator('[data-command="BIS"]')).to_be_enabled()
    expect(page.locator("#diagram .section.free")).to_have_count(5)
    assert rig.api.get("/playback", params={"crossing": "TN0"}).json()["error"] == "unknown_crossing"


def test_a_stored_record_opens_in_playback_and_one_click_gives_a_report_that_prints(browser, record, tmp_path):
    widened = LINE | {"crossings": [LINE["crossings"][0] | {"width_m": 9.5}]}
    command = [*PASAJ, "desk", write(tmp_path / "line.yaml", widened), "--database", record, "--port", "0"]
    with (
        subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as desk,
        new_page(browser, locale="ro-RO") as page,
    ):
        try:
            page.goto(next(found[0] for line in desk.stdout if (found := re.search(r"http\S+token=\S+", line))))
            expect(page.locator("#playback time")).to_contain_text("10.03.2026 14:02:")
            expect(page.locator("[data-crossing]")).to_contain_text("BIB")
            expect(page.locator("#simulated")).to_be_visible()
            expect(page.locator("#bar")).to_be_hidden()
            expect(page.locator("#playback .other-file")).to_contain_text(plan_of(LINE).digest().hex())
            with page.expect_popup() as opened:
                page.get_by_role("link", name="Raport de incident").click()
            report = opened.value
            expect(report.locator("h1")).to_have_text("Raport de incident: TN17 <b>Moara</b> (simulare)")
            expect(report.locator(".notice").first).to_contain_text("alt fișier al liniei")
            expect(report.locator(".passages tbody tr")).to_have_count(1)
            expect(report.locator(".chart text.command").first).to_have_text("BIB")
            expect(report.locator("path.red").first).to_have_css(
                "fill", "rgb(184, 20, 26)"
            )  # the policy allows its style
            width, height = re.search(rb"/MediaBox \[0 0 (\S+) (\S+)\]", report.pdf(prefer_css_page_size=True)).groups()
            assert (round(float(width)), round(float(height))) == (842, 595)  # A4, on its side
            refused = report.goto(re.sub("from=[^&]*", "from=01.03.2026", report.url))
            assert refused.status == 422
            expect(report.locator(".notice")).to_contain_text("cel mult 6 ore")
        finally:
            desk.terminate()
