"""Ruling C7: BAF, BDB and the local panel open nothing in front of a train that cannot stop."""

from typing import NamedTuple

from pasaj.v1 import crossing_pb2 as pb
from pasaj.wire.logic import Moment


class Request(NamedTuple):
    signals_proved: bool  # guarding signals at stop, and the fault signal of every occupied approach lit
    train_near: bool
    occupations: int  # rises with each new one
    road_open: bool


class Opening:
    def __init__(self, wait_s: float) -> None:
        self._wait_s = wait_s
        self.ends_s = 0.0
        self._occupations: int | None = None  # when the count began
        self.opened = False

    def decide(self, request: Request | None, moment: Moment) -> pb.Opening:
        if request is None or not request.signals_proved:
            self._occupations, self.opened = None, False
            return pb.OPENING_UNSPECIFIED if request is None else pb.OPENING_AWAITING_SIGNALS
        if not self.opened:
            if request.occupations != self._occupations:
                self._occupations, self.ends_s = request.occupations, moment.now_s + self._wait_s
            if request.train_near and not moment.reached(self.ends_s):
                return pb.OPENING_COUNTING
            self.opened = request.road_open
        return pb.OPENING_GRANTED
