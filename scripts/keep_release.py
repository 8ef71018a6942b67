"""Makes tests/releases/VERSION by running the product: python scripts/keep_release.py [--replace]

The line file and the scenario are those of the latest folder. It takes about a minute."""

import argparse
import itertools
import json
import lzma
import shutil
import sys
import tempfile
from datetime import UTC, datetime
from importlib import metadata
from pathlib import Path
from typing import Any
from unittest.mock import patch
from urllib.parse import urlencode

from google.protobuf.json_format import MessageToDict
from typer.testing import CliRunner

from pasaj.cli.main import app
from pasaj.design.plan import read_plan
from pasaj.files.spool import Spool
from pasaj.v1.record_pb2 import Note
from pasaj.wire.topics import RECORDING, TABLE, TESTING, Network

TESTS = Path(__file__).resolve().parent.parent / "tests"
sys.path.insert(0, str(TESTS))

from releases.surface import surface  # noqa: E402
from support.live import Lab, envelope_of, until  # noqa: E402

USER, PASSWORD = "test-dispatcher", "a test's password"
_LARGEST_PAYLOAD = 1500
_UNSETTLED = ("text", "text_ro", "now", "advice", "advice_ro", "bring", "bring_ro", "next", "kinds")


def pasaj(*words: object, typed: str | None = None) -> str:
    done = CliRunner().invoke(app, list(map(str, words)), input=typed, catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done.stdout


def facts(value: Any) -> Any:
    """Without what may be reworded or added to, or is not known yet."""
    if isinstance(value, dict):
        return {key: facts(each) for key, each in value.items() if key not in _UNSETTLED and each is not None}
    return list(map(facts, value)) if isinstance(value, list) else value


def now() -> str:
    return datetime.now(UTC).isoformat()


def make_secrets(line: Path, state: Path) -> None:
    """Every secret begins with 7e57 many times over. Two nodes are left in the middle of a rotation."""
    numbers = itertools.count()

    def plain(size: int) -> bytes:
        return b"\x7e\x57" * (size // 2 - 1) + next(numbers).to_bytes(2)

    with patch("secrets.token_bytes", plain):
        pasaj("init", line, "--state", state)
        for node, step in ("rbc", "add"), ("vendor-alfa", "add"), ("vendor-alfa", "switch"):
            pasaj("keys", line, "--state", state, "--rotate", step, "--node", node)


def operate(desk: Any) -> dict[str, Any]:
    """As a dispatcher would. Returns what is then latched."""

    def post(path: str, **body: object) -> Any:
        answer = desk.post(f"/api/v1/{path}", json=body).raise_for_status()
        if answer.status_code == 201:
            return post(f"commands/{answer.json()['id']}/confirm", reason="A test")
        return answer.json() if answer.content else None

    def command(path: str, name: str) -> None:
        until(lambda: post(f"{path}/commands", name=name)["result"] == "accepted", every_s=1)

    def status(kind: str) -> Any:
        return desk.get("/api/v1/status").json()[kind]

    until(lambda: not any(each["warning"] for each in status("crossings")), every_s=0.5)
    (alarm,) = until(lambda: [each for each in status("alarms") if each["kind"] == "mains"], every_s=0.5)
    post(f"alarms/{alarm['id']}/acknowledge")
    post("notes", subject="TN20", kind="mains", text="Siguranța este arsă")
    post("sections/W1/self-test")
    for path, name in ("TN20", "BIS"), ("TN20", "BIB"), ("TN25", "BAF"):
        command(f"crossings/{path}", name)
    for name in "set", "force_release":
        command("routes/Y-YII", name)
    until(lambda: not status("routes"), every_s=0.5)
    command("routes/X-X1", "set")
    until(lambda: status("routes")[0]["stage"] == "clear", every_s=0.5)
    until(lambda: status("trains"), every_s=0.5)
    return {"bib": ["TN20"], "baf": ["TN25"], "bis": ["TN20"], "routes": ["X-X1"], "forced_releases": {"VM": 1}}


def ask(desk: Any, moment: str) -> dict[str, Any]:
    """Questions whose answers no later event changes."""
    until(lambda: datetime.fromisoformat(desk.get("/api/v1/record").json()["last"]) > datetime.fromisoformat(moment))
    before = urlencode({"to": moment})
    paths = ["seals", "notes", f"alarms?kind=mains&{before}", f"events?kind=command&subject=TN20&{before}"]
    paths += [f"events?kind=note&{before}", f"passages?{before}", f"findings?section=1C&{before}"]
    answers = {path: desk.get(f"/api/v1/{path}").raise_for_status().json() for path in paths}
    past = desk.get(f"/api/v1/{(path := 'playback?' + urlencode({'at': moment}))}").raise_for_status().json()["status"]
    wanted = ("id", "state", "warning", "secured", "bib", "baf", "severity", "aspect", "stage")
    kinds = ("crossings", "sections", "signals", "routes")
    answers[path] = {"status": {k: [{n: each.get(n) for n in wanted} for each in past[k]] for k in kinds}}
    return dict(facts(answers))


def choose_frames(network: Network, heard: list[tuple[str, bytes]]) -> list[dict[str, Any]]:
    """Of each kind, the one that says the most within bounds, with its addressee's boot and clock at its making."""
    channels, chosen = {each.name: each for each in network.channels}, {}
    for topic, content in sorted(heard, key=lambda each: len(envelope_of(each[1]).payload)):
        channel, envelope = channels[topic], envelope_of(content)
        echoes = [each for each in envelope.echoes if each.receiver == channel.receivers[0]]
        if echoes and (len(envelope.payload) <= _LARGEST_PAYLOAD or channel.topic.kind not in chosen):
            chosen[channel.topic.kind] = {
                "topic": topic,
                "receiver": echoes[0].receiver,
                "boot_id": echoes[0].boot_id,
                "clock_ms": echoes[0].clock_ms + envelope.clock_ms - echoes[0].heard_ms,
                "unix_ms": envelope.unix_ms,
                "frame": content.hex(),
                "payload": MessageToDict(channel.topic.message.FromString(envelope.payload)),
            }
    assert chosen.keys() == {"health", *(each.kind for each in (*TABLE, *RECORDING, *TESTING))}, sorted(chosen)
    return [chosen[kind] for kind in sorted(chosen)]


def run_live(lab: Any, folder: Path, expected: dict[str, Any]) -> None:
    field = lab.folder / "field.yaml"
    train = "{id: L2, track: II, direction: up, at: 20, speed_kmh: 5, length_m: 20, routing: manual}"
    field.write_text(f"format: 1\nduration_s: 600\ntrains: [{train}]\nevents: [{{at: 1, fault: mains, target: TN20}}]")
    up, heard = lab.up("--stand-ins", "--scenario", field), []
    desk = lab.desk(up)
    names = surface(desk)
    del desk.headers["Authorization"]
    desk.post("/login", json={"name": USER, "password": PASSWORD}).raise_for_status()
    with lab.listening(up.broker_port, "pasaj/v1/kept/#") as (client, _):
        client.on_message = lambda client, data, message: heard.append((message.topic, message.payload))
        expected["latched"] = operate(desk)
        expected["answers"] = ask(desk, now())
    assert up.end() == 0
    (folder / "surface.txt").write_text("".join(f"{name}\n" for name in sorted(names)))
    frames = choose_frames(Network(read_plan(lab.line)), heard)
    (folder / "frames.jsonl").write_text("".join(f"{json.dumps(each)}\n" for each in frames))


def make(folder: Path, lab: Any) -> None:
    line, state = folder / "line.yaml", lab.state
    lab.line, database = line, state / "supervision.db"
    (folder / "map.yaml").write_text(pasaj("gateway", line, "--template").replace(str(line), line.name))
    make_secrets(line, state)
    trace = map(
        json.loads, pasaj("simulate", line, folder / "scenario.yaml", "--json", "--record", database).splitlines()
    )
    pasaj("user", "add", USER, "--role", "administrator", "--state", state, typed=f"{PASSWORD}\n")
    token = pasaj("user", "token", "add", USER, "test", "--role", "viewer", "--area", "TN20", "--state", state).strip()
    expected: dict[str, Any] = {
        "topics": json.loads(pasaj("topics", line, "--json")),
        "map": pasaj("gateway", line, folder / "map.yaml", "--check").splitlines()[:-1],
        "story": [[each["id"], each["value"]] for each in trace if each["key"] in ("at_road", "arrived", "command")],
        "login": {"name": USER, "password": PASSWORD, "role": "administrator", "token": token},
    }
    run_live(lab, folder, expected)
    expected["head"] = pasaj("record", "backup", lab.folder / "backup.db", "--state", state).split()[-1]
    notes = [MessageToDict(Note.FromString(each)) for each in Spool(state / "spool/controller-hut").read()]
    expected["spool"] = {"node": "controller-hut", "count": len(notes), "first": notes[0], "last": notes[-1]}
    for part in ("keys", "accounts", "latches", "spool/controller-hut", "spool/supervision"):
        shutil.copytree(state / part, folder / "state" / part)
    shutil.copy(state / "record.head", folder / "state")
    assert not Path(f"{database}-wal").exists()
    for source, target in (database, "state/supervision.db.xz"), (lab.folder / "backup.db", "backup.db.xz"):
        (folder / target).write_bytes(lzma.compress(source.read_bytes()))
    (folder / "expected.json").write_text(json.dumps(expected, indent=1, ensure_ascii=False) + "\n", "utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--replace", action="store_true", help="only while this version is not released")
    target = TESTS / "releases" / metadata.version("pasaj")
    if not parser.parse_args().replace and target.exists():
        sys.exit(f"{target} exists, and a release's folder is never changed. Before its release, give --replace.")
    latest = max(TESTS.glob("releases/[0-9]*"), key=lambda each: list(map(int, each.name.split("."))))
    with tempfile.TemporaryDirectory(prefix="pasaj-") as scratch, Lab(Path(scratch)) as lab:
        (folder := Path(scratch, "release")).mkdir()
        for name in ("line.yaml", "scenario.yaml"):
            shutil.copy(latest / name, folder)
        make(folder, lab)
        shutil.rmtree(target, ignore_errors=True)
        shutil.copytree(folder, target)
    print(f"Wrote {target}.")


if __name__ == "__main__":
    main()
