"""What a controller keeps across a restart."""

from dataclasses import field

from pydantic.dataclasses import dataclass

from pasaj.wire.commands import Answers


@dataclass
class StoredCrossing:
    bib: bool = False
    baf: bool = False
    latches_lost: bool = False
    failed_lamps: list[str] = field(default_factory=list)  # BAT 89: a dark LED cannot be checked again
    failed_fault_signals: list[str] = field(default_factory=list)
    lost_trains: list[str] = field(default_factory=list)  # tracks


@dataclass
class Stored:
    crossings: dict[str, StoredCrossing] = field(default_factory=dict)
    answers: Answers = field(default_factory=dict)
