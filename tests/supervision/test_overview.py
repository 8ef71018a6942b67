"""The network overview, and the diagram, on a line of 300 crossings in real Chromium."""

import pytest
from playwright.sync_api import expect

from pasaj.design.plan import read_plan
from pasaj.v1 import fault_pb2, interlocking_pb2
from pasaj.wire import topics
from supervision.browser import browser, page, serious_violations
from supervision.rig import TOKEN
from support.command import write
from support.lines import line, track
from support.live import until

__all__ = ["browser", "page"]

COUNT = 300
NAMES = {7: "Ştefăneşti", 8: "Ștefănești Sud", 9: "Stefanesti Nord", 10: "<img src=x> Țibău"}
MINOR, MAJOR = {"severity": fault_pb2.SEVERITY_MINOR}, {"severity": fault_pb2.SEVERITY_MAJOR}


def long_line():
    """Crossing TNn lies at km 3n."""
    places = range(3000, 3000 * COUNT + 1, 3000)
    joints = [0, *(at + step for at in places for step in (-1500, -20, 20)), places[-1] + 1500, places[-1] + 3000]
    crossings = [
        {"id": f"TN{n}", "name": NAMES.get(n, ""), "kind": "bat2", "at": at, "width_m": 8}
        for n, at in enumerate(places, 1)
    ]
    return line([track("I", joints, "S")], crossings, 72, block="none")


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    return read_plan(write(tmp_path_factory.mktemp("line") / "line.yaml", long_line()))


@pytest.fixture
def network(page, start, plan):
    rig = start(plan=plan)
    rig.say_all_is_well()
    page.goto(f"{rig.url}/login?token={TOKEN}")
    page.locator('nav [data-view="overview"]').click()
    expect(page.locator('[data-grade="normal"]')).to_have_count(COUNT)
    return rig


def judge(rig, **changes):
    sound = [{"id": each.id, "severity": fault_pb2.SEVERITY_NONE} for each in rig.plan.line.crossings]
    rig.say(
        topics.OVERVIEW, interlocking_pb2.Overview(crossings=[each | changes.get(each["id"], {}) for each in sound])
    )


def first(page, count):
    return page.locator(f"[data-overview]:nth-child(-n + {count}) button")


@pytest.mark.clause("BAT 8", "C8")
def test_the_worst_come_first_but_never_from_under_the_pointer(page, network):
    for _ in range(5):
        assert network.seal("BIB", "TN40")["result"] == "accepted"
    judge(network, TN250=MAJOR, TN100=MINOR, TN200=MINOR)
    network.report(baf=True)
    expect(first(page, 6)).to_have_text(["TN250", "TN100", "TN200", "TN17", "TN40", "TN1"])
    expect(page.locator('[data-overview="TN40"]')).to_contain_text("Seals broken routinely")

    def hold():
        """Again if the stream was stale just then, since the order of the unknown is held as well."""
        page.mouse.move(0, 0)
        expect(first(page, 2)).to_have_text(["TN250", "TN100"])
        page.locator('[data-overview="TN100"]').hover()
        return first(page, 2).all_inner_texts() == ["TN250", "TN100"]

    until(hold)
    judge(network, TN299=MAJOR)
    expect(page.locator('[data-overview="TN299"]')).to_contain_text("Major fault")
    expect(first(page, 2)).to_have_text(["TN250", "TN100"])
    expect(page.locator("#overview").get_by_role("status")).to_contain_text("order held")
    page.mouse.move(0, 0)
    expect(first(page, 3)).to_have_text(["TN299", "TN17", "TN40"])

    with network.frozen():
        expect(page.locator('[data-grade="unknown"]')).to_have_count(COUNT)
    expect(first(page, 1)).to_have_text("TN299")


def test_a_crossing_is_found_opened_by_keyboard_and_shown_on_the_line(page, network):
    search, shown = page.get_by_role("searchbox"), page.locator("[data-overview]:not([hidden]) button")
    for query, found in {
        **{name: [7, 8, 9] for name in ("stefanesti", "ŞTEFĂNEŞTI", "ștefănești")},
        "sud stef": [8],
        "tn299": [299],
        "300": [100, 300],
        "km 300": [100],
        "449+800": [150],
        "450,2": [150],
        "(": [],
        "tibau": [10],
    }.items():
        search.fill(query)
        expect(shown).to_have_text([f"TN{n}" for n in found])
    expect(page.locator('[data-overview="TN10"]')).to_contain_text(NAMES[10])

    judge(network, TN291=MAJOR, TN292=MINOR)
    search.fill("tn29")
    expect(first(page, 2)).to_have_text(["TN291", "TN292"])
    for key in ("ArrowDown", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#faceplate-title")).to_contain_text("TN292")

    page.get_by_role("button", name="Show on the line").click()
    expect(page.locator('[data-road="TN292"] .warn.minor')).to_be_in_viewport()
    assert page.locator("#diagram .road").count() < COUNT / 5  # only those near the view are drawn
    page.evaluate("""() => {
      window.redrawn = new Set();
      const note = ({ target }) => redrawn.add(target.closest("[data-road]")?.dataset.road);
      new MutationObserver((all) => all.forEach(note)).observe(diagram, { subtree: true, childList: true });
    }""")
    judge(network, TN291=MAJOR, TN292=MAJOR)
    expect(page.locator('[data-road="TN292"] .warn.major')).to_be_visible()
    assert page.evaluate("[...redrawn]") == ["TN292"]

    page.locator('nav [data-view="overview"]').click()
    assert serious_violations(page) == []
