"""The one way in: a change of one entry goes in, and results come out."""

from collections import defaultdict
from collections.abc import Collection
from typing import Literal

from pasaj.design.plan import Plan
from pasaj.diagnosis.availability import Condition, State, crossing_state, section_state
from pasaj.diagnosis.battery import Discharge
from pasaj.diagnosis.findings import EARLY_WARNINGS, Finding
from pasaj.diagnosis.modules import Modules, levels
from pasaj.diagnosis.occupations import Occupations
from pasaj.diagnosis.passages import Passage, Passages
from pasaj.diagnosis.road import Road
from pasaj.diagnosis.shunts import Shunts
from pasaj.diagnosis.trends import Day, Point, Quantity, Series
from pasaj.line import cfr
from pasaj.v1 import crossing_pb2, equipment_pb2, track_pb2

Result = Passage | Finding | Point | Day | Condition


class Diagnosis:
    """Give it the changes of all sources in the order of their times, which are Unix seconds at the source.

    None in place of an entry begins a gap, and the next entry ends it. Entries are kept, so do not change them
    afterwards. An id that the line does not have is passed over. Store each result by its type and `key`: a later one
    replaces an earlier one.
    """

    def __init__(self, plan: Plan, battery_h: float = 8.0) -> None:
        """`battery_h` is how long a full battery must last. CFR sets no figure."""
        self._limits = limits = plan.line.track_circuits
        self._occupations = Occupations(plan)
        self._shunts = Shunts(plan, self._occupations)
        self._modules = {name: Modules(plan, name) for name in plan.circuits}
        self._passages = {crossing.id: Passages(crossing) for crossing in plan.line.crossings}
        self._discharges = {name: Discharge() for name in self._passages}
        self._roads: dict[str, list[Road]] = defaultdict(list)
        for crossing, edges in plan.layout.roads.items():
            for road in (Road(plan, crossing, edge, self._occupations) for edge in edges if edge.section.detected):
                for section in road.sections:
                    self._roads[section].append(road)
        self._states: dict[tuple[str, str], State] = {}
        self._series: dict[tuple[Quantity, str, str], Series] = {}
        self._trend_limits: dict[Quantity, float] = {
            "boom_travel_s": cfr.BOOM_TRAVEL_S.high,
            "level_v": limits.pick_up_v,
            "residual_v": limits.drop_v,
            "drain_percent_per_h": 100 / battery_h,
        }

    def proofs(self, at_s: float, crossing: str, proofs: equipment_pb2.CrossingProofs | None) -> list[Result]:
        if crossing not in self._passages:
            return []
        results: list[Result] = []
        for stroke, travel_s in self._passages[crossing].closing.see(at_s, proofs):
            results += self._trend("boom_travel_s", crossing, stroke).add(at_s, travel_s)
        supply = proofs.supply if proofs and proofs.HasField("supply") else None
        if drain := self._discharges[crossing].see(at_s, supply):
            results += self._trend("drain_percent_per_h", crossing, "").add(at_s, drain)
        return [*results, *self._passages[crossing].finished()]

    def status(self, at_s: float, crossing: str, status: crossing_pb2.CrossingStatus | None) -> list[Result]:
        return self._condition("crossing", crossing, at_s, crossing_state(status)) if crossing in self._passages else []

    def circuit(self, at_s: float, section: str, circuit: track_pb2.Circuit | None) -> list[Result]:
        if section not in self._modules:
            return []
        self._modules[section].circuit = None if circuit is None else circuit.SerializeToString()
        results: list[Result] = []
        if circuit is not None and circuit.transmitting and not circuit.rail_broken:
            for module, level_v, band, _ in levels(circuit, self._limits)[: cfr.MOST_RECEIVERS]:
                if level_v is not None:
                    series = self._trend("residual_v" if band == "shunted" else "level_v", section, module)
                    results += series.add(at_s, level_v)
        return results

    def section(self, at_s: float, section: str, report: track_pb2.Section | None) -> list[Result]:
        if section not in self._modules:
            return []
        results = self._condition("section", section, at_s, section_state(report))
        results += self._modules[section].see(at_s, report, self._occupations[section].entered_s)
        if step := self._occupations.see(at_s, section, report):
            results += self._shunts.see(at_s, section, step)
            for road in self._roads[section]:
                if arrival := road.see(at_s, section, step):
                    results.append(self._passages[road.crossing].arrive(road.track, arrival))
        return results

    def reach(self, at_s: float) -> list[Result]:
        """Everything before this time has been given. Call it about hourly, so that a quiet series is judged too."""
        return [result for series in self._series.values() for result in series.reach(at_s)]

    def recall(self, earlier: Point | Day) -> None:
        """After a restart and before any change: the stored days, and then the hours since, oldest first."""
        point = earlier.point if isinstance(earlier, Day) else earlier
        self._trend(point.quantity, point.subject, point.part).recall(earlier)

    def reopen(self, findings: Collection[Finding]) -> None:
        """After a restart: these are the findings that last, and no others."""
        by_place = {(each.kind, each.subject, each.part): each for each in findings}
        for series in self._series.values():
            series.reopen(by_place)
        for name, modules in self._modules.items():
            modules.reopen(each for each in findings if each.subject == name and each.kind not in EARLY_WARNINGS)

    def _trend(self, quantity: Quantity, subject: str, part: str) -> Series:
        if (key := (quantity, subject, part)) not in self._series:
            self._series[key] = Series(*key, self._trend_limits[quantity])
        return self._series[key]

    def _condition(self, about: Literal["crossing", "section"], name: str, at_s: float, state: State) -> list[Result]:
        before, self._states[about, name] = self._states.get((about, name)), state
        return [] if state == before else [Condition(about, name, at_s, state)]
