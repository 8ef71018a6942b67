"""A simulated battery that runs down while nothing charges it."""

import math
from collections.abc import Callable

_CHARGE_PERCENT_PER_H = 20.0  # invented


class Battery:
    def __init__(self, drain_percent_per_h: Callable[[float], float]) -> None:
        """`drain_percent_per_h` gives that of a discharge that starts at a time."""
        self.percent = 100
        self.next_s = math.inf  # when it next gains or loses one percent
        self._drain_percent_per_h = drain_percent_per_h
        self._charging = True
        self._step_s = 3600 / _CHARGE_PERCENT_PER_H

    def work(self, charging: bool, at_s: float) -> None:
        while self.next_s <= at_s:
            self.percent += 1 if self._charging else -1
            self._step_from(self.next_s)
        if charging != self._charging:
            self._charging = charging
            self._step_s = 3600 / (_CHARGE_PERCENT_PER_H if charging else self._drain_percent_per_h(at_s))
            self._step_from(at_s)

    def _step_from(self, at_s: float) -> None:
        self.next_s = math.inf if self.percent == (100 if self._charging else 0) else at_s + self._step_s
