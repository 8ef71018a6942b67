"""The catalogue: each fault's severity, reaction and text."""

from collections.abc import Iterable
from typing import NamedTuple

from pasaj.v1 import fault_pb2 as pb


class Entry(NamedTuple):
    severity: pb.Severity  # NONE for an alarm, and for a section's fault
    clause: str
    text: str
    reaction: str


_MAJOR, _MINOR, _NONE = pb.SEVERITY_MAJOR, pb.SEVERITY_MINOR, pb.SEVERITY_NONE
_STOP = "Fault signals lit, guarding signals at stop"
_CLOSE = "Road closed, fault signals lit, guarding signals at stop"
_GUARD = "Guarding signals at stop"
_REPORT = "Reported only"
_REPEATED = "The order is repeated until it is loaded"
_OCCUPIED = "Section occupied"

CATALOGUE: dict[int, Entry] = {
    pb.FAULT_KIND_BOOMS_NOT_DOWN: Entry(_MAJOR, "BAT 23", "Booms not proved down", _STOP),
    pb.FAULT_KIND_BOOM_TRAILED: Entry(_MAJOR, "BAT 23", "Boom trailed", _STOP),
    pb.FAULT_KIND_BOTH_RED_LAMPS: Entry(_MAJOR, "BAT 23", "Both red lamps failed", _STOP),
    pb.FAULT_KIND_BATTERY_LOW: Entry(_MAJOR, "BAT 23", "Battery under its minimum", _STOP),
    pb.FAULT_KIND_EQUIPMENT_SILENT: Entry(_MAJOR, "C8", "Equipment silent: its link or every supply is lost", _CLOSE),
    pb.FAULT_KIND_EQUIPMENT_ON_ITS_OWN: Entry(_MAJOR, "C8", "Equipment does not hear its controller", _CLOSE),
    pb.FAULT_KIND_CONTROLLER_SILENT: Entry(_MAJOR, "C8", "Controller silent", _CLOSE),
    pb.FAULT_KIND_NOT_SECURED_IN_TIME: Entry(_MAJOR, "BAT 11", "Not secured within taas", _GUARD),
    pb.FAULT_KIND_INTERLOCKING_SILENT: Entry(_MAJOR, "C8", "Interlocking silent", "Main signals at stop, white dark"),
    pb.FAULT_KIND_BOOMS_NOT_UP: Entry(_MINOR, "BAT 23", "Booms not proved up", "Red lights stay on"),
    pb.FAULT_KIND_RED_LAMP: Entry(_MINOR, "BAT 23", "Red lamp failed", _REPORT),
    pb.FAULT_KIND_YELLOW_LAMP: Entry(_MINOR, "BAT 23", "Yellow lamp failed", _REPORT),
    pb.FAULT_KIND_WHITE_LAMP: Entry(_MINOR, "BAT 23", "White lamp failed", _REPORT),
    pb.FAULT_KIND_BOOM_LAMP: Entry(_MINOR, "BAT 33", "Boom lamp failed", _REPORT),
    pb.FAULT_KIND_FAULT_SIGNAL_LAMP: Entry(
        _MINOR, "BAT 25", "Fault signal lamp failed", "Its guarding signals at stop"
    ),
    pb.FAULT_KIND_MAINS: Entry(_MINOR, "BAT 23", "Mains lost", "Runs on the battery"),
    pb.FAULT_KIND_RECTIFIER: Entry(_MINOR, "BAT 23", "Rectifier failed", "Runs on the battery"),
    pb.FAULT_KIND_TRAIN_LOST: Entry(_NONE, "C6", "A train vanished and may still be coming", "The road opens"),
    pb.FAULT_KIND_DEPARTURE_OVERDUE: Entry(_NONE, "C5", "A departing train has not left", "Road closed"),
    pb.FAULT_KIND_LATCHES_LOST: Entry(_NONE, "C7", "Stored latches unreadable", "BIB and BAF latched"),
    pb.FAULT_KIND_RBC_SILENT: Entry(_NONE, "WD 6", "RBC silent", _REPEATED),
    pb.FAULT_KIND_RBC_ORDER_NOT_LOADED: Entry(_NONE, "WD 6", "The RBC has not loaded its order", _REPEATED),
    pb.FAULT_KIND_NO_MEASUREMENT: Entry(_NONE, "TC 3.2.5", "No measurement", _OCCUPIED),
    pb.FAULT_KIND_TRACK_SUPPLY: Entry(_NONE, "TC 3.2.6", "Track circuit supply out of limits", _OCCUPIED),
    pb.FAULT_KIND_TRANSMITTER: Entry(_NONE, "TC 3.2.5", "Transmitter failed", _OCCUPIED),
    pb.FAULT_KIND_SELF_TEST: Entry(_NONE, "TC 3.3.1", "Receiver failed its self-test", _OCCUPIED),
    pb.FAULT_KIND_CONTACTS: Entry(_NONE, "TC 3.4.1.27", "Relay contacts disagree", _OCCUPIED),
    pb.FAULT_KIND_LEVEL_TOO_HIGH: Entry(_NONE, "TC 3.4.1.20", "Level too high", _OCCUPIED),
    pb.FAULT_KIND_WRONG_FREQUENCY: Entry(_NONE, "TC 3.4.1.20", "Wrong frequency", _OCCUPIED),
    pb.FAULT_KIND_WRONG_CODE: Entry(_NONE, "TC 3.4.1.22", "Wrong code", _OCCUPIED),
    pb.FAULT_KIND_WRONG_TIME_WINDOW: Entry(_NONE, "TC 3.4.1.20", "Code outside its time window", _OCCUPIED),
    pb.FAULT_KIND_FAILED_JOINT: Entry(_NONE, "TC 3.4.1.21", "Insulated joint failed", _OCCUPIED),
    pb.FAULT_KIND_BROKEN_RAIL_SUSPECTED: Entry(_NONE, "TC 3.4.1.14", "Broken rail suspected", _OCCUPIED),
}
_UNKNOWN = Entry(_MAJOR, "C8", "Unknown fault", _GUARD)


def describe(kind: int) -> Entry:
    return CATALOGUE.get(kind, _UNKNOWN)


def severity_of(faults: Iterable[pb.Fault]) -> pb.Severity:
    return max((describe(fault.kind).severity for fault in faults), default=_NONE)
