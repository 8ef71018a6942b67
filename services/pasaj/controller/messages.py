"""A crossing's decision as the messages that carry it."""

from pasaj.controller.crossing import CrossingControl, Decision
from pasaj.line import cfr
from pasaj.v1 import crossing_pb2 as pb
from pasaj.v1 import equipment_pb2
from pasaj.wire.directions import TO_WIRE
from pasaj.wire.faults import severity_of
from pasaj.wire.logic import milliseconds


def outputs(control: CrossingControl, decision: Decision) -> equipment_pb2.CrossingOutputs | None:
    """None without proofs: the equipment then closes by itself, in the right order, which blind commands could not."""
    if control.equipment.proofs is None:
        return None
    held_up = {pair.name for pair in control.sequence.pairs if not pair.told_down}
    return equipment_pb2.CrossingOutputs(
        id=control.crossing.id,
        warning=bool(decision.demands),
        lamps=[
            equipment_pb2.LampDrive(
                id=lamp.id, flashes_per_minute=lamp.flashes_per_minute, second_half=lamp.second_half
            )
            for lamp in control.equipment.road_lamps
            if (decision.white if lamp.role == "white" else decision.red)
        ],
        bell_strikes_per_minute=cfr.BELL_STRIKES_PER_MINUTE if decision.bell else 0,
        entry_booms_up="entry" in held_up,
        exit_booms_up="exit" in held_up,
        dark_fault_signals=filter(None, (each.approach.fault_signal for each in control.signals if not each.lit)),
    )


def status(control: CrossingControl, decision: Decision) -> pb.CrossingStatus:
    """BAT 6, 79."""
    equipment, proofs = control.equipment, control.equipment.proofs
    since_s = control.sequence.warning_since_s
    booms = {pair.name: pb.BOOM_STATE_UNSPECIFIED if proofs is None else pair.state for pair in control.sequence.pairs}
    return pb.CrossingStatus(
        id=control.crossing.id,
        warning=bool(decision.demands),
        demands=decision.demands,
        secured=decision.secured,
        signals_may_clear=decision.may_clear,
        severity=severity_of(decision.faults),
        faults=decision.faults,
        alarms=decision.alarms,
        entry_booms=booms.get("entry"),
        exit_booms=booms.get("exit"),
        bell=decision.bell,
        lamps=[equipment.lamps.status(lamp.id) for lamp in equipment.road_lamps],
        approaches=[
            pb.ApproachStatus(
                track=signals.approach.track,
                direction=TO_WIRE[signals.approach.direction],
                fault_signal=equipment.fault_signals.status(name) if (name := signals.approach.fault_signal) else None,
                guarding_may_proceed=not signals.guarding_stop,
                fault_signal_may_proceed=not signals.lit,
            )
            for signals in control.signals
        ],
        supply=None if proofs is None else proofs.supply,
        panel=None if proofs is None else proofs.panel,
        on_battery=proofs is not None and not (proofs.supply.mains and proofs.supply.rectifier),
        bib=control.stored.bib,
        baf=control.stored.baf,
        bdb=control.bdb,
        warning_since_ms=None if since_s is None else milliseconds(max(0.0, since_s)),
        opening=decision.opening,
        opens_ms=milliseconds(control.opening.ends_s) if decision.opening == pb.OPENING_COUNTING else None,
        lamp_test=control.lamp_test.report(lamp.id for lamp in equipment.road_lamps),
    )
