"""A generated network on real processes: two brokers, the four services and the field."""

import json
import os
import secrets
import signal
import sqlite3
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from contextlib import ExitStack, closing
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import httpx
import psutil

from pasaj.hosts.broker import nats_program
from pasaj.hosts.ports import LOOPBACK, listen
from pasaj.hosts.up import LINK_TOKEN_VARIABLE
from pasaj.wire.topics import SERVICES

PASAJ = [sys.executable, "-P", "-m", "pasaj"]
BROKERS = ("broker", "broker-2")


def free_port() -> int:
    with listen(0, "") as probe:
        return int(probe.getsockname()[1])


def _end(process: psutil.Popen) -> None:
    if process.poll() is None:
        process.kill()
        process.wait()


class Rig(ExitStack):
    def __init__(self, folder: Path, crossings: int, *options: str) -> None:
        super().__init__()
        self.folder, self.state, self.token = folder, folder / "state", secrets.token_hex(16)
        self.ports = {name: free_port() for name in (*BROKERS, "desk")}
        self.processes: dict[str, psutil.Popen] = {}
        self.made = self.pasaj("generate", str(crossings), str(folder / "net"), *options).stdout.partition("\n")[0]
        ports = [f"--broker-port={self.ports[name]}" for name in BROKERS]
        self.pasaj("init", str(folder / "net/lines"), f"--state={self.state}", *ports)
        url, headers = f"http://{LOOPBACK}:{self.ports['desk']}", {"Authorization": f"Bearer {self.token}"}
        self.desk = self.enter_context(httpx.Client(base_url=url, headers=headers, trust_env=False, timeout=10))

    def pasaj(self, *arguments: str, check: bool = True) -> subprocess.CompletedProcess[str]:
        return subprocess.run([*PASAJ, *arguments], capture_output=True, text=True, check=check)

    def start(self, name: str, command: list[str]) -> None:
        environment = os.environ | {LINK_TOKEN_VARIABLE: self.token, "PASAJ_LOG": "json"}
        environment["GOMAXPROCS"] = "1"  # or each broker would spin on a second core
        with (self.folder / f"{name}.out").open("a") as out, (self.folder / f"{name}.log").open("a") as log:
            process = psutil.Popen(command, cwd=Path(__file__).parent.parent, env=environment, stdout=out, stderr=log)
        self.processes[name] = process
        self.callback(_end, process)

    def start_broker(self, name: str) -> None:
        self.start(name, [str(nats_program()), "--config", str(self.state / name / "nats.conf")])

    def start_all(self) -> None:
        urls = [f"mqtt://{LOOPBACK}:{self.ports[name]}" for name in BROKERS]
        for name in BROKERS:
            self.start_broker(name)
        for service in SERVICES:
            options = [f"--state={self.state}", f"--port={self.ports['desk']}", *(f"--broker={url}" for url in urls)]
            self.start(service, [*PASAJ, "run", service, str(self.folder / "net/lines"), *options])
        self.start("field", [sys.executable, "-m", "load.field", str(self.folder / "net"), str(self.state), *urls])

    def start_trains(self) -> None:
        self.processes["field"].send_signal(signal.SIGUSR1)

    def until(self, condition: Callable[[], object], limit_s: float) -> bool:
        end_s = time.monotonic() + limit_s
        while not condition():
            if time.monotonic() > end_s:
                return False
            time.sleep(1)
        return True

    def lines(self) -> list[dict[str, Any]]:
        """As the network's page asks for them."""
        try:
            return list(self.desk.get("/api/v1/lines").raise_for_status().json()["lines"])
        except httpx.TransportError:
            return []

    def at_rest(self) -> bool:
        lines = self.lines()
        return bool(lines) and not any(each["silent"] or each["warning"] or each["faulty"] for each in lines)

    def cpu_s(self, *names: str) -> float:
        return sum(sum(self.processes[name].cpu_times()[:2]) for name in names)

    def memory_mb(self, name: str) -> float:
        return float(self.processes[name].memory_info().rss / 1e6)

    def seen(self, since_s: float = 0, until_s: float = float("inf")) -> dict[str, list[list[Any]]]:
        """What the field printed, by kind, each with its time first."""
        found = defaultdict(list)
        for at_s, kind, *rest in map(json.loads, (self.folder / "field.out").read_text().split("\n")[:-1]):
            if since_s <= at_s <= until_s:
                found[kind].append([at_s, *rest])
        return found

    def logged(self, since_s: float, until_s: float) -> list[dict[str, Any]]:
        texts = ((self.folder / f"{name}.log").read_text() for name in (*SERVICES, "field"))
        entries = (json.loads(line) for text in texts for line in text.split("\n")[:-1] if line.startswith("{"))
        timed = (each | {"time": datetime.fromisoformat(each["time"]).timestamp()} for each in entries)
        return [each for each in timed if since_s <= each["time"] <= until_s]

    def stored(self, kind: str) -> list[tuple[Any, ...]]:
        """Events of a kind: their time, line, subject and value."""
        with closing(sqlite3.connect(self.state / "supervision.db")) as database:
            rows = database.execute("SELECT at, line, subject, value FROM event WHERE kind = ?", [kind]).fetchall()
        return [(datetime.fromisoformat(at).replace(tzinfo=UTC).timestamp(), *rest) for at, *rest in rows]
