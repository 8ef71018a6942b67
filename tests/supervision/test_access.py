"""Every route of the application, the demo's too, against a stranger and against each role."""

import re
from urllib.parse import quote

import pytest
from fastapi.routing import iter_route_contexts

from pasaj.demo import controls
from pasaj.demo.director import Director
from pasaj.supervision import service
from pasaj.supervision.api.app import make_app
from pasaj.wire.topics import SECTIONS, Network
from supervision.people import pasaj_user, person, quick_hashes, session, token  # noqa: F401
from supervision.rig import PLAN
from support.live import until

OPEN = {"GET /", "GET /healthz", "GET /openapi.json", "HEAD /openapi.json", "GET /docs", "GET /login", "POST /login"}
STATION = next(each for each in PLAN.line.stations if each.id == "Buftea")  # TN17 is in it, and TN22 is not


@pytest.fixture
def routes(monkeypatch):
    """Filled with each method and path when the service starts."""
    found = set()

    def with_the_demo(lines, door, extras, many):
        demo = controls.router(Director(Network(PLAN, director=True)), PLAN.line, lambda: 0, lambda: None)
        gate = make_app(lines, door, demo, many=many)
        for route in iter_route_contexts(gate._root.routes):
            found.update(f"{method} {route.path_format}" for method in route.methods or ["MOUNT"])
        return gate

    monkeypatch.setattr(service, "make_app", with_the_demo)
    return found


def changes(rig):
    """For each route that changes something: the right that it needs, an id in Buftea, and a good body."""
    rig.report(faults=[{"kind": "FAULT_KIND_MAINS"}])
    rig.poke()
    alarm = until(lambda: [a["id"] for a in rig.api.get("/status").json()["alarms"] if a["subject"] == "TN17"])[0]
    station = next(each for each in rig.api.get("/line").json()["stations"] if each["id"] == STATION.id)
    train = {"track": PLAN.line.tracks[0].id, "direction": PLAN.line.tracks[0].direction}
    section, work = station["points"][0]["section"], {"minutes": 5, "reason": "Greasing"}
    rig.say(SECTIONS, None)  # so that a self-test, which the rig does not answer, is refused at once
    return [
        ("/api/v1/crossings/{id}/commands", "operate", "TN17", {"name": "BIB"}),
        ("/api/v1/routes/{id}/commands", "operate", station["routes"][0]["id"], {"name": "set"}),
        ("/api/v1/routes/{id}/commands", "operate", station["routes"][0]["id"], {"name": "force_release"}),
        ("/api/v1/points/{id}/commands", "operate", station["points"][0]["id"], {"name": "reverse"}),
        ("/api/v1/alarms/{id}/acknowledge", "acknowledge", alarm, {}),
        ("/api/v1/alarms/{id}/shelve", "shelve", alarm, {"minutes": 5, "reason": "Being repaired"}),
        ("/api/v1/alarms/{id}/unshelve", "shelve", alarm, {}),
        ("/api/v1/route-setting/commands", "operate", None, {"name": "off"}),
        ("/api/v1/crossings/{id}/maintenance", "maintain", "TN17", work),
        ("/api/v1/crossings/{id}/maintenance/end", "maintain", "TN17", {}),
        ("/api/v1/sections/{id}/maintenance", "maintain", section, work),
        ("/api/v1/sections/{id}/maintenance/end", "maintain", section, {}),
        ("/api/v1/crossings/{id}/lamp-test", "maintain", "TN17", {}),
        ("/api/v1/sections/{id}/self-test", "maintain", section, {}),
        ("/api/v1/notes", "maintain", "TN17", {"subject": "TN17", "text": "Greased"}),
        ("/demo/panel", "operate", None, {"crossing": "TN17", "position": "key"}),
        ("/demo/trains", "operate", None, train),
        ("/demo/faults", "operate", None, {"name": "mains", "target": "TN17"}),
    ]


def outcome(rig, headers, path, subject, body):
    answer = rig.stranger.post(path.format(id=quote(subject or "", safe="")), json=body, headers=headers)
    return "done" if answer.is_success else answer.json()["error"]


def test_a_stranger_gets_only_the_page_health_the_description_and_the_login(routes, rig):
    assert routes > OPEN | {"GET /api/v1/status", "GET /demo/scene"}
    assert [each for each in routes if each.startswith("MOUNT")] == ["MOUNT /static/{path}"]
    for route in routes | {"GET /nowhere", "GET /static", "GET /static/main.js"}:
        method, path = route.replace("MOUNT", "GET").split()
        for headers in ({}, {"Authorization": "Bearer wrong"}, {"Cookie": f"pasaj_{rig.port}=wrong"}):
            answer = rig.stranger.request(method, re.sub("{.*}", "TN17", path), headers=headers)
            refused = answer.status_code == 401 and answer.json()["error"] == "not_logged_in"
            assert refused != (route in OPEN or path.startswith("/static/")), route
            assert answer.headers["content-security-policy"].startswith("default-src 'none'; script-src 'self';")
            assert "unsafe" not in answer.headers["content-security-policy"]


def test_every_change_needs_its_right_and_its_area(routes, rig):
    table = changes(rig)
    others = {"POST /login", "POST /logout", "POST /api/v1/commands/{id}/confirm"}  # the last has the test below
    changing = {each for each in routes if each.split()[0] not in ("GET", "HEAD", "MOUNT")}
    assert changing == {f"POST {path}" for path, *_ in table} | others
    viewer = person(rig, "viewer", "--role", "viewer")
    maintainer = person(rig, "maintainer", "--role", "maintainer")
    elsewhere, here = person(rig, "elsewhere", "--area", "TN22"), person(rig, "here", "--area", STATION.id)
    for path, right, subject, body in table:
        assert outcome(rig, viewer, path, subject, body) == "not_permitted", path
        assert outcome(rig, elsewhere, path, subject, body) == "outside_area", path
        if right == "operate":
            assert outcome(rig, maintainer, path, subject, body) == "not_permitted", path
    status = rig.api.get("/status").json()
    assert (rig.commands, status["automatic_route_setting"]) == ([], True)
    assert not any(each["acknowledged"] or each["shelved_until"] for each in status["alarms"])
    for path, right, subject, body in table:
        assert outcome(rig, here, path, subject, body) == ("done" if subject else "outside_area"), path
        if right != "operate":
            assert outcome(rig, maintainer, path, subject, body) == "done", path
    readable = {each[4:] for each in routes if re.fullmatch("GET /(api/v1/[^{]*|metrics)", each)} - {"/api/v1/stream"}
    assert "/api/v1/availability" in readable
    for path in readable:
        assert rig.stranger.get(path, headers=viewer).status_code == 200, path


def test_a_confirmation_needs_the_same_person_with_the_right_and_the_area_still(rig):
    def confirm(headers):
        return outcome(rig, headers, "/api/v1/commands/{id}/confirm", prepared["id"], {"reason": "Works on the road"})

    night = person(rig, "night")
    prepared = rig.stranger.post("/api/v1/crossings/TN17/commands", json={"name": "BIB"}, headers=night).json()
    assert confirm(rig.api.headers) == "not_yours"
    assert confirm(token(rig, "night", "display", "--role", "viewer")) == "not_permitted"
    for area, expected, sent in ("TN22", "outside_area", 0), ("TN17", "done", 1):
        pasaj_user(rig.database.parent, "change", "night", "--area", area)
        until(lambda area=area: session(rig, night)["areas"] == [area])
        assert (confirm(night), len(rig.commands)) == (expected, sent)
