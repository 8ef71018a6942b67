"""The tables of release 0.1.0."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

_ID = sa.BigInteger().with_variant(sa.Integer, "sqlite")
_TIME = sa.DateTime(timezone=True)


def _keys(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, primary_key=True) for name in names]


def _needed(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names]


def _optional(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind) for name in names]


def upgrade() -> None:
    _record()
    _people()
    _alarms_and_seals()
    _diagnosis()


def _record() -> None:
    op.create_table(
        "event",
        sa.Column("id", _ID, primary_key=True, autoincrement=False),
        *_needed(sa.String, "line"),
        *_needed(_TIME, "time"),
        *_optional(_TIME, "source_time"),
        *_needed(_TIME, "at"),
        *_needed(sa.String, "kind", "subject", "name", "value", "text"),
        *_optional(sa.String, "text_ro"),
        *_needed(sa.String, "severity"),
        *_optional(sa.String, "user", "command_id"),
        *_needed(sa.LargeBinary, "hash"),
    )
    op.create_index("event_by_kind", "event", ["kind", "id"])
    op.create_index("event_by_subject", "event", ["subject", "id"])
    op.create_index("event_by_subject_at", "event", ["subject", "kind", "at", "id"])
    op.create_index("event_by_kind_at", "event", ["kind", "at", "id"])
    op.create_index("event_by_at", "event", ["at", "id"])

    op.create_table(
        "note",
        sa.Column("id", _ID, primary_key=True, autoincrement=False),
        *_needed(sa.String, "line", "topic"),
        *_needed(_TIME, "time", "source_time"),
        *_optional(sa.BigInteger, "follows"),
        *_needed(sa.LargeBinary, "content", "hash"),
    )
    whole = sa.text("follows IS NOT NULL")
    op.create_index("note_by_topic", "note", ["line", "topic", "id"])
    op.create_index("note_whole", "note", ["line", "topic", "follows"], sqlite_where=whole, postgresql_where=whole)

    op.create_table(
        "cursor",
        *_keys(sa.String, "line", "node", "boot"),
        *_needed(sa.Integer, "start"),
        *_needed(sa.BigInteger, "number", "clock_ms"),
        *_needed(_TIME, "source_time", "since"),
        *_needed(sa.String, "digest"),
    )
    head = op.create_table(
        "head",
        sa.Column("id", sa.Integer, primary_key=True, autoincrement=False),
        *_needed(sa.BigInteger, "last_id"),
        *_needed(sa.LargeBinary, "last_hash"),
    )
    op.bulk_insert(head, [{"id": 1, "last_id": 0, "last_hash": bytes(32)}])


def _people() -> None:
    op.create_table(
        "account",
        *_keys(sa.String, "name"),
        *_needed(sa.String, "password_hash"),
        sa.Column("role", sa.String, nullable=False, server_default="dispatcher"),
        *_optional(sa.JSON, "areas"),
    )
    op.create_table(
        "login", *_keys(sa.String, "token_hash"), *_needed(sa.String, "user", "credential"), *_needed(_TIME, "expires")
    )
    op.create_table(
        "token",
        *_keys(sa.String, "user", "label"),
        *_needed(sa.String, "token_hash", "role"),
        *_optional(sa.JSON, "areas"),
        *_needed(_TIME, "made"),
        *_optional(_TIME, "expires"),
    )


def _alarms_and_seals() -> None:
    op.create_table(
        "alarm",
        *_keys(sa.String, "line", "id"),
        *_needed(sa.String, "scope", "subject", "kind"),
        *_optional(sa.String, "part"),
        *_needed(sa.Boolean, "active"),
        *_needed(_TIME, "since"),
        *_needed(sa.Integer, "covers"),
        *_optional(sa.String, "acknowledged_by"),
        *_optional(_TIME, "shelved_until"),
        *_optional(sa.String, "shelved_by", "finding"),
    )
    op.create_table(
        "seal",
        *_keys(sa.String, "id"),
        *_needed(sa.String, "line"),
        *_needed(_TIME, "time"),
        sa.Column("subject", sa.String, nullable=False, index=True),
        *_needed(sa.String, "name"),
        *_needed(sa.Boolean, "release"),
        *_needed(sa.String, "user", "why", "result"),
    )


def _diagnosis() -> None:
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
