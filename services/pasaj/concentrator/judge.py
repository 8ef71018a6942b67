"""One set of measurements, judged: is there proof of a free section, and what is wrong with the equipment?"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from pasaj.line import cfr
from pasaj.line.model import TrackCircuits
from pasaj.v1 import fault_pb2 as faults
from pasaj.v1 import track_pb2 as pb


class Expected(NamedTuple):
    limits: TrackCircuits
    receivers: int
    code: int
    adjacent_codes: frozenset[int]


class Finding(NamedTuple):
    proves_free: bool
    faults: list[faults.Fault]
    modules: list[pb.Module]


def judge(circuit: pb.Circuit, expected: Expected, was_proving: bool) -> Finding:
    """Each comparison is written so that a measurement which is not a number fails it."""
    limits = expected.limits
    threshold_v = limits.drop_v if was_proving else limits.pick_up_v
    volts, hertz = cfr.SUPPLY_V[limits.supply_hz], cfr.SUPPLY_HZ[limits.supply_hz]
    supplied = volts.holds(circuit.supply_v) and hertz.holds(circuit.supply_hz)
    by_module = {
        "supply": [] if supplied else [faults.FAULT_KIND_TRACK_SUPPLY],
        "transmitter": [] if circuit.transmitting or not supplied else [faults.FAULT_KIND_TRANSMITTER],
    }
    weak = set()
    for number, reading in enumerate(circuit.readings, 1):
        by_module[f"receiver{number}"] = list(_receiver_faults(reading, expected)) if supplied else []
        if limits.drop_v <= reading.level_v < limits.pick_up_v:
            weak.add(f"receiver{number}")

    found = [faults.Fault(kind=kind, part=module) for module, kinds in by_module.items() for kind in kinds]
    if circuit.rail_broken:  # TC 3.4.1.14
        found.append(faults.Fault(kind=faults.FAULT_KIND_BROKEN_RAIL_SUSPECTED))
    modules = [_module(name, _module_state(failed=bool(kinds), weak=name in weak)) for name, kinds in by_module.items()]
    # TC 3.2.5: any fault gives occupied. TC 3.4.1.13: free needs every receiver.
    proved = not found and all(each.level_v >= threshold_v and each.free_contact for each in circuit.readings)
    return Finding(proved, found, modules)


@cache
def _module(name: str, state: pb.ModuleState) -> pb.Module:
    return pb.Module(name=name, state=state)


def _receiver_faults(reading: pb.Reading, expected: Expected) -> Iterator[faults.FaultKind]:
    limits = expected.limits
    has_signal = not reading.level_v < limits.drop_v
    if not reading.self_test_passed:  # TC 3.3.1
        yield faults.FAULT_KIND_SELF_TEST
    if reading.free_contact == reading.occupied_contact or (reading.free_contact and not has_signal):  # TC 3.4.1.27
        yield faults.FAULT_KIND_CONTACTS
    if not has_signal:  # a train, or a broken rail (ruling T1)
        return
    if not reading.level_v <= limits.highest_v:
        yield faults.FAULT_KIND_LEVEL_TOO_HIGH
    # TC 3.4.1.20: frequency, code and time window
    if not abs(reading.frequency_hz - limits.carrier_hz) <= limits.carrier_tolerance_hz:
        yield faults.FAULT_KIND_WRONG_FREQUENCY
    if reading.code in expected.adjacent_codes:  # TC 3.4.1.21
        yield faults.FAULT_KIND_FAILED_JOINT
    elif reading.code != expected.code:  # TC 3.4.1.22
        yield faults.FAULT_KIND_WRONG_CODE
    if not abs(reading.code_period_s - limits.code_period_s) <= limits.code_tolerance_s:
        yield faults.FAULT_KIND_WRONG_TIME_WINDOW


def _module_state(failed: bool, weak: bool) -> pb.ModuleState:
    if failed:
        return pb.MODULE_STATE_FAILED
    return pb.MODULE_STATE_PARTLY_FAILED if weak else pb.MODULE_STATE_NORMAL
