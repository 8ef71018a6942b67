"""Checks the whole chain."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import Connection, Engine, Table, select

from pasaj.supervision.store.anchor import Anchor
from pasaj.supervision.store.chain import START, Link, base_of, hash_of, holds
from pasaj.supervision.store.database import reading
from pasaj.supervision.store.tables import EVENTS, HEAD, NOTES

_MOST_PROBLEMS = 100
_PAGE = 2_000


@dataclass
class Verdict:
    rows: int = 0
    base: Link = START
    head: Link = START
    problems: list[str] = field(default_factory=list)
    cuts: list[str] = field(default_factory=list)  # the chain holds, and says that its end was once cut off
    remarks: list[str] = field(default_factory=list)  # no fault, but whoever relies on the record should know


def verify(engine: Engine, anchor: Anchor | None = None, known: Link | None = None) -> Verdict:
    """`known` is a head that someone wrote down. It reads in constant memory, beside a running recorder."""
    verdict = Verdict()
    with reading(engine) as connection:
        try:
            verdict.base = verdict.head = base_of(connection)
            _walk(connection, verdict)
        except (ValueError, TypeError, AttributeError):
            verdict.problems.append(f"a row after {verdict.head.id} was changed: a value is not of its column's type")
            return verdict
        if len(verdict.problems) >= _MOST_PROBLEMS:
            return verdict
        heads = [Link(*row) for row in connection.execute(select(HEAD.c.last_id, HEAD.c.last_hash))]
        if heads != [verdict.head]:
            stated = heads[0].id if heads else "nothing"
            verdict.problems.append(f"the end was changed: it is row {verdict.head.id}, and the head names {stated}")
        if anchor and not anchor.stands(connection):
            verdict.problems.append(f"row {anchor.link.id}, the last that supervision wrote, was removed or rewritten")
        if known and not holds(connection, known):
            verdict.problems.append(f"row {known.id} is not the one that --head names")
        elif known and known.id < verdict.base.id:
            verdict.remarks.append(f"row {known.id} is pruned, so --head shows nothing")
    return verdict


def _walk(connection: Connection, verdict: Verdict) -> None:
    rows = heapq.merge(_rows(connection, EVENTS), _rows(connection, NOTES), key=lambda each: each[1]["id"])
    for table, row in rows:
        number, before = row["id"], verdict.head
        verdict.rows += 1
        if len(verdict.problems) >= _MOST_PROBLEMS:
            return
        if number <= before.id:
            verdict.problems.append(f"a row {number} was inserted: that number is taken, or pruned")
            continue
        if number > before.id + 1:
            which = f"row {number - 1} was" if number == before.id + 2 else f"rows {before.id + 1} to {number - 1} were"
            verdict.problems.append(f"{which} removed")
        elif row["hash"] != hash_of(before.hash, table, row):
            verdict.problems.append(f"{table.name} {number} was changed or inserted, or the row before it rewritten")
        elif table is EVENTS and row["kind"] == "record" and row["name"] in ("cut", "restored", "simulated"):
            found = verdict.cuts if row["name"] == "cut" else verdict.remarks
            found.append(f"event {number}, {row['time']:%Y-%m-%d %H:%M:%S} UTC: {row['text']}")
        verdict.head = Link(number, row["hash"] if isinstance(row["hash"], bytes) else b"")


def _rows(connection: Connection, table: Table) -> Iterator[tuple[Table, Any]]:
    for row in connection.execute(select(table).order_by(table.c.id).execution_options(yield_per=_PAGE)).mappings():
        yield table, row
