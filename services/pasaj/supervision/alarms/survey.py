"""What a status gives cause for an alarm about: one for each cause, and none for its consequences."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from pasaj.supervision.alarms.alarm import Key
from pasaj.supervision.alarms.territory import Territory
from pasaj.supervision.view.status import Crossing, Fault, Point, Section, Status
from pasaj.wire.topics import service_of

_ALL_SILENT = Key("node", "broker", "all_silent")
_STORE = Key("node", "supervision", "store_failing")
_RBC_SILENT = Key("node", "rbc", "rbc_silent")

# Faults that a lost link gives, and the node whose silence would explain each. None is the subject's own node.
LINK_FAULTS = {
    "controller_silent": None,
    "interlocking_silent": "interlocking",
    "equipment_silent": "field",
    "equipment_on_its_own": "field",
    "no_measurement": "field",
    "point_not_proved": "field",
}
# Faults that follow from another of the same crossing, or of the same road signal.
_FOLLOWS = {"red_lamp": "both_red_lamps", "booms_not_down": "boom_trailed", "booms_not_up": "boom_trailed"}


class Survey:
    """`found` has each cause, with the number of consequences that it stands for."""

    def __init__(self, status: Status, territory: Territory) -> None:
        self.found: dict[Key, int] = {_STORE: 0} if status.store.failing else {}
        self.silent = {node.id for node in status.nodes if node.state == "silent"}
        self._status = status
        self._territory = territory
        self._lost = self._find_lost_nodes()
        self._link_faults: dict[tuple[str, str], list[Key]] = defaultdict(list)  # by node and kind
        for crossing in status.crossings:
            if crossing.faults or crossing.alarms:
                self._add_crossing(crossing)
        for section in status.sections:
            if section.faults:
                self._add(Key("section", section.id, fault.kind, fault.part) for fault in section.faults)
        self._add(Key("point", point.id, "point_not_proved") for point in status.points if point.abnormal)
        self._add_link_faults()
        self._add(Key("node", node.id, "interlocking_latches_lost") for node in status.nodes if node.latches_lost)
        links = next(node.links for node in status.nodes if node.id == "interlocking")
        self.vendors_known = links is not None  # only the interlocking hears them
        self.silent_vendors = {name for name in (links.silent if links else ()) if service_of(name) == "vendor"}
        self.found |= {Key("node", name, "node_silent"): 0 for name in self.silent_vendors}

    def may_hold(self, key: Key) -> bool:
        """Whether a cause that was not found is there all the same, or is out of sight."""
        if key.scope == "crossing":
            return key.subject in self._crossings and _may_hold_at(self._crossings[key.subject], key)
        if key == _RBC_SILENT:
            return any(each.rbc and each.rbc.loading == "unknown" for each in self._status.crossings)
        if key.scope == "section":
            section = self._sections.get(key.subject)
            return section is not None and (
                section.state == "unknown" or any(_is(f, key) or f.kind == "no_measurement" for f in section.faults)
            )
        if key.scope == "point":
            return key.subject in self._points and self._points[key.subject].abnormal is not False
        if key.kind in LINK_FAULTS:
            return bool(self.silent & {key.subject, LINK_FAULTS[key.kind] or "interlocking"})
        if key.kind == "all_silent" or (key.kind, key.subject) == ("mismatched", "supervision"):
            return len(self.silent) == len(self._status.nodes) - 1
        return key.subject in self.silent or (service_of(key.subject) == "vendor" and not self.vendors_known)

    def _find_lost_nodes(self) -> dict[str, Key]:
        """The cause of each node's silence."""
        others = {node.id for node in self._status.nodes} - {"supervision"}
        mismatched = others & {name for node in self._status.nodes if node.links for name in node.links.mismatched}
        lost = {name: Key("node", name, "node_silent") for name in self.silent}
        lost |= {name: Key("node", name, "mismatched") for name in mismatched}
        if self.silent == others and len(mismatched) != 1:
            lost = dict.fromkeys(others, Key("node", "supervision", "mismatched") if mismatched else _ALL_SILENT)
        for name, key in lost.items():
            self.found[key] = self.found.get(key, 0) + (self._territory.reach(name) if name == key.subject else 1)
        return lost

    def _add_crossing(self, crossing: Crossing) -> None:
        for fault in (*crossing.faults, *crossing.alarms):
            causes = (each for each in crossing.faults if each.kind == _FOLLOWS.get(fault.kind))
            if cause := next((each for each in causes if _within(fault, each)), None):
                key = Key("crossing", crossing.id, cause.kind, cause.part)
                self.found[key] = self.found.get(key, 0) + 1
            elif fault.kind == _RBC_SILENT.kind:
                self.found[_RBC_SILENT] = self.found.get(_RBC_SILENT, 0) + 1
            else:
                self._add([Key("crossing", crossing.id, fault.kind, fault.part)])

    def _add(self, keys: Iterable[Key]) -> None:
        for key in keys:
            if key.kind not in LINK_FAULTS:
                self.found.setdefault(key, 0)
            elif (LINK_FAULTS[key.kind] or self._territory.node_of(key)) not in self._lost:
                self._link_faults[self._territory.node_of(key), key.kind].append(key)

    def _add_link_faults(self) -> None:
        """A fault that everything of a node has is one of that node's link."""
        for (node, kind), keys in self._link_faults.items():
            count = len({key.subject for key in keys})
            if 1 < count == self._territory.owned[node]:
                self.found[Key("node", node, kind)] = count
            else:
                self.found |= dict.fromkeys(keys, 0)

    @cached_property
    def _crossings(self) -> dict[str, Crossing]:
        return {each.id: each for each in self._status.crossings}

    @cached_property
    def _sections(self) -> dict[str, Section]:
        return {each.id: each for each in self._status.sections}

    @cached_property
    def _points(self) -> dict[str, Point]:
        return {each.id: each for each in self._status.points}


def _is(fault: Fault, key: Key) -> bool:
    return (fault.kind, fault.part) == (key.kind, key.part)


def _within(fault: Fault, cause: Fault) -> bool:
    return cause.part is None or (fault.part or "").partition(".")[0] == cause.part


def _may_hold_at(crossing: Crossing, key: Key) -> bool:
    if key.kind == "rbc_order_not_loaded":
        return crossing.rbc is not None and crossing.rbc.loading != "loaded"
    if any(_is(fault, key) for fault in crossing.faults) or crossing.warning is None:
        return True
    if key.kind in ("controller_silent", "not_secured_in_time") and crossing.bis is None:  # the interlocking's findings
        return True
    needs_no_equipment = ("controller_silent", "interlocking_silent", "train_lost", "departure_overdue", "latches_lost")
    return crossing.supply is None and key.kind not in needs_no_equipment
