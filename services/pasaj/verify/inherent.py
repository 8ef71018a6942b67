"""Whether a train on an open road is one that no crossing on track circuits could prevent. docs/verify.md has the
conditions. They are narrow, so that such a fault elsewhere in a run excuses nothing."""

import math
from collections import defaultdict
from typing import Any

from pasaj.design.plan import Plan
from pasaj.line import cfr
from pasaj.line.scenario import Event
from pasaj.simulation.monitor import Arrival

CAUSES = {
    "lost_shunt": "ruling C6: a train that its track circuit does not show",
    "power": "ruling C8: every supply fails in front of a train that is too close to stop",
}
_HOPS_S = 0.1


class Inherent:
    def __init__(self, plan: Plan) -> None:
        self._delays_s = {each.id: each.broken_order_delay_s for each in plan.line.crossings}
        self._distances = {
            name: {section for each in approaches for row in each.rows for section in row.sections}
            for name, approaches in plan.approaches.items()
        }
        self._outages_s: dict[str, list[float]] = defaultdict(list)
        self._wheels: dict[str, list[str]] = defaultdict(list)
        self._blind: set[str] = set()
        self._hidden_s: dict[tuple[str, str], float] = defaultdict(float)  # by train and crossing
        self._counted_s = 0.0

    def expect(self, event: Event) -> None:
        if event.fault == "power":
            self._outages_s[str(event.target)].append(event.at)

    def lost_power(self, crossing: str, since_s: float, until_s: float) -> bool:
        return any(since_s - _HOPS_S <= at_s <= until_s + _HOPS_S for at_s in self._outages_s[crossing])

    def see(self, at_s: float, name: str, key: str, value: Any) -> None:
        if key in ("wheels", "lost_shunt", "at_road"):
            for crossing, sections in self._distances.items() if self._blind else ():
                for train in {train for section in self._blind & sections for train in self._wheels[section]}:
                    self._hidden_s[train, crossing] += at_s - self._counted_s
            self._counted_s = at_s
        if key == "wheels":
            self._wheels[name] = value
        elif key == "lost_shunt":
            (self._blind.add if value else self._blind.discard)(name)

    def cause(self, arrival: Arrival) -> str:
        """One of CAUSES, or nothing."""
        if self.lost_power(arrival.crossing, arrival.at_s - cfr.LEAST_WARNING_S, arrival.at_s):
            return "power"
        hidden_s = self._hidden_s[arrival.train, arrival.crossing]
        missing_s = cfr.LEAST_WARNING_S - arrival.warning_s
        enough_s = min(self._delays_s[arrival.crossing], missing_s if missing_s > 0 else math.inf)
        return "lost_shunt" if hidden_s > max(0.0, enough_s - _HOPS_S) else ""
