"""What a controller keeps across a restart."""

from pydantic import BaseModel

from pasaj.wire.commands import Answers


class StoredCrossing(BaseModel):
    bib: bool = False
    baf: bool = False
    latches_lost: bool = False
    failed_lamps: list[str] = []  # BAT 89: a dark LED cannot be checked again
    failed_fault_signals: list[str] = []
    lost_trains: list[str] = []  # tracks


class Stored(BaseModel):
    crossings: dict[str, StoredCrossing] = {}
    answers: Answers = {}
