"""Each section's latest occupation, as passages and track diagnosis read it."""

import math
from dataclasses import dataclass
from typing import Literal

from pasaj.design.plan import Plan
from pasaj.v1 import track_pb2 as pb

Step = Literal["entered", "left", "blinded"]


@dataclass(slots=True)
class Occupation:
    state: Literal["free", "shunted", "blind"] = "blind"  # blind: a fault or a gap hides any train
    entered_s: float | None = None  # None if that was not seen
    left_s: float = -math.inf  # when it was reported free, which is 2 s late (TC 3.2.3)
    beside: tuple[str, ...] = ()  # the adjacent sections that were not free when it was entered


class Occupations(dict[str, Occupation]):
    def __init__(self, plan: Plan) -> None:
        super().__init__({name: Occupation() for name in plan.layout.sections})  # one without detection stays blind
        self._circuits = plan.circuits

    def see(self, at_s: float, name: str, report: pb.Section | None) -> Step | None:
        this, was = self[name], self[name].state
        if report is None or report.faults or report.occupancy not in (pb.OCCUPANCY_FREE, pb.OCCUPANCY_OCCUPIED):
            this.state, this.entered_s = "blind", None
            return None if was == "blind" else "blinded"
        this.state = "free" if report.occupancy == pb.OCCUPANCY_FREE else "shunted"
        if (was, this.state) == ("free", "shunted"):
            this.entered_s = at_s
            this.beside = tuple(each for each in self._circuits[name].adjacent if self[each].state != "free")
            return "entered"
        if (was, this.state) == ("shunted", "free"):
            this.left_s = at_s
            return "left"
        return None
