"""The desk in real Chromium: on the real services, and on the rig for what they cannot be made to do.

The real services are shared. Their train takes over a minute to pass TN1, so the other tests run meanwhile, at TN2.
"""

import os
import re
import signal
from contextlib import contextmanager
from itertools import groupby
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from pasaj.supervision.store.database import open_database
from pasaj.supervision.store.users import add_user
from pasaj.wire import topics
from supervision import browser as chromium
from supervision.browser import confirm, new_page, serious_violations
from supervision.rig import ODD_ID, PLAN, TOKEN
from support.command import write
from support.lines import fault, line, occupy, scenario, track, train
from support.live import Lab

browser, page = chromium.browser, chromium.page
pytestmark = pytest.mark.xdist_group("desk")
MARKUP = "<img src=x> & <b>bold</b>"
RECORD = """(selector) => {
  const element = document.querySelector(selector);
  window.seen = [element.textContent];
  new MutationObserver(() => seen.push(element.textContent)).observe(element, { childList: true, subtree: true });
}"""


def two_crossings():
    """0  S1  X1>  S2  TN1  S4  <Y1  S5  S6  X2>  S7  TN2  S9  <Y2  S10  9200"""
    ends = [0, 1000, 2280, 2320, 3600, 4600, 5600, 6880, 6920, 8200, 9200]
    tracks = [track("I", ends, "S", up={"X1": 1000, "X2": 5600}, down={"Y1": 3600, "Y2": 8200})]
    quick = {"kind": "bat2", "width_m": 10, "lowering_delay_s": 8, "boom_travel_s": 8, "taas_s": 20}
    return line(tracks, [quick | {"id": "TN1", "at": 2300}, quick | {"id": "TN2", "at": 6900}], 144)


@pytest.fixture(scope="module")
def real(browser, tmp_path_factory):
    """A train for TN1, and a desk that watches it. At TN2 the mains are lost and a track circuit fails."""
    with Lab(tmp_path_factory.mktemp("desk")) as lab, new_page(browser) as witness:
        write(lab.line, two_crossings())
        happenings = scenario(
            600, train(at=24, speed_kmh=144, length_m=100), occupy("S7", at=20), fault("mains", at=1, target="TN2")
        )
        up = lab.up("--scenario", write(lab.folder / "scenario.yaml", happenings))
        link = up.says(r"(http://\S+/login\?token=\S+)\n")[1]
        witness.goto(link)
        expect(card(witness, "TN1")).to_be_visible()
        witness.evaluate(RECORD, '[data-crossing="TN1"] > :nth-child(2)')
        lab.shows("TN1", "white", True)
        yield SimpleNamespace(lab=lab, up=up, link=link, api=lab.desk(up), witness=witness)


@pytest.fixture
def desk(page, real):
    """With the faceplate of TN2 open."""
    page.goto(real.link)
    card(page, "TN2").click()
    expect(button(page, "BIB")).to_be_enabled()
    return page


def card(page, crossing):
    return page.locator(f'[data-crossing="{crossing}"]')


def button(page, name):
    return page.locator(f'[data-command="{name}"]')


def part(page, name):
    return page.locator(f'#faceplate [data-part="{name}"]')


def press(page, name, outcome, reason="A test"):
    button(page, name).click()
    confirm(page, reason)
    expect(page.locator("#faceplate").get_by_role("status")).to_contain_text(outcome)


def uses(real):
    return real.api.status("seals", "TN2")["uses"]


def enter(page, rig, crossing="TN17"):
    page.goto(f"{rig.url}/login?token={TOKEN}")
    card(page, crossing).click()
    expect(page.locator("#bar")).not_to_have_class("lost")


def log_in(page, rig, name, **grant):
    add_user(open_database(rig.database), name, "correct horse", **grant)
    page.goto(rig.url)
    page.get_by_label("Name").fill(name)
    page.get_by_label("Password").fill("correct horse")
    page.get_by_role("button", name="Log in").click()


@contextmanager
def stopped(pid):
    os.kill(pid, signal.SIGSTOP)
    try:
        yield
    finally:
        os.kill(pid, signal.SIGCONT)


def test_two_desks_share_an_acknowledgement_and_a_shelf(desk, real, browser):
    with new_page(browser) as other:
        other.goto(real.link)
        for each in (desk, other):
            each.get_by_role("navigation").get_by_role("link", name="Alarms").click()
        mine, theirs = (each.locator("[data-alarm]", has_text="Mains lost") for each in (desk, other))
        expect(theirs).to_contain_text("Active, not acknowledged")
        mine.get_by_role("button", name="Acknowledge").click()
        expect(theirs).to_contain_text("Active, acknowledged by link")
        theirs.get_by_role("button", name="Shelve…").click()
        other.get_by_role("dialog").get_by_label("Reason").fill("The supplier knows")
        assert serious_violations(other) == []
        other.keyboard.press("Enter")
        expect(mine).to_contain_text("shelved by link until")
        expect(desk.locator("#bar")).to_contain_text("shelved: 1")
        assert serious_violations(desk) == []
        mine.get_by_role("button", name="Unshelve").click()
        expect(theirs).not_to_contain_text("shelved")


@pytest.mark.clause("BAT 8", "BAT 9", "BAT 83")
def test_the_faceplate_says_why_and_each_of_the_four_commands_works(desk, real):
    expect(part(desk, "why")).to_contain_text(re.compile(r"S7 is occupied, with no train next to it \(for \d+ s\)"))
    expect(part(desk, "signals")).to_contain_text("X2 at stop: ")
    expect(part(desk, "equipment")).to_contain_text("mains lost")
    expect(desk.locator("#bar .bell")).to_contain_text("TN2")
    press(desk, "BIS", "BIS: sent → accepted → done")
    expect(desk.locator("#bar .bell")).to_be_hidden()

    press(desk, "BIB", "BIB: sent → accepted → done", MARKUP)
    expect(part(desk, "seals")).to_contain_text(f"BIB link: {MARKUP}")
    press(desk, "BDB", "BDB: sent → refused. BIB is latched")
    expect(desk.get_by_role("dialog")).to_contain_text("Command refused. BIB is latched")
    desk.keyboard.press("Escape")
    press(desk, "BIB", "Release BIB: sent → accepted → done")

    press(desk, "BDB", "BDB: sent → accepted")
    expect(part(desk, "timers")).to_contain_text(re.compile(r"1[67]\d s left"))
    press(desk, "BAF", "BAF: sent → accepted")
    expect(card(desk, "TN2")).to_contain_text("BAF")
    press(desk, "BAF", "Release BAF: sent → accepted → done")
    expect(desk.locator("#event-rows")).to_contain_text("BAF")
    expect(part(desk, "seals")).not_to_contain_text("Routine use")
    press(desk, "BIB", "BIB: sent → accepted → done")  # the fifth broken seal
    expect(part(desk, "seals")).to_contain_text("Routine use")
    assert serious_violations(desk) == []


def test_a_double_click_sends_once_and_a_click_while_offline_sends_nothing(desk, real):
    before, posts = uses(real)["BIS"], []
    desk.on("request", lambda request: request.method == "POST" and posts.append(request.url.rsplit("/")[-1]))
    dialog = desk.get_by_role("dialog")
    button(desk, "BIS").dblclick()
    dialog.get_by_label("Reason").fill("Twice")
    dialog.get_by_role("button", name="Confirm").dblclick()
    expect(dialog).to_be_hidden()

    button(desk, "BIS").click()
    dialog.get_by_label("Reason").fill("Offline")
    expect(dialog.get_by_role("button", name="Confirm")).to_be_enabled()
    desk.context.set_offline(True)
    expect(dialog).to_be_hidden()
    expect(desk.locator("#commands-off")).to_contain_text("no live data")
    button(desk, "BIS").click(force=True)
    desk.context.set_offline(False)
    expect(button(desk, "BIS")).to_be_enabled()
    assert (posts, uses(real)["BIS"]) == (["commands", "confirm", "commands"], before + 1)


@pytest.mark.clause("C8")
def test_a_frozen_server_is_shown_and_the_page_recovers_by_itself(desk, real):
    desk.evaluate("window.notReloaded = true")
    button(desk, "BAF").click()
    with stopped(real.up.pids("supervision")[-1]):
        desk.wait_for_function("() => bar.textContent.includes('NO LIVE DATA')")
        expect(desk.locator("[data-command]:enabled")).to_have_count(0)
        expect(desk.get_by_role("dialog")).to_be_hidden()
        expect(desk.locator(".state.unknown")).to_have_count(3)
        expect(desk.locator("#faceplate dd:not(:has(.hatched))")).to_have_count(0)
    expect(desk.locator("[data-command]:enabled")).to_have_count(4)
    assert desk.evaluate("window.notReloaded")


@pytest.mark.clause("C8")
def test_a_frozen_server_is_shown_within_3_s_of_the_page_s_own_clock(page, rig):
    page.clock.install()
    enter(page, rig)
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 600)
    page.clock.run_for(1000)  # in which it connects again
    expect(button(page, "BIB")).to_be_enabled()
    with rig.frozen():
        page.clock.run_for(2900)
        expect(page.locator("#bar")).to_contain_text("NO LIVE DATA")


def test_the_page_recovers_from_sleep_and_from_a_restart_without_a_reload(page, rig, start):
    enter(page, rig)
    page.evaluate(RECORD, "#bar")
    page.evaluate("() => { const now = Date.now; Date.now = () => now() + 3600e3; }")
    page.wait_for_function("() => seen.some((text) => text.includes('NO LIVE DATA'))")
    expect(button(page, "BIB")).to_be_enabled()
    rig.stop()
    expect(page.locator("#bar")).to_contain_text("NO LIVE DATA")
    assert serious_violations(page) == []
    start(port=rig.port).say_all_is_well()
    expect(button(page, "BIB")).to_be_enabled()
    assert page.evaluate("'seen' in window")


@pytest.mark.clause("BAT 8", "C8")
def test_a_silent_interlocking_is_seen_and_heard_once_sound_is_allowed(page, rig):
    page.add_init_script("""
      OscillatorNode.prototype.stop = () => (window.struck = true);
      Object.defineProperty(AudioContext.prototype, "state", { get: () => (window.allowed ? "running" : "suspended") });
      AudioContext.prototype.resume = function () { allowed = true; this.dispatchEvent(new Event("statechange")); };
    """)
    page.goto(f"{rig.url}/login?token={TOKEN}")
    rig.say(topics.OVERVIEW, None)
    expect(page.locator("#sound")).to_be_visible()
    page.locator("#bar .bell").click()
    expect(page.locator("#sound")).to_be_hidden()
    expect(page.locator("#commands-off")).to_contain_text("the interlocking is silent")
    expect(page.locator("[data-command]:enabled")).to_have_count(0)
    page.wait_for_function("() => window.struck")
    with rig.frozen():
        expect(page.locator("#bar")).to_contain_text("NO LIVE DATA")
        page.evaluate("window.struck = false")
        page.wait_for_function("() => window.struck")


def test_a_confirmation_expires_in_plain_sight(page, rig):
    enter(page, rig)
    dialog = page.get_by_role("dialog")
    button(page, "BAF").click()
    expect(dialog.get_by_role("timer")).to_have_text(re.compile(r"Expires in \d+ s"))
    expect(dialog.get_by_role("listitem").first).to_be_visible()
    rig.skipped_s += 60
    confirm(page)
    expect(dialog).to_contain_text("nothing was sent")
    dialog.get_by_role("button", name="Close").click()

    past = {"expires_at": "2000-01-01T00:00:00Z"}
    page.route("**/commands", lambda route: route.fulfill(json=route.fetch().json() | past))
    button(page, "BAF").click()
    expect(dialog).to_contain_text("The confirmation has expired. Nothing was sent.")
    expect(dialog.get_by_role("button", name="Confirm")).to_be_disabled()
    assert rig.commands == []


def test_a_dispatcher_logs_in_and_works_only_their_area_by_keyboard(page, rig):
    log_in(page, rig, MARKUP, areas=(ODD_ID,))
    expect(page.locator("#user")).to_have_text(f"{MARKUP} · dispatcher")
    card(page, "TN17").press("Enter")
    expect(page.locator("#commands-off")).to_have_text("This is outside your area of control.")
    expect(page.locator("[data-command]:enabled")).to_have_count(0)
    for key in ("Escape", "End", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#faceplate h2")).to_contain_text(ODD_ID)
    expect(button(page, "BIB")).to_be_enabled()
    for key in ("Tab", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.get_by_role("button", name="Confirm")).to_be_enabled()
    page.keyboard.type("Works")
    page.keyboard.press("Enter")
    expect(page.locator("#event-rows")).to_contain_text(f"({MARKUP})")
    assert [command.crossing for command in rig.commands] == [ODD_ID]
    page.keyboard.press("Alt+2")
    page.reload()
    expect(page.locator("#overview")).to_be_visible()
    expect(page.locator("#faceplate h2")).to_contain_text(ODD_ID)
    page.get_by_role("button", name="Log out").click()
    expect(page.locator("#login")).to_be_visible()


def test_a_viewer_is_told_why_the_controls_are_off(page, rig):
    log_in(page, rig, "viewer", role="viewer")
    rig.say(topics.OVERVIEW, None)
    page.locator("#bar .bell").click()
    expect(page.locator("#commands-off")).to_have_text("Your role (viewer) does not allow this.")
    acknowledge = page.locator("#bar").get_by_role("button", name="Acknowledge")
    expect(acknowledge).to_be_disabled()
    expect(acknowledge).to_have_attribute("title", "Your role (viewer) does not allow this.")


def test_a_phone_in_romanian_at_night(browser, rig):
    with new_page(browser, viewport={"width": 390, "height": 844}, locale="ro-RO", color_scheme="dark") as page:
        page.goto(f"{rig.url}/login?token=wrong")
        expect(page.locator("#login")).to_contain_text("Acesta nu este linkul")
        page.get_by_label("Nume").fill("nimeni")
        page.get_by_label("Parolă").fill("not a password")
        page.keyboard.press("Enter")
        expect(page.locator("#login")).to_contain_text("Nume sau parolă greșită")
        assert serious_violations(page) == []
        enter(page, rig, "TN26")
        expect(page.locator("html")).to_have_attribute("data-theme", "night")
        expect(page.locator("#faceplate .state")).to_contain_text("Deschis")
        expect(button(page, "BIS")).to_be_in_viewport(ratio=1)
        assert page.evaluate("[document.body, faceplate].map((each) => each.scrollWidth)") == [390, 390]
        page.get_by_role("button", name="Zi", exact=True).click()
        page.get_by_role("button", name="English").click()
        expect(page.locator("#faceplate .state")).to_contain_text("Open")
        expect(page.locator("html")).to_have_attribute("data-theme", "day")


def test_times_are_the_lines_own_across_the_end_of_daylight_saving(browser, rig):
    assert PLAN.line.time_zone == "Europe/Bucharest"
    times = ["2025-10-26T01:30:00Z", "2025-10-26T00:30:00Z"]
    events = [{"time": each, "subject": "TN17", "text": "Secured"} for each in times]
    with new_page(browser, timezone_id="America/New_York") as page:
        page.route("**/api/v1/events?*", lambda route: route.fulfill(json={"events": events}))
        enter(page, rig)
        shown = page.locator("#event-rows time")
        expect(shown).to_have_text(["26/10/2025 03:30:00"] * 2)
        assert [each.get_attribute("title") for each in shown.all()] == ["26/10/2025 EET", "26/10/2025 EEST"]


@pytest.mark.clause("BAT 8", "BAT 21", "BAT 83")
def test_a_passage_is_seen_from_open_to_open(real):
    real.lab.shows("R1", "past_road", "TN1")
    expect(card(real.witness, "TN1").locator(".state")).to_have_text("Open to road traffic")
    seen = [text.split()[0] for text in real.witness.evaluate("seen")]
    states = [state for state, _ in groupby(state for state in seen if state != "Unknown")]
    assert states[-5:] == ["Open", "Warning", "Closed", "Opening", "Open"]


@pytest.mark.clause("C8")
def test_without_the_broker_all_is_unknown_and_the_commands_are_off(desk, real):
    with stopped(real.up.pids("broker")[-1]):
        expect(desk.locator(".state.unknown")).to_have_count(3)
        expect(desk.locator("[data-command]:enabled")).to_have_count(0)
        expect(desk.locator("#bar")).to_have_class(re.compile("high"))
    expect(desk.locator("[data-command]:enabled")).to_have_count(4)
