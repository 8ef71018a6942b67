"""The direction of the block on one stretch of open line."""

from collections.abc import Sequence
from functools import cache

from pasaj.interlocking.detection import Detection
from pasaj.line.layout import Stretch
from pasaj.line.model import Direction
from pasaj.v1.crossing_pb2 import BlockDirection
from pasaj.wire.directions import TO_WIRE
from pasaj.wire.logic import Moment

# A train may be entering from beyond the file just as a station turns the block against it. Within this time it shows.
_SETTLING_S = 2.0


class Block:
    def __init__(
        self, stretch: Stretch, sections: Sequence[str], direction: Direction | None, detection: Detection
    ) -> None:
        self.stretch = stretch
        self.direction = direction  # with None, every signal shows stop
        self.settled = direction  # what it goes back to if a train shows before a turn has settled
        self._settles_s = 0.0
        self._sections = sections
        self._detection = detection

    @property
    def free(self) -> bool:
        return self._detection.all_free(self._sections)

    def message(self) -> BlockDirection:
        return _message(self.stretch.id, self.direction)

    def can_be(self, direction: Direction) -> bool:
        return self.direction == direction or self.free

    def set_for(self, direction: Direction) -> bool:
        return self.direction == self.settled == direction

    def work(self, routed: Direction | None, requested: Direction | None, moment: Moment) -> None:
        """It turns only while it is proved free: for the routes that lead onto it, or with none for a request."""
        if not self.free:
            self.direction = self.settled
        elif routed is None:
            self.direction = self.settled = requested or self.settled or self.stretch.track.direction
        elif routed != self.direction:
            self.direction, self._settles_s = routed, moment.now_s + _SETTLING_S
        if self.direction != self.settled and moment.reached(self._settles_s):
            self.settled = self.direction


@cache
def _message(stretch: str, direction: Direction | None) -> BlockDirection:
    return BlockDirection(stretch=stretch, direction=direction and TO_WIRE[direction])
