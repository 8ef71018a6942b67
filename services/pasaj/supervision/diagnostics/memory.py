"""What diagnosis needs of its own earlier results, when it starts again or goes back."""

from datetime import datetime
from typing import Any

from sqlalchemy import Connection, delete, func, select

from pasaj.diagnosis.feed import Diagnosis
from pasaj.diagnosis.findings import LASTING, Finding
from pasaj.diagnosis.trends import HISTORY_DAYS, Day, Point
from pasaj.supervision.diagnostics.results import finding_of
from pasaj.supervision.store.diagnosis_tables import CONDITIONS, DAYS, FINDINGS, HOURS


def forget_from(connection: Connection, line: str, moment: datetime) -> None:
    """What would hold for ever if it were not found again. Any other result is replaced by its key."""
    connection.execute(delete(CONDITIONS).filter_by(line=line).where(CONDITIONS.c.since >= moment))
    connection.execute(delete(FINDINGS).filter_by(line=line, ended=None).where(FINDINGS.c.since >= moment))


def remind(connection: Connection, line: str, diagnosis: Diagnosis, hour: datetime) -> None:
    """Of the trends before that full hour."""
    midnight, c = hour.replace(hour=0), DAYS.c
    age = func.row_number().over(partition_by=(c.subject, c.quantity, c.part), order_by=c.at.desc()).label("age")
    days = select(DAYS, age).where(c.line == line, c.at < midnight).subquery()
    for row in connection.execute(select(days).where(days.c.age <= HISTORY_DAYS).order_by(days.c.at)):
        diagnosis.recall(Day(_point(row), row.middle_s))
    hours = select(HOURS).filter_by(line=line).where(HOURS.c.at >= midnight, HOURS.c.at < hour)
    for row in connection.execute(hours.order_by(HOURS.c.at)):
        diagnosis.recall(_point(row))
    diagnosis.reach(hour.timestamp())


def lasting_at(connection: Connection, line: str, moment: datetime) -> list[Finding]:
    begun = select(FINDINGS).filter_by(line=line).where(FINDINGS.c.kind.in_(LASTING), FINDINGS.c.since < moment)
    rows = connection.execute(begun.where(FINDINGS.c.ended.is_(None) | (FINDINGS.c.ended >= moment)))
    return [finding_of(row)._replace(ended_s=None) for row in rows]


def _point(row: Any) -> Point:
    figures = row.median, row.low, row.high, row.samples, row.limit
    return Point(row.quantity, row.subject, row.part, row.at.timestamp(), *figures)
