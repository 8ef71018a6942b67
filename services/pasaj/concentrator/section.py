"""One section over time: occupied at once, free only after unbroken proof, and a broken rail suspected."""

from pasaj.concentrator.judge import Expected, judge
from pasaj.line import cfr
from pasaj.v1 import fault_pb2 as faults
from pasaj.v1 import track_pb2 as pb
from pasaj.wire.logic import Moment

SUSPECT_AFTER_S = 30.0


class SectionWatch:
    def __init__(self, section: str, expected: Expected) -> None:
        self.id = section
        self.neighbours: list[SectionWatch] = []
        self.unseen_entrance = False  # a train can come from a section that this concentrator does not have
        self.has_points = False
        self.expected = expected
        self._known = False
        self._proving_since_s: float | None = None
        self._shunted_since_s: float | None = None  # no signal, and no fault to explain it
        self._passed_by = False  # that shunt may be of a train from another branch of its points
        self._unexplained_since_s: float | None = None
        self._faults: list[faults.Fault] = []
        self._modules: list[pb.Module] = []

    @property
    def unexplained(self) -> bool:
        """The one thing in its report that a neighbour's measurement can bring about."""
        return self._unexplained_since_s is not None

    def measure(self, circuit: pb.Circuit | None, now_s: float) -> None:
        shunted = proving = False
        was_proving = self._proving_since_s is not None
        if circuit is None or len(circuit.readings) != self.expected.receivers:
            self._known = False
            self._faults, self._modules = [faults.Fault(kind=faults.FAULT_KIND_NO_MEASUREMENT)], []
        else:
            proving, self._faults, self._modules = judge(circuit, self.expected, was_proving)
            shunted = not proving and not self._faults
            self._known |= not proving
        if not proving:
            self._proving_since_s = None
        elif self._proving_since_s is None:
            self._proving_since_s = now_s
        self._follow_shunt(shunted, was_proving, now_s)

    def report(self, moment: Moment) -> pb.Section:
        free = self._proving_since_s is not None and moment.reached(
            self._proving_since_s + cfr.FREE_AFTER_S
        )  # TC 3.2.3
        self._known |= free
        occupancy = pb.OCCUPANCY_FREE if free else pb.OCCUPANCY_OCCUPIED if self._known else pb.OCCUPANCY_UNSPECIFIED
        section = pb.Section(id=self.id, occupancy=occupancy, faults=self._faults, modules=self._modules)
        if self._unexplained_since_s is not None and moment.reached(self._unexplained_since_s + SUSPECT_AFTER_S):
            section.faults.add(kind=faults.FAULT_KIND_BROKEN_RAIL_SUSPECTED)
        return section

    def _free_at(self, now_s: float) -> bool:
        return self._proving_since_s is not None and now_s >= self._proving_since_s + cfr.FREE_AFTER_S

    def _follow_shunt(self, shunted: bool, was_proving: bool, now_s: float) -> None:
        """Ruling T1: a shunt is unexplained if it came with no train next to it, or a train has gone on without it."""
        since_s = self._shunted_since_s
        if shunted and since_s is None:
            self._shunted_since_s = now_s
            ways_in = sum(not each._free_at(now_s) for each in self.neighbours) + self.unseen_entrance
            self._passed_by = self.has_points and ways_in > 1
            if was_proving and not self.unseen_entrance and all(n._free_at(now_s) for n in self.neighbours):
                self._unexplained_since_s = now_s
        elif not shunted and since_s is not None:
            self._shunted_since_s = self._unexplained_since_s = None
            gone_on = self._proving_since_s is not None and not self._passed_by  # a fault may hide the train
            for each in self.neighbours if gone_on else ():
                if each._shunted_since_s is not None and each._shunted_since_s < since_s:
                    each._unexplained_since_s = each._unexplained_since_s or now_s
