"""Passages, findings, trends, conditions, and the history of alarms."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

_TIME = sa.DateTime(timezone=True)


def _keys(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, primary_key=True) for name in names]


def _needed(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names]


def _optional(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind) for name in names]


def upgrade() -> None:
    op.create_table(
        "passage",
        *_keys(sa.String, "line", "id"),
        *_needed(sa.String, "crossing", "track", "direction"),
        *_needed(_TIME, "at"),
        *_optional(sa.Float, "warning_s", "warning_most_s", "closed_s"),
        *_needed(sa.JSON, "delays_s", "travels_s", "missed"),
        *_needed(sa.Boolean, "gap", "final"),
    )
    op.create_index("passage_by_crossing", "passage", ["line", "crossing", "at", "id"])
    op.create_index("passage_by_at", "passage", ["line", "at", "id"])

    op.create_table(
        "finding",
        *_keys(sa.String, "line", "id"),
        *_needed(sa.String, "kind", "subject", "part"),
        *_needed(_TIME, "since"),
        *_optional(_TIME, "ended", "announced"),
        *_needed(sa.JSON, "evidence"),
    )
    new = sa.text("announced IS NULL")
    op.create_index("finding_by_ended", "finding", ["line", "ended"])
    op.create_index("finding_new", "finding", ["line", "since"], sqlite_where=new, postgresql_where=new)

    for table, more in ("trend", []), ("trend_day", ["middle_s"]):
        op.create_table(
            table,
            *_keys(sa.String, "line", "subject", "quantity", "part"),
            *_keys(_TIME, "at"),
            *_needed(sa.Float, "median", "low", "high", "limit", *more),
            *_needed(sa.Integer, "samples"),
        )
    op.create_index("trend_by_subject", "trend", ["line", "subject", "at", "quantity", "part"])
    op.create_index("trend_by_at", "trend", ["line", "at", "subject", "quantity", "part"])
    op.create_index("trend_day_by_at", "trend_day", ["line", "at"])

    op.create_table(
        "condition", *_keys(sa.String, "line", "about", "subject"), *_keys(_TIME, "since"), *_needed(sa.String, "state")
    )
    op.create_table("diagnosed", *_keys(sa.String, "line"), *_needed(_TIME, "until"), *_needed(sa.JSON, "silent"))

    op.add_column("alarm", sa.Column("finding", sa.String))
    op.create_table(
        "alarm_history",
        *_keys(sa.String, "line", "id"),
        *_needed(sa.String, "scope", "subject", "kind", "priority", "text", "text_ro"),
        *_optional(sa.String, "part", "acknowledged_by"),
        *_needed(_TIME, "since"),
        *_optional(_TIME, "cleared", "acknowledged"),
    )
    for table in "finding", "alarm_history":
        op.create_index(f"{table}_by_subject", table, ["line", "subject", "since", "id"])
        op.create_index(f"{table}_by_kind", table, ["line", "kind", "since", "id"])
        op.create_index(f"{table}_by_since", table, ["line", "since", "id"])
