"""`pasaj record`, on both databases."""

from datetime import UTC, datetime

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import delete, insert, select, text, update
from typer.testing import CliRunner

from pasaj.cli.main import app
from pasaj.files.errors import UserError
from pasaj.supervision.recorder.recorder import Recorder
from pasaj.supervision.store.chain import hash_of
from pasaj.supervision.store.database import DatabaseAwayError, open_database
from pasaj.supervision.store.schema import METADATA
from pasaj.supervision.store.tables import EVENTS, HEAD, NOTES
from pasaj.supervision.store.users import add_user, read_accounts
from recorder.bench import NETWORK, Source, at, events, occupied_at, values
from support.postgres import PASSWORD


class Record:
    """Rows 1 to 8 are old, and 9 to 14 new: note, event, note, event, note, event."""

    def __init__(self, engine, database, folder):
        self.engine, self.folder, self.database = engine, folder, database
        self.recorder, self.source = Recorder(engine, NETWORK, folder=folder), Source()
        self.recorder.commit(self.source.shows(0).shows(1, "S1").offer(), at(1))
        self.recorder.commit(self.source.shows(2).shows(3, "S1").shows(4).offer(), datetime.now(UTC))

    def run(self, *words, database=None):
        options = ["--state", self.folder, "--database", database or self.database]
        result = CliRunner().invoke(app, ["record", *map(str, (*words, *options))], catch_exceptions=False)
        return result.exit_code, result.output

    def do(self, *statements):
        with self.engine.begin() as connection:
            for statement in statements:
                connection.execute(statement)

    def row(self, table, number):
        with self.engine.connect() as connection:
            return dict(connection.execute(select(table).where(table.c.id == number)).mappings().one())

    def cut_to_12(self):
        head = update(HEAD).values(last_id=12, last_hash=self.row(EVENTS, 12)["hash"])
        self.do(delete(EVENTS).where(EVENTS.c.id > 12), delete(NOTES).where(NOTES.c.id > 12), head)


@pytest.fixture
def record(engine, database, tmp_path):
    return Record(engine, database, tmp_path)


def test_the_migrations_make_what_the_models_describe(engine, database):
    open_database(database).dispose()
    with engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), METADATA) == []


def test_a_later_version_s_database_is_refused(engine, database):
    with engine.begin() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(UserError, match="a later version of Pasaj"):
        open_database(database)


@pytest.mark.parametrize("pruned", [False, True])
def test_verify_finds_each_changed_removed_or_inserted_row(record, pruned):
    if pruned:
        assert record.run("prune", "--keep-days", 1)[1].startswith("Pruned 8 rows")
    event, note = record.row(EVENTS, 10), record.row(NOTES, 9)
    last = record.row(EVENTS, 16 if pruned else 14)
    forged = event | {"value": "occupied"}
    forged["hash"] = hash_of(note["hash"], EVENTS, forged)
    cases = [
        *((EVENTS, event, event | {name: "x"}, "event 10 was changed") for name in ("text", "user", "line")),
        (EVENTS, event, event | {"at": at(9)}, "event 10 was changed"),
        (EVENTS, event, forged, "note 11 was changed or inserted, or the row before it rewritten"),
        (NOTES, note, note | {"content": b""}, "note 9 was changed"),
        (EVENTS, event, None, "row 10 was removed"),
        (NOTES, note, None, "row 9 was removed"),
        (EVENTS, last, None, "the end was changed"),
        (EVENTS, None, event | {"id": 9}, "a row 9 was inserted"),
        (EVENTS, None, event | {"id": 1}, "a row 1 was inserted"),
        (EVENTS, None, event | {"id": last["id"] + 1}, f"event {last['id'] + 1} was changed or inserted"),
    ]

    def swap(table, old, new):
        record.do(*[delete(table).where(table.c.id == old["id"])] if old else [])
        record.do(*[insert(table).values(new)] if new else [])

    for table, old, new, expected in cases:
        swap(table, old, new)
        status, output = record.run("verify")
        assert status == 1 and expected in output, output
        swap(table, new, old)
    assert record.run("verify")[0] == 0


def test_an_end_that_was_cut_off_neatly_is_found_even_after_recording_goes_on(record):
    head = record.run("verify")[1].split()[-1]
    record.cut_to_12()
    assert record.run("verify") == (1, "Broken: row 14, the last that supervision wrote, was removed or rewritten\n")
    assert "row 14 is not the one that --head names" in record.run("verify", "--head", head)[1]
    Recorder(record.engine, NETWORK, folder=record.folder).commit(record.source.shows(5, "S2").offer(), at(5))
    status, output = record.run("verify")
    assert status == 1 and "no longer holds row 14" in output


def test_a_backup_restores_beside_a_running_recorder_and_into_the_other_kind(record, postgres, tmp_path):
    add_user(record.engine, "ana", "correct horse", areas=("TN",))
    file = tmp_path / "backup"
    assert record.run("backup", file)[0] == 0
    assert ([each.name for each in tmp_path.glob("backup*")], file.stat().st_mode & 0o077) == (["backup"], 0)
    record.recorder.commit(record.source.shows(5, "S2").offer(), at(5))
    for words, message in (("backup", file), "exists already"), (("restore", file), "give --replace"):
        with pytest.raises(UserError, match=message):
            record.run(*words)
    assert "has no head of this database" in record.run("verify", database=file)[1]
    assert record.run("restore", file, "--replace")[0] == 0
    assert values(record.engine, "S2") == ["free"]
    record.recorder.commit(record.source.shows(6).offer(), at(6))
    status, output = record.run("verify")
    assert (status, values(record.engine, "S2")) == (0, ["free", "occupied", "free"])
    assert "Restored from a backup that ends at row 14" in output

    other = postgres.new_database() if record.engine.name == "sqlite" else str(tmp_path / "other.db")
    assert [record.run(*words, database=other)[0] for words in (("restore", file), ("verify",))] == [0, 0]
    moved = open_database(other)
    assert (read_accounts(moved), occupied_at(moved, 3)) == (read_accounts(record.engine), ["S1"])
    moved.dispose()


def test_a_bad_backup_restores_nothing(record, tmp_path):
    record.run("backup", tmp_path / "altered")
    altered = open_database(tmp_path / "altered")
    with altered.begin() as connection:
        connection.execute(text("UPDATE event SET at = 'noon' WHERE id = 10"))
    altered.dispose()
    (tmp_path / "text").write_text("No database. " * 99)
    (tmp_path / "empty").touch()
    for name, cause in {
        "altered": "chain is broken",
        "text": "not a database",
        "empty": "empty",
        "no": "No such",
    }.items():
        with pytest.raises(UserError, match=f"{name}: .*{cause}"):
            record.run("restore", tmp_path / name, "--replace")
    assert (record.run("verify")[0], events(record.engine, "record")) == (0, [])


def test_no_error_shows_the_password(postgres):
    good = postgres.new_database()
    bare = good.replace(f":{PASSWORD}", "")
    for address, cause in [
        (good.replace(PASSWORD, "secret"), "password authentication failed"),
        (f"{bare}?password=secret", "password authentication failed"),
        (good + "x", "does not exist"),
        (good.replace(PASSWORD, "a@secret"), "%40"),
        (good.replace("postgresql", "mysql"), "not of the form"),
        (good.replace("://", ":/"), "not of the form"),
    ]:
        with pytest.raises(UserError, match=cause) as raised:
            open_database(address)
        assert not isinstance(raised.value, DatabaseAwayError)
        assert "secret" not in str(raised.value) and PASSWORD not in str(raised.value)
