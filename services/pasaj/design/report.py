"""What `pasaj design` says of a plan."""

import math
from collections.abc import Iterator

from pasaj.design.approach import Approach
from pasaj.design.plan import Plan
from pasaj.files.values import kilometre_post
from pasaj.line import cfr
from pasaj.line.model import Line

HEADINGS = ("Crossing", "Track", "Way", "Trigger", ">Distance", ">Warning", "Guarded by", "Decided by", ">Margin")


def table_row(approach: Approach) -> tuple[str, ...]:
    guards = ", ".join(approach.guarding_signals)
    if approach.inductor_m is not None:
        guards = f"inductor {kilometre_post(approach.inductor_m)}"
    deciding = approach.deciding
    return (
        approach.crossing,
        approach.track,
        approach.direction,
        approach.sections[0],
        f"{approach.warning_distance_m:.1f} m",
        f"{approach.warning_time_s:.1f} s",
        guards or "RBC",
        f"{deciding.clause}: {deciding.needed_s:g} s to {deciding.place}",
        f"{deciding.margin_s:.1f} s",
    )


def notes(plan: Plan) -> Iterator[str]:
    """What stands under the table."""
    yield f"The margin is what is left after the {plan.line.reaction_s:g} s allowed for detection (ruling W8)."
    for approach in plan.rows:
        where = f"{approach.crossing}, track {approach.track}, {approach.direction}"
        if etcs := approach.etcs:
            a, b, c = map(kilometre_post, (etcs.point_a_m, etcs.point_b_m, approach.fault_signal_m))
            yield f"{where}: ETCS points A {a}, B {b}, C {c}; DFs {etcs.dfs_m:.1f} m."
        yield from (f"{where}: {remark}." for remark in row_remarks(approach))
    for crossing, approaches in plan.approaches.items():
        hold_s = max(map(covering_hold_s, approaches))
        yield f"{crossing}: 'lost_train_hold_s: {hold_s}' would cover a vanished train at full speed (ruling C6)."
    yield from (f"{remark[0].upper()}{remark[1:]}." for remark in line_remarks(plan.line))


def report(plan: Plan) -> dict[str, object]:
    return {
        "line": plan.line.name,
        "speed_kmh": plan.line.speed_kmh,
        "reaction_s": plan.line.reaction_s,
        "digest": plan.digest().hex(),
        "rows": [_row(plan.line, approach) for approach in plan.rows],
        "remarks": list(line_remarks(plan.line)),
    }


def covering_hold_s(approach: Approach) -> int:
    """Ruling C6: the `lost_train_hold_s` that covers a run from the trigger to the road at full speed."""
    return math.ceil(approach.warning_time_s)


def row_remarks(approach: Approach) -> list[str]:
    if approach.warning_time_s > cfr.LONGEST_ADVISED_WARNING_S + 1e-9:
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


def _row(line: Line, approach: Approach) -> dict[str, object]:
    row = {
        "crossing": approach.crossing,
        "track": approach.track,
        "direction": approach.direction,
        "trigger_section": approach.sections[0],
        "warning_distance_m": approach.warning_distance_m,
        "warning_time_s": approach.warning_time_s,
        "guarding_signals": approach.guarding_signals,
        "fault_signal": approach.fault_signal,
        "fault_signal_m": approach.fault_signal_m,
        "inductor_m": approach.inductor_m,
        "dfu_m": line.dfu_m if "indusi" in line.train_control else None,
        **(approach.etcs._asdict() if approach.etcs else {}),
        "decided_by": approach.deciding.clause,
        "margin_s": approach.deciding.margin_s,
        "conditions": [_printable(outcome._asdict()) for outcome in approach.outcomes],
        "covering_hold_s": covering_hold_s(approach),
        "remarks": row_remarks(approach),
    }
    return _printable(row)


def _printable(values: dict[str, object]) -> dict[str, object]:
    return {k: round(v, 2) if isinstance(v, float) else v for k, v in values.items() if v is not None}
