"""The safety monitor. It sees only what someone standing at the road would, and shares no code with the services."""

from collections import defaultdict
from typing import NamedTuple

_LEAST_WARNING_S = 50.0  # BAT 1


class Arrival(NamedTuple):
    at_s: float
    train: str
    crossing: str
    warning_s: float  # unbroken
    booms_not_down: list[str]

    @property
    def breach(self) -> str | None:
        causes = [f"its {booms.replace('_', ' ')} not down" for booms in self.booms_not_down]
        if self.warning_s < _LEAST_WARNING_S - 1e-6:
            causes.insert(0, f"{self.warning_s:.1f} s of warning, under the {_LEAST_WARNING_S:g} s of BAT 1")
        if not causes:
            return None
        return f"at {self.at_s:.1f} s train {self.train} reached {self.crossing} with {' and '.join(causes)}"


class Monitor:
    def __init__(self) -> None:
        self._red_since_s: dict[str, float] = {}
        self._booms: dict[str, dict[str, object]] = defaultdict(dict)

    def see(self, at_s: float, name: str, key: str, value: object) -> Arrival | None:
        """Takes a line of the trace, and judges it if it is a train at a road."""
        if key == "red" and value:
            self._red_since_s.setdefault(name, at_s)
        elif key == "red":
            self._red_since_s.pop(name, None)
        elif key.endswith("_booms"):
            self._booms[name][key] = value
        elif key == "at_road":
            crossing = str(value)
            not_down = [booms for booms, state in self._booms[crossing].items() if state != "down"]
            return Arrival(at_s, name, crossing, at_s - self._red_since_s.get(crossing, at_s), not_down)
        return None
