"""`pasaj doctor`, in the test's own process, on real brokers and nodes."""

import json
import shutil
import socket
import time
from datetime import UTC, datetime
from types import SimpleNamespace

import pytest
from typer.testing import CliRunner

from pasaj.cli.main import app
from pasaj.doctor import brokers, clock
from pasaj.files.errors import UserError
from pasaj.hosts import keys, tls
from pasaj.hosts.broker import nats_program
from pasaj.hosts.state import State
from pasaj.supervision.store.anchor import Anchor
from pasaj.supervision.store.chain import appending, upkeep
from pasaj.supervision.store.database import open_database
from support.command import write
from support.live import find_program, free_port, short_line, until
from support.postgres import PASSWORD, Postgres

SYNCHRONISED = clock.synchronised


@pytest.fixture(autouse=True)
def synchronised(monkeypatch):
    monkeypatch.setattr(clock, "synchronised", lambda: True)
    monkeypatch.delenv("PASAJ_DATABASE", raising=False)


@pytest.fixture
def briefly(monkeypatch):
    """Where no node runs."""
    monkeypatch.setattr(brokers, "_LISTEN_S", 0.01)


def invoke(*words):
    return CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)


class Report:
    def __init__(self, lab, *options, ports=(), line=None, state=None, scheme="mqtt"):
        urls = [f"--broker={scheme}://127.0.0.1:{port}" for port in ports or [lab.unused_port]]
        done = invoke("doctor", line or lab.line, "--state", state or lab.state, *urls, "--json", *options)
        self.text, self.findings = done.output, json.loads(done.stdout)["findings"]
        assert done.exit_code == bool(self.said("problem"))
        assert all(each["advice"] for each in self.findings if each["verdict"] == "problem")

    def said(self, verdict, check=None):
        """Each such finding's text, with its names."""
        chosen = [each for each in self.findings if each["verdict"] == verdict]
        return {each["text"]: each["names"] for each in chosen if check in (None, each["check"])}

    def one(self, verdict, check, words):
        found = [names for text, names in self.said(verdict, check).items() if words in text]
        assert len(found) == 1, self.text
        return found[0]


def init(lab, *options, line=None):
    """Returns the broker's port."""
    done = invoke("init", line or lab.line, "--state", lab.state, "--broker-port", port := free_port(), *options)
    assert done.exit_code == 0
    return port


def nats(lab):
    broker = lab.start(nats_program(), "--config", lab.state / "broker/nats.conf")
    broker.says("Server is ready")
    return broker


def edit(path, change):
    content = json.loads(path.read_text())
    change(content)
    path.write_text(json.dumps(content))


def hut_of(lab, node):
    for kind in ("keys", "accounts"):
        (lab.folder / "hut" / kind).mkdir(parents=True)
        shutil.copy(lab.state / kind / f"{node}.json", lab.folder / "hut" / kind)
    return lab.folder / "hut"


def files(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_a_running_line_from_the_centre_and_from_a_hut(lab, monkeypatch):
    up = lab.up()
    lab.desk(up)
    ports = [up.broker_port]
    report = until(lambda: (found := Report(lab, ports=ports)).said("problem") == {} and found, 30)
    assert (report.said("unchecked"), list(report.said("remark", "broker"))) == ({}, ["there is only one"])
    for check, words in [("nodes", "5 nodes heard"), ("line", "same digest"), ("broker", "6 logins")]:
        report.one("ok", check, words)
    for check, words in [("keys", "5 nodes have the right MACs"), ("clock", "5 nodes within"), ("database", "agrees")]:
        report.one("ok", check, words)

    hut = hut_of(lab, "concentrator")
    before, report = files(hut), Report(lab, ports=ports, state=hut)
    assert (report.said("problem"), files(hut)) == ({}, before)
    report.one("unchecked", "keys", "other end")
    report.one("unchecked", "database", "does not exist")

    def spoil(file):
        next(row for row in file["keys"] if row["sender"] == "field")["key"] = "ab" * 32

    edit(hut / "keys/concentrator.json", spoil)
    monkeypatch.setattr(brokers, "time", SimpleNamespace(time=lambda: time.time() + 60))
    report = Report(lab, ports=[*ports, lab.unused_port], state=hut)
    assert report.one("problem", "keys", "fail their MAC") == ["field to concentrator"]
    assert "field (-60." in " ".join(report.one("problem", "clock", "over 2 s"))
    assert (report.one("problem", "broker", "Connection refused"), report.said("remark", "broker")) == ([], {})

    assert up.output.count("connected to the broker") == 5  # none was displaced
    for path in (lab.state / "keys/concentrator.json", lab.state / "accounts/concentrator.json"):
        assert not [word for word in path.read_text().split('"') if len(word) > 40 and word in report.text]


def test_another_line_file_a_topic_that_is_held_back_and_silent_nodes(lab):
    port = init(lab)
    rules = lab.state / "broker/mosquitto.acl"
    rules.write_text(rules.read_text().replace("topic read pasaj/v1/test/sections/concentrator\n", ""))
    lab.start(find_program("mosquitto"), "-c", lab.state / "broker/mosquitto.conf").says("running")
    other = write(lab.folder / "other.yaml", short_line(reaction_s=1))
    started = [lab.run("concentrator", [port]), lab.run("controller", [port]), lab.run("field", [port], line=other)]
    for each in started:
        each.says("connected to the broker")
    report = Report(lab, ports=[port])
    assert report.one("problem", "nodes", "not heard") == ["interlocking", "supervision"]
    assert [name.split()[0] for name in report.one("problem", "line", "another line file")] == ["field"]
    assert report.one("problem", "nodes", "does not hear") == ["controller misses concentrator"]
    assert report.said("problem", "keys") == {}


def test_tls_logins_and_rights(lab, monkeypatch, briefly):
    monkeypatch.setitem(tls._DAYS, "broker", 10)
    ports = [init(lab, "--tls", "127.0.0.1")]

    def bar(settings):
        user = next(each for each in settings["authorization"]["users"] if each["user"] == "test.field")
        user["permissions"]["subscribe"]["allow"].pop()

    edit(lab.state / "broker/nats.conf", bar)
    edit(lab.state / "accounts/controller.json", lambda file: file.update(password="wrong"))
    broker = nats(lab)
    report = Report(lab, ports=ports, scheme="mqtts")
    report.one("problem", "broker", "the certificate of")
    assert report.one("problem", "broker", "gives no login") == ["controller"]
    assert report.one("problem", "broker", "refuses topics") == ["field (1 topic)"]
    assert len(report.one("problem", "nodes", "nothing is heard")) == 5
    assert [len(report.said("unchecked", check)) for check in ("line", "keys", "clock")] == [1, 1, 1]
    assert "watch" in Report(lab, ports=ports).one("problem", "broker", "gives no login")

    broker.end()
    monkeypatch.setitem(tls._DAYS, "broker", 100)
    ports = [init(lab, "--tls", "127.0.0.1")]
    nats(lab)
    report = Report(lab, "--node", "controller", ports=ports, scheme="mqtts")
    assert (report.said("problem", "broker"), report.one("ok", "broker", "over TLS")) == ({}, [])
    report.one("ok", "broker", "1 login ")
    Report(lab, ports=ports, scheme="mqtts", state=hut_of(lab, "field")).one("problem", "broker", "not trusted")


def test_a_port_that_never_answers(lab, monkeypatch):
    monkeypatch.setattr(brokers, "_PATIENCE_S", 0.1)
    init(lab)
    with socket.create_server(("127.0.0.1", 0)) as mute:
        report = Report(lab, ports=[mute.getsockname()[1]])
    assert report.one("problem", "broker", "does not answer") == ["watch"]
    assert len(report.one("unchecked", "nodes", "no login at hand")) == 5


def test_key_account_and_latch_files(lab, monkeypatch):
    def problems(check="keys"):
        return Report(lab).said("problem", check)

    assert (list(problems()), lab.state.exists()) == (["no key file at all"], False)
    init(lab)
    Report(lab).one("ok", "keys", "5 key files")
    monkeypatch.setattr(keys, "POLL_S", 0)
    for step, due in ("add", "switch"), ("switch", "retire"), ("retire", None):
        invoke("keys", lab.line, "--state", lab.state, "--rotate", step)
        report = Report(lab)
        assert list(report.said("problem", "keys")) == ["a rotation is half done"] * bool(due)
        assert not due or f"--rotate {due}" in report.text

    state = State(lab.state)
    state.write_latches("interlocking", '{"format": 1, "crc32": 2745614147, "state": {}}')
    state.write_latches("controller", '{"format": 1, "crc32": 1, "state": {}}')
    edit(lab.state / "keys/controller.json", lambda file: file["keys"][0].update(key="ab" * 32))
    edit(lab.state / "keys/concentrator.json", lambda file: file["keys"].pop())
    (lab.state / "keys/field.json").unlink()
    write(lab.state / "keys/supervision.json", "{")
    write(lab.state / "accounts/watch.json", "[]")
    (lab.state / "broker/nats.conf").chmod(0o640)
    assert problems() == {
        "no key file": ["field"],
        "damaged or unreadable key file": ["supervision"],
        "damaged or unreadable account file": ["watch"],
        "key file without a key that the line needs": ["concentrator"],
        "the two ends hold different keys": ["concentrator to controller"],
        "others have access to a secret": [str(lab.state / "broker/nats.conf")],
    }
    assert list(problems("latches").values()) == [["controller"]]
    Report(lab).one("ok", "latches", "1 sound file")


def test_this_machine_s_clock_and_disk(lab, monkeypatch):
    assert SYNCHRONISED() in (True, False, None)
    lab.state.mkdir()
    for kept, free, verdicts in (False, 2**20, ["problem"] * 2), (None, 2**26, ["unchecked", "remark"]):
        monkeypatch.setattr(clock, "synchronised", lambda kept=kept: kept)
        monkeypatch.setattr(shutil, "disk_usage", lambda folder, free=free: SimpleNamespace(free=free))
        report = Report(lab)
        report.one(verdicts[0], "clock", "synchronised")
        report.one(verdicts[1], "disk", "MiB are free")


def examine_database(lab, address):
    def report():
        return Report(lab, "--database", address)

    def execute(statement):
        with engine.begin() as connection:
            connection.exec_driver_sql(statement)
        engine.dispose()

    lab.state.mkdir(exist_ok=True)
    assert len(report().said("unchecked", "database")) == 1
    assert report().said("ok", "database") == {}  # so the first has made nothing
    engine = open_database(address)
    report().one("unchecked", "database", "no record.head")
    with appending(engine) as chain:
        chain.add_event("test", upkeep("a", "b", "c", "d"), datetime.now(UTC))
    Anchor(chain.head, datetime.now(UTC)).write(lab.state, engine)
    engine.dispose()
    before = files(lab.state)
    report().one("ok", "database", "row 1, agrees")
    assert files(lab.state) == before
    Anchor(chain.head._replace(id=2), datetime.now(UTC)).write(lab.state, engine)
    report().one("problem", "database", "cut off")
    execute("UPDATE alembic_version SET version_num = '9999'")
    report().one("problem", "database", "later version")
    execute("DROP TABLE head")
    report().one("problem", "database", "another program")


def test_sqlite(lab):
    examine_database(lab, path := lab.state / "supervision.db")
    write(path, "Not a database. " * 100)
    Report(lab).one("problem", "database", "not a database")
    path.unlink()
    Report(lab).one("problem", "database", "does not exist, but had 2 rows")


def test_postgresql(lab):
    with Postgres() as server:
        examine_database(lab, address := server.new_database())
    report = Report(lab, "--database", address)
    report.one("problem", "database", "cannot be read")
    assert PASSWORD not in report.text


def test_a_network_is_summed_up_and_an_unsafe_line_stops_no_other_check(lab, briefly):
    (folder := lab.folder / "network").mkdir()
    for number in range(12):
        write(folder / f"{number}.yaml", short_line() | {"id": f"l{number}"})
    port = init(lab, line=folder)
    nats(lab)
    write(folder / "unsafe.yaml", short_line() | {"speed_kmh": 200})
    (lab.state / "lines/l3/keys/field.json").unlink()
    printed = invoke("doctor", folder, "--state", lab.state, "--broker", f"127.0.0.1:{port}").output
    assert len(printed.splitlines()) < 16
    for words in ("unsafe.yaml: TN", "takes 72 logins", "no key file: l3/field.", "and 52 more", "Problems: 3."):
        assert words in printed
    assert Report(lab, "--node", "l4/field", line=folder).said("problem", "keys") == {}


def test_bad_input(lab):
    for options in (["--node", "nobody"], ["--database", "mysql://a/b"], ["--state", lab.line]):
        with pytest.raises(UserError, match=options[0]):
            Report(lab, *options)
    for paths in ({"line": lab.folder / "none.yaml"}, {"state": lab.folder / ("long" * 100)}):
        with pytest.raises(UserError) as caught:
            Report(lab, **paths)
        assert caught.value.exit_status == 2
