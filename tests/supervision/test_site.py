"""Work on site through the API and the desk, with the real nodes behind them in virtual time."""

import asyncio
import re
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from pasaj.supervision.api import site
from pasaj.supervision.site.maintenance import read_works
from pasaj.supervision.store.database import open_database
from pasaj.supervision.store.verify import verify
from pasaj.wire import topics
from pasaj.wire.logic import Actions
from recorder.conftest import database, postgres  # noqa: F401
from supervision.browser import browser, page, serious_violations  # noqa: F401
from supervision.people import person, quick_hashes  # noqa: F401
from supervision.rig import TOKEN, Rig
from support.lines import fault, occupy, single
from support.live import until
from support.run import Run

ODD = '=1+1: <img src=x onerror="alert(1)"> {} ș\n%_'


class Wired(Rig):
    """What its node publishes is published by the simulation's supervision, and it hears what that hears."""

    def __init__(self, path, played):
        self.played, self._theirs = played, played.host.nodes["supervision"].logic
        self._theirs.act = lambda now_s: Actions()
        super().__init__(path, plan=played.network.plan)
        self._theirs.self_tests = self.supervisor.self_tests
        self.run(0)

    def run(self, seconds):
        async def step():
            self._step(seconds)

        asyncio.run_coroutine_threadsafe(step(), self._loop).result()

    def _now_s(self):
        return self.played.host.now_s

    def _poke(self):
        host = self.played.host
        for ours, message in self.supervisor.act(self._now_s()).publish.items():
            theirs = self.played.network.channel(ours.topic, "supervision")
            host.deliver(host.nodes["supervision"].offer(theirs, message, host.now_s).frames)
        self._step(0.1)

    def _step(self, seconds):
        self.played.until(self.played.now_s + seconds)
        for channel, news in self._theirs.latest.items():
            if channel.topic in topics.TABLE:
                self._hear(channel.topic, news.message, channel.sender)
        self.supervisor.act(self._now_s())


@pytest.fixture
def wired(tmp_path):
    played = Run(single(), fault("one_red_lamp", 1), fault("track_supply", 50, "S7"), occupy("S3", 90)).until(40)
    rig = Wired(tmp_path / "supervision.db", played)
    yield rig
    rig.close()


def works(rig):
    return [(each["subject"], each["user"], each["reason"]) for each in rig.api.get("/status").json()["maintenance"]]


def notes(rig, **query):
    return [each["text"] for each in rig.api.get("/notes", params=query).json()["notes"]]


def test_maintenance_and_notes_outlive_a_restart_and_are_in_the_chain(database, tmp_path, monkeypatch):  # noqa: F811
    rig = Rig(database, folder=tmp_path)
    try:
        rig.say_all_is_well()
        rig.report(faults=[{"kind": "FAULT_KIND_RED_LAMP", "part": "road1.red1"}])
        before, section = rig.api.get("/status").json(), rig.plan.line.sections[0].id
        path = "/crossings/TN17/maintenance"
        assert rig.api.post(path, json={"minutes": 30, "reason": "Lamps"}).status_code == 200
        assert rig.api.post(path, json={"minutes": 5, "reason": "Less"}).json()["error"] == "not_longer"
        rig.api.post(path, json={"minutes": 60, "reason": ODD})
        rig.api.post("/crossings/TN22/maintenance", json={"minutes": 60, "reason": "Soon over"})
        assert [rig.api.post("/crossings/TN22/maintenance/end").status_code for _ in range(2)] == [204, 204]
        after = rig.api.get("/status").json()
        assert (rig.commands, after["crossings"], after["alarms"]) == ([], before["crossings"], before["alarms"])
        with monkeypatch.context() as patch:
            patch.setattr(site, "timedelta", lambda minutes: timedelta(seconds=minutes))
            rig.api.post(f"/sections/{section}/maintenance", json={"minutes": 1, "reason": "Brief"})

        (alarm,) = [each for each in after["alarms"] if each["subject"] == "TN17"]
        about = {name: alarm[name] for name in ("subject", "kind", "part")}
        for text, changes in (ODD, {}), ("b", {"part": "road2.red1"}), ("c", {"kind": "red", "part": None}):
            assert rig.api.post("/notes", json=about | changes | {"text": text}).status_code == 204
        rig.api.post("/notes", json={"subject": section, "text": "d\0"})
        rig.close()

        rig = Rig(database, folder=tmp_path)
        until(lambda: works(rig) == [("TN17", "link", ODD)])
        told = [(each["subject"], each["text"].split()[1], each["user"]) for each in rig.events(6, kind="maintenance")]
        assert told == [
            *[("TN17", "until", "link"), ("TN17", "extended", "link"), ("TN22", "until", "link")],
            *[("TN22", "ended", "link"), (section, "until", "link"), (section, "expired", None)],
        ]
        assert (notes(rig, **about), notes(rig, kind="red_lamp"), notes(rig, kind="red")) == ([ODD], ["b", ODD], ["c"])
        first = rig.api.get("/notes", params={"limit": 2}).json()
        assert [(each["user"], each["text"]) for each in first["notes"]] == [("link", "d\ufffd"), ("link", "c")]
        assert notes(rig, subject="TN17", before=first["next"]) == ["b", ODD]
    finally:
        rig.close()
    engine, now = open_database(database), datetime.now(UTC)
    past = [len(read_works(engine, rig.plan.line.id, now + timedelta(hours=hours))) for hours in (-1, 0, 2)]
    assert past == [0, 1, 0]
    assert verify(engine).problems == []
    engine.dispose()


def test_bad_input_and_missing_rights_are_refused_and_leave_no_trace(rig):
    good, note = {"minutes": 5, "reason": "x"}, {"subject": "TN17", "text": "x"}
    section = next(each for each in rig.api.get("/line").json()["crossings"] if each["id"] == "TN17")
    section = section["approaches"][0]["sections"][-1]
    for path, body, error, cause in [
        ("/crossings/TN17/maintenance", good | {"minutes": 481}, "invalid_request", "480"),
        ("/crossings/TN17/maintenance", good | {"reason": " "}, "invalid_request", "reason"),
        ("/crossings/TN71/maintenance", good, "unknown_crossing", "TN71"),
        ("/sections/TN17/self-test", None, "unknown_section", "TN17"),
        ("/notes", note | {"subject": "TN177"}, "unknown_subject", "nearest is 'TN17'"),
        ("/notes", note | {"part": "road1"}, "invalid_request", "kind"),
        ("/notes", note | {"text": "x" * 2001}, "invalid_request", "2000"),
    ]:
        answer = rig.api.post(path, json=body).json()
        assert (answer["error"], cause in answer["message"]) == (error, True), answer
    viewer = person(rig, "viewer", "--role", "viewer")
    far, near = (person(rig, area, "--role", "maintainer", "--area", area) for area in ("TN26", "TN17"))
    changes = [("/notes", note), ("/crossings/TN17/lamp-test", None), (f"/sections/{section}/self-test", None)]
    for place in "/crossings/TN17", f"/sections/{section}":
        changes += [(f"{place}/maintenance", good), (f"{place}/maintenance/end", None)]
    for headers, error in (viewer, "not_permitted"), (far, "outside_area"):
        assert {rig.stranger.post(f"/api/v1{p}", json=b, headers=headers).json()["error"] for p, b in changes} == {
            error
        }
    assert (works(rig), notes(rig), rig.commands) == ([], [], [])
    rig.say(topics.SECTIONS, None)
    answers = [rig.stranger.post(f"/api/v1{path}", json=body, headers=near) for path, body in changes]
    assert all(each.is_success for each in answers)
    assert (answers[2].json()["reason"], answers[2].json()["passed"]) == ("The concentrator is silent", None)


@pytest.mark.clause("BAT 89", "TC 3.3.1", "TC 3.4.2", "TC 7.4")
def test_a_maintainer_works_from_the_faceplate(wired, page):  # noqa: F811
    def unfold(name):
        page.locator(f"#faceplate [data-site={name}] summary").click()
        return page.locator(f"#faceplate [data-site={name}]")

    page.goto(f"{wired.url}/login?token={TOKEN}")
    card = page.locator("[data-crossing=TN]")
    card.click()
    mode = unfold("mode")
    mode.get_by_label("Reason").fill("<b>Lamps</b>")
    mode.get_by_role("button", name="Start maintenance").click()
    expect(mode).to_contain_text(re.compile("protects nobody.*<b>Lamps</b>"))  # also while it is on
    for shown in card, page.locator("[data-overview=TN]"), page.locator("[data-part=work]"):
        expect(shown).to_contain_text("Maintenance")
        expect(shown).to_contain_text("link: <b>Lamps</b>")

    lamps = unfold("lamps")
    lamps.get_by_role("button").click()
    expect(card).to_contain_text("Lamp test")
    wired.run(12)
    expect(lamps).to_contain_text("Failed: road1.red1")
    wired.run(40)
    lamps.get_by_role("button").click()
    expect(lamps).to_contain_text("refused: A train is or may be near")

    circuits = unfold("circuits")
    circuits.get_by_role("combobox", name="Section").select_option("S5")
    circuits.get_by_role("button", name="Self-test").click()
    expect(circuits).to_contain_text("Passed")
    expect(circuits.get_by_role("row", name="Supply voltage")).to_contain_text("230 V")

    written = unfold("notes")
    written.get_by_role("textbox").fill("<i>Replaced</i>")
    written.get_by_label("About").select_option(index=1)
    written.get_by_role("button", name="Add note").click()
    expect(written.locator(".notes")).to_contain_text("<i>Replaced</i>")
    assert notes(wired, subject="TN", kind="red_lamp", part="road1.red1") == ["<i>Replaced</i>"]
    assert serious_violations(page) == []
    mode.get_by_role("button", name="End maintenance").click()
    expect(card).not_to_contain_text("Maintenance")

    wired.run(1)
    failed = wired.api.post("/sections/S7/self-test").json()
    assert (failed["passed"], "supply_v" in [c["name"] for c in failed["checks"] if not c["passed"]]) == (False, True)
    tests = {(each["subject"], each["value"]): each["text"] for each in wired.events(4, kind="test")}
    assert tests.keys() == {("TN", "running"), ("TN", "done"), ("S5", "passed"), ("S7", "failed")}
    assert "Failed: road1.red1" in tests["TN", "done"] and "supply_v" in tests["S7", "failed"]
    assert [each["value"] for each in wired.events(5, kind="command")] == [
        "sent",
        "accepted",
        "done",
        "sent",
        "refused",
    ]
