"""What `pasaj design` says of a plan."""

import math
from collections.abc import Iterator

from pasaj.design.approach import Approach
from pasaj.design.plan import Plan
from pasaj.design.row import Row
from pasaj.files.values import kilometre_post
from pasaj.line import cfr
from pasaj.line.model import Line

HEADINGS = ("Crossing", "Track", "Way", "Trigger", ">Distance", ">Warning", "Guarded by", "Decided by", ">Margin")


def route_name(row: Row) -> str:
    return " + ".join(row.routes)


def table_row(row: Row) -> tuple[str, ...]:
    guards = [
        *row.guarding_signals,
        *([] if row.inductor_m is None else [f"inductor {kilometre_post(row.inductor_m)}"]),
    ]
    return (
        row.target.crossing.id,
        row.target.road.track.id,
        f"{row.target.direction} {route_name(row)}".strip(),
        row.sections[0],
        f"{row.warning_distance_m:.1f} m",
        f"{row.warning_time_s:.1f} s",
        ", ".join(guards) or "RBC",
        f"{row.deciding.clause}: {row.deciding.needed_s:g} s to {row.deciding.place}",
        f"{row.deciding.margin_s:.1f} s",
    )


def notes(plan: Plan) -> Iterator[str]:
    """What stands under the table."""
    yield f"The margin is what is left after the {plan.line.reaction_s:g} s allowed for detection (ruling W8)."
    for row in plan.rows:
        where = f"{row.target.crossing.id}, track {row.target.road.track.id}, {table_row(row)[2]}"
        if etcs := row.etcs:
            a, b, c = map(kilometre_post, (etcs.point_a_m, etcs.point_b_m, row.way.flip(row.target.stop_m)))
            yield f"{where}: ETCS points A {a}, B {b}, C {c}; DFs {etcs.dfs_m:.1f} m."
        yield from (f"{where}: {remark}." for remark in row_remarks(row))
    for crossing, approaches in plan.approaches.items():
        if holds_s := [covering_hold_s(row) for approach in approaches for row in approach.rows]:
            setting = f"'lost_train_hold_s: {max(holds_s)}'"
            yield f"{crossing}: {setting} would cover a vanished train at full speed (ruling C6)."
    yield from (f"{remark[0].upper()}{remark[1:]}." for remark in line_remarks(plan.line))


def report(plan: Plan) -> dict[str, object]:
    return {
        "line": plan.line.name,
        "speed_kmh": plan.line.speed_kmh,
        "reaction_s": plan.line.reaction_s,
        "digest": plan.digest().hex(),
        "rows": [_row(approach, row) for approach in plan.all_approaches for row in approach.rows],
        "remarks": list(line_remarks(plan.line)),
    }


def covering_hold_s(row: Row) -> int:
    """Ruling C6: the `lost_train_hold_s` that covers a run from the trigger to the road at full speed."""
    return math.ceil(row.warning_time_s - 1e-6)


def row_remarks(row: Row) -> list[str]:
    if row.warning_time_s > cfr.LONGEST_ADVISED_WARNING_S + 1e-9:
        return [f"the warning is longer than the {cfr.LONGEST_ADVISED_WARNING_S:g} s that WD 3.1 advises"]
    return []


def line_remarks(line: Line) -> Iterator[str]:
    for section in line.sections:
        length = f"section {section.id} is {section.length_m:g} m long"
        if section.length_m < cfr.SHORTEST_SECTION_M:
            yield f"{length}; TC 8.1.3 needs at least {cfr.SHORTEST_SECTION_M:g} m"
        elif section.single_rail and section.length_m > cfr.LONGEST_SINGLE_RAIL_SECTION_M:
            yield f"{length}; TC 3.4.1.12 covers {cfr.LONGEST_SINGLE_RAIL_SECTION_M:g} m on a single rail"
        elif section.length_m > cfr.LONGEST_SECTION_M:
            yield f"{length}; TC 2.3.3 asks the equipment for only {cfr.LONGEST_SECTION_M:g} m"
    start_m = min(track.sections[0].start_m for track in line.tracks)
    end_m = max(track.sections[-1].end_m for track in line.tracks)
    for limit in line.speeds:
        if limit.kmh > line.speed_kmh or limit.end_m <= start_m or limit.start_m >= end_m:
            cause = "above the design speed" if limit.kmh > line.speed_kmh else "off the line"
            yield f"the limit of {limit.kmh:g} km/h from {kilometre_post(limit.start_m)} is {cause}, and has no effect"


def _row(approach: Approach, row: Row) -> dict[str, object]:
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
        "remarks": row_remarks(row),
    }
    return _printable(values)


def _printable(values: dict[str, object]) -> dict[str, object]:
    return {k: round(v, 2) if isinstance(v, float) else v for k, v in values.items() if v is not None}
