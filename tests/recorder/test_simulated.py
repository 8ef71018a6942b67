"""`pasaj simulate --record`, and `pasaj desk` on what it has made."""

import signal
import sqlite3
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest
from sqlalchemy import delete, select
from sqlalchemy.exc import DBAPIError
from typer.testing import CliRunner

from pasaj.cli.main import app
from pasaj.files.errors import UserError
from pasaj.supervision.replay.record import open_record
from pasaj.supervision.store.alarm_table import read_alarms
from pasaj.supervision.store.diagnosis_tables import PASSAGES
from pasaj.supervision.store.seals import count_uses
from pasaj.supervision.store.tables import EVENTS
from pasaj.supervision.store.verify import verify
from support.command import PASAJ, write
from support.lines import command, event, fault, release, repair, scenario, train
from support.live import Lab, short_line

DAY_S = 86400
START = datetime(2026, 1, 5, 1, tzinfo=UTC)


def simulate(folder, played, *options):
    files = write(folder / "line.yaml", short_line()), write(folder / "scenario.yaml", played)
    return CliRunner().invoke(app, ["simulate", *map(str, (*files, *options))], catch_exceptions=False)


def events(engine, *kinds):
    with engine.connect() as connection:
        return connection.execute(select(EVENTS).where(EVENTS.c.kind.in_(kinds)).order_by(EVENTS.c.id)).all()


@pytest.fixture(scope="module")
def worn(tmp_path_factory):
    """Five days in which everything wears out, with a train and an outage every other day."""
    folder, days = tmp_path_factory.mktemp("worn"), (0, 2 * DAY_S, 4 * DAY_S)
    parts = [("entry_booms", "TN", 4), ("battery", "TN", 6), ("level", "S1", 7), ("residual", "S4", 6)]
    entries = [train(f"R{at}", at=at + 60) for at in days]
    entries += [each for at in days for each in (fault("mains", at + 600), repair("mains", at + 4500))]
    wear = {"parts": [{"part": part, "target": target, "days": days} for part, target, days in parts]}
    played = scenario(5 * DAY_S, *entries) | {"wear": wear}
    assert simulate(folder, played, "--record", folder / "worn.db", "--start", "5.1.2026 03:00").exit_code == 0
    return folder / "worn.db"


def test_days_of_wear_give_passages_and_each_early_warning_without_a_gap(worn):
    engine = open_record(worn, "test")
    active = {(each.kind, each.subject) for each in read_alarms(engine, "test", {}) if each.active}
    assert active == {
        ("travel_creeping", "TN"),
        ("battery_draining", "TN"),
        ("level_sinking", "S1"),
        ("residual_rising", "S4"),
    }
    with engine.connect() as connection:
        assert [(at - START).days for at in connection.scalars(select(PASSAGES.c.at).order_by("at"))] == [0, 2, 4]
    assert events(engine, "gap") == []
    engine.dispose()


def test_a_record_holds_commands_and_alarms_leaves_the_trace_alone_and_is_then_only_read(tmp_path, database):
    entries = [command("BIB", 1), release("BIB", 20), event(22, stop="supervision"), command("BIS", 23)]
    entries += [event(25, start="supervision"), event(27, stop="controller"), command("BIS", 34)]
    played = scenario(34.5, *entries, event(34, stop="supervision"))
    options = "--record", database, "--start", "2026-01-05T01:00Z"
    assert simulate(tmp_path, played, "--json", *options).stdout == simulate(tmp_path, played, "--json").stdout
    with pytest.raises(UserError, match="already; a simulation needs a database of its own"):
        simulate(tmp_path, played, *options)

    engine = open_record(database, "test")
    commands = events(engine, "command")
    assert [(each.name, each.value) for each in commands if each.name != "BIB release"] == [
        *(("BIB", state) for state in ("sent", "accepted", "done")),
        *(("BIS", state) for state in ("sent", "unconfirmed")),
    ]
    assert (commands[0].at, commands[0].user) == (START + timedelta(seconds=1), "scenario")
    assert sorted(count_uses(engine, "test")) == [("TN", "BIB", 1), ("TN", "BIS", 1)]
    assert [(each.kind, each.subject) for each in read_alarms(engine, "test", {})] == [("node_silent", "controller")]
    assert [(each.subject, each.name) for each in events(engine, "gap")] == [("supervision", "restart")]
    with pytest.raises(DBAPIError, match=r"read-?only"), engine.begin() as connection:
        connection.execute(delete(EVENTS))
    assert verify(engine).problems == []
    engine.dispose()


def test_the_desk_shows_a_record_as_not_live_and_changes_no_byte_of_it(worn, tmp_path):
    before = worn.read_bytes()
    with Lab(tmp_path) as lab:
        process = lab.start(*PASAJ, "desk", lab.line, "--database", worn, "--port", 0)
        desk = lab.desk(process)
        assert desk.get(process.says(r"http\S+")[0]).status_code == 303
        session, status = desk.get("/api/v1/session").json(), desk.get("/api/v1/status").json()
        assert (session["live"], session["rights"]) == (False, ["view"])
        assert {each["state"] for each in status["sections"]} == {"unknown"}
        assert "level_sinking" in (kinds := {each["kind"] for each in status["alarms"]})
        assert not any("silent" in kind for kind in kinds)
        assert len(desk.get("/api/v1/passages", params={"from": "2026-01-05"}).json()["passages"]) == 3
        assert desk.post(f"/api/v1/alarms/{status['alarms'][0]['id']}/acknowledge").status_code == 403
        assert desk.post("/api/v1/crossings/TN/commands", json={"name": "BIB"}).status_code == 403
        assert process.end(signal.SIGINT) == 0
    assert "a simulated record. Nothing is live" in process.output
    assert worn.read_bytes() == before
    assert [each.name for each in worn.parent.glob("worn*")] == ["worn.db"]
    assert list(tmp_path.glob("pasaj-*")) == []


def test_pruning_cannot_take_its_mark(worn):
    result = CliRunner().invoke(app, ["record", "prune", "--keep-days", "1", "--database", str(worn)])
    assert "a simulated record is not pruned" in str(result.exception)


def test_what_is_no_record_of_this_line_is_named_for_what_it_is(worn, tmp_path):
    later = write(tmp_path / "later.db", worn.read_bytes())
    with closing(sqlite3.connect(later)) as connection, connection:
        connection.execute("UPDATE alembic_version SET version_num = '9999'")
    for path, cause in (
        (worn, "a record of the line test, and the line file is that of other"),
        (tmp_path / "absent.db", "no such file"),
        (write(tmp_path / "text.db", "text " * 100), "not a database"),
        (write(tmp_path / "empty.db", ""), "not a database of Pasaj's"),
        (later, "a later version"),
    ):
        with pytest.raises(UserError, match=f"{path.name}: .*{cause}"):
            open_record(path, "other")
    assert not (tmp_path / "absent.db").exists()


@pytest.mark.parametrize(
    ("start", "cause"), [("soon", "not a time"), ("25.10.2026 03:30", "comes twice"), ("31.12.8999", "the years")]
)
def test_a_bad_start_leaves_no_file(tmp_path, start, cause):
    with pytest.raises(UserError, match=cause):
        simulate(tmp_path, scenario(2 * DAY_S), "--record", tmp_path / "new.db", "--start", start)
    assert not (tmp_path / "new.db").exists()
