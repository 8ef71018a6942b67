"""A crossing's status (BAT 6, 8), from its controller's report and the interlocking's overview."""

import math
from functools import lru_cache

from pasaj.design.plan import Plan
from pasaj.line import model
from pasaj.line.lamps import road_lamps
from pasaj.supervision.view import words
from pasaj.supervision.view.status import (
    Approach,
    Booms,
    Cause,
    Crossing,
    Lamp,
    LampTest,
    Opening,
    Panel,
    RbcOrder,
    Supply,
)
from pasaj.supervision.view.timers import Timing
from pasaj.v1 import crossing_pb2 as pb
from pasaj.v1 import equipment_pb2, fault_pb2, interlocking_pb2, rbc_pb2
from pasaj.wire.directions import FROM_WIRE
from pasaj.wire.faults import severity_of

_CONTROLLER_SILENT = fault_pb2.Fault(kind=fault_pb2.FAULT_KIND_CONTROLLER_SILENT)
_INTERLOCKING_SILENT = fault_pb2.Fault(kind=fault_pb2.FAULT_KIND_INTERLOCKING_SILENT)
# Crossings have much the same few of these.
_shared_lamp = lru_cache(maxsize=1024)(Lamp)
_shared_panel = lru_cache(maxsize=16)(Panel)
_shared_supply = lru_cache(maxsize=64)(Supply)
_RBC_ALARMS = {"silent": fault_pb2.FAULT_KIND_RBC_SILENT, "not_loaded": fault_pb2.FAULT_KIND_RBC_ORDER_NOT_LOADED}


def crossing_status(
    plan: Plan,
    crossing: model.Crossing,
    report: pb.CrossingStatus | None,
    overview: interlocking_pb2.CrossingOverview | None,
    timing: Timing,
    order: rbc_pb2.RbcOrderState | None,
    past: bool,
) -> Crossing:
    faults = [
        *(report.faults if report else [] if past else [_CONTROLLER_SILENT]),
        *(overview.faults if overview else [] if past else [_INTERLOCKING_SILENT]),
    ]
    stated = [each.severity or fault_pb2.SEVERITY_MAJOR for each in (report, overview) if each]
    severity = words.word(fault_pb2.Severity, max([severity_of(faults), *stated]), "major")
    sensed = report if report and report.HasField("supply") else None  # else the equipment is silent
    lamps = {lamp.id: lamp for lamp in sensed.lamps} if sensed else {}
    opening = words.word(pb.Opening, report.opening, "") if report else ""
    rbc = _rbc_order(plan.line.rbc, order or rbc_pb2.RbcOrderState()) if plan.line.rbc else None
    alarms = [fault_pb2.Fault(kind=_RBC_ALARMS[rbc.loading])] if rbc and rbc.loading in _RBC_ALARMS else []
    return Crossing(
        id=crossing.id,
        severity="unknown" if past and not stated else severity,
        secured=bool(report and report.secured and (overview.secured if overview else past)),
        warning=report.warning if report else None,
        closed_by=closed_by(report),
        entry_booms=_booms(report.entry_booms if report else 0) if "entry" in crossing.booms else None,
        exit_booms=_booms(report.exit_booms if report else 0) if "exit" in crossing.booms else None,
        road_bell=sensed.bell if sensed else None,
        lamps=[_lamp(lamp.id, lamp.role, lamps.get(lamp.id)) for lamp in road_lamps(crossing)],
        approaches=_approaches(plan, crossing, report, sensed is not None),
        supply=_supply(sensed) if sensed else None,
        panel=_panel(sensed.panel) if sensed else None,
        bib=report.bib if report else None,
        baf=report.baf if report else None,
        bdb=report.bdb if report else None,
        bis=overview.bis if overview else None,
        opening=Opening(state=opening, opens_at=timing.opens_at) if opening else None,
        timers=timing.timers(),
        rbc=rbc,
        lamp_test=_lamp_test(report.lamp_test) if report and report.HasField("lamp_test") else None,
        desk_bell=overview.desk_bell if overview else not past,
        faults=words.faults(faults),
        alarms=words.faults([*(report.alarms if report else ()), *alarms]),
    )


def closed_by(report: pb.CrossingStatus | None) -> list[Cause]:
    return [words.cause(words.word(pb.DemandKind, each.kind), each.part) for each in (report.demands if report else ())]


def _rbc_order(rbc: model.Rbc, order: rbc_pb2.RbcOrderState) -> RbcOrder:
    kind = words.word(rbc_pb2.RbcOrderKind, order.kind)
    return RbcOrder(
        kind=kind,
        speed_kmh=rbc.speed_kmh if kind == rbc.order else None,
        causes=[words.word(rbc_pb2.RbcCause, each) for each in order.causes],
        loading=words.word(rbc_pb2.RbcLoading, order.loading),
    )


def _lamp_test(test: pb.LampTest) -> LampTest:
    state = words.word(pb.LampTestState, test.state)
    return LampTest(id=test.id, state=state, lit=[*test.lit], failed=[*test.failed], untested=[*test.untested])


def _booms(state: int) -> Booms:
    booms: Booms = words.word(pb.BoomState, state)
    return booms


def _lamp(name: str, role: str, lamp: pb.LampStatus | None) -> Lamp:
    return _shared_lamp(id=name, role=role, lit=lamp.lit if lamp else None, failed=lamp.failed if lamp else None)


def _approaches(plan: Plan, crossing: model.Crossing, report: pb.CrossingStatus | None, sensed: bool) -> list[Approach]:
    reported = {(each.track, FROM_WIRE.get(each.direction)): each for each in report.approaches} if report else {}
    pairs = [(row, reported.get((row.track, row.direction))) for row in plan.approaches[crossing.id]]
    return [
        Approach(
            track=row.track,
            direction=row.direction,
            fault_signal=_lamp(row.fault_signal, "fault_signal", each.fault_signal if each and sensed else None)
            if row.fault_signal
            else None,
            guarding_may_proceed=each.guarding_may_proceed if each else None,
        )
        for row, each in pairs
    ]


def _panel(panel: equipment_pb2.Panel) -> Panel:
    return _shared_panel(key_turned=panel.key_turned, close=panel.close, open=panel.open, lamp_test=panel.lamp_test)


def _supply(report: pb.CrossingStatus) -> Supply:
    supply = report.supply
    return _shared_supply(
        mains=supply.mains,
        rectifier=supply.rectifier,
        on_battery=report.on_battery,
        battery_v=round(supply.battery_v, 1) if math.isfinite(supply.battery_v) else 0.0,
        charge_percent=supply.charge_percent,
    )
