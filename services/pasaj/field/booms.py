"""A simulated pair of booms."""

from collections.abc import Callable

from pasaj.v1 import equipment_pb2 as pb
from pasaj.wire.logic import Moment, milliseconds


class Booms:
    def __init__(self, travel_s: float, wear: Callable[[float], float] | None = None) -> None:
        """`wear` gives the travel time of a stroke that starts at a time."""
        self._wear = wear
        self.held_up = True
        self.state = "up"
        self.down_since_s: float | None = None
        self._travel_s = travel_s
        self._stuck = False
        self._lowered = 0.0  # from 0, up, to 1, down, at `_since_s`
        self._since_s = 0.0

    def move(self, held_up: bool, stuck: bool, moment: Moment) -> None:
        self._advance(moment)
        if (held_up, stuck) != (self.held_up, self._stuck):
            if self.state in ("lowering", "raising"):
                share = (moment.now_s - self._since_s) / self._travel_s
                self._lowered += -share if self.held_up else share
            if self._wear is not None:
                self._travel_s = self._wear(moment.now_s)
            self.held_up, self._stuck, self._since_s = held_up, stuck, moment.now_s
            self._advance(moment)
        if self.state != "down":
            self.down_since_s = None
        elif self.down_since_s is None:
            self.down_since_s = moment.now_s

    def proof(self) -> pb.BoomProof:
        return pb.BoomProof(
            up_contact=self.state == "up",
            down_contact=self.state == "down",
            held_up=self.held_up,
            down_since_ms=None if self.down_since_s is None else milliseconds(self.down_since_s),
        )

    def _advance(self, moment: Moment) -> None:
        goal = 0.0 if self.held_up else 1.0
        if not self._stuck and not moment.reached(self._since_s + abs(goal - self._lowered) * self._travel_s):
            self.state = "raising" if self.held_up else "lowering"
            return
        if not self._stuck:
            self._lowered = goal
        self.state = {0.0: "up", 1.0: "down"}.get(self._lowered, "stopped")
