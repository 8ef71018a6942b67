"""The desk in real Chromium: on the real demo, and on the rig for what the demo cannot be made to do."""

import shutil
import subprocess
import time

import pytest
from playwright.sync_api import expect, sync_playwright

from pasaj.supervision.store.database import open_database
from pasaj.supervision.store.users import add_user
from pasaj.wire import topics
from supervision.rig import ODD_ID, TOKEN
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
    assert page.evaluate("diagram.scrollWidth <= diagram.clientWidth")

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

    page.get_by_role("button", name="Send a train").click()
    expect(page.locator("#demo")).to_contain_text("Extra")
    expect(page.locator("#diagram .section.occupied").first).to_be_visible()
    expect(card(page, "TN17").locator(".notes")).to_contain_text("is occupied")
    expect(card(page, "TN17").locator(".state")).to_have_text("Closedsecured")


def test_the_demos_routes_need_a_login_and_name_what_is_wrong(demo, browser):
    answer = demo.request.post(f"{demo.url}demo/faults", data={"name": "exit_booms_stuck", "target": "TN17"})
    assert (answer.status, "no crossing with exit booms 'TN17'" in answer.json()["message"]) == (422, True)
    assert demo.request.post(f"{demo.url}demo/trains", data={"track": "III", "direction": "up"}).status == 422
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
        expect(page.locator("#diagram .section.unknown")).to_have_count(42)
    expect(enabled).to_have_count(12)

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
