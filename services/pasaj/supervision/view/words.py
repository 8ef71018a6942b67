"""The contract's enums as the API's words, and the sentences that go with them."""

from collections.abc import Iterable
from typing import Any

from google.protobuf.internal.enum_type_wrapper import EnumTypeWrapper

from pasaj.supervision.view.status import Cause, Fault
from pasaj.v1 import command_pb2, fault_pb2
from pasaj.wire.faults import describe

_CAUSES = {
    "occupied": "Section {} is occupied",
    "section_unknown": "Section {} has no fresh report",
    "broken_order": "Track {} did not clear in a train's order",
    "lost_train": "A train vanished on track {}",
    "next_train": "Another train is about to approach",
    "failed_fault_signal": "A train is leaving past the failed fault signal {}",
    "activated": "The interlocking has activated it",
    "bib": "BIB is latched",
    "panel": "Closed from the local panel",
    "equipment": "The controller and the equipment do not hear each other",
    "opening_wait": "Waiting until it is safe to open",
    "against_block": "The block is set the other way",
    "block_occupied": "Its block is not free",
    "crossing": "Held by crossing {}",
    "interlocking_silent": "The interlocking is silent",
}
_REASONS: dict[int, str] = {
    command_pb2.REASON_UNKNOWN_CROSSING: "The crossing is not known to the interlocking or its controller",
    command_pb2.REASON_NOT_SUPPORTED: "The command is not supported",
    command_pb2.REASON_EXPIRED: "The command expired on its way",
    command_pb2.REASON_UNREACHABLE: "The interlocking or the controller is silent",
    command_pb2.REASON_NO_ANSWER: "No answer came; the crossing's status shows whether it took effect",
    command_pb2.REASON_BUSY: "Too many commands are under way",
    command_pb2.REASON_BIB_LATCHED: "BIB is latched",
    command_pb2.REASON_ROAD_SECTION_OCCUPIED: "A section that holds the road is not free",
}


def word(enum: EnumTypeWrapper, number: int, unknown: str = "unknown") -> Any:
    """BOOM_STATE_UP as "up". Zero, and a number from a later contract, are `unknown`."""
    if number == 0 or number not in enum.DESCRIPTOR.values_by_number:
        return unknown
    return enum.Name(number).removeprefix(enum.Name(0).removesuffix("UNSPECIFIED")).lower()


def cause(kind: str, part: str = "") -> Cause:
    return Cause(kind=kind, part=part or None, text=_CAUSES.get(kind, "Unknown cause").format(part))


def reason(number: int) -> str:
    return _REASONS.get(number, "No reason was given")


def faults(reported: Iterable[fault_pb2.Fault]) -> list[Fault]:
    """Each once, the worst first."""
    found = {(-describe(each.kind).severity, each.kind, each.part) for each in reported}
    return [_fault(kind, part) for _, kind, part in sorted(found)]


def _fault(kind: int, part: str) -> Fault:
    entry = describe(kind)
    return Fault(
        kind=word(fault_pb2.FaultKind, kind),
        part=part or None,
        severity=word(fault_pb2.Severity, entry.severity),
        clause=entry.clause,
        text=entry.text,
        reaction=entry.reaction,
    )
