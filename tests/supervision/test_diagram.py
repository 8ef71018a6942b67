"""The line diagram and the stations' panels in real Chromium: on the real services, and on the rig."""

import pytest
from playwright.sync_api import expect

from pasaj.design.plan import read_plan
from pasaj.v1 import interlocking_pb2, route_pb2
from pasaj.wire import topics
from supervision.browser import browser, confirm, new_page, page, serious_violations
from supervision.people import PASSWORD, pasaj_user
from supervision.rig import EXAMPLES, ODD_ID, PLAN, SENT_MS, TOKEN
from support.live import Lab

__all__ = ["browser", "page"]


def on(page, kind, name):
    return page.locator(f'#diagram [data-{kind}="{name}"]')


def click(page, kind, name):
    on(page, kind, name).locator(".hit").click()


def visit(page, rig):
    page.goto(f"{rig.url}/login?token={TOKEN}")
    expect(page.locator("#diagram .road.open").first).to_be_attached()
    return page.locator("#prompt")


def marked(page):
    return set(page.locator("#diagram .end").evaluate_all("all => all.map((each) => Object.values(each.dataset)[0])"))


def test_routes_are_set_refused_and_cancelled_on_the_real_services(page, tmp_path):
    with Lab(tmp_path) as lab:
        lab.line = EXAMPLES / "station.yaml"
        page.goto(lab.up().says(r"(http://\S+/login\?token=\S+)\n").group(1))
        prompt, panel = page.locator("#prompt"), page.locator('[data-station="VM"]')
        expect(page.locator("#diagram :is(.unknown, .occupied, .road.warning, .road.closed)")).to_have_count(
            0, timeout=90_000
        )

        click(page, "signal", "X")
        assert marked(page) == {"IIC", "XII", "1C", "X1"}
        click(page, "section", "IIC")
        prompt.get_by_role("button", name="overlap D0").click()
        expect(prompt).to_contain_text("Set X-XII (overlap D0): accepted")
        expect(on(page, "section", "IIC").locator(".route")).to_have_count(1)
        expect(panel.get_by_role("table")).to_contain_text("Overlap D0")
        expect(page.locator("#diagram .overlap")).to_have_count(0)

        click(page, "signal", "Y")
        click(page, "signal", "YII")
        prompt.get_by_role("button", name="overlap D1").click()
        expect(prompt).to_contain_text("refused. Route X-XII is set and in the way")
        click(page, "point", "1")
        prompt.get_by_role("button", name="Reverse").click()
        expect(prompt).to_contain_text("Point 1 to reverse: refused. Route X-XII is set and in the way")

        click(page, "section", "IIC")
        prompt.get_by_role("button", name="Cancel route").click()
        expect(prompt).to_contain_text("Cancel X-XII: accepted")
        expect(page.locator("#diagram .route")).to_have_count(0)

        page.locator("#diagram").focus()
        page.keyboard.press("Tab")
        for _ in range(page.locator("#diagram [role=button]").count()):
            if page.evaluate("document.activeElement.dataset.signal") != "Y":
                page.keyboard.press("ArrowRight")
        page.keyboard.press("Enter")
        page.keyboard.press("ArrowDown")
        expect(on(page, "section", "1C")).to_be_focused()
        for key in ("ArrowUp", "Enter", "Enter"):
            page.keyboard.press(key)
        expect(prompt).to_contain_text("Set Y-YII (overlap D1): accepted")
        expect(on(page, "section", "1SI").locator(".overlap")).to_have_count(1)
        expect(on(page, "signal", "Y")).to_be_focused()
        page.keyboard.press("Enter")
        expect(prompt.get_by_role("button", name="Cancel route")).to_be_focused()
        page.keyboard.press("Enter")
        expect(panel).to_contain_text("No route is set")


@pytest.mark.clause("C8")
def test_a_half_chosen_route_is_given_up_by_escape_or_by_silence(page, station):
    prompt = visit(page, station)
    page.get_by_role("button", name="Signal Y1: clear").locator(".hit").click()
    click(page, "section", "IIC")
    expect(prompt).to_contain_text("No route leads from Y1 to IIC")
    page.keyboard.press("Escape")
    assert marked(page) == set()

    click(page, "signal", "Y1")
    click(page, "section", "023")
    expect(prompt.get_by_role("button")).to_have_text(["Train", "Shunting", "Give up (Esc)"])
    prompt.get_by_role("button", name="Shunting").dblclick()
    expect(prompt).to_contain_text("Set Y1-X/shunt: accepted")

    click(page, "signal", "X")
    station.say(topics.OVERVIEW, None)
    expect(prompt).to_contain_text("No live data")
    expect(page.locator("#diagram .point.unknown")).to_have_count(3)
    expect(page.locator("[data-station]")).to_contain_text("Routes unknown")
    expect(page.locator("[data-station] button:enabled")).to_have_count(0)
    on(page, "signal", "X").locator(".hit").click(force=True)
    assert marked(page) == set()
    assert [each.route.id for each in station.commands] == ["Y1-X/shunt"]


def test_a_viewer_can_work_nothing(page, station):
    pasaj_user(station.database.parent, "add", "viewer", "--role", "viewer")
    page.request.post(f"{station.url}/login", data={"name": "viewer", "password": PASSWORD})
    page.goto(station.url)
    expect(page.locator("#prompt")).to_contain_text("You may not work routes")
    on(page, "signal", "X").locator(".hit").click(force=True)
    assert marked(page) == set()
    expect(page.locator(":is([data-station], #line-tools [role=group]) button:enabled")).to_have_count(0)


def test_a_forced_release_is_sealed_and_counts_down(page, station):
    prompt, panel = visit(page, station), page.locator('[data-station="VM"]')
    station.say(topics.OVERVIEW, station.overview(routes=[{"id": "X-X1", "sections": ["1C"]}]))
    expect(panel.get_by_role("table")).to_contain_text("X-X1")
    click(page, "signal", "X")
    prompt.get_by_role("button", name="Force release").click()
    expect(page.get_by_role("dialog")).to_contain_text("180 s")
    assert station.commands == []
    confirm(page)
    expect(page.get_by_role("dialog")).to_be_hidden()
    assert [(each.route.id, each.route.action) for each in station.commands] == [
        ("X-X1", route_pb2.ROUTE_ACTION_FORCE_RELEASE)
    ]

    releasing = {"id": "X-X1", "stage": route_pb2.ROUTE_STAGE_RELEASING, "releases_ms": SENT_MS + 180_000}
    station.say(topics.OVERVIEW, station.overview(routes=[releasing], forced_releases={"VM": 1}))
    expect(panel).to_contain_text("Released in 1")
    expect(panel).to_contain_text("Forced releases 1")


def test_the_diagram_follows_a_routes_own_way_and_the_panel_sends_the_chosen_overlap(page, station):
    visit(page, station)
    panel = page.locator('[data-station="VM"]')
    panel.get_by_label("Route", exact=True).select_option("X-XII")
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
        '[data-section="1SI"] .section': ["section free route", "section free"],  # not beyond the point
        '[data-section="2SI"] .section': ["section free overlap"],
        '[data-section="3C"] .section': ["section undetected"],
        "[data-train] > g": ["train on-free"],
        "[data-leg]": ["leg free route", "leg free", "leg free"],
    }.items():
        expect(page.locator(part)).to_have_class(looks)

    station.say(topics.OVERVIEW, station.overview(routes=routes, points=[{"id": "2"}]))
    expect(on(page, "point", "2").locator(".not-proved")).to_have_text("2!")
    expect(panel.locator("tr.major")).to_contain_text("not proved")
    click(page, "signal", "X")
    assert serious_violations(page) == []


def test_the_diagram_pans_and_zooms_and_a_crossing_opens_its_faceplate(page, rig):
    visit(page, rig)
    holder, size, plate = (
        page.locator("#diagram"),
        page.locator("#line-tools .size"),
        on(page, "road", "TN17").locator(".hit"),
    )

    def middle():
        box = plate.bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    x, y = middle()
    page.mouse.move(x, y)
    page.mouse.wheel(0, -200)
    expect(size).to_have_text("156%")
    assert middle()[0] == pytest.approx(x, abs=2)

    x, y = middle()
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x - 90, y, steps=3)
    page.mouse.up()
    assert middle()[0] == pytest.approx(x - 90, abs=2)
    expect(page.locator("#faceplate")).to_be_hidden()  # a drag is no click

    holder.press("1")
    expect(size).to_have_text("100%")
    touch = page.context.new_cdp_session(page)
    for kind, reach in (("touchStart", 50), ("touchMove", 75), ("touchMove", 100), ("touchEnd", 0)):
        fingers = [{"x": 600 + side * reach, "y": y + 60, "id": side + 1} for side in (-1, 1) if reach]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    expect(size).to_have_text("200%")
    page.get_by_role("button", name="Zoom out").click()
    expect(size).to_have_text("160%")
    holder.press("End")
    expect(plate).not_to_be_in_viewport()
    page.get_by_label("Go to").select_option(label="Buftea")
    expect(holder.get_by_text("Buftea", exact=True)).to_be_in_viewport()
    page.get_by_role("button", name="Fit").click()
    assert holder.evaluate("(each) => each.scrollWidth <= each.clientWidth")

    expect(on(page, "road", ODD_ID).locator("text")).to_have_text(f"{ODD_ID} · Open")
    click(page, "road", ODD_ID)
    expect(page.locator("#faceplate-title")).to_contain_text(ODD_ID)


OVERLAPPING = """() => {
  const parts = diagram.querySelectorAll("text, .head, .lamp, .plate, .warn, .section path");
  const boxes = [...parts].map((part) => [part, part.getBoundingClientRect()]);
  const shared = (a, b, low, high) => Math.min(a[high], b[high]) - Math.max(a[low], b[low]);
  const meet = (a, b) => shared(a, b, "left", "right") > 1 && shared(a, b, "top", "bottom") > 1;
  const apart = (a, b) => a.parentNode !== b.parentNode && !a.contains(b) && !b.contains(a);
  const name = (part) => part.parentNode.textContent;
  return boxes.flatMap(([a, box], index) =>
    boxes.slice(index + 1).filter(([b, other]) => apart(a, b) && meet(box, other)).map(([b]) => [name(a), name(b)]));
}"""


@pytest.mark.parametrize("example", [None, "station", "double-track-station", "single-track"])
def test_nothing_on_the_diagram_overlaps_in_either_language(browser, start, example):
    rig = start(plan=read_plan(EXAMPLES / f"{example}.yaml") if example else PLAN)
    rig.say_all_is_well()
    speeds = {"aspect": interlocking_pb2.ASPECT_CLEAR, "speed_kmh": 100}
    rig.say(topics.ASPECTS, interlocking_pb2.Aspects(signals=[{"id": s.id, **speeds} for s in rig.plan.line.signals]))
    rig.say(topics.STATUS, None)  # "unknown" is among the longest words on a crossing's plate
    for locale, track in (("en-GB", "Track"), ("ro-RO", "Firul")):
        with new_page(browser, locale=locale) as page:
            page.goto(f"{rig.url}/login?token={TOKEN}")
            expect(page.locator("#diagram .speed")).to_have_count(len(rig.plan.line.signals))
            expect(page.locator("#diagram .track").first).to_contain_text(track)
            assert page.evaluate(OVERLAPPING) == []
