"""The uses of sealed commands."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "seal",
        sa.Column("id", sa.String, primary_key=True),
        sa.Column("line", sa.String, nullable=False),
        sa.Column("time", sa.DateTime(timezone=True), nullable=False),
        sa.Column("subject", sa.String, nullable=False, index=True),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("release", sa.Boolean, nullable=False),
        sa.Column("user", sa.String, nullable=False),
        sa.Column("why", sa.String, nullable=False),
        sa.Column("result", sa.String, nullable=False),
    )
