"""A run's figures for each crossing, and the monitors' verdict."""

from dataclasses import dataclass, field

from pasaj.line.model import Line
from pasaj.simulation.monitor import Monitor
from pasaj.simulation.station.monitor import StationMonitor

_RANKS = {"none": 0, "minor": 1, "major": 2}


@dataclass
class Figures:
    warnings_s: list[float] = field(default_factory=list)  # one for each train
    faults: dict[object, int] = field(default_factory=lambda: {"minor": 0, "major": 0})  # times that it became so
    severity: str = "none"
    _closed_s: float = 0.0
    _red_since_s: float | None = None

    def see(self, at_s: float, key: str, value: object) -> None:
        if key == "red":
            self._closed_s, self._red_since_s = self.closed_s(at_s), at_s if value else None
        elif key == "severity":
            if _RANKS[str(value)] > _RANKS[self.severity]:
                self.faults[value] += 1
            self.severity = str(value)

    def closed_s(self, until_s: float) -> float:
        return self._closed_s + (0.0 if self._red_since_s is None else until_s - self._red_since_s)


class Summary:
    def __init__(self, line: Line) -> None:
        self.crossings = {crossing.id: Figures() for crossing in line.crossings}
        self.breaches: list[str] = []
        self._monitor = Monitor()
        self._stations = StationMonitor(line, self.breaches.append)

    def see(self, at_s: float, name: str, key: str, value: object) -> None:
        self._stations.see(at_s, name, key, value)
        if arrival := self._monitor.see(at_s, name, key, value):
            self.crossings[arrival.crossing].warnings_s.append(arrival.warning_s)
            if arrival.breach:
                self.breaches.append(arrival.breach)
        elif name in self.crossings:
            self.crossings[name].see(at_s, key, value)

    def reach(self, at_s: float) -> None:
        """The run has got this far. A wrong aspect becomes a breach by lasting, with no further line."""
        self._stations.reach(at_s)
