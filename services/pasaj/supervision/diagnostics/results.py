"""The results of diagnosis, to and from their rows."""

from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection, Table, func, select

from pasaj.diagnosis.availability import Availability, Condition, availability
from pasaj.diagnosis.feed import Result
from pasaj.diagnosis.findings import Finding
from pasaj.diagnosis.passages import Passage
from pasaj.diagnosis.trends import Day, Point
from pasaj.supervision.store.chain import storable
from pasaj.supervision.store.database import upsert
from pasaj.supervision.store.diagnosis_tables import CONDITIONS, DAYS, FINDINGS, HOURS, PASSAGES, PROGRESS


def moment(at_s: float) -> datetime:
    return datetime.fromtimestamp(round(at_s * 1000) / 1000, UTC)


def finding_of(row: Any) -> Finding:
    ended_s = row.ended.timestamp() if row.ended else None
    return Finding(row.kind, row.subject, row.part, row.since.timestamp(), row.evidence, ended_s)


def save(connection: Connection, line: str, results: Iterable[Result]) -> None:
    """A later one replaces an earlier one with its key. The limits that a passage missed are findings too."""
    rows: dict[Table, dict[str, dict[str, Any]]] = {}
    for result in results:
        told: list[Result] = [result, *result.missed] if isinstance(result, Passage) else [result]
        for each in told:
            table, row = _row(each)
            rows.setdefault(table, {})[each.key] = {"line": line, **storable(row)}
    for table, keyed in rows.items():
        upsert(connection, table, list(keyed.values()))


def _row(result: Result) -> tuple[Table, dict[str, Any]]:
    if isinstance(result, Day):
        return DAYS, {**_row(result.point)[1], "middle_s": result.middle_s}
    row = result._asdict()
    if isinstance(result, Passage):
        missed = [each._asdict() for each in result.missed]
        return PASSAGES, {"at": moment(row.pop("at_s")), **row, "id": result.key, "missed": missed}
    if isinstance(result, Finding):
        since, ended = moment(row.pop("since_s")), None if (ended_s := row.pop("ended_s")) is None else moment(ended_s)
        return FINDINGS, {**row, "id": result.key, "since": since, "ended": ended}
    if isinstance(result, Point):
        return HOURS, {"at": moment(row.pop("at_s")), **row}
    return CONDITIONS, {"since": moment(row.pop("since_s")), **row}


def diagnosed_until(connection: Connection, line: str) -> datetime | None:
    """Nothing is known of the time after it."""
    until: datetime | None = connection.scalar(select(PROGRESS.c.until).where(PROGRESS.c.line == line))
    return until


def availability_of(
    connection: Connection,
    line: str,
    about: Any,
    subject: str,
    since: datetime,
    until: datetime,
) -> Availability:
    """`about` is "crossing" or "section". Give no `until` that is still to come."""
    found: list[Condition] = []
    if known := diagnosed_until(connection, line):
        c = CONDITIONS.c
        own = (c.line == line, c.about == about, c.subject == subject)
        query = select(c.since, c.state).where(*own, c.since < min(until, known)).order_by(c.since)
        if first := connection.scalar(select(func.max(c.since)).where(*own, c.since < since, c.state == "sound")):
            query = query.where(c.since >= first)
        found = [Condition(about, subject, row.since.timestamp(), row.state) for row in connection.execute(query)]
        found.append(Condition(about, subject, known.timestamp(), "unknown"))
    return availability(found, since.timestamp(), until.timestamp())
