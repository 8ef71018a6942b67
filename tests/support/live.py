"""Real processes and real brokers on ports of their own. `Lab` ends whatever it started."""

import json
import os
import re
import secrets
import shlex
import shutil
import signal
import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import httpx
from paho.mqtt import client as mqtt

from pasaj.v1 import link_pb2
from support.command import PASAJ, pasaj, write
from support.lines import line, track
from support.trace import Trace


def short_line(**keys):
    """Automatic block, 144 km/h (40 m/s), the quickest booms allowed. S1 and S5 trigger; X1 and Y1 guard.

    0     1000    2280  2320    3600    4600
    |  S1  |   S2  | S3╫ |   S4  |   S5  |
           X1>                  <Y1
    """
    tracks = [track("I", [0, 1000, 2280, 2320, 3600, 4600], "S", up={"X1": 1000}, down={"Y1": 3600})]
    crossing = {"id": "TN", "kind": "bat2", "at": 2300, "width_m": 10, "lowering_delay_s": 8, "boom_travel_s": 8}
    return line(tracks, [crossing | {"taas_s": 20}], 144, **keys)


def until(condition, timeout_s=90, every_s=0.05):
    """The limit only keeps a broken test from hanging."""
    deadline_s = time.monotonic() + timeout_s
    while not (found := condition()):
        assert time.monotonic() < deadline_s, "the condition never held"
        time.sleep(every_s)
    return found


def http_client(**options):
    """For plain HTTP, so it loads no certificates. Its limit too only keeps a broken test from hanging."""
    return httpx.Client(trust_env=False, verify=False, timeout=90, **options)


def linked(status):
    """Whether the nodes hear each other, as a command needs. /healthz only says that supervision hears them."""
    return all(each["links"] and not each["links"]["silent"] for each in status["nodes"])


def alive(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout.strip()
    return bool(state) and not state.startswith("Z")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def find_program(name):
    program = shutil.which(name, path=f"{os.environ['PATH']}:/usr/sbin:/usr/local/sbin")
    assert program, f"{name} is missing: run scripts/system-packages"
    return program


def envelope_of(frame):
    return link_pb2.Envelope.FromString(link_pb2.Frame.FromString(frame).envelope)


def read_trace(path):
    whole_lines = path.read_text().split("\n")[:-1] if path.exists() else []
    return Trace((each["t"], each["id"], each["key"], each["value"]) for each in map(json.loads, whole_lines))


class Process:
    def __init__(self, command, log):
        self.log = log
        environment = {name: value for name, value in os.environ.items() if not name.startswith("PASAJ_")}
        environment["TMPDIR"] = str(log.parent)
        with log.open("w") as file:
            self.popen = subprocess.Popen(
                list(map(str, command)), cwd=log.parent, env=environment, stdout=file, stderr=subprocess.STDOUT
            )

    @property
    def output(self):
        return self.log.read_text()

    def says(self, pattern):
        def found():
            running = self.popen.poll() is None
            match = re.search(pattern, self.output)
            assert match or running, f"it ended without saying {pattern!r}"
            return match

        return until(found)

    def pids(self, name=r"\w+"):
        """Of the children that `pasaj up` has started so far."""
        return [int(pid) for pid in re.findall(rf"started {name}, process (\d+)", self.output)]

    @property
    def broker_port(self):
        """Of `pasaj up`."""
        return int(self.says(r"the broker is at mqtt://127.0.0.1:(\d+)")[1])

    def end(self, number=signal.SIGTERM):
        self.popen.send_signal(number)
        try:
            return self.popen.wait(30)
        finally:
            self.popen.kill()


class Desk(httpx.Client):
    """The operator API behind the link that a process prints."""

    def __init__(self, process):
        url, token = process.says(r"(http://\S+)/login\?token=(\S+)\n").groups()
        super().__init__(base_url=url, headers={"Authorization": f"Bearer {token}"}, trust_env=False, timeout=30)

    def healthy(self):
        return self.get("/healthz").status_code == 200

    def linked(self, prefix=""):
        return linked(self.get(f"{prefix}/api/v1/status").json())

    def status(self, kind, name):
        return next(each for each in self.get("/api/v1/status").json()[kind] if each["id"] == name)

    def links(self, node):
        return self.status("nodes", node)["links"] or {"rejections": {}, "silent": [], "mismatched": []}

    def command(self, name, crossing="TN", **options):
        proposal = self.post(f"/api/v1/crossings/{crossing}/commands", json={"name": name, **options}).json()
        return self.post(f"/api/v1/commands/{proposal['id']}/confirm", json={"reason": "A test"}).json()["result"]


class Lab:
    def __init__(self, folder):
        self.folder = folder
        self.line = write(folder / "line.yaml", short_line())
        self.state, self.trace_file = folder / "state", folder / "trace.jsonl"
        self._processes, self._desks = [], []
        self._reserved = socket.socket()
        self._reserved.bind(("127.0.0.1", 0))
        self.unused_port = self._reserved.getsockname()[1]  # ours, with nothing listening

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self._reserved.close()
        for desk in self._desks:
            desk.close()
        for process in self._processes:
            process.popen.terminate()
        for process in self._processes:
            process.end()
            print(f"--- {' '.join(process.popen.args)}\n{process.output}")  # pytest shows it on a failure

    def start(self, *command):
        self._processes.append(Process(command, self.folder / f"process{len(self._processes)}.log"))
        return self._processes[-1]

    def up(self, *options):
        return self.start(
            *PASAJ, "up", self.line, "--port", 0, "--state", self.state, "--trace", self.trace_file, *options
        )

    def ends_cleanly(self, up, number):
        """Ends `pasaj up` with a signal, which must leave no process and no temporary folder."""
        assert [alive(pid) for pid in up.pids()].count(True) == 6
        assert (up.end(number), list(filter(alive, up.pids())), list(self.folder.glob("pasaj-*"))) == (0, [], [])
        assert "Traceback" not in up.output

    def run(self, service, ports, *options, line=None, state=None):
        """`ports` are those of the test's own brokers."""
        assert ports, "with no --broker it would try the machine's own"
        brokers = [f"--broker=mqtt://127.0.0.1:{port}" for port in ports]
        options = ["--port", 0, "--state", state or self.state, *brokers, *options]
        return self.start(*PASAJ, "run", service, line or self.line, *options)

    def mosquitto(self, *ports):
        settings = [*(f"listener {port} 127.0.0.1" for port in ports), "allow_anonymous true", "set_tcp_nodelay true"]
        path = write(
            Path(self.folder, f"mosquitto{ports[0]}.conf"), "\n".join([*settings, "max_packet_size 4200000\n"])
        )
        broker = self.start(find_program("mosquitto"), "-c", path)
        broker.says("running")
        return broker

    @contextmanager
    def listening(self, port, topic):
        """A client of the test's own broker, and the messages that it has had so far. Where the state folder has
        accounts, it uses that of the topic's sender, or else the one that only watches."""
        client, heard = mqtt.Client(mqtt.CallbackAPIVersion.VERSION2, f"test-{secrets.token_hex(4)}"), []
        client.on_message = lambda client, data, message: heard.append(message.payload)
        if login := self.login("".join(topic.split("/")[4:5])) or self.login("watch"):
            client.username_pw_set(*login)
        client.connect("127.0.0.1", port)
        client.subscribe(topic)
        client.loop_start()
        try:
            yield client, heard
        finally:
            client.disconnect()
            client.loop_stop()

    def login(self, node):
        """The user and password of a node's broker account, or None."""
        path = self.state / "accounts" / f"{node}.json"
        return tuple(map(json.loads(path.read_text()).get, ("user", "password"))) if path.exists() else None

    def init(self, kind, *options):
        """Runs `pasaj init`, then "nats" or "mosquitto" as that says to. Returns the port."""
        done = pasaj("init", self.line, "--state", self.state, "--broker-port", port := free_port(), *options)
        assert done.returncode == 0, done.stderr
        program, *arguments = shlex.split(done.stdout.splitlines()[1 + ["nats", "mosquitto"].index(kind)])
        self.start(find_program(program), *arguments).says("Server is ready|running")
        return port

    def desk(self, process):
        self._desks.append(Desk(process))
        return self._desks[-1]

    def trace(self):
        return read_trace(self.trace_file)

    def shows(self, name, key, value):
        """Waits until that is the field's present state."""
        until(lambda: [seen for _, seen in self.trace().changes(name, key)][-1:] == [value])
