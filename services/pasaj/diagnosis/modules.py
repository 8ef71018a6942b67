"""A track circuit's modules and levels, and the faults that its concentrator names, with their evidence."""

import math
from collections.abc import Iterable, Iterator
from sys import intern
from typing import Literal, NamedTuple

from pasaj.design.plan import Plan
from pasaj.diagnosis.findings import Evidence, Finding
from pasaj.line.model import TrackCircuits
from pasaj.v1 import fault_pb2 as faults
from pasaj.v1 import track_pb2 as pb

_NAMES = {number: name.removeprefix("FAULT_KIND_").lower() for name, number in faults.FaultKind.items()}


class Level(NamedTuple):
    module: str
    level_v: float | None
    band: Literal["shunted", "weak", "normal", "too_high", "unreadable"]
    margin_v: float | None  # to the nearest end of its band; negative where weak or too high


def levels(circuit: pb.Circuit, limits: TrackCircuits) -> list[Level]:
    """Each receiver's level against the line's limits."""
    return [_level(intern(f"receiver{n}"), reading.level_v, limits) for n, reading in enumerate(circuit.readings, 1)]


def _level(module: str, level_v: float, limits: TrackCircuits) -> Level:
    if not math.isfinite(level_v):
        return Level(module, None, "unreadable", None)
    if level_v < limits.drop_v:
        return Level(module, level_v, "shunted", limits.drop_v - level_v)
    margin_v = min(level_v - limits.pick_up_v, limits.highest_v - level_v)
    if margin_v >= 0:
        return Level(module, level_v, "normal", margin_v)
    return Level(module, level_v, "weak" if level_v < limits.pick_up_v else "too_high", margin_v)


class Modules:
    """A finding stays open through a gap: only a report that is without it ends it."""

    def __init__(self, plan: Plan, section: str) -> None:
        self.circuit: bytes | None = None  # serialised, which takes a tenth of the memory
        self._plan = plan
        self._section = section
        self._open: dict[tuple[str, str], Finding] = {}

    def reopen(self, findings: Iterable[Finding]) -> None:
        self._open = {(each.kind, each.part): each for each in findings}

    def see(self, at_s: float, report: pb.Section | None, entered_s: float | None) -> list[Finding]:
        if report is None or not report.modules:
            return []
        occupied_s = None if entered_s is None else at_s - entered_s
        found = {(kind, part): why for kind, part, why in self._found(report, occupied_s)}
        ended = [self._open.pop(key)._replace(ended_s=at_s) for key in list(self._open) if key not in found]
        begun = {k: Finding(k[0], self._section, k[1], at_s, why) for k, why in found.items() if k not in self._open}
        self._open |= begun
        return [*ended, *begun.values()]

    def _found(self, report: pb.Section, occupied_s: float | None) -> Iterator[tuple[str, str, Evidence]]:
        circuit = pb.Circuit(supply_v=math.nan) if self.circuit is None else pb.Circuit.FromString(self.circuit)
        limits = self._plan.line.track_circuits
        levels_v = {each.module: each.level_v for each in levels(circuit, limits)}
        lowest_v = min((each for each in levels_v.values() if each is not None), default=None)
        for module in report.modules:
            kinds = [fault.kind for fault in report.faults if fault.part == module.name]
            why: Evidence = {
                "level_v": levels_v.get(module.name, lowest_v),
                "pick_up_v": limits.pick_up_v,
                "supply_v": circuit.supply_v if math.isfinite(circuit.supply_v) else None,
                "faults": " ".join(str(_NAMES.get(kind, kind)) for kind in kinds),
            }
            if faults.FAULT_KIND_FAILED_JOINT in kinds:
                codes = {name: reading.code for name, reading in zip(levels_v, circuit.readings, strict=True)}
                yield "failed_joint", module.name, {**why, **self._joint(codes.get(module.name))}
            elif module.state == pb.MODULE_STATE_FAILED:
                yield "module_failed", module.name, why
            elif module.state == pb.MODULE_STATE_PARTLY_FAILED:
                yield "module_partly_failed", module.name, why
        if any(fault.kind == faults.FAULT_KIND_BROKEN_RAIL_SUSPECTED for fault in report.faults):
            kind = "broken_rail_reported" if circuit.rail_broken else "broken_rail"
            yield kind, "", {"level_v": lowest_v, "occupied_s": occupied_s}

    def _joint(self, code: int | None) -> Evidence:
        circuits = self._plan.circuits
        own = circuits[self._section]
        neighbours = " / ".join(name for name in own.adjacent if circuits[name].code == code)
        return {"code": code, "own_code": own.code, "neighbours": neighbours}
