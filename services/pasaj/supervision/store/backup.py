"""Backups. One is a SQLite database of Pasaj's, whichever kind it came from, so it also moves a record between them."""

import os
from datetime import UTC, datetime
from pathlib import Path

from sqlalchemy import Connection, Engine, delete, insert, inspect, select, update

from pasaj.files.errors import UserError
from pasaj.files.spool import require_room
from pasaj.supervision.store.chain import Chain, Link, appending, upkeep
from pasaj.supervision.store.database import file_of, open_database, reading, shown
from pasaj.supervision.store.schema import METADATA
from pasaj.supervision.store.tables import HEAD

_PAGE = 2_000
_NOT_COPIED = {"login", "alembic_version"}  # a restore must not revive a session that was closed


def back_up(engine: Engine, path: Path) -> Link:
    """The database as it is at one moment. The file appears whole or not at all."""
    if os.path.lexists(path):
        raise UserError(f"{path}: exists already; a backup never replaces a file")
    draft = path.with_name(f"{path.name}.{os.getpid()}.part")
    try:
        copy = open_database(draft)
        try:
            with reading(engine) as source, copy.begin() as target:
                head = _copy(source, target)
            with copy.connect() as target:
                target.exec_driver_sql("PRAGMA journal_mode = DELETE")  # one file
        finally:
            copy.dispose()
        draft.rename(path)
    finally:
        if draft.is_file():
            draft.unlink()
    return head


def restore(backup: Engine, engine: Engine, *, replace: bool) -> Link:
    """In one transaction, so a running recorder waits and then goes on from the backup."""
    with reading(backup) as source, appending(engine) as before:
        used = before.head.id or before.connection.execute(select(METADATA.tables["account"])).first()
        if used and not replace:
            raise UserError(f"{shown(engine.url)}: it holds a record or users; back it up, and then give --replace")
        head = _copy(source, before.connection)
        chain = Chain(before.connection)
        texts = (
            f"Restored from a backup that ends at row {head.id}, in place of {before.head.id} rows",
            f"Restaurare dintr-o copie care se încheie la rândul {head.id}; rânduri înlocuite: {before.head.id}",
        )
        chain.add_event("", upkeep("restored", str(before.head), *texts), datetime.now(UTC))
        chain.flush()
    return head


def _copy(source: Connection, target: Connection) -> Link:
    if unknown := set(inspect(source).get_table_names()) - _NOT_COPIED - METADATA.tables.keys():
        raise UserError(f"{shown(source.engine.url)}: the table '{min(unknown)}' is not Pasaj's, and would be left out")
    tables = [each for each in METADATA.sorted_tables if each is not HEAD and each.name not in _NOT_COPIED]
    for table in reversed(tables):
        target.execute(delete(table))
    for table in tables:
        for rows in source.execute(select(table).execution_options(yield_per=_PAGE)).mappings().partitions():
            if path := file_of(target.engine.url):
                require_room(path.parent)
            target.execute(insert(table), [dict(row) for row in rows])
    head = Link(*source.execute(select(HEAD.c.last_id, HEAD.c.last_hash)).one())
    target.execute(update(HEAD).values(last_id=head.id, last_hash=head.hash))
    return head
