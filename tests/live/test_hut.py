"""The commands and settings of a hut's systemd units, unchanged, with no systemd and cut off from the centre."""

import shlex
import shutil
import socket
from contextlib import suppress
from string import Template

from support.command import pasaj, write
from support.deployment import UNITS, unit
from support.live import short_line
from support.sandbox import PROGRAMS, Machines, stop

NODES = {"gateway": "field-hut14", "concentrator": "concentrator-hut14", "controller": "controller-hut14"}


def install(lab):
    """As docs/deployment.md says. Returns what is /etc/pasaj."""
    line, etc = short_line(gateways=["hut14"]), lab.folder / "settings"
    line["crossings"][0]["controller"] = "hut14"
    for section in line["tracks"][0]["sections"]:
        section["concentrator"] = "hut14"
    etc.mkdir()
    write(etc / "line.yaml", line)
    write(etc / "map.yaml", pasaj("gateway", etc / "line.yaml", "--template", "--hut", "hut14").stdout)
    shutil.copy(UNITS / "mosquitto.conf", etc)
    assert pasaj("init", etc / "line.yaml", "--state", lab.state, "--tls", "centre.example").returncode == 0
    shutil.copytree(lab.state / "broker", lab.folder / "broker", ignore=shutil.ignore_patterns("broker.*", "*.conf"))
    for name, node in NODES.items():
        for path in (f"keys/{node}.json", f"accounts/{node}.json", "tls/ca.pem"):
            (lab.folder / name / path).parent.mkdir(parents=True)
            shutil.copy(lab.state / path, lab.folder / name / path)
    return etc


def test_each_unit_says_that_it_is_ready_alive_and_stopping_and_logs_in_to_the_huts_broker(lab):
    etc, running, notices = install(lab), {}, {}
    variables = dict(word.split("=") for word in shlex.split((UNITS / "hut.env").read_text(), comments=True))
    with Machines(lab, ["hut", "centre.example"]) as machines:

        def start(name):
            settings, address = unit(f"pasaj-hut-{name}"), lab.folder / f"{name}.socket"
            notices[name] = machines.enter_context(socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM))
            notices[name].bind(str(address))
            notices[name].settimeout(90)
            environment = {"NOTIFY_SOCKET": "/run/notify"}
            if name in NODES:
                assert settings["EnvironmentFile"] == "/etc/pasaj/hut.env"
                environment |= variables | {"WATCHDOG_USEC": f"{settings['WatchdogSec']}000000"}
            mounts = [(etc, "/etc/pasaj", False), (PROGRAMS, "/opt/pasaj/bin", False), (address, "/run/notify", False)]
            mounts.append((lab.folder / name, f"/var/lib/{settings['StateDirectory']}", True))
            command = shlex.split(Template(settings["ExecStart"]).substitute(environment))
            running[name] = lab.start(*machines.confine("hut", "10001", environment, mounts), *command)

        for name in NODES:
            start(name)
        for name in NODES:  # with no broker at all
            assert [notices[name].recv(99) for _ in range(3)] == [b"READY=1", b"WATCHDOG=1", b"WATCHDOG=1"]
        start("broker")
        assert notices["broker"].recv(99) == b"READY=1"
        for name in NODES:
            running[name].says("connected to the broker at 127.0.0.1:1883")
        for name in NODES:
            notices[name].setblocking(False)
            drain(notices[name])  # a full socket would lose the last notice
            assert stop(running[name]) == 0
            assert drain(notices[name])[-1] == b"STOPPING=1"
            assert "does not let this account" not in running[name].output
        assert stop(running["broker"]) == 0


def drain(notices):
    found = []
    with suppress(BlockingIOError):
        while True:
            found.append(notices.recv(99))
    return found
