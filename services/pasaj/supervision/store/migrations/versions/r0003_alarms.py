"""Alarms, and events in Romanian."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("event", sa.Column("text_ro", sa.String))
    op.create_table(
        "alarm",
        sa.Column("line", sa.String, primary_key=True),
        sa.Column("id", sa.String, primary_key=True),
        sa.Column("scope", sa.String, nullable=False),
        sa.Column("subject", sa.String, nullable=False),
        sa.Column("kind", sa.String, nullable=False),
        sa.Column("part", sa.String),
        sa.Column("active", sa.Boolean, nullable=False),
        sa.Column("since", sa.DateTime(timezone=True), nullable=False),
        sa.Column("covers", sa.Integer, nullable=False),
        sa.Column("acknowledged_by", sa.String),
        sa.Column("shelved_until", sa.DateTime(timezone=True)),
        sa.Column("shelved_by", sa.String),
    )
