"""Adds rows to the record. Each row's hash covers all its columns and the hash of the row before it."""

import hashlib
import json
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from sqlalchemy import Connection, Engine, Table, bindparam, insert, select, update

from pasaj.files.errors import UserError
from pasaj.files.spool import require_room
from pasaj.supervision.store.database import file_of
from pasaj.supervision.store.tables import EVENTS, HEAD, NOTES
from pasaj.supervision.view.events import Happening

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MICROSECOND = timedelta(microseconds=1)
_turns: WeakKeyDictionary[Engine, threading.Lock] = WeakKeyDictionary()  # SQLite's own waiting is by polling
# Made once, which takes longer than to run them.
_LOCK = update(HEAD).values(last_id=HEAD.c.last_id).returning(HEAD.c.last_id, HEAD.c.last_hash)
_MOVE_HEAD = update(HEAD)
_INSERTS = {table: insert(table) for table in (EVENTS, NOTES)}
_HASHES = [select(table.c.hash).where(table.c.id == bindparam("id")) for table in (NOTES, EVENTS)]


class Link(NamedTuple):
    id: int
    hash: bytes

    def __str__(self) -> str:
        return f"{self.id}:{self.hash.hex()}"

    @classmethod
    def parse(cls, text: str) -> "Link":
        number, _, digits = text.strip().partition(":")
        if not 0 <= int(number) < 2**63 or len(digits) != 64:
            raise ValueError(text)
        return cls(int(number), bytes.fromhex(digits))


START = Link(0, bytes(32))


def hash_of(before: bytes, table: Table, row: Mapping[Any, Any]) -> bytes:
    """SHA-256 of the hash before, and of a JSON array: the table's name, and an object of the columns that are not
    null, by name. So a column that a later version adds changes no old hash."""
    columns = {str(name): value for name, value in row.items() if value is not None and name != "hash"}
    return hashlib.sha256(before + _JSON.encode([table.name, columns]).encode()).digest()


def _plain(value: datetime | bytes) -> int | str:
    return (value - EPOCH) // _MICROSECOND if isinstance(value, datetime) else value.hex()


_JSON = json.JSONEncoder(sort_keys=True, separators=(",", ":"), default=_plain)


def storable(row: Mapping[str, Any]) -> dict[str, Any]:
    """PostgreSQL refuses a zero in a text, and one such row would hold up all that follow."""
    return {name: value.replace("\0", "\ufffd") if isinstance(value, str) else value for name, value in row.items()}


class Chain:
    """Within `appending`. Whatever else is done on `connection` commits with the rows, or not at all."""

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        if (head := connection.execute(_LOCK).first()) is None:
            raise UserError("the record's head was removed; restore a backup")
        self.head = Link(*head)
        self.events = 0
        self._rows: dict[Table, list[dict[str, Any]]] = {EVENTS: [], NOTES: []}

    def add_event(self, line: str, happening: Happening, time: datetime, source_time: datetime | None = None) -> None:
        self.events += 1
        times = {"time": time, "source_time": source_time, "at": source_time or time}
        self.add(EVENTS, {"line": line, **times, **storable(happening.model_dump())})

    def add(self, table: Table, row: dict[str, Any]) -> None:
        row["id"] = self.head.id + 1
        row["hash"] = hash_of(self.head.hash, table, row)
        self.head = Link(row["id"], row["hash"])
        self._rows[table].append(row)

    def flush(self) -> None:
        if any(self._rows.values()):
            self.connection.execute(_MOVE_HEAD, {"last_id": self.head.id, "last_hash": self.head.hash})
        for table, rows in self._rows.items():
            if rows:
                self.connection.execute(_INSERTS[table], rows)
                rows.clear()


@contextmanager
def appending(engine: Engine, *, frees_room: bool = False) -> Iterator[Chain]:
    """One transaction, and one at a time among all processes. A SQLite file never takes the last of its disk."""
    if (path := file_of(engine.url)) and not frees_room:
        require_room(path.parent)
    with _turns.setdefault(engine, threading.Lock()), engine.begin() as connection:
        if engine.name == "postgresql":  # or a writer that froze would keep the head from its standby
            connection.exec_driver_sql("SET LOCAL idle_in_transaction_session_timeout = '10s'")
        chain = Chain(connection)
        yield chain
        chain.flush()


def upkeep(name: str, value: str, text: str, text_ro: str) -> Happening:
    """An event about the record itself."""
    return Happening(kind="record", subject="record", name=name, value=value, text=text, text_ro=text_ro)


def latest_upkeep(connection: Connection, name: str) -> Any:
    query = select(EVENTS).where(EVENTS.c.kind == "record", EVENTS.c.name == name)
    return connection.execute(query.order_by(EVENTS.c.id.desc()).limit(1)).first()


def base_of(connection: Connection) -> Link:
    """The last link that was pruned. It is named by an event, so the chain vouches for where it begins."""
    pruned = latest_upkeep(connection, "pruned")
    try:
        return Link.parse(pruned.value) if pruned else START
    except ValueError:
        return START


def holds(connection: Connection, link: Link) -> bool:
    """Whether this link is in the record, or lies before what was pruned."""
    for query in _HASHES:
        if (found := connection.scalar(query, {"id": link.id})) is not None:
            return bool(found == link.hash)
    base = base_of(connection)
    return link == base or link.id < base.id
