"""What `pasaj design --json` prints."""

from collections.abc import Mapping
from dataclasses import asdict

from pasaj.design.approach import Approach
from pasaj.design.plan import Plan
from pasaj.design.row import Row
from pasaj.report.findings import findings
from pasaj.report.routes import Entry, entries
from pasaj.report.runs import covering_hold_s, remarks, route_name
from pasaj.report.savings import Savings
from pasaj.report.words import Language


def report(plan: Plan) -> dict[str, object]:
    savings = Savings(plan)
    return {
        "line": plan.line.name,
        "speed_kmh": plan.line.speed_kmh,
        "reaction_s": plan.line.reaction_s,
        "digest": plan.digest().hex(),
        "rows": [_row(approach, row, savings) for approach in plan.all_approaches for row in approach.rows],
        "routes": [_route(entry) for _, found in entries(plan) for entry in found],
        "remarks": findings(plan, Language.EN),
    }


def _row(approach: Approach, row: Row, savings: Savings) -> dict[str, object]:
    values = {
        "crossing": approach.crossing,
        "track": approach.track,
        "direction": approach.direction,
        "route": route_name(row) or None,
        "trigger_section": row.sections[0],
        "warning_distance_m": row.warning_distance_m,
        "warning_time_s": row.warning_time_s,
        "guarding_signals": row.guarding_signals,
        "fault_signal": approach.fault_signal,
        "fault_signal_m": approach.fault_signal_m if approach.fault_signal else None,
        "inductor_m": row.inductor_m,
        "dfu_m": row.dfu_m,
        **(row.etcs._asdict() if row.etcs else {}),
        "decided_by": row.deciding.clause,
        "margin_s": row.deciding.margin_s,
        "conditions": [_printable(outcome._asdict()) for outcome in row.outcomes],
        "covering_hold_s": covering_hold_s(row),
        "remarks": list(remarks(row, Language.EN)),
        "savings": [_printable(saving._asdict()) for saving in savings.of(row)],
    }
    return _printable(values)


def _route(entry: Entry) -> dict[str, object]:
    route = entry.route
    values = {
        "id": route.id,
        "station": route.station.id,
        "kind": route.kind,
        "speed_kmh": route.speed_kmh,
        "points": route.path.lies,
        "sections": (*route.path.sections, *route.line_sections),
        "flank": asdict(route.flank),
        "overlaps": [_printable(asdict(each)) for each in route.overlaps.values() if each.name or each.length_m],
        "conflicts": entry.conflicts,
        "approach_sections": entry.approach,
        "approach_m": entry.approach_m,
    }
    return _printable(values)


def _printable(values: Mapping[str, object]) -> dict[str, object]:
    return {k: round(v, 2) if isinstance(v, float) else v for k, v in values.items() if v is not None}
