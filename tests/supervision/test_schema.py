"""The API against its own description, its one form of error, and its reference page."""

import re
from collections import Counter
from itertools import chain
from urllib.parse import quote

import schemathesis
from schemathesis.engine import from_schema
from schemathesis.engine.events import NonFatalError, ScenarioFinished

from pasaj.wire.topics import SECTIONS
from supervision.rig import TOKEN
from support.live import until

ON = {"enabled": True}
JSON = {"Content-Type": "application/json"}
REAL, DROPPED = {"crossing": "TN17", "from": "11.03.2026", "at": "2026-03-11T12:00Z"}, ("section", "to", "before")
LISTS = "passages|alarms|findings|trends|availability"
SETTINGS = {
    "seed": 1,
    "headers": {"Authorization": f"Bearer {TOKEN}"},
    "generation": {"max-examples": 15, "database": "none"},
    "phases": {"stateful": {"enabled": False}},
    "checks": {"enabled": False, "not_a_server_error": ON, "response_schema_conformance": ON},
    "suppress-health-check": ["too_slow", "filter_too_much"],
    # These share their parameters and the reading of them with /events, whose bounds are all tried.
    "operations": [{"include-path-regex": f"/({LISTS})$", "phases": {"coverage": {"enabled": False}}}],
}


def real_ids(rig):
    """For each kind of thing in a path, what gives an id that exists."""
    rig.report(faults=[{"kind": "FAULT_KIND_MAINS"}])
    rig.poke()
    station = rig.api.get("/line").json()["stations"][0]
    alarm = until(lambda: [a for a in rig.api.get("/status").json()["alarms"] if a["subject"] == "TN17"])[0]
    return {
        "crossings": lambda: "TN17",
        "sections": lambda: station["points"][0]["section"],
        "routes": lambda: station["routes"][0]["id"],
        "points": lambda: station["points"][0]["id"],
        "alarms": lambda: alarm["id"],
        "commands": lambda: rig.api.post("/crossings/TN17/commands", json={"name": "BIS"}).json()["id"],
    }


def make_real(case, ids):
    if "{id}" in case.path:
        case.path_parameters = {"id": quote(ids[case.path.split("/")[3]](), safe="")}
    elif case.method == "GET" and case.query:
        case.query = {name: REAL.get(name, value) for name, value in case.query.items() if name not in DROPPED}
    elif case.path == "/api/v1/notes" and isinstance(case.body, dict):
        case.body["subject"] = "TN17"


def test_schemathesis_finds_no_server_error_and_no_undescribed_answer(rig, monkeypatch, tmp_path, request):
    request.addfinalizer(schemathesis.hooks.unregister_all)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    api, ids, turns, succeeded = rig.stranger.get("/openapi.json").json(), real_ids(rig), Counter(), set()
    del api["paths"]["/api/v1/stream"], api["paths"]["/logout"]
    schema = schemathesis.openapi.from_dict(api, config=schemathesis.Config.from_dict(SETTINGS | {"base-url": rig.url}))

    @schemathesis.hook
    def before_call(context, case, kwargs):
        """A made-up id ends at 404, so two requests in three get a real one, and real parameters."""
        turns[case.path] += 1
        if case.path.endswith("/self-test"):
            rig.say(SECTIONS, None)  # so that it is refused at once, since the rig would not answer it
        if turns[case.path] % 3:
            make_real(case, ids)

    @schemathesis.hook
    def after_call(context, case, response):
        if case.path.endswith("/self-test"):
            rig.say(SECTIONS, SECTIONS.message())
        if response.status_code < 300:
            succeeded.add(case.path)

    problems, checks = [], []
    for event in from_schema(schema).execute():
        if isinstance(event, NonFatalError):
            problems.append(f"{event.label}: {event.value!r}")
        elif isinstance(event, ScenarioFinished):
            checks += chain.from_iterable(event.recorder.checks.values())
    problems += [f"{info.failure}\n{info.code_sample}" for each in checks if (info := each.failure_info)]
    assert not problems, "\n\n".join(problems)
    assert {each.name for each in checks} == {"not_a_server_error", "response_schema_conformance"}
    assert succeeded >= api["paths"].keys() - {"/login"}


def test_every_error_has_the_one_form_and_names_its_cause(rig):
    switch = "/api/v1/route-setting/commands"
    for method, path, content, error, cause in [
        ("GET", "/api/v1/nowhere", None, "not_found", "/api/v1/nowhere"),
        ("GET", "/static/nothing.js", None, "not_found", "nothing.js"),
        ("GET", "/static/%00", None, "not_found", "/static/"),
        ("GET", "/static/%2e%2e/service.py", None, "not_found", "service.py"),
        ("POST", "/static/main.js", None, "method_not_allowed", "POST"),
        ("DELETE", "/api/v1/status", None, "method_not_allowed", "DELETE"),
        ("GET", "/api/v1/events?limit=0", None, "invalid_request", "query.limit"),
        ("POST", switch, "{", "invalid_request", "JSON"),
        ("POST", switch, b"\xff\xff\xff", "bad_request", "body"),
        ("POST", switch, "[" * 16_000, "bad_request", "body"),
        ("POST", switch, '{"name": NaN}', "invalid_request", "body.name"),
        ("POST", "/login", '{"name": "a", "password": "\\ud800"}', "invalid_request", "body.password"),
        ("POST", switch, " " * 20_000, "too_large", "16384"),
        ("POST", switch, iter([b" " * 20_000]), "too_large", "Large"),
    ]:
        answer = rig.api.request(method, rig.url + path, content=content, headers=JSON).json()
        assert (answer.keys(), answer["error"]) == ({"error", "message"}, error), answer
        assert cause in answer["message"]
    assert rig.stranger.get("/static/main.js", headers={"Range": "bytes=nonsense"}).status_code == 200


def test_the_reference_has_every_route_and_model_and_needs_nothing_from_elsewhere(rig):
    page, api = rig.stranger.get("/docs").text, rig.stranger.get("/openapi.json").json()
    anchors = set(re.findall(r' id="([^"]+)"', page))
    assert anchors >= {each["operationId"] for at in api["paths"].values() for each in at.values()}
    assert anchors >= {f"model-{name}" for name in api["components"]["schemas"]}
    for target in set(re.findall(r'(?:href|src)="([^"]+)"', page)):
        assert target[1:] in anchors or (not re.match(r"\w+:|//", target) and rig.stranger.get(target).is_success), (
            target
        )
    assert not re.search("<script|<style| style=", page)
