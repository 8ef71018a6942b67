"""How fast a battery drains while nothing charges it."""

from pasaj.v1 import equipment_pb2 as pb

_LEAST_PERCENT = 2  # between the two steps that are timed


class Discharge:
    """The charge comes in whole percents, so the time is taken from one step down to a later one."""

    def __init__(self) -> None:
        self._percent: int | None = None
        self._step: tuple[float, int] | None = None

    def see(self, at_s: float, supply: pb.Supply | None) -> float | None:
        """Returns percents an hour, each time that there is a new figure."""
        percent = None if supply is None or (supply.mains and supply.rectifier) else supply.charge_percent
        before, self._percent = self._percent, percent
        if percent is None or before is None or percent > before:
            self._step = None
        elif percent < before:
            since_s, from_percent = self._step = self._step or (at_s, percent)
            if from_percent - percent >= _LEAST_PERCENT and at_s > since_s:
                self._step = (at_s, percent)
                return (from_percent - percent) * 3600 / (at_s - since_s)
        return None
