"""What the interlocking keeps across a restart."""

from pydantic import BaseModel

from pasaj.line.model import Direction
from pasaj.wire.commands import Answers


class StoredRoute(BaseModel):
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
    activated: list[str] = []  # the crossings whose warning it has begun


class Stored(BaseModel):
    directions: dict[str, Direction | None] = {}  # by stretch; None is not known
    stretches: dict[str, list[str]] = {}  # their first and last sections, to tell whether the line file has moved them
    routes: dict[str, StoredRoute] = {}
    locks_lost: bool = False
    forced_releases: dict[str, int] = {}  # by station
    silenced: dict[str, list[tuple[int, str]]] = {}  # by crossing: the kind and part of each fault under BIS
    answers: Answers = {}
    vendor_answers: dict[str, Answers] = {}  # by node
