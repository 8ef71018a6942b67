"""The commands, settings, volumes and health checks of docker-compose.yml, unchanged, with no Docker engine."""

import json
import shlex
import signal
import subprocess
from graphlib import TopologicalSorter

from support.deployment import ROOT, compose_services
from support.live import linked, until
from support.postgres import _programs as postgres_programs
from support.sandbox import PROGRAMS, Machines, stop

SERVICES = compose_services()
ORDER = list(TopologicalSorter({name: each["depends_on"] for name, each in SERVICES.items()}).static_order())
API = "/lines/example/api/v1"
NETWORKED = [name for name in ORDER if SERVICES[name].get("network_mode") != "none"]


class Compose(Machines):
    def __init__(self, lab):
        super().__init__(lab, NETWORKED)
        self.lab, self.volumes, self.running = lab, lab.folder / "volumes", {}

    def inside(self, name):
        service, mounts = SERVICES[name], []
        for source, target, *mode in (each.split(":") for each in service["volumes"]):
            if not source.startswith("."):
                (source := self.volumes / source).mkdir(parents=True, exist_ok=True)
            mounts.append((ROOT / source, target, mode != ["ro"]))
        programs = postgres_programs() if service["image"].startswith("postgres:") else PROGRAMS
        mounts.append((programs.parent, programs.parent, False))
        environment = {"PATH": f"{programs}:/usr/bin:/bin", **service.get("environment", {})}
        return self.confine(name if name in NETWORKED else None, service["user"].split(":")[0], environment, mounts)

    def exec(self, name, *command, **options):
        return subprocess.run([*self.inside(name), *command], capture_output=True, text=True, timeout=90, **options)

    def start(self, name):
        command = [*SERVICES[name].get("entrypoint", []), *shlex.split(SERVICES[name].get("command", ""))]
        self.running[name] = self.lab.start(*self.inside(name), *command)

    def stop(self, name):
        return stop(self.running.pop(name), signal.Signals[SERVICES[name].get("stop_signal", "SIGTERM")])

    def service_healthy(self, name):
        assert self.running[name].popen.poll() is None, f"{name} has ended"
        form, *check = SERVICES[name]["healthcheck"]["test"]
        assert form == "CMD"
        return self.exec(name, *check).returncode == 0

    def service_completed_successfully(self, name):
        assert self.running[name].popen.wait(90) == 0, f"{name} has failed"
        return True

    def up(self):
        for name in ORDER:
            for other, needed in SERVICES[name]["depends_on"].items():
                until(lambda other=other, needed=needed: getattr(self, needed["condition"])(other), every_s=0.5)
            self.start(name)
        del self.running["init"]
        for name in self.running:
            until(lambda name=name: self.service_healthy(name), every_s=0.5)

    def down(self):
        statuses = {name: self.stop(name) for name in reversed(list(self.running))}
        assert statuses == dict.fromkeys(statuses, 0)

    def browse(self, path, *options):
        """From the host, through the published port and with cookies. None for an error."""
        address, port, inner = SERVICES["supervision"]["ports"][0].split(":")
        jar, forward = self.lab.folder / "cookies", f"{address}:{port}:{self.addresses['supervision']}:{inner}"
        curl = ["curl", "-qsf", "--noproxy", "*", "--connect-to", forward, "-b", jar, "-c", jar, *options]
        url = path if "://" in path else f"http://{address}:{port}{path}"
        done = subprocess.run([*self.on(None), *curl, url], capture_output=True, text=True, timeout=90)
        return None if done.returncode else done.stdout

    def log_in(self):
        assert self.browse(self.running["supervision"].says(r"http://\S+/login\?token=\S+(?=\n)")[0]) is not None
        until(lambda: self.browse("/healthz"), every_s=0.5)

    def closed_by(self):
        return [cause["kind"] for cause in json.loads(self.browse(f"{API}/status"))["crossings"][0]["closed_by"]]

    def post(self, path, **body):
        return json.loads(self.browse(path, "-H", "Content-Type: application/json", "-d", json.dumps(body)))

    def secrets(self):
        kinds = ("*/lines/*/keys/*", "*/lines/*/accounts/*", "*/tls/*", "*/password", "*/pgpass")
        found = [path for kind in kinds for path in self.volumes.glob(kind)]
        return {str(path.relative_to(self.volumes)): path.read_text() for path in found}


def test_the_example_runs_and_a_second_start_keeps_secrets_latches_and_the_record(lab):
    with Compose(lab) as compose:
        compose.up()
        assert compose.browse(f"{API}/status") is None
        compose.log_in()
        until(lambda: linked(json.loads(compose.browse(f"{API}/status"))), every_s=0.5)
        proposal = compose.post(f"{API}/crossings/TN12/commands", name="BIB")
        assert compose.post(f"{API}/commands/{proposal['id']}/confirm", reason="First start")["result"] == "accepted"
        until(lambda: "First start" in compose.browse(f"{API}/events"), every_s=0.5)
        secrets = compose.secrets()
        for node in ("concentrator", "controller", "interlocking", "supervision", "field"):
            own = {f"lines/example/keys/{node}.json", f"lines/example/accounts/{node}.json", "tls/ca.pem"}
            held = {path.removeprefix(f"{node}/") for path in secrets if path.startswith(f"{node}/")}
            assert held == own | ({"pgpass"} if node == "supervision" else set())
        compose.down()

        compose.up()
        assert compose.secrets() == secrets
        assert compose.stop("broker") == 0
        compose.log_in()  # which waits until every node is heard
        until(lambda: "bib" in compose.closed_by(), every_s=0.5)
        assert "First start" in compose.browse(f"{API}/events")
        verified = compose.exec("supervision", "pasaj", "record", "verify", "--state", "/state")
        assert verified.returncode == 0, verified.stderr
        assert compose.stop("broker-2") == 0
        until(lambda: not compose.service_healthy("controller"), every_s=0.5)
        compose.down()
