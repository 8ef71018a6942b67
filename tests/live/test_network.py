"""Lines whose crossings have the same id, under one supervision, in real processes and a real browser."""

import json

import pytest
from playwright.sync_api import expect

from pasaj.cli.settings import READY_PORT_VARIABLE
from pasaj.wire.backlog import MANY_LINES
from supervision.browser import browser, confirm, page, serious_violations  # noqa: F401
from support.command import PASAJ, pasaj, write
from support.lines import scenario
from support.live import free_port, http_client, short_line, until


@pytest.fixture
def network(lab):
    for folder in ("lines", "traffic", "traces"):
        (lab.folder / folder).mkdir()
    for name, title in (("a", "Linia <b>A</b>"), ("b", "Linia B")):
        write(lab.folder / f"lines/{name}.yaml", short_line(id=name, name=title))
    write(lab.folder / "traffic/b.yaml", scenario(900, {"at": 0, "fault": "mains", "target": "TN"}))
    lab.line, lab.trace_file = lab.folder / "lines", lab.folder / "traces"
    return lab


def test_one_login_leads_to_each_lines_desk_and_the_lines_keep_apart(network, page):  # noqa: F811
    up = network.up("--scenario", network.folder / "traffic")
    desk = network.desk(up)
    until(lambda: desk.healthy() and desk.linked("/lines/a"))
    page.goto(up.says(r"(http://\S+token=\S+)\n")[1])
    a, b = (page.locator(f"tr[data-line={name}]") for name in "ab")
    expect(b).to_contain_text("Mains")
    expect(a).to_contain_text("Linia <b>A</b>")
    assert serious_violations(page) == []

    a.get_by_role("link").first.click()
    page.locator('[data-crossing="TN"]').click()
    page.get_by_role("button", name="BIB").first.click()
    confirm(page)
    until(lambda: desk.get("/lines/a/api/v1/status").json()["crossings"][0]["bib"])
    assert desk.get("/lines/b/api/v1/status").json()["crossings"][0]["bib"] is False
    assert [len(desk.get(f"/lines/{name}/api/v1/seals").json()["uses"]) for name in "ab"] == [1, 0]
    assert [desk.get(path).status_code for path in ("/api/v1/status", "/lines/c/api/v1/status")] == [404, 404]
    page.get_by_role("link", name="Network").click()
    expect(b).to_contain_text("Mains")

    state = ("--state", network.state)
    assert pasaj("user", "add", "of-a", "--area", "a/TN", *state, input="correct horse\n").returncode == 0
    token = pasaj("user", "token", "add", "of-a", "script", "--role", "dispatcher", *state).stdout.strip()

    def proposes(name):
        headers = {"Authorization": f"Bearer {token}"}
        return desk.post(f"/lines/{name}/api/v1/crossings/TN/commands", json={"name": "BIS"}, headers=headers)

    until(lambda: proposes("a").status_code == 201)
    assert proposes("b").json()["error"] == "outside_area"

    def faults(name):
        return [each["name"] for each in desk.get(f"/lines/{name}/api/v1/events?kind=fault").json()["events"]]

    until(lambda: "mains" in faults("b"))
    assert "mains" not in faults("a")
    assert desk.post("/lines/b/api/v1/notes", json={"subject": "TN", "text": "Of B"}).is_success
    until(lambda: desk.get("/lines/b/api/v1/notes").json()["notes"])
    assert desk.get("/lines/a/api/v1/notes").json()["notes"] == []
    assert up.end() == 0
    expect(a).to_contain_text("Unknown")
    assert pasaj("record", "verify", *state).returncode == 0
    assert sorted(each.name for each in network.trace_file.iterdir()) == ["a.jsonl", "b.jsonl"]


def test_a_large_network_whose_processes_gather_their_work_still_answers_streams_and_records(network):
    names = ["a", "b", *(f"more{number}" for number in range(MANY_LINES - 2))]
    for name in names[2:]:
        write(network.line / f"{name}.yaml", short_line(id=name))
    for name in names:
        write(network.folder / f"traffic/{name}.yaml", scenario(900, {"at": 0, "fault": "mains", "target": "TN"}))
    up = network.up("--scenario", network.folder / "traffic")
    desk = network.desk(up)
    until(desk.healthy)
    until(
        lambda: [each["first_alarm"] is not None for each in desk.get("/api/v1/lines").json()["lines"]] == [True] * 10
    )

    def closes():
        proposal = desk.post("/lines/b/api/v1/crossings/TN/commands", json={"name": "BIB"}).json()
        answer = desk.post(f"/lines/b/api/v1/commands/{proposal['id']}/confirm", json={"reason": "A test"})
        return answer.json()["result"] == "accepted"

    def recorded(name, kind):
        return {each["name"] for each in desk.get(f"/lines/{name}/api/v1/events?kind={kind}").json()["events"]}

    with desk.stream("GET", "/lines/b/api/v1/stream") as stream:
        until(closes)
        assert '"bib": true' in (network.state / "lines/b/latches/controller.json").read_text()
        lines = stream.iter_lines()
        until(lambda: '"bib":true' in next(lines), every_s=0)
    until(lambda: "bib" in recorded("b", "crossing") and all("mains" in recorded(name, "fault") for name in names[-3:]))
    assert up.end() == 0
    assert pasaj("record", "verify", "--state", network.state).returncode == 0


def test_a_chosen_node_is_ready_while_it_has_a_broker_and_logs_json(network):
    port, ready = free_port(), free_port()
    run = ("run", "controller", network.line, "--state", network.state, f"--broker=mqtt://127.0.0.1:{port}")
    wrong = pasaj(*run, "--node", "controller")
    assert (wrong.returncode, "are a/controller, b/controller, not controller" in wrong.stderr) == (2, True)
    settings = ("env", "PASAJ_LOG=json", f"{READY_PORT_VARIABLE}={ready}")
    process = network.start(*settings, *PASAJ, *run, "--node", "b/controller")
    process.says("no broker at")
    with http_client(base_url=f"http://127.0.0.1:{ready}") as client:
        answer = client.get("/readyz")
        assert (answer.status_code, answer.json()["causes"]) == (503, ["b/controller has no broker"])
        network.mosquitto(port)
        until(lambda: client.get("/readyz").status_code == 200)
    assert process.end() == 0
    said = [(each["level"], each.get("line"), each["message"]) for each in map(json.loads, process.output.splitlines())]
    assert said[-2:] == [("info", "b", f"connected to the broker at 127.0.0.1:{port}"), ("info", None, "ending")]
