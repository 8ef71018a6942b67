"""The contract's enums and times as the API's, and the sentences that go with them."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Any

from google.protobuf.internal.enum_type_wrapper import EnumTypeWrapper

from pasaj.supervision.view import texts
from pasaj.supervision.view.status import Cause, Fault
from pasaj.supervision.view.texts import Text
from pasaj.v1 import command_pb2, fault_pb2, route_pb2
from pasaj.wire.faults import describe
from pasaj.wire.logic import News


@lru_cache(maxsize=1024)
def word(enum: EnumTypeWrapper, number: int, unknown: str = "unknown") -> Any:
    """BOOM_STATE_UP as "up". Zero, and a number from a later contract, are `unknown`."""
    if number == 0 or number not in enum.DESCRIPTOR.values_by_number:
        return unknown
    return enum.Name(number).removeprefix(enum.Name(0).removesuffix("UNSPECIFIED")).lower()


@lru_cache(maxsize=1024)
def cause(kind: str, part: str = "") -> Cause:
    en, ro = texts.CAUSES.get(kind, texts.UNKNOWN_CAUSE).of(part)
    return Cause(kind=kind, part=part or None, text=en, text_ro=ro, since=None)


def obstacles(reported: Iterable[route_pb2.Obstacle]) -> list[Cause]:
    return [cause(word(route_pb2.ObstacleKind, each.kind), each.id) for each in reported]


def reason(result: command_pb2.CommandResult) -> str:
    return _reason(result).en


def reason_ro(result: command_pb2.CommandResult) -> str:
    return _reason(result).ro


def _reason(result: command_pb2.CommandResult) -> Text:
    named = [Text(each.text, each.text_ro) for each in obstacles(result.obstacles)]
    return texts.sentences(named) if named else texts.REASONS.get(result.reason, texts.NO_REASON)


def time_of(sender_ms: int, news: News, now: datetime) -> datetime:
    """A time on the sender's clock as one on ours."""
    return now + timedelta(milliseconds=max(0, min(sender_ms - news.sent_ms, 10**10)))


def past_time_of(sender_ms: int, news: News, now: datetime) -> datetime:
    return now - timedelta(milliseconds=max(0, min(news.sent_ms - sender_ms, 10**10)))


def faults(reported: Iterable[fault_pb2.Fault]) -> list[Fault]:
    """Each once, the worst first."""
    found = {(-describe(each.kind).severity, each.kind, each.part) for each in reported}
    return [_fault(kind, part) for _, kind, part in sorted(found)]


def fault_text(kind: str) -> Text:
    """Of a kind as `word` gives it."""
    value = fault_pb2.FaultKind.DESCRIPTOR.values_by_name.get(f"FAULT_KIND_{kind.upper()}")
    text = describe(value.number if value else 0).text
    return Text(text, texts.FAULTS_RO[text])


def _fault(kind: int, part: str) -> Fault:
    entry = describe(kind)
    return Fault(
        kind=word(fault_pb2.FaultKind, kind),
        part=part or None,
        severity=word(fault_pb2.Severity, entry.severity),
        clause=entry.clause,
        text=entry.text,
        text_ro=texts.FAULTS_RO[entry.text],
        reaction=entry.reaction,
        reaction_ro=texts.FAULTS_RO[entry.reaction],
    )
