"""What the railway is told: fault signals and guarding signals (BAT 24-26, 85; rulings C2 and C3)."""

from collections.abc import Iterable
from dataclasses import dataclass

from pasaj.controller.tracking import TrackWatch
from pasaj.design.approach import Approach
from pasaj.design.site import HEADINGS
from pasaj.line.model import Crossing
from pasaj.v1 import fault_pb2 as pb
from pasaj.wire.faults import describe
from pasaj.wire.logic import Moment

# These have a deadline of their own, or are silence (ruling C8).
_NEVER_DEFERRED = (pb.FAULT_KIND_BOOMS_NOT_DOWN, pb.FAULT_KIND_EQUIPMENT_SILENT, pb.FAULT_KIND_EQUIPMENT_ON_ITS_OWN)


@dataclass
class Signals:
    """Those of one approach. They start at stop (ruling C8)."""

    approach: Approach
    track: TrackWatch
    guarding_stop: bool = True
    lit_for_fault: bool = True
    lit_for_train: bool = False

    @property
    def heading(self) -> int:
        return HEADINGS[self.approach.direction]

    @property
    def train_coming(self) -> bool:
        return self.track.expects(self.approach.track, self.heading)

    @property
    def train_leaving(self) -> bool:
        """Past the back of its fault signal."""
        return self.track.leaving(self.approach.track, -self.heading)

    @property
    def lit(self) -> bool:
        return self.lit_for_fault or self.lit_for_train

    def update(self, light: bool, stop: bool, may_clear: bool) -> None:
        """Once restrictive, a signal stays so until the cause is gone and `may_clear` holds."""
        stay = light or not may_clear
        self.lit_for_fault = light or (self.lit_for_fault and stay)
        self.guarding_stop = stop or (self.guarding_stop and stay)
        train_behind_it = self.train_coming and not may_clear
        self.lit_for_train = self.track.passing(self.approach.track, -self.heading) or (
            self.lit_for_train and train_behind_it
        )


class MajorFaults:
    """BAT 26: when a major fault must have stopped the main signals."""

    def __init__(self, crossing: Crossing) -> None:
        self._stop_after_s = crossing.stop_after_s
        self._deferred: dict[tuple[int, str], bool] = {}

    def stop_signals(self, faults: Iterable[pb.Fault], since_s: float | None, closing: bool, moment: Moment) -> bool:
        """`since_s` is the start of the warning. Only a fault that arose while closing may wait, and only for taas."""
        self._deferred = {
            (fault.kind, fault.part): self._deferred.get((fault.kind, fault.part), closing)
            and fault.kind not in _NEVER_DEFERRED
            for fault in faults
            if describe(fault.kind).severity == pb.SEVERITY_MAJOR
        }
        if not self._deferred:
            return False
        return since_s is None or not all(self._deferred.values()) or moment.reached(since_s + self._stop_after_s)
