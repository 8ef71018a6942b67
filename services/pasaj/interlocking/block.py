"""The direction of the block on one stretch of open line."""

from pasaj.interlocking.detection import Detection
from pasaj.line.layout import Stretch
from pasaj.line.model import Direction
from pasaj.wire.logic import Moment

# A train may be entering from beyond the file just as a station turns the block against it. Within this time it shows.
_SETTLING_S = 2.0


class Block:
    def __init__(self, stretch: Stretch, direction: Direction | None, detection: Detection) -> None:
        self.stretch = stretch
        self.direction = direction  # with None, every signal shows stop
        self._sections = stretch.sections
        self._detection = detection
        self._turned: tuple[Direction | None, float] | None = None  # from which direction, and when it has settled

    @property
    def free(self) -> bool:
        return self._detection.all_free(self._sections)

    def set_for(self, direction: Direction) -> bool:
        return self.direction == direction and self._turned is None

    def turn_for_route(self, direction: Direction, now_s: float) -> None:
        if direction != self.direction:
            self._turned, self.direction = (self.direction, now_s + _SETTLING_S), direction

    def work(self, requested: Direction | None, route_onto_it: bool, moment: Moment) -> None:
        """It turns only while the whole stretch is proved free and no route leads onto it."""
        if self._turned is not None and not self.free:
            self.direction, self._turned = self._turned[0], None
        elif self._turned is not None and moment.reached(self._turned[1]):
            self._turned = None
        wanted = requested or self.direction or self.stretch.track.direction
        if wanted != self.direction and not route_onto_it and self.free:
            self.direction, self._turned = wanted, None
