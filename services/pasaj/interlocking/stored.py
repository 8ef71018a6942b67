"""What the interlocking keeps across a restart."""

from pydantic import BaseModel

from pasaj.line.model import Direction
from pasaj.wire.commands import Answers


class Stored(BaseModel):
    directions: dict[str, Direction | None] = {}  # by track; None is not known
    silenced: dict[str, list[tuple[int, str]]] = {}  # by crossing: the kind and part of each fault under BIS
    answers: Answers = {}
