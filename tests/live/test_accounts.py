"""`pasaj init`, and what its configuration lets each account do on both real brokers."""

import shutil
import stat
from contextlib import contextmanager
from types import SimpleNamespace

import pytest
from paho.mqtt import client as mqtt

from support.command import PASAJ, pasaj, write
from support.live import short_line, until

BROKERS = pytest.mark.parametrize("kind", ["nats", "mosquitto"])
ROOT = "pasaj/v1/test"
OWN_IN, OWN_OUT = f"{ROOT}/reports/interlocking/vendor-a", f"{ROOT}/requests/vendor-a"
OTHERS_IN = [f"{ROOT}/reports/interlocking/vendor-b", f"{ROOT}/orders/interlocking/controller"]
OTHERS_OUT = [f"{ROOT}/requests/vendor-b", f"{ROOT}/status/controller", OWN_IN, *OTHERS_IN]


@contextmanager
def client_of(port, login, *topics, client_id=""):
    client, seen = (
        mqtt.Client(mqtt.CallbackAPIVersion.VERSION2, client_id),
        SimpleNamespace(code=None, acks=0, heard=[]),
    )
    client.on_connect = lambda client, data, flags, code, properties: setattr(seen, "code", code)
    client.on_subscribe = lambda *arguments: setattr(seen, "acks", seen.acks + 1)
    client.on_message = lambda client, data, message: seen.heard.append((message.topic, message.payload))
    if login:
        client.username_pw_set(*login)
    client.connect("127.0.0.1", port)
    client.loop_start()
    try:
        until(lambda: seen.code is not None)
        for topic in topics:
            client.subscribe(topic)
        until(lambda: seen.acks == len(topics))
        seen.publish = client.publish
        yield seen
    finally:
        client.disconnect()
        client.loop_stop()


def check_the_vendors_reach(lab, port):
    """Each client's last message is an allowed one, so whatever else got through has arrived before it."""
    with (
        client_of(port, lab.login("watch"), f"{ROOT}/#") as watcher,
        client_of(port, lab.login("vendor-a"), "#", f"{ROOT}/reports/+/+", *OTHERS_IN, OWN_IN) as vendor,
        client_of(port, lab.login("interlocking")) as ours,
    ):
        for topic in (*OTHERS_IN, OWN_IN):
            ours.publish(topic, b"ours")
        until(lambda: (OWN_IN, b"ours") in vendor.heard)
        assert {topic for topic, _ in vendor.heard} == {OWN_IN}
        watcher.publish(OWN_OUT, b"watcher's")
        for topic in (*OTHERS_OUT, OWN_OUT):
            vendor.publish(topic, b"vendor's", retain=True)
        until(lambda: (OWN_OUT, b"vendor's") in watcher.heard)
        assert [topic for topic, content in watcher.heard if content == b"ours"] == [*OTHERS_IN, OWN_IN]
        assert [topic for topic, content in watcher.heard if content in (b"vendor's", b"watcher's")] == [OWN_OUT]
    with client_of(port, lab.login("watch"), *OTHERS_OUT, OWN_OUT) as later:
        until(lambda: (OWN_OUT, b"vendor's") in later.heard)
        assert [topic for topic, content in later.heard if content == b"vendor's"] == [OWN_OUT]
    for login in (None, (lab.login("vendor-a")[0], lab.login("vendor-b")[1])):
        with client_of(port, login) as stranger:
            assert stranger.code.is_failure


@pytest.fixture
def vendors(lab):
    write(lab.line, short_line(vendors=[{"id": "a", "commands": ["TN"]}, {"id": "b", "watches": ["TN"]}]))


@pytest.mark.clause("EN 50159", "BAT 13")
@BROKERS
def test_a_vendors_account_reaches_only_its_own_topics(lab, vendors, kind):
    lab.state = lab.folder / "stația #1"
    check_the_vendors_reach(lab, lab.init(kind))


@pytest.mark.clause("EN 50159")
def test_the_embedded_broker_has_the_same_rights(lab, vendors):
    up = lab.up()
    up.says("controller: connected")
    port = int(up.says(r"the broker is at mqtt://127.0.0.1:(\d+)")[1])
    with (
        client_of(port, lab.login("vendor-a"), client_id="1-pasaj-test-controller"),
        lab.listening(port, f"{ROOT}/status/controller") as (_, heard),
    ):
        until(lambda: len(heard) > 2)
    assert "controller: no broker" not in up.output.partition("controller: connected")[2]
    check_the_vendors_reach(lab, port)


@pytest.mark.clause("EN 50159")
@BROKERS
def test_tls_needs_the_right_authority_and_the_right_name(lab, kind):
    port = lab.init(kind, "--tls", "127.0.0.1")
    other = shutil.copytree(lab.state, lab.folder / "other", ignore=shutil.ignore_patterns("tls", "broker"))
    assert pasaj("init", lab.line, "--state", other, "--tls", "127.0.0.1").returncode == 0

    def run(service, host, state):
        return lab.start(*PASAJ, "run", service, lab.line, "--state", state, f"--broker=mqtts://{host}:{port}")

    right = run("concentrator", "127.0.0.1", lab.state)
    wrong = [run("concentrator", "127.0.0.1", other), run("controller", "localhost", lab.state)]
    right.says("connected to the broker")
    for process, cause in zip(wrong, ["certificate verify failed", "Hostname mismatch"], strict=True):
        process.says(f"no broker at .*{cause}")
        assert "connected" not in process.output


def test_secrets_are_private_and_a_second_run_keeps_them(lab):
    def init():
        done = pasaj(
            "init",
            lab.line,
            "--state",
            lab.state,
            "--tls",
            "broker.example",
            "--listen",
            "0.0.0.0",
            "--desk=desk.example",
        )
        assert "mqtts://broker.example:8883" in done.stdout
        return {path: path.read_bytes() for path in lab.state.glob("*/*") if path.parent.name != "locks"}

    first, second = init(), init()
    assert {stat.S_IMODE(path.stat().st_mode) for path in first} == {0o600}
    assert {path.name for path in first if first[path] != second[path]} == {
        *("broker.pem", "broker.key", "desk.pem", "desk.key", "mosquitto.passwords")
    }


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--listen", "0.0.0.0"], "--listen: 0.0.0.0 is beyond loopback"),
        (["--listen", "here"], "--listen: 'here' is not an IP address"),
        (["--tls", "mqtts://a"], "--tls: 'mqtts://a' is not a host name"),
        (["--desk", "https://a"], "--desk: 'https://a' is not a host name"),
    ],
)
def test_a_wrong_option_writes_nothing(lab, options, message):
    done = pasaj("init", lab.line, "--state", lab.state, *options)
    assert (done.returncode, done.stderr.startswith(message), lab.state.exists()) == (2, True, False)
