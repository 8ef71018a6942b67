import sqlite3
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from pasaj.files.errors import UserError
from pasaj.supervision.store.database import open_database
from pasaj.supervision.store.schema import METADATA
from pasaj.v1 import crossing_pb2, fault_pb2
from pasaj.wire import topics
from supervision.rig import PLAN
from support.live import until

MAINS = [{"kind": fault_pb2.FAULT_KIND_MAINS}]


def execute(path, statement):
    with closing(sqlite3.connect(path)) as database, database:
        database.execute(statement)


def test_the_migrations_make_what_the_models_describe(tmp_path):
    open_database(tmp_path / "new.db").dispose()
    with open_database(tmp_path / "new.db").connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), METADATA) == []
        assert connection.exec_driver_sql("PRAGMA journal_mode").scalar() == "wal"
    assert (tmp_path / "new.db").stat().st_mode & 0o077 == 0


def test_a_file_that_is_not_ours_is_named_and_left_alone(tmp_path):
    (tmp_path / "text").write_text("Not a database. " * 100)
    execute(tmp_path / "other", "CREATE TABLE event (what)")
    open_database(tmp_path / "later").dispose()
    execute(tmp_path / "later", "UPDATE alembic_version SET version_num = '9999'")
    for name, cause in ("text", "not a database"), ("other", "another program"), ("later", "later version"):
        before = (tmp_path / name).read_bytes()
        with pytest.raises(UserError, match=f"{name}: cannot be used.*{cause}"):
            open_database(tmp_path / name)
        assert (tmp_path / name).read_bytes() == before
    with pytest.raises(UserError, match="cannot be used"):
        open_database(tmp_path / "text" / "supervision.db")


def test_changes_are_recorded_once_with_both_times(rig):
    for _ in range(2):
        rig.report(warning=True, entry_booms=crossing_pb2.BOOM_STATE_LOWERING)
    rig.report()
    events = rig.events(5, kind="crossing", subject="TN17")
    assert [each["text"] for each in events] == [
        "Entry booms up",
        "Warning on",
        "Entry booms lowering",
        "Warning off",
        "Entry booms up",
    ]
    assert events[2]["text_ro"] == "Semibariere de intrare în coborâre"
    assert events[1]["source_time"] == "2026-03-11T12:00:00.010000Z" != events[1]["time"]
    assert [rig.events(1, subject=name)[0]["value"] for name in ("103", "X119", "II/2", "field")] == [
        "free",
        "clear",
        "down",
        "heard",
    ]


def test_a_fault_is_not_cleared_by_its_controller_falling_silent(rig):
    rig.report(faults=MAINS)
    rig.say(topics.STATUS, None)
    rig.report(faults=MAINS)
    rig.report()
    assert [each["text"] for each in rig.events(4, kind="fault", subject="TN17")] == [
        "Raised: Mains lost",
        "Raised: Controller silent",
        "Cleared: Controller silent",
        "Cleared: Mains lost",
    ]


def test_the_cursor_reaches_every_event_once(rig):
    expected = [each["id"] for each in rig.events(len(PLAN.line.sections), kind="section")]
    found, query = [], {"kind": "section", "limit": (len(expected) + 1) // 2}
    for _ in range(2):
        page = rig.api.get("/events", params=query).json()
        found += [each["id"] for each in page["events"]]
        query["before"] = page["next"]
    assert (found[::-1], page["next"]) == (expected, None)


def test_queued_events_are_stored_at_the_end(start):
    rig = start()
    rig.report(faults=MAINS)
    rig.stop()
    assert "mains" in [each["name"] for each in start().events(1, kind="fault")]


def test_a_command_does_not_wait_for_a_locked_database(start, monkeypatch):
    monkeypatch.setattr("pasaj.supervision.store.database._BUSY_S", 300)  # longer than the client waits
    rig = start()
    rig.say_all_is_well()
    with closing(sqlite3.connect(rig.database)) as other:
        other.execute("BEGIN EXCLUSIVE")
        assert rig.seal("BIB")["result"] == "accepted"


def test_a_locked_database_is_reported_and_loses_nothing(rig):
    with closing(sqlite3.connect(rig.database)) as other:
        other.execute("BEGIN EXCLUSIVE")
        assert rig.seal("BIB")["result"] == "accepted"
        until(lambda: rig.api.get("/status").json()["store"]["failing"])
    assert [each["value"] for each in rig.events(2, kind="command")] == ["sent", "accepted"]
    until(lambda: rig.api.get("/status").json()["store"] == {"failing": False, "dropped": 0})
