"""A cluster that loses a member, a station that loses the centre, and a supervision that loses its turn."""

import asyncio
import json
import re
import shlex
import shutil
import signal
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from functools import partial
from pathlib import Path

import httpx
import pytest

from pasaj.hosts.mqtt import Broker, Connection
from pasaj.supervision.store.database import open_database
from pasaj.supervision.store.events import read_events
from pasaj.supervision.store.users import add_user
from pasaj.supervision.store.verify import verify
from support import live
from support.command import PASAJ, pasaj, write
from support.lines import scenario
from support.live import free_port, short_line
from support.namespaces import Cable
from support.postgres import Postgres

until = partial(live.until, every_s=0.25)  # most conditions ask the desk or its database
RAILWAY = ("concentrator", "controller", "interlocking", "field")


@pytest.fixture(autouse=True)
def no_booms_to_wait_for(lab):
    write(lab.line, short_line() | {"crossings": [{"id": "TN", "kind": "sat", "at": 2300, "width_m": 10}]})


def init(lab, *options):
    """The command that starts each NATS server, and the options of a node."""
    done = pasaj("init", lab.line, "--state", lab.state, *options)
    assert done.returncode == 0, done.stderr
    starts = [shlex.split(each) for each in done.stdout.splitlines() if "--config" in each]
    return starts, re.search("Nodes connect with (.*)", done.stdout)[1].split()


def run(lab, service, *options, inside=(), state=None):
    traced = ["--trace", lab.trace_file] if service == "field" else []
    return lab.start(*inside, *PASAJ, "run", service, lab.line, "--state", state or lab.state, *options, *traced)


def playing(lab, events):
    return ["--scenario", write(lab.folder / "scenario.yaml", scenario(900, *events))]


def connected(processes, *brokers):
    def is_up(process, broker):
        said = re.findall(rf"(connected to the|no) broker at {broker}\b", process.output)
        return said[-1:] == ["connected to the"]

    return all(is_up(process, broker) for process in processes for broker in brokers)


def at_rest(lab):
    """Waits for an open road and a clear signal. It gives a function for what the field has seen since."""

    def resting():
        trace = lab.trace()
        latest = {(name, key): value for _, name, key, value in trace.lines}
        return (latest.get(("TN", "white")), latest.get(("X1", "aspect"))) == (True, "clear") and len(trace.lines)

    count = until(resting)
    return lambda: lab.trace().lines[count:]


def undisturbed(trial):
    """A trial gives what should not have happened. A machine that stands still for 2 s rightly closes the road, so
    there are three tries; a line that needs what the trial takes away fails them all."""
    seen = []
    while wrong := trial():
        seen.append(wrong)
        assert len(seen) < 3, seen


def stored(engine, kind, subject=None, name=None):
    return [each for each in read_events(engine, [kind], subject, None, 10_000)[::-1] if name in (None, each.name)]


def active(client, kind):
    return [each for each in client.get("/api/v1/status").json()["alarms"] if each["kind"] == kind and each["active"]]


def lets_in(lab, port):
    """A new client, as a node is that restarts."""

    async def connect():
        broker = Broker("127.0.0.1", port, *lab.login("watch"), tls=True, authority=lab.state / "tls/ca.pem")
        with suppress(OSError):
            async with Connection(broker, "newcomer", [], print, print).session():
                return True

    return asyncio.run(connect())


@pytest.mark.clause("EN 50159")
def test_a_cluster_loses_either_member_in_use_and_only_the_desk_notices(lab):
    ports = list({free_port() for _ in range(12)})[:6]
    options = [*(f"--broker-port={each}" for each in ports[:3]), *(f"--cluster=127.0.0.1:{each}" for each in ports[3:])]
    starts, brokers = init(lab, "--tls", "127.0.0.1", *options)
    members, in_use = [lab.start(*each) for each in starts], [f"127.0.0.1:{each}" for each in ports[:2]]
    nodes = [run(lab, name, *brokers, "--port", 0) for name in ("supervision", *RAILWAY)]
    desk = lab.desk(nodes[0])

    def lose(number):
        until(lambda: connected(nodes, *in_use) and not active(desk, "broker_lost"))
        seen = at_rest(lab)
        members[number].end(signal.SIGKILL)
        assert [each["part"] for each in until(lambda: active(desk, "broker_lost"))] == [in_use[number]]
        until(lambda: lets_in(lab, ports[1 - number]))
        members[number] = lab.start(*starts[number])
        until(lambda: connected(nodes, *in_use) and not active(desk, "broker_lost"))
        return seen()

    undisturbed(partial(lose, 0))
    undisturbed(partial(lose, 1))
    assert all(json.loads(Path(each[-1]).read_text())["cluster"]["tls"] for each in starts)


@pytest.mark.clause("C9")
def test_a_station_works_on_when_cut_off_and_the_centre_learns_later_what_happened(lab):
    cable, first_s, every_s = Cable(lab), 14, 18
    station, centre = cable.ends
    options = [each for end in cable.ends for each in ("--tls", end.address, "--broker-port", 8883)]
    starts, brokers = init(lab, "--listen", "0.0.0.0", *options)
    engine, cuts = open_database(lab.state / "supervision.db"), []
    for end, start in zip(cable.ends, starts, strict=True):
        lab.start(*end.inside, *start)
    supervision = run(lab, "supervision", *brokers[2:], "--port", 8300, inside=centre.inside)
    nodes = [run(lab, name, *brokers, inside=station.inside) for name in RAILWAY[:-1]]
    until(lambda: connected([supervision, *nodes], centre.address))
    times = range(first_s, 800, every_s)
    wheels = [each for at in times for each in ({"at": at, "occupy": "S1"}, {"at": at + 2, "vacate": "S1"})]
    nodes.append(run(lab, "field", *brokers, *playing(lab, wheels), inside=station.inside))

    def lose_the_centre():
        until(lambda: connected(nodes, station.address, centre.address))
        seen = at_rest(lab)
        cable.cut()
        began = datetime.now(UTC)

        def reds():
            return [(at_s, value) for at_s, _, key, value in seen() if key == "red"]

        until(lambda: len(reds()) > 1 and not any(connected([each], centre.address) for each in nodes))
        cuts.append((began, datetime.now(UTC)))
        cable.heal()
        needless = [at_s for at_s, on in reds() if on and (at_s - first_s + 0.001) % every_s > 2]
        return needless + [each for each in seen() if each[2] not in ("red", "white", "bell")]

    undisturbed(lose_the_centre)
    began, healed = cuts[-1]

    def of_the_cut(*what):
        late = [each for each in stored(engine, *what) if each.time > healed]
        return [each.value for each in late if began < each.source_time < healed + timedelta(seconds=1)]

    until(lambda: "free" in of_the_cut("section", "S1") and "no" in of_the_cut("crossing", "TN", "warning"))
    until(lambda: [each.value for each in stored(engine, "node", "controller")][-2:] == ["silent", "heard"])
    token = supervision.says(r"token=(\S+)\n")[1]
    shown = json.loads(centre.get(8300, "/api/v1/events?kind=section&subject=S1", token))["events"]
    shown = [each["value"] for each in shown[::-1] if datetime.fromisoformat(each["source_time"]) < healed]
    assert "free occupied free" in " ".join(shown)
    assert (stored(engine, "gap"), verify(engine).problems) == ([], [])
    engine.dispose()


@pytest.fixture
def database():
    with Postgres() as postgres:
        yield postgres.new_database()


def answered(ask):
    """While the turn passes, a connection may be closed."""

    def attempt():
        with suppress(httpx.TransportError):
            return ask()

    return until(attempt)


def test_a_standby_shares_the_desk_and_takes_over_from_one_that_is_killed_or_frozen(lab, database):
    engine, port = open_database(database), free_port()
    add_user(engine, "north", "correct horse")
    lab.mosquitto(broker := free_port())
    brokers = [f"--broker=mqtt://127.0.0.1:{broker}"]
    assert pasaj("keys", lab.line, "--state", lab.state).returncode == 0
    for machine in (1, 2):
        shutil.copytree(lab.state / "keys", lab.folder / f"machine{machine}/keys")

    def supervise(machine):
        options = [*brokers, "--listen", f"127.0.0.{machine}", "--port", port]
        inside, state = ["env", f"PASAJ_DATABASE={database}"], lab.folder / f"machine{machine}"
        return run(lab, "supervision", *options, inside=inside, state=state)

    def intact(browser):
        answered(lambda: browser.get("/healthz").is_success)
        status = until(lambda: (got := browser.get("/api/v1/status").json())["crossings"][0]["bib"] and got)
        assert [each["acknowledged_by"] for each in status["alarms"] if each["kind"] == "battery_low"] == ["north"]
        assert [each["uses"]["BIB"] for each in status["seals"]] == [len(uses)]

    first = supervise(1)
    flicker = [{"at": at, "repair" if at % 2 else "fault": "mains", "target": "TN"} for at in range(2, 600)]
    played = playing(lab, [{"at": 0, "fault": "battery_low", "target": "TN"}, *flicker])
    for name in RAILWAY:
        run(lab, name, *brokers, *(played if name == "field" else []))
    desk = lab.desk(first)
    until(desk.healthy)
    second = supervise(2)
    second.says("standing by")
    client = partial(httpx.Client, trust_env=False, timeout=30, headers={"Connection": "close"})
    with client(base_url=f"http://127.0.0.1:{port}") as one, client(base_url=f"http://127.0.0.2:{port}") as other:
        for browser in (one, other):
            assert browser.post("/login", json={"name": "north", "password": "correct horse"}).is_success
        (alarm,) = until(lambda: active(other, "battery_low"))
        assert other.post(f"/api/v1/alarms/{alarm['id']}/acknowledge").is_success
        until(lambda: desk.command("BIB") == "accepted")
        uses = desk.get("/api/v1/seals").json()["uses"]
        intact(one)
        until(lambda: "accepted" in [each.value for each in stored(engine, "command")])

        first.end(signal.SIGKILL)
        intact(other)
        third = supervise(1)
        third.says("standing by")
        intact(one)

        second.popen.send_signal(signal.SIGSTOP)
        try:
            frozen = datetime.now(UTC)
            third.says("taking over")
            replaced = datetime.now(UTC)
            intact(one)
        finally:
            second.popen.send_signal(signal.SIGCONT)
        assert (second.popen.wait(90), "another supervision has taken over" in second.output) == (75, True)
        ended = datetime.now(UTC)
        until(lambda: stored(engine, "fault", "TN", "mains")[-1].source_time > ended)
        intact(one)

    mains = stored(engine, "fault", "TN", "mains")
    assert [each.value for each in mains] == (["raised", "cleared"] * len(mains))[: len(mains)]
    assert any(frozen < each.source_time < replaced for each in mains)
    assert len({(each.source_time, each.value) for each in mains}) == len(mains)
    assert [each.value for each in stored(engine, "crossing", "TN", "bib")] == ["yes"]
    assert {each.subject for each in stored(engine, "gap")} == {"supervision"}  # a lost note would be one
    verified = pasaj("record", "verify", "--state", lab.folder / "machine2", "--database", database)
    assert (verified.returncode, verified.stdout[:15]) == (0, "The chain holds")
    assert "Traceback" not in first.output + second.output + third.output
    engine.dispose()
