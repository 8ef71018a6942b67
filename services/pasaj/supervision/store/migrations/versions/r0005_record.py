"""The hash-chained record. Events from before it cannot be vouched for, and are dropped."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"

_ID = sa.BigInteger().with_variant(sa.Integer, "sqlite")
_TIME = sa.DateTime(timezone=True)


def upgrade() -> None:
    op.drop_table("event")
    op.create_table(
        "event",
        sa.Column("id", _ID, primary_key=True, autoincrement=False),
        sa.Column("line", sa.String, nullable=False),
        sa.Column("time", _TIME, nullable=False),
        sa.Column("source_time", _TIME),
        sa.Column("at", _TIME, nullable=False),
        *(sa.Column(name, sa.String, nullable=False) for name in ("kind", "subject", "name", "value", "text")),
        sa.Column("text_ro", sa.String),
        sa.Column("severity", sa.String, nullable=False),
        sa.Column("user", sa.String),
        sa.Column("command_id", sa.String),
        sa.Column("hash", sa.LargeBinary, nullable=False),
    )
    op.create_index("event_by_kind", "event", ["kind", "id"])
    op.create_index("event_by_subject", "event", ["subject", "id"])
    op.create_index("event_by_subject_at", "event", ["subject", "kind", "at", "id"])
    op.create_index("event_by_kind_at", "event", ["kind", "at", "id"])
    op.create_index("event_by_at", "event", ["at", "id"])
    op.create_table(
        "note",
        sa.Column("id", _ID, primary_key=True, autoincrement=False),
        sa.Column("line", sa.String, nullable=False),
        sa.Column("topic", sa.String, nullable=False),
        sa.Column("time", _TIME, nullable=False),
        sa.Column("source_time", _TIME, nullable=False),
        sa.Column("follows", sa.BigInteger),
        sa.Column("content", sa.LargeBinary, nullable=False),
        sa.Column("hash", sa.LargeBinary, nullable=False),
    )
    whole = sa.text("follows IS NOT NULL")
    op.create_index("note_by_topic", "note", ["line", "topic", "id"])
    op.create_index("note_whole", "note", ["line", "topic", "follows"], sqlite_where=whole, postgresql_where=whole)
    op.create_table(
        "cursor",
        *(sa.Column(name, sa.String, primary_key=True) for name in ("line", "node", "boot")),
        sa.Column("start", sa.Integer, nullable=False),
        sa.Column("number", sa.BigInteger, nullable=False),
        sa.Column("clock_ms", sa.BigInteger, nullable=False),
        sa.Column("source_time", _TIME, nullable=False),
        sa.Column("since", _TIME, nullable=False),
        sa.Column("digest", sa.String, nullable=False),
    )
    head = op.create_table(
        "head",
        sa.Column("id", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("last_id", sa.BigInteger, nullable=False),
        sa.Column("last_hash", sa.LargeBinary, nullable=False),
    )
    op.bulk_insert(head, [{"id": 1, "last_id": 0, "last_hash": bytes(32)}])
