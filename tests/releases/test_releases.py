"""What each release wrote still opens, and means the same. README.md describes the folders."""

import json
import lzma
import shutil
from contextlib import closing
from importlib import metadata
from pathlib import Path
from types import SimpleNamespace

import pytest
from google.protobuf.json_format import ParseDict
from typer.testing import CliRunner

from pasaj.cli.main import app
from pasaj.design.plan import read_plan
from pasaj.files.spool import Spool
from pasaj.hosts.accounts import read_login
from pasaj.hosts.keys import KeyFiles, accepted
from pasaj.line.scenario import Action, Scenario
from pasaj.simulation.run import Simulation
from pasaj.v1.record_pb2 import Note
from pasaj.wire.backlog import MOST_BYTES, Backlog
from pasaj.wire.link import Identity, Inbox, KeyRing, RejectedError
from pasaj.wire.peer import Peer
from pasaj.wire.topics import Network
from releases.surface import surface
from supervision.people import log_in, session
from supervision.rig import TOKEN, Rig
from support.live import until

FOLDERS = sorted(Path(__file__).parent.glob("[0-9]*"))


@pytest.fixture(params=FOLDERS, ids=lambda folder: folder.name)
def release(request, tmp_path, monkeypatch):
    monkeypatch.delenv("PASAJ_DATABASE", raising=False)
    folder = shutil.copytree(request.param, tmp_path / "release")
    for path in folder.rglob("*.xz"):
        path.with_suffix("").write_bytes(lzma.decompress(path.read_bytes()))
    for path in folder.glob("state/*/*.json"):  # git keeps no modes
        path.chmod(0o600)
    expected = json.loads((folder / "expected.json").read_text("utf-8"))
    return SimpleNamespace(folder=folder, state=folder / "state", line=folder / "line.yaml", **expected)


def pasaj(*words):
    done = CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done.stdout


def like(known, found):
    """`found` without the fields that `known` lacks: a later release may add some."""
    if isinstance(known, dict) and isinstance(found, dict):
        return {key: like(known[key], found[key]) for key in known if key in found}
    if isinstance(known, list) and isinstance(found, list) and len(known) == len(found):
        return list(map(like, known, found))
    return found


def serving(release, state):
    return closing(Rig(state / "supervision.db", plan=read_plan(release.line), retention_days=36_500))


def test_this_version_has_its_folder():
    assert metadata.version("pasaj") in [each.name for each in FOLDERS], "run scripts/keep_release.py"


def test_the_line_has_the_same_digest_and_topics(release):
    found = json.loads(pasaj("topics", release.line, "--json"))
    assert found["digest"] == release.topics["digest"], (
        "The same file now gives other settings or rules. That release's nodes and vendors would not be heard, so "
        "an upgrade node by node would close the roads, and its records would seem to be of another line file."
    )
    topics = {each["topic"]: each for each in found["topics"]}
    for known in release.topics["topics"]:
        assert like(known, topics.get(known["topic"])) == known, "that release's keys and accounts would not fit"


def test_the_map_has_the_same_wires(release):
    assert pasaj("gateway", release.line, release.folder / "map.yaml", "--check").splitlines()[:-1] == release.map


def test_the_scenario_tells_the_same_story(release):
    trace = map(json.loads, pasaj("simulate", release.line, release.folder / "scenario.yaml", "--json").splitlines())
    story = [[each["id"], each["value"]] for each in trace if each["key"] in ("at_road", "arrived", "command")]
    assert like(release.story, story) == release.story


def test_the_latches_are_in_force_after_a_start(release):
    latched, field = release.latched, {}
    faults = [{"at": 0, "fault": "mains", "target": each} for each in latched["bis"]]
    scenario = Scenario.model_validate({"format": 1, "duration_s": 60, "skip_heartbeats": True, "events": faults})
    run = Simulation(
        read_plan(release.line), scenario, lambda at_s, name, key, value: field.update({(name, key): value})
    )
    run.run_until(2)
    assert [field[each, "desk_bell"] for each in latched["bis"]] == [True] * len(faults)
    run.host.disks |= {path.stem: path.read_text() for path in release.state.glob("latches/*")}
    for service in ("controller", "interlocking"):
        run.play(service, Action("start", service, ""))
    run.run_until(60)

    heard = [(channel.topic.kind, news.message) for channel, news in run._supervisor.latest.items()]
    crossings = [each for kind, status in heard if kind == "status" for each in status.crossings]
    overview = dict(heard)["overview"]
    assert latched == {
        "bib": [each.id for each in crossings if each.bib],
        "baf": [each.id for each in crossings if each.baf],
        "bis": [each.id for each in overview.crossings if each.bis],
        "routes": [each.id for each in overview.routes],
        "forced_releases": dict(overview.forced_releases),
    }
    assert [each.id for each in crossings if field[each.id, "red"]] == latched["bib"]
    assert not overview.latches_lost


def test_keys_and_accounts_are_read_and_kept(release):
    before = {path: path.read_bytes() for path in release.state.glob("*/*.json")}
    assert pasaj("init", release.line, "--state", release.state).startswith("Made 0 keys")
    assert {path: path.read_bytes() for path in before} == before
    for path in release.state.glob("accounts/*"):
        assert read_login(path.parent, path.stem).password == json.loads(path.read_text())["password"]
    held = [each for node in ("rbc", "vendor-alfa") for each in KeyFiles(release.state / "keys").read(node).values()]
    assert {(bool(each.next), bool(each.previous)) for each in held} == {(True, False), (False, True)}


def test_each_frame_is_believed_and_says_the_same(release):
    network = Network(read_plan(release.line))
    channels = {each.name: each for each in network.channels}
    for known in map(json.loads, (release.folder / "frames.jsonl").read_text().splitlines()):
        channel, content, now_s = channels[known["topic"]], bytes.fromhex(known["frame"]), known["clock_ms"] / 1000
        keys = KeyRing(accepted(KeyFiles(release.state / "keys").read(known["receiver"])))
        me = Identity(known["receiver"], known["boot_id"], network.digest, keys)
        inbox = Inbox(channel, me, Peer(channel.sender))
        news = inbox.accept(inbox.unseal(content, now_s), now_s)
        assert (news.message, news.unix_ms) == (ParseDict(known["payload"], channel.topic.message()), known["unix_ms"])
        with pytest.raises(RejectedError):
            inbox.unseal(content.replace(network.digest, bytes(8)), now_s)


def test_a_node_offers_the_notes_in_its_spool(release):
    known = release.spool
    notes = Backlog(1, MOST_BYTES, Spool(release.state / "spool" / known["node"]).read()).notes()
    assert len(notes) == known["count"]
    assert [notes[0], notes[-1]] == [ParseDict(known[each], Note()) for each in ("first", "last")]


def test_supervision_s_spool_fills_a_new_database(release):
    (release.state / "supervision.db").unlink()
    known = [each for each in release.answers["seals"]["uses"] if each["user"] == release.login["name"]]
    assert known
    with serving(release, release.state) as rig:
        until(lambda: like(known, rig.api.get("/seals").json()["uses"]) == known)


@pytest.mark.parametrize("source", ["database", "backup"])
def test_the_record_holds_and_gives_the_same_answers(release, source):
    state, login = release.state, release.login
    if source == "backup":
        pasaj("record", "restore", release.folder / "backup.db", "--state", state := release.folder / "restored")
    assert "The chain holds" in pasaj("record", "verify", "--head", release.head, "--state", state)
    with serving(release, state) as rig:
        assert session(rig, log_in(rig, login["name"], login["password"]))["role"] == login["role"]
        assert session(rig, {"Authorization": f"Bearer {login['token']}"})["areas"] == ["TN20"]
        for path, known in release.answers.items():
            assert like(known, rig.api.get(f"/{path}").json()) == known, path


def test_nothing_public_is_removed_or_renamed(tmp_path):
    with closing(Rig(tmp_path / "supervision.db")) as rig:
        rig.stranger.headers["Authorization"] = f"Bearer {TOKEN}"
        present = surface(rig.stranger)
    for folder in FOLDERS:
        assert sorted({*(folder / "surface.txt").read_text().splitlines()} - present) == [], folder.name
