"""The demo's strip on the desk, in real Chromium on the real demo."""

import subprocess

import pytest
from playwright.sync_api import expect

from supervision import browser as chromium
from support.command import PASAJ
from support.live import until

browser, page = chromium.browser, chromium.page


@pytest.fixture(scope="module")
def link():
    with subprocess.Popen([*PASAJ, "demo", "--port", "0"], stdout=subprocess.PIPE, encoding="utf-8") as process:
        try:
            yield next(line.strip() for line in process.stdout if line.startswith("http"))
        finally:
            process.terminate()


def test_the_strip_injects_and_repairs_a_fault_and_sends_a_train(page, link):
    page.goto(link)
    expect(page.locator("#note")).to_contain_text("invented")
    expect(page.get_by_role("button", name="Key")).to_be_enabled()  # the strip hears the field
    page.get_by_label("Fault", exact=True).select_option("mains")
    page.get_by_label("Target").select_option("TN26")
    page.get_by_role("button", name="Inject").click()
    expect(page.locator('[data-crossing="TN26"]')).to_contain_text("Mains lost")
    page.get_by_role("button", name="Repair").click()
    expect(page.locator('[data-crossing="TN26"]')).not_to_contain_text("Mains lost")

    page.get_by_label("Track and direction").select_option(label="Track II ← down")
    page.get_by_label("Stop", exact=True).select_option("Periș")
    page.get_by_role("button", name="Send a train").click()
    expect(page.locator('[data-train="E1"]')).to_be_attached()


def test_a_late_list_of_faults_does_not_undo_the_users_choice(page, link):
    page.add_init_script("""
      const realFetch = fetch;
      window.held = [];
      window.fetch = async (url, options) => {
        if (!url.endsWith("/demo/faults")) return realFetch(url, options);
        const body = await (await realFetch(url)).text();
        return new Promise((resolve) => held.push(() => resolve(new Response(body))));
      };""")
    page.goto(link)
    until(lambda: page.evaluate("held.length") > 1)  # the next poll overlaps the first
    page.evaluate("held[0]()")
    page.get_by_label("Fault", exact=True).select_option("mains")
    with page.expect_response("**/demo/scene"):
        page.evaluate("held[1]()")
    expect(page.get_by_label("Fault", exact=True)).to_have_value("mains")


@pytest.mark.clause("BAT 35", "BAT 84", "C10")
def test_the_local_panel_needs_its_key_closes_the_road_and_shows_the_supply(page, link):
    page.goto(link)
    panel, card = page.get_by_role("group", name="Local panel"), page.locator('[data-crossing="TN26"]')
    key, close = (panel.get_by_role("button", name=name) for name in ("Key", "Close"))
    panel.get_by_label("Crossing").select_option("TN26")
    expect(key).to_be_enabled()
    expect(close).to_be_disabled()
    key.click()
    close.click()
    expect(close).to_have_attribute("aria-pressed", "true")
    expect(card).to_contain_text("Local panel")
    crossings = page.request.get(f"{link.split('/login')[0]}/api/v1/status").json()["crossings"]
    assert "panel" in [cause["kind"] for each in crossings if each["id"] == "TN26" for cause in each["closed_by"]]

    expect(panel.get_by_role("img", name="rectifier: lit")).to_be_visible()
    page.get_by_label("Fault", exact=True).select_option("rectifier")
    page.get_by_label("Target").select_option("TN26")
    page.get_by_role("button", name="Inject").click()
    expect(panel.get_by_role("img", name="rectifier: dark")).to_be_visible()
    page.get_by_role("button", name="Repair").click()
    key.click()
    expect(card).not_to_contain_text("ocal panel")


def test_the_demos_routes_need_a_login_and_name_what_is_wrong(page, link):
    url = link.split("/login")[0]
    assert page.request.get(f"{url}/demo/scene").status == 401
    page.goto(link)

    def refusal(path, **body):
        answer = page.request.post(f"{url}/demo/{path}", data=body, headers={"Origin": url})
        assert answer.status == 422
        return answer.json()["message"]

    assert "no crossing with exit booms 'TN17'" in refusal("faults", name="exit_booms_stuck", target="TN17")
    assert "III" in refusal("trains", track="III", direction="up")
    assert "no station 'Bufta'" in refusal("trains", track="I", direction="up", stop="Bufta")
    assert "begins at a point" in refusal("trains", track="B3", direction="up")
    assert "no crossing 'TN99'" in refusal("panel", crossing="TN99", position="key")
