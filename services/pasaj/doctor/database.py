"""Checks of the database, over a connection on which it refuses every change."""

import sqlite3
from collections.abc import Iterator
from pathlib import Path

from sqlalchemy import URL, Connection, Engine, create_engine, select
from sqlalchemy.exc import SQLAlchemyError

from pasaj.doctor.finding import Finding
from pasaj.supervision.store.anchor import FILE_NAME, Anchor, read_anchor
from pasaj.supervision.store.chain import Link, holds, latest_upkeep
from pasaj.supervision.store.database import cause_of, file_of, maker_of, read_only, reading, shown
from pasaj.supervision.store.tables import HEAD

_LOST = f"Restore a backup, or delete {FILE_NAME} in the state folder to begin anew"


def check_database(url: URL, folder: Path) -> Iterator[Finding]:
    name, path, engine = shown(url), file_of(url), _read_only(url)
    anchor = read_anchor(folder, engine)  # first, or a running supervision could take it past what we see
    try:
        if path and not path.exists():
            yield _of_nothing(f"{name} does not exist", anchor)
            return
        with reading(engine) as connection:
            yield from _of_tables(connection, name, anchor)
    except (SQLAlchemyError, ValueError, TypeError) as error:
        advice = "Check its owner, or restore a backup" if path else "Start the server, or check --database"
        yield Finding("database", "problem", f"{name} cannot be read: {cause_of(error)}", advice=advice)
    finally:
        engine.dispose()
    if not path:
        yield Finding("disk", "unchecked", "PostgreSQL does not tell how much of its disk is free")


def _read_only(url: URL) -> Engine:
    """Even a reader would leave a log file beside a SQLite file that is not in use."""
    if (path := file_of(url)) is None or Path(f"{path.resolve()}-wal").exists():
        return read_only(url)
    return create_engine(url, creator=lambda: sqlite3.connect(f"{path.resolve().as_uri()}?immutable=1", uri=True))


def _of_nothing(text: str, anchor: Anchor | None) -> Finding:
    if anchor:
        return Finding("database", "problem", f"{text}, but had {anchor.link.id} rows", advice=_LOST)
    return Finding("database", "unchecked", text, advice="Supervision makes it at its first start, where it runs")


def _of_tables(connection: Connection, name: str, anchor: Anchor | None) -> Iterator[Finding]:
    if (maker := maker_of(connection)) == "nobody":
        yield _of_nothing(f"{name} has no tables", anchor)
    elif maker == "another program":
        yield Finding("database", "problem", f"{name} belongs to another program", advice="Check --database")
    elif maker == "a later version":
        advice = "Upgrade Pasaj here, or restore a backup from before the upgrade"
        yield Finding("database", "problem", f"{name} was written by a later version of Pasaj", advice=advice)
    elif maker == "an earlier version":
        advice = "Back it up with that version: supervision's next start brings it up to date"
        yield Finding("database", "unchecked", f"{name} is of an earlier version of Pasaj", advice=advice)
    else:
        yield Finding("database", "ok", f"{name} is Pasaj's, of this version")
        yield _of_head(connection, anchor)


def _of_head(connection: Connection, anchor: Anchor | None) -> Finding:
    heads = [Link(*row) for row in connection.execute(select(HEAD.c.last_id, HEAD.c.last_hash))]
    whole = len(heads) == 1 and holds(connection, heads[0]) and not latest_upkeep(connection, "cut")
    if not whole or (anchor and not anchor.stands(connection)):
        advice = "Run 'pasaj record verify', and restore a backup"
        return Finding("database", "problem", "the record's end was cut off or rewritten", advice=advice)
    if anchor is None:
        return Finding("database", "unchecked", f"no {FILE_NAME} of this database is here to compare its head with")
    return Finding("database", "ok", f"its head, row {heads[0].id}, agrees with {FILE_NAME}")
