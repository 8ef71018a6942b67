"""Every table. Import a new one's module here, or backups refuse to run."""

from sqlmodel import SQLModel

from pasaj.supervision.store import alarm_table, diagnosis_tables, people_tables, seals, tables  # noqa: F401

METADATA = SQLModel.metadata
