"""The status of a section, and of a signal."""

import math
from functools import lru_cache

from pasaj.line import model
from pasaj.supervision.view import words
from pasaj.supervision.view.status import Cause, Module, Section, Signal
from pasaj.v1 import interlocking_pb2, track_pb2


def section_status(section: model.Section, report: track_pb2.Section | None) -> Section:
    report = report or track_pb2.Section()
    return Section(
        id=section.id,
        state=words.word(track_pb2.Occupancy, report.occupancy) if section.detected else "undetected",
        faults=words.faults(report.faults),
        modules=[_module(each.name, each.state) for each in report.modules],
    )


@lru_cache(maxsize=256)
def _module(name: str, state: int) -> Module:
    return Module(name=name, state=words.word(track_pb2.ModuleState, state))


def why_at_stop(
    order: interlocking_pb2.SignalAspect | None, of_route: list[Cause], in_block: list[Cause]
) -> list[Cause]:
    """`of_route` is why a station's signal is at stop, and `in_block` names what is not free in a block signal's."""
    if order is None:
        return [words.cause("interlocking_silent")]
    if of_route and order.aspect == interlocking_pb2.ASPECT_STOP:
        return of_route
    causes = [words.cause(kind) for kind in ("against_block", "block_occupied") if getattr(order, kind)]
    causes += in_block if order.block_occupied else []
    return causes + [words.cause("crossing", crossing) for crossing in order.held_by]


def signal_status(
    name: str,
    proof: interlocking_pb2.SignalProof | None,
    order: interlocking_pb2.SignalAspect | None,
    causes: list[Cause],
) -> Signal:
    return Signal(
        id=name,
        aspect=words.word(interlocking_pb2.Aspect, proof.aspect if proof else 0),
        ordered=words.word(interlocking_pb2.Aspect, order.aspect if order else 0),
        speed_kmh=_speed(order.speed_kmh if order else 0),
        next_speed_kmh=_speed(order.next_speed_kmh if order else 0),
        stopped_by=causes,
    )


def _speed(kmh: float) -> float | None:
    return round(kmh, 1) if 0 < kmh < math.inf else None
