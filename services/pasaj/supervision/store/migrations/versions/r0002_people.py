"""Roles, areas of control and API tokens. Those who had an account become dispatchers everywhere."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("account", sa.Column("role", sa.String, nullable=False, server_default="dispatcher"))
    op.add_column("account", sa.Column("areas", sa.JSON))
    op.create_table(
        "token",
        sa.Column("user", sa.String, primary_key=True),
        sa.Column("label", sa.String, primary_key=True),
        sa.Column("token_hash", sa.String, nullable=False),
        sa.Column("role", sa.String, nullable=False),
        sa.Column("areas", sa.JSON),
        sa.Column("made", sa.DateTime(timezone=True), nullable=False),
        sa.Column("expires", sa.DateTime(timezone=True)),
    )
