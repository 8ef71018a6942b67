"""A section's self-test (TC 3.3.1): the judging on readings with known answers, then the live inputs' margins."""

import math
from collections.abc import Iterator
from typing import Any

from pasaj.concentrator.judge import Expected, judge
from pasaj.line import cfr
from pasaj.v1 import fault_pb2 as faults
from pasaj.v1 import track_pb2 as pb

# A name, how the circuit and one of its receivers differ from sound and free, and the fault that this must give.
_Case = tuple[str, dict[str, Any], dict[str, Any], int | None]


def self_test(expected: Expected, live: pb.Circuit | None) -> list[pb.SelfTestCheck]:
    checks = [pb.SelfTestCheck(name=f"judge.{case[0]}", passed=_judges(expected, case)) for case in _cases(expected)]
    if live is None or len(live.readings) != expected.receivers:
        return [*checks, pb.SelfTestCheck(name="measurement", passed=False)]
    sound = not judge(live, expected, was_proving=False).faults
    checks += [pb.SelfTestCheck(name="measurement", passed=True), pb.SelfTestCheck(name="faults", passed=sound)]
    return [*checks, *_margins(expected, live)]


def _cases(expected: Expected) -> Iterator[_Case]:
    limits = expected.limits
    yield "free", {}, {}, None
    yield "train", {}, {"level_v": limits.drop_v / 2, "free_contact": False, "occupied_contact": True}, None
    if limits.drop_v < limits.pick_up_v:
        yield "weak", {}, {"level_v": (limits.drop_v + limits.pick_up_v) / 2}, None
    yield "supply", {"supply_v": 0}, {}, faults.FAULT_KIND_TRACK_SUPPLY
    yield "transmitter", {"transmitting": False}, {}, faults.FAULT_KIND_TRANSMITTER
    yield "rail", {"rail_broken": True}, {}, faults.FAULT_KIND_BROKEN_RAIL_SUSPECTED
    yield "receiver", {}, {"self_test_passed": False}, faults.FAULT_KIND_SELF_TEST
    yield "contacts", {}, {"occupied_contact": True}, faults.FAULT_KIND_CONTACTS
    yield "level", {}, {"level_v": limits.highest_v * 1.1}, faults.FAULT_KIND_LEVEL_TOO_HIGH
    off_hz = limits.carrier_hz + 1.1 * limits.carrier_tolerance_hz
    yield "frequency", {}, {"frequency_hz": off_hz}, faults.FAULT_KIND_WRONG_FREQUENCY
    off_s = limits.code_period_s + 1.1 * limits.code_tolerance_s
    yield "period", {}, {"code_period_s": off_s}, faults.FAULT_KIND_WRONG_TIME_WINDOW
    yield "code", {}, {"code": 0}, faults.FAULT_KIND_WRONG_CODE
    for code in sorted(expected.adjacent_codes):
        yield f"joint{code}", {}, {"code": code}, faults.FAULT_KIND_FAILED_JOINT


def _judges(expected: Expected, case: _Case) -> bool:
    """Whether the answer is right with the difference at each receiver in turn."""
    (name, of_circuit, of_reading, fault), limits = case, expected.limits
    sound: dict[str, Any] = {"level_v": (limits.pick_up_v + limits.highest_v) / 2, "frequency_hz": limits.carrier_hz}
    sound |= {"code": expected.code, "code_period_s": limits.code_period_s, "free_contact": True}
    sound |= {"self_test_passed": True}
    fed: dict[str, Any] = {"supply_v": 230, "supply_hz": limits.supply_hz, "transmitting": True}
    for odd in range(expected.receivers):
        readings = [pb.Reading(**sound | (of_reading if n == odd else {})) for n in range(expected.receivers)]
        found = judge(pb.Circuit(readings=readings, **fed | of_circuit), expected, was_proving=False)
        if (found.proves_free, [each.kind for each in found.faults]) != (name == "free", [fault] if fault else []):
            return False
    return True


def _margins(expected: Expected, live: pb.Circuit) -> Iterator[pb.SelfTestCheck]:
    limits = expected.limits
    yield _within("supply_v", "supply", live.supply_v, *cfr.SUPPLY_V[limits.supply_hz])
    yield _within("supply_hz", "supply", live.supply_hz, *cfr.SUPPLY_HZ[limits.supply_hz])
    for number, reading in enumerate(live.readings, 1):
        module = f"receiver{number}"
        if reading.level_v < limits.drop_v:
            yield _within("residual_v", module, reading.level_v, -math.inf, limits.drop_v)
            continue
        yield _within("level_v", module, reading.level_v, limits.pick_up_v, limits.highest_v)
        for name, value, middle, tolerance in (
            ("frequency_hz", reading.frequency_hz, limits.carrier_hz, limits.carrier_tolerance_hz),
            ("code_period_s", reading.code_period_s, limits.code_period_s, limits.code_tolerance_s),
        ):
            yield _within(name, module, value, middle - tolerance, middle + tolerance)


def _within(name: str, module: str, value: float, low: float, high: float) -> pb.SelfTestCheck:
    if not math.isfinite(value):
        return pb.SelfTestCheck(name=name, module=module, passed=False)
    margin = min(value - low, high - value)
    return pb.SelfTestCheck(name=name, module=module, passed=margin >= 0, value=value, margin=margin)
