"""The status of a section, and of a signal."""

from pasaj.supervision.view import words
from pasaj.supervision.view.status import Module, Section, Signal
from pasaj.v1 import interlocking_pb2, track_pb2


def section_status(name: str, report: track_pb2.Section | None) -> Section:
    report = report or track_pb2.Section()
    return Section(
        id=name,
        state=words.word(track_pb2.Occupancy, report.occupancy),
        faults=words.faults(report.faults),
        modules=[Module(name=m.name, state=words.word(track_pb2.ModuleState, m.state)) for m in report.modules],
    )


def signal_status(
    name: str, proof: interlocking_pb2.SignalProof | None, order: interlocking_pb2.SignalAspect | None
) -> Signal:
    if order is None:
        causes = [words.cause("interlocking_silent")]
    else:
        causes = [words.cause(kind) for kind in ("against_block", "block_occupied") if getattr(order, kind)]
        causes += [words.cause("crossing", crossing) for crossing in order.held_by]
    return Signal(
        id=name,
        aspect=words.word(interlocking_pb2.Aspect, proof.aspect if proof else 0),
        ordered=words.word(interlocking_pb2.Aspect, order.aspect if order else 0),
        stopped_by=causes,
    )
