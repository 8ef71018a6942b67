"""The past against what was live, and the incident report, on both databases."""

import json
import re
from datetime import UTC, datetime, timedelta
from pathlib import Path
from types import SimpleNamespace

import pytest
from pydantic_core import to_jsonable_python
from typer.testing import CliRunner

from pasaj.cli.main import app
from pasaj.design.plan import read_plan
from pasaj.files.errors import UserError
from pasaj.line.scenario import Scenario
from pasaj.simulation.run import Simulation
from pasaj.supervision.diagnostics.consumer import Diagnostics
from pasaj.supervision.playback.incident import read_incident
from pasaj.supervision.playback.reel import PastStatus, read_reel
from pasaj.supervision.playback.report import report_page
from pasaj.supervision.queries.circuits import track_circuits
from pasaj.supervision.queries.period import Period
from pasaj.supervision.queries.questions import Place
from pasaj.supervision.queries.reading import Reading
from pasaj.supervision.recorder.pruning import prune_some
from pasaj.supervision.recorder.recorder import Recorder
from pasaj.supervision.store.chain import appending
from pasaj.supervision.store.verify import verify
from pasaj.supervision.view.events import Happening
from pasaj.supervision.view.picture import Picture
from pasaj.supervision.view.status import Store
from pasaj.wire.topics import Network
from recorder.bench import NETWORK, ZERO, Source, at
from support.command import write
from support.lines import fault, repair, scenario, train
from support.live import short_line
from support.run import plan_of

pytestmark = pytest.mark.xdist_group("playback")
LINE = Path(__file__).parents[2] / "examples" / "station.yaml"
END_S = 240
TRANSIT_S = 0.05  # live times are supervision's, and recorded ones are the source's
SHARED = set(PastStatus.model_fields) - {"time", "known", "unrecorded", "maintenance"}


@pytest.fixture(scope="module")
def run():
    """A train through a station and its crossing, with a fault. It gives the notes, and the live status each second."""
    plan = read_plan(LINE)
    crossing = plan.line.crossings[0].id
    entries = (
        train(track="II", at=5, speed_kmh=100),
        fault("boom_trailed", 200, crossing),
        repair("boom_trailed", 220, crossing),
    )
    simulation = Simulation(plan, Scenario.model_validate(scenario(END_S, *entries)), lambda *line: None)
    host, picture, notes, live = simulation.host, Picture(simulation.network), [], {}
    supervisor, zero_s = host.nodes["supervision"].logic, host.now_s
    for channel, news in supervisor.latest.items():
        picture.hear(channel, news, ZERO)
    supervisor.on_news = lambda *heard: picture.hear(*heard, datetime.fromtimestamp(host.now_s + host.epoch_s, UTC))
    host.record(lambda *note: notes.append(note), ZERO.timestamp() - zero_s)

    def status_at(time_s):
        simulation.run_until(time_s)
        return picture.status(ZERO, Store(failing=False, dropped=0), True).model_dump(include=SHARED)

    for time_s in (second + 0.37 for second in range(END_S - 10)):
        if (status := status_at(time_s)) == status_at(time_s + TRANSIT_S):
            live[time_s] = status
    simulation.run_until(END_S)
    return SimpleNamespace(network=simulation.network, crossing=crossing, notes=notes, live=live)


@pytest.fixture
def recorded(engine, run):
    Recorder(engine, run.network, [Diagnostics(run.network)]).commit(run.notes, at(END_S))
    return engine


def differences(live, past, path=""):
    """A cause that had begun before the record has no known beginning there."""
    if isinstance(live, dict) and isinstance(past, dict):
        return [each for name in live for each in differences(live[name], past[name], f"{path}.{name}")]
    if isinstance(live, list) and isinstance(past, list) and len(live) == len(past):
        return [each for pair in zip(live, past, strict=True) for each in differences(*pair, path)]
    if isinstance(live, datetime) and past:
        return [] if abs(live - datetime.fromisoformat(past)).total_seconds() < TRANSIT_S else [(path, live, past)]
    return [] if live == past or (live == ZERO and path.endswith("since")) else [(path, live, past)]


def status_in(reel, time):
    """Merged as docs/api.md tells a client to."""
    status = to_jsonable_python(reel.status)
    for change in (to_jsonable_python(each) for each in reel.changes if each["time"] <= time):
        for name, value in change.items():
            if name in SHARED - {"routes", "trains"}:
                value = list({each["id"]: each for each in [*status[name], *value]}.values())
            status[name] = value
    return status


def test_a_past_status_is_what_was_live(recorded, run, monkeypatch):
    reel = read_reel(recorded, run.network, ZERO, at(END_S))
    for time_s, live in run.live.items():
        assert differences(live, status_in(reel, at(time_s))) == [], time_s
    monkeypatch.setattr("pasaj.supervision.playback.reel.LEAD", timedelta(seconds=15))
    for time_s, live in list(run.live.items())[::25]:
        alone = to_jsonable_python(read_reel(recorded, run.network, at(time_s), at(time_s)).status)
        for path, since, past in differences(live, alone):  # only what began before the lead may lose its date
            assert (path.endswith("since"), past, since < at(time_s - 15)) == (True, None, True), time_s
    crossings = [status["crossings"][0] for status in run.live.values()]
    assert {each["entry_booms"] for each in crossings} >= {"up", "lowering", "down", "raising"}
    assert any(each["faults"] for each in crossings)
    assert any(cause["since"] for each in crossings for cause in each["closed_by"])
    assert {route["stage"] for status in run.live.values() for route in status["routes"]} >= {"clear", "in_use"}


def occupied(status):
    """None if it is unknown."""
    states = {each["id"]: each["state"] for each in status["sections"]}
    assert status["known"] == ("concentrator" not in status["unrecorded"]) == ("unknown" not in states.values())
    return [name for name, state in states.items() if state == "occupied"] if status["known"] else None


def test_a_gap_pruned_time_and_the_future_are_unknown(engine):
    def seen(*times_s):
        reel = read_reel(engine, NETWORK, at(-5), at(200))
        alone = [to_jsonable_python(read_reel(engine, NETWORK, at(each), at(each)).status) for each in times_s]
        assert list(map(occupied, alone)) == [occupied(status_in(reel, at(each))) for each in times_s]
        return list(map(occupied, alone))

    assert seen(0) == [None]
    recorder = Recorder(engine, NETWORK)
    recorder.commit(Source().shows(0).shows(5, "S1").offer(), at(5))
    assert seen(-0.001, 0, 5, 5.001) == [None, [], ["S1"], None]
    second = Source(2).shows(100, "S2")
    recorder.commit(second.offer(), at(100))
    recorder.commit(second.shows(110, "S3").offer(), at(110))
    recorder.commit(second.shows(120, "S4").shows(130).offer(), at(130))
    assert seen(5, 5.001, 99.999, 100, 115, 130, 131) == [["S1"], None, None, ["S2"], ["S3"], [], None]
    for before_s, expected in (101, [None, None, ["S3"], ["S4"]]), (111, [None, None, None, ["S4"]]):
        prune_some(engine, at(before_s), at(1000))
        assert seen(1, 99, 115, 125) == expected


@pytest.mark.parametrize("database", ["sqlite"], indirect=True)
@pytest.mark.parametrize("lacking", [{"controller"}, {"interlocking"}, {"controller", "interlocking"}])
def test_a_node_that_the_record_lacks_is_given_no_fault(engine, run, lacking):
    notes = [
        (node, note) for node, note in run.notes if node not in lacking and note.unix_ms < at(150).timestamp() * 1e3
    ]
    Recorder(engine, run.network).commit(notes, at(150))
    time_s = next(time_s for time_s, live in run.live.items() if live["crossings"][0]["secured"])
    status = read_reel(engine, run.network, at(time_s), at(time_s)).status
    crossing, seen = status.crossings[0], "controller" not in lacking
    assert (set(status.unrecorded), crossing.faults, crossing.desk_bell) == (lacking, [], False)
    assert (crossing.warning, crossing.secured) == ((True, True) if seen else (None, False))
    assert crossing.severity == ("unknown" if len(lacking) == 2 else "none")
    assert "interlocking_silent" not in {cause.kind for signal in status.signals for cause in signal.stopped_by}


def test_a_time_that_was_recorded_with_another_line_file_says_so(engine, database, tmp_path):
    """The old node's last note is handed over only after the change."""
    line = short_line()
    line["crossings"][0]["width_m"] += 1
    changed, old = Network(plan_of(line)), Source().shows(0)
    Recorder(engine, NETWORK).commit(old.offer(), at(0))
    notes = [*old.shows(10, "S1").offer(), *Source(2).shows(100).shows(110, "S2").offer()]
    Recorder(engine, changed).commit(notes, at(110))
    for network, expected in (changed, [[NETWORK.digest.hex()], []]), (NETWORK, [[], [changed.digest.hex()]]):
        assert [read_reel(engine, network, at(each), at(each)).other_line_files for each in (10, 105)] == expected
    pages = (report_page(read_incident(engine, changed, "TN", Period(at(each), at(110))), "en") for each in (5, 50))
    assert [NETWORK.digest.hex() in page for page in pages] == [True, False]
    command = ["query", "events", str(write(tmp_path / "line.yaml", line)), "--database", str(database), "--json"]
    whole, late = (CliRunner().invoke(app, [*command, *more]) for more in ([], ["--from", at(50).isoformat()]))
    assert ("another line file" in whole.stderr, late.stderr) == (True, "")
    assert [json.loads(each.stdout)["other_line_files"] for each in (whole, late)] == [[NETWORK.digest.hex()], []]


@pytest.mark.parametrize("database", ["sqlite"], indirect=True)
def test_pruning_gives_room_back_to_the_disk(recorded, database):
    def size():
        recorded.dispose()
        return Path(database).stat().st_size

    before = size()
    assert prune_some(recorded, at(1000), at(1000))
    assert (size() < before, verify(recorded).problems) == (True, [])


def test_a_stored_record_gives_its_track_circuits_as_it_ends(engine):
    Recorder(engine, NETWORK).commit(Source().shows(0).shows(10, "S2").offer(), at(10))
    for live, states in (True, {"unknown"}), (False, {"free", "occupied"}):
        answer = track_circuits(Reading(engine, NETWORK.plan, live=live), NETWORK, Place(), {})
        assert ({each.state for each in answer.track_circuits}, answer.time == at(10)) == (states, not live)


def test_a_reel_leads_to_the_events_beyond_it_and_tells_of_work_on_site(engine):
    source = Source().shows(0).shows(10, "S2").shows(20, "S2", "S3").shows(30)
    Recorder(engine, NETWORK).commit(source.offer(), at(30))
    work = {"kind": "maintenance", "subject": "TN", "name": "crossing", "text": "", "user": "night"}
    with appending(engine) as chain:
        for time_s, value in (16, at(900).isoformat()), (22, "ended"):
            chain.add_event(NETWORK.plan.line.id, Happening(**work, value=value), at(time_s))
    reel = read_reel(engine, NETWORK, at(15), at(25), "TN")
    assert (reel.previous, [each.subject for each in reel.events], reel.next) == (at(10), ["TN", "S3", "TN"], at(30))
    assert [len(status_in(reel, at(each))["maintenance"]) for each in (15, 16, 21, 22)] == [0, 1, 1, 0]


def test_a_report_has_what_was_live_its_passage_and_the_head(recorded, run):
    incident = read_incident(recorded, run.network, run.crossing, Period(at(-10), at(END_S + 30)))
    lanes = {name.en: lane for name, lane in incident.lanes.items()}
    for time_s, live in run.live.items():
        now = {name: next(each.look for each in lane if each.end > at(time_s)) for name, lane in lanes.items()}
        crossing = live["crossings"][0]
        assert (now["Secured"].shape == "on", now["Road bell"].shape == "on") == (
            crossing["secured"],
            crossing["road_bell"],
        )
        assert (now["Entry booms"].word.en or "up") == crossing["entry_booms"]
        for signal in (each for each in live["signals"] if f"Signal {each['id']}" in now):
            assert now[f"Signal {signal['id']}"].word.en == signal["aspect"]
        for section in live["sections"]:
            if look := now.get(f"Section {section['id']}") or now.get(f"Section {section['id']} (road)"):
                assert (look.word.en or "free") == section["state"]
    assert {name.split()[0] for name in lanes} >= {"Section", "Signal"}
    assert {(lane[0].look.shape, lane[-1].look.shape) for lane in lanes.values()} == {("unknown", "unknown")}
    (passage,) = incident.passages
    english, romanian = (report_page(incident, language, "<b>night</b>") for language in ("en", "ro"))
    for text in (str(verify(recorded).head), "Raised: Boom trailed", "&lt;b&gt;night"):
        assert text in english
    assert "11.03.2026 14:03:20.005</td><td>11.03.2026 14:04:00.000" in english  # the source's time, and ours
    assert "Semibarieră talonată" in romanian
    barely = passage.model_copy(update={"warning_s": 49.96, "warning_most_s": 50.81})
    assert "49.9 s … 50.9 s" in report_page(incident._replace(passages=[barely]), "en")
    assert not re.search("Section|Warning|Boom|[şţ]", romanian)
    assert not re.search("SIMULATED RECORD|<script|href=|src=", english)


@pytest.mark.parametrize("database", ["sqlite"], indirect=True)
def test_the_command_writes_a_report_or_says_why_not(recorded, run, database, tmp_path):
    def report(name, end="11.03.2026 14:04", crossing=run.crossing, line=LINE):
        options = ["--crossing", crossing, "--from", "11.03.2026 14:00", "--to", end, "--database", database]
        return CliRunner().invoke(app, ["record", "report", str(line), str(tmp_path / name), *options])

    assert "Passages: 1." in report("first.html").output
    written = (tmp_path / "first.html").read_text(encoding="utf-8")
    assert "Timing chart" in written
    for result, cause in [
        (report("first.html"), "first.html: cannot be written: File exists"),
        (report("other.html", end="11.03.2026 20:01"), "at most 6 hours"),
        (report("other.html", end="noon"), "--to: 'noon' is not a time"),
        (report("other.html", crossing="TN0"), "no crossing 'TN0'"),
        (report("other.html", crossing="TN42", line=LINE.with_name("single-track.yaml")), "no record of the line"),
    ]:
        assert isinstance(result.exception, UserError)
        assert cause in str(result.exception)
    assert [each.read_text(encoding="utf-8") for each in tmp_path.glob("*.html")] == [written]
