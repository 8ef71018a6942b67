"""What the interlocking keeps across a restart."""

from dataclasses import field

from pydantic.dataclasses import dataclass

from pasaj.line.model import Direction
from pasaj.wire.commands import Answers


@dataclass
class StoredRoute:
    sections: list[str]  # as it was set, to tell whether the line file has changed it since
    overlap: str
    proved: bool = False  # its points have all been proved
    cleared: bool = False  # its signal has shown a proceed aspect
    fully_locked: bool = False
    head: int = -1  # the last of its sections that a train has entered in order, and not drawn back from
    released: int = 0  # how many of them the train has given back
    arrived: bool = False
    ran_through: bool = False  # its train has gone on into the route beyond
    forced: bool = False  # a forced release is counting
    activated: list[str] = field(default_factory=list)  # the crossings whose warning it has begun


@dataclass
class Stored:
    directions: dict[str, Direction | None] = field(default_factory=dict)  # by stretch; None is not known
    # Their first and last sections, to tell whether the line file has moved them.
    stretches: dict[str, list[str]] = field(default_factory=dict)
    routes: dict[str, StoredRoute] = field(default_factory=dict)
    locks_lost: bool = False
    forced_releases: dict[str, int] = field(default_factory=dict)  # by station
    # By crossing: the kind and part of each fault under BIS.
    silenced: dict[str, list[tuple[int, str]]] = field(default_factory=dict)
    answers: Answers = field(default_factory=dict)
    vendor_answers: dict[str, Answers] = field(default_factory=dict)  # by node
