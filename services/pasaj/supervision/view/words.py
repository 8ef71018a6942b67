"""The contract's enums and times as the API's, and the sentences that go with them."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Any

from google.protobuf.internal.enum_type_wrapper import EnumTypeWrapper

from pasaj.supervision.view.status import Cause, Fault
from pasaj.v1 import command_pb2, fault_pb2, route_pb2
from pasaj.wire.faults import describe
from pasaj.wire.logic import News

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
    "route_locked": "A route over the road is locked",
    "against_block": "The block is set the other way",
    "block_occupied": "Its block is not free",
    "crossing": "Held by crossing {}",
    "interlocking_silent": "The interlocking is silent",
    "no_route": "No route is set from it",
    "at_stop": "The signal stays at stop until the route is set again",
    "releasing": "The route is being released",
    "section": "Section {} is not proved free",
    "route": "Route {} is set and in the way",
    "point": "Point {} is not proved in the lie that is needed",
    "signal": "Signal {}, which protects the flank, is not proved at stop",
    "block_direction": "The block of {} is not set this way",
    "crossing_fault": "Crossing {} has a major fault",
    "crossing_holds": "Held by crossing {}",
    "crossing_not_secured": "Crossing {} is not yet secured for long enough",
    "crossing_not_closed_by_hand": "Crossing {} must first be closed by BIB or its local panel",
    "lineside_silent": "The signals and points are silent",
    "locks_lost": "The stored locks were lost, so nothing moves until any train must have stopped",
}
_REASONS: dict[int, str] = {
    command_pb2.REASON_UNKNOWN_CROSSING: "The crossing is not known to the interlocking or its controller",
    command_pb2.REASON_NOT_SUPPORTED: "The command is not supported",
    command_pb2.REASON_EXPIRED: "The command expired on its way",
    command_pb2.REASON_UNREACHABLE: "The interlocking or the controller is silent",
    command_pb2.REASON_NO_ANSWER: "No answer came; the status shows whether it took effect",
    command_pb2.REASON_BUSY: "Too many commands are under way",
    command_pb2.REASON_BIB_LATCHED: "BIB is latched",
    command_pb2.REASON_ROAD_SECTION_OCCUPIED: "A section that holds the road is not free",
    command_pb2.REASON_UNKNOWN_ROUTE: "The route is not known to the interlocking",
    command_pb2.REASON_UNKNOWN_OVERLAP: "The route has no such overlap",
    command_pb2.REASON_UNKNOWN_POINT: "The point is not known to the interlocking",
    command_pb2.REASON_OBSTRUCTED: "Something is in the way",
    command_pb2.REASON_ROUTE_NOT_SET: "The route is not set",
    command_pb2.REASON_ROUTE_FULLY_LOCKED: "A train is approaching it or in it: only a forced release frees it",
}


def word(enum: EnumTypeWrapper, number: int, unknown: str = "unknown") -> Any:
    """BOOM_STATE_UP as "up". Zero, and a number from a later contract, are `unknown`."""
    if number == 0 or number not in enum.DESCRIPTOR.values_by_number:
        return unknown
    return enum.Name(number).removeprefix(enum.Name(0).removesuffix("UNSPECIFIED")).lower()


def cause(kind: str, part: str = "") -> Cause:
    return Cause(kind=kind, part=part or None, text=_CAUSES.get(kind, "Unknown cause").format(part))


def obstacles(reported: Iterable[route_pb2.Obstacle]) -> list[Cause]:
    return [cause(word(route_pb2.ObstacleKind, each.kind), each.id) for each in reported]


def reason(result: command_pb2.CommandResult) -> str:
    named = ". ".join(each.text for each in obstacles(result.obstacles))
    return named or _REASONS.get(result.reason, "No reason was given")


def time_of(sender_ms: int, news: News, now: datetime) -> datetime:
    """A time on the sender's clock as one on ours."""
    return now + timedelta(milliseconds=max(0, min(sender_ms - news.sent_ms, 10**10)))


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
