"""The desk in real Chromium: on the real demo, and on the rig for what the demo cannot be made to do."""

import shutil
import subprocess
import time

import pytest
from playwright.sync_api import expect, sync_playwright

from pasaj.design.plan import read_plan
from pasaj.supervision.store.database import open_database
from pasaj.supervision.store.users import add_user
from pasaj.v1 import interlocking_pb2, route_pb2
from pasaj.wire import topics
from supervision.rig import EXAMPLES, ODD_ID, PLAN, SENT_MS, TOKEN
from support.command import PASAJ

CHROMIUM = shutil.which("chromium")
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="chromium is not on PATH")
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def page(browser):
    """Fails the test on any script error, and on anything that the content security policy blocks."""
    errors = []
    with browser.new_context(viewport={"width": 1280, "height": 800}) as context:
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(error))
        page.on("console", lambda message: "Content Security Policy" in message.text and errors.append(message.text))
        yield page
    assert errors == []


@pytest.fixture(scope="module")
def link():
    with subprocess.Popen([*PASAJ, "demo", "--port", "0"], stdout=subprocess.PIPE, encoding="utf-8") as process:
        try:
            yield next(line.strip() for line in process.stdout if line.startswith("http"))
        finally:
            process.terminate()


@pytest.fixture
def demo(page, link):
    page.goto(link)
    expect(page.locator("#bar")).to_contain_text("No faults")
    return page


def card(page, crossing):
    return page.locator(f'[data-crossing="{crossing}"]')


def press(page, crossing, name, answer="Confirm"):
    card(page, crossing).locator(f'[data-command="{name}"]').click()
    page.get_by_role("button", name=answer, exact=True).click()


@pytest.mark.clause("BAT 8", "BAT 9", "BAT 83")
def test_a_dispatcher_works_the_demo(demo):
    page, bar = demo, demo.locator("#bar")
    expect(page.locator("#note")).to_contain_text("invented")
    page.get_by_role("button", name="Show Periș").click()
    expect(page.locator('[data-section="PIC"]')).to_be_in_viewport()
    page.set_viewport_size({"width": 1920, "height": 1080})
    page.wait_for_function("() => diagram.scrollWidth <= diagram.clientWidth")

    page.get_by_label("Fault", exact=True).select_option("mains")
    page.get_by_label("Target").select_option("TN26")
    page.get_by_role("button", name="Inject").click()
    expect(bar).to_contain_text("BELL")
    press(page, "TN26", "BIS")
    expect(bar).to_have_text("AttentionTN26: Mains lost")
    page.get_by_role("button", name="Repair mains at TN26").click()
    expect(bar).to_contain_text("No faults")

    press(page, "TN22", "BIB")
    expect(card(page, "TN22").locator(".notes")).to_contain_text("BIB is latched")
    press(page, "TN22", "BDB")
    expect(card(page, "TN22").get_by_role("status")).to_contain_text("BDB: refused. BIB is latched")
    press(page, "TN22", "BIB")
    expect(card(page, "TN22").locator(".state")).to_have_text("Opento road traffic")
    expect(page.locator("#event-rows")).to_contain_text("BIB release accepted (link)")

    press(page, "TN26", "BAF")
    expect(page.locator('[data-signal="X125"]')).to_contain_text("Held by crossing TN26")
    press(page, "TN26", "BAF")
    expect(card(page, "TN26").get_by_role("status")).to_contain_text("Release BAF: accepted")

    page.get_by_label("Track and direction").select_option(label="Track II ← down")
    page.get_by_label("Stop", exact=True).select_option("Periș")
    page.get_by_role("button", name="Send a train").click()
    expect(page.locator('[data-train="E1"]')).to_be_visible()
    expect(page.locator("#diagram .section.occupied").first).to_be_visible()
    expect(page.locator("#event-rows")).to_contain_text("automatically")
    expect(page.locator(".state.closed").first).to_have_text("Closedsecured", timeout=90_000)  # for the first train


def order(panel, route, button):
    panel.get_by_label("Route").select_option(route)
    panel.get_by_role("button", name=button).click()


def test_a_dispatcher_sets_routes_and_is_told_what_is_in_the_way(demo):
    """On track I at the far end of Periș, where no train comes for minutes."""
    page, panel = demo, demo.locator('[data-station="Periș"]')
    result, signal = panel.get_by_role("status"), page.locator('[data-signal="PYF"]')
    order(panel, "PYF-PY3", "Set")
    expect(page.locator('[data-point="P6"]')).to_contain_text("reverse, locked")
    expect(page.locator('[data-leg="P6"] .route')).to_have_count(1)
    expect(signal).to_contain_text("caution At most 30 km/h")

    order(panel, "PX-PX3", "Set")
    expect(result).to_contain_text("Set PX-PX3: refused. Route PYF-PY3 is set and in the way")
    panel.get_by_label("Point").select_option("P6")
    panel.get_by_role("button", name="Normal").click()
    expect(result).to_contain_text("Point P6 to normal: refused. Route PYF-PY3 is set and in the way")

    order(panel, "PYF-PY3", "Cancel route")
    expect(signal).to_contain_text("No route is set from it")
    expect(page.locator('[data-section="P3C"] .route')).to_have_count(0)

    page.get_by_label("Fault", exact=True).select_option("point_detection")
    page.get_by_label("Target").select_option("P6")
    page.get_by_role("button", name="Inject").click()
    expect(page.locator("#bar")).to_contain_text("Point P6 is not proved")
    page.get_by_role("button", name="Repair point detection at P6").click()
    expect(page.locator("#bar")).to_contain_text("No faults")


def test_the_demos_routes_need_a_login_and_name_what_is_wrong(demo, browser):
    answer = demo.request.post(f"{demo.url}demo/faults", data={"name": "exit_booms_stuck", "target": "TN17"})
    assert (answer.status, "no crossing with exit booms 'TN17'" in answer.json()["message"]) == (422, True)
    assert demo.request.post(f"{demo.url}demo/trains", data={"track": "III", "direction": "up"}).status == 422
    for train, cause in ({"track": "I", "stop": "Bufta"}, "no station 'Bufta'"), ({"track": "B3"}, "begins at a point"):
        assert cause in demo.request.post(f"{demo.url}demo/trains", data={"direction": "up", **train}).json()["message"]
    with browser.new_context() as stranger:
        assert stranger.request.get(f"{demo.url}demo/scene").status == 401


def test_a_user_logs_in_sees_text_as_text_and_must_confirm(page, rig):
    name = "<i>Ana</i>"
    add_user(open_database(rig.database), name, "correct horse")
    page.goto(f"{rig.url}/login?token=wrong")
    expect(page.locator("#login")).to_contain_text("That link is not")
    page.get_by_label("Name").fill(name)
    page.get_by_label("Password").fill("correct horse")
    page.get_by_role("button", name="Log in").click()
    expect(page.locator("#user")).to_have_text(name)
    expect(card(page, ODD_ID).locator("h2")).to_contain_text(ODD_ID)
    expect(page.locator("#demo")).to_have_count(0)

    press(page, ODD_ID, "BAF", "Cancel")
    press(page, ODD_ID, "BIB")
    expect(page.locator("#event-rows")).to_contain_text(f"BIB accepted ({name})")
    assert [command.crossing for command in rig.commands] == [ODD_ID]
    page.get_by_role("button", name="Log out").click()
    expect(page.locator("#login")).to_be_visible()


@pytest.mark.clause("C8")
def test_a_frozen_service_is_shown_within_3_s_and_the_page_recovers_by_itself(page, rig, start):
    bar, enabled = page.locator("#bar"), page.locator("[data-command]:enabled")
    page.goto(f"{rig.url}/login?token={TOKEN}")
    card(page, "TN17").locator('[data-command="BAF"]').click()
    page.evaluate("window.notReloaded = true")
    with rig.frozen():
        began_s = time.monotonic()
        page.wait_for_function("() => bar.textContent.includes('NO LIVE DATA')")
        assert time.monotonic() - began_s < 3
        expect(enabled).to_have_count(0)
        expect(page.get_by_role("dialog")).to_be_hidden()
        expect(page.locator("[data-section]:has(.unknown)")).to_have_count(len(PLAN.line.sections))
    expect(enabled).to_have_count(4 * len(PLAN.line.crossings))

    rig.stop()
    expect(bar).to_contain_text("NO LIVE DATA")
    start(port=rig.port).say_all_is_well()
    expect(bar).to_contain_text("No faults")
    assert page.evaluate("window.notReloaded")
    assert rig.commands == []


@pytest.mark.clause("BAT 8", "C8")
def test_a_silent_interlocking_is_seen_and_heard_and_turns_commands_off(page, rig):
    page.add_init_script("OscillatorNode.prototype.stop = () => (window.struck = true)")
    page.goto(f"{rig.url}/login?token={TOKEN}")
    page.get_by_text("No faults").click()  # a browser allows sound only after a click
    rig.say(topics.OVERVIEW, None)
    expect(page.locator("#bar")).to_contain_text("BELL · Major fault")
    expect(page.locator("[data-command]:enabled")).to_have_count(0)
    page.wait_for_function("() => window.struck")


def test_a_forced_release_is_confirmed_first_and_counts_down(page, station):
    page.goto(f"{station.url}/login?token={TOKEN}")
    panel = page.locator('[data-station="VM"]')
    for answer in ("Cancel", "Confirm"):
        order(panel, "X-X1", "Force release")
        expect(page.get_by_role("dialog")).to_contain_text("released after 180 s")
        page.get_by_role("button", name=answer, exact=True).click()
    expect(panel.get_by_role("status")).to_contain_text("Forced release of X-X1: accepted")
    assert [each.route.action for each in station.commands] == [route_pb2.ROUTE_ACTION_FORCE_RELEASE]

    releasing = {"id": "X-X1", "stage": route_pb2.ROUTE_STAGE_RELEASING, "releases_ms": SENT_MS + 180_000}
    station.say(topics.OVERVIEW, station.overview(routes=[releasing], forced_releases={"VM": 1}))
    expect(panel).to_contain_text("Released in 17")
    expect(panel).to_contain_text("Forced releases 1")

    order(panel, "X-X1", "Force release")
    station.say(topics.OVERVIEW, None)
    expect(page.get_by_role("dialog")).to_be_hidden()
    expect(panel).to_contain_text("Routes unknown")
    expect(panel.locator("button:enabled")).to_have_count(0)
    expect(page.locator("#diagram .point.unknown")).to_have_count(3)


def test_the_diagram_follows_a_routes_own_way_and_the_panel_sends_the_chosen_overlap(page, station):
    page.goto(f"{station.url}/login?token={TOKEN}")
    panel = page.locator('[data-station="VM"]')
    panel.get_by_label("Route").select_option("X-XII")
    panel.get_by_label("Overlap").select_option("D0")
    panel.get_by_role("button", name="Set").click()
    switch = page.get_by_role("group", name="Automatic route setting")
    switch.get_by_role("button", name="off").click()
    expect(switch.get_by_role("button", pressed=True)).to_have_text("off")
    expect(panel.get_by_role("status")).to_contain_text("accepted")
    assert [(each.route.id, each.route.overlap) for each in station.commands] == [("X-XII", "D0")]

    route = {"id": "X-XII", "overlap": "D1", "sections": ["IIC"], "overlap_sections": ["2SI"]}
    routes = [route, {"id": "Y1-X", "sections": ["1SI"]}]
    station.say(topics.OVERVIEW, station.overview(routes=routes, points=[{"id": "1", "lie": route_pb2.LIE_REVERSE}]))
    station.say(topics.TRAINS, route_pb2.Trains(trains=[{"id": "<i>IR 1</i>", "section": "W1"}]))
    expect(page.locator("[data-train] text")).to_have_text("<i>IR 1</i>")
    for part, looks in {
        '[data-section="1SI"] > g': ["section free route", "section free"],  # not beyond the point
        '[data-section="2SI"] > g': ["section free overlap"],
        '[data-section="3C"] > g': ["section undetected"],
        "[data-train] > g": ["train on-free"],
        "[data-leg] > g": ["leg free route", "leg free", "leg free"],
    }.items():
        expect(page.locator(part)).to_have_class(looks)


OVERLAPPING = """() => {
  const parts = diagram.querySelectorAll("text, .head, .lamp, .plate, .section path");
  const boxes = [...parts].map((part) => [part, part.getBoundingClientRect()]);
  const shared = (a, b, low, high) => Math.min(a[high], b[high]) - Math.max(a[low], b[low]);
  const meet = (a, b) => shared(a, b, "left", "right") > 1 && shared(a, b, "top", "bottom") > 1;
  const apart = (a, b) => a.parentNode !== b.parentNode && !a.contains(b) && !b.contains(a);
  const name = (part) => part.parentNode.textContent;
  return boxes.flatMap(([a, box], index) =>
    boxes.slice(index + 1).filter(([b, other]) => apart(a, b) && meet(box, other)).map(([b]) => [name(a), name(b)]));
}"""


@pytest.mark.parametrize("example", [None, "station", "double-track-station", "single-track"])
def test_nothing_on_the_diagram_overlaps(page, start, example):
    rig = start(plan=read_plan(EXAMPLES / f"{example}.yaml") if example else PLAN)
    rig.say_all_is_well()
    speeds = {"aspect": interlocking_pb2.ASPECT_CLEAR, "speed_kmh": 100}
    rig.say(topics.ASPECTS, interlocking_pb2.Aspects(signals=[{"id": s.id, **speeds} for s in rig.plan.line.signals]))
    page.goto(f"{rig.url}/login?token={TOKEN}")
    expect(page.locator("#diagram .speed")).to_have_count(len(rig.plan.line.signals))
    assert page.evaluate(OVERLAPPING) == []
