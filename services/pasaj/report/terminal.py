"""What `pasaj design` prints for reading."""

import textwrap
from collections.abc import Iterator

from pasaj.design.plan import Plan
from pasaj.design.row import Row
from pasaj.files.values import kilometre_post
from pasaj.report.findings import findings
from pasaj.report.routes import route_tables
from pasaj.report.runs import covering_hold_s, remarks, route_name, run_name, suggestion
from pasaj.report.savings import Savings
from pasaj.report.words import Language, sentence

_WIDTH = 120


def heading(plan: Plan) -> str:
    systems = " and ".join(system.upper() for system in plan.line.train_control)
    dfus_m = {row.dfu_m for row in plan.rows}
    dfu = f", DFu {Language.EN.number(dfu_m)} m" if len(dfus_m) == 1 and (dfu_m := dfus_m.pop()) else ""
    return f"{plan.line.name}: design speed {plan.line.speed_kmh:g} km/h, {systems}{dfu}"


def table(plan: Plan) -> tuple[list[str], list[list[str]]]:
    """Headings and rows."""
    routed = any(row.routes for row in plan.rows)
    headings = ["Crossing", "Track", "Way", *["Route"] * routed, "Trigger", ">Distance", ">Warning"]
    return [*headings, "Guarded by", "Decided by", ">Margin"], [_cells(row, routed) for row in plan.rows]


def _cells(row: Row, routed: bool) -> list[str]:
    inductor = [] if row.inductor_m is None else [f"inductor {kilometre_post(row.inductor_m)}"]
    return [
        row.target.crossing.id,
        row.target.road.track.id,
        row.target.direction,
        *[route_name(row)] * routed,
        row.sections[0],
        f"{row.warning_distance_m:.1f} m",
        f"{row.warning_time_s:.1f} s",
        ", ".join([*row.guarding_signals, *inductor]) or "RBC",
        f"{row.deciding.clause}: {row.deciding.needed_s:g} s to {row.deciding.place}",
        f"{row.deciding.margin_s:.1f} s",
    ]


def notes(plan: Plan) -> Iterator[str]:
    """What stands under the table."""
    yield f"The margin is what is left after the {plan.line.reaction_s:g} s allowed for detection (ruling W8)."
    savings = Savings(plan)
    for row in plan.rows:
        where = run_name(row, Language.EN)
        if etcs := row.etcs:
            a, b, c = map(kilometre_post, (etcs.point_a_m, etcs.point_b_m, row.way.flip(row.target.stop_m)))
            yield f"{where}: ETCS points A {a}, B {b}, C {c}; DFs {etcs.dfs_m:.1f} m."
        suggestions = (suggestion(saving, Language.EN) for saving in savings.of(row))
        yield from (f"{where}: {remark}." for remark in (*remarks(row, Language.EN), *suggestions))
    for crossing, approaches in plan.approaches.items():
        if holds_s := [covering_hold_s(row) for approach in approaches for row in approach.rows]:
            setting = f"'lost_train_hold_s: {max(holds_s)}'"
            yield f"{crossing}: {setting} would cover a vanished train at full speed (ruling C6)."
    yield from _routes(plan)
    if found := findings(plan, Language.EN):
        yield from ("", Language.EN.say("findings"), *(f" {sentence(each)}" for each in found))


def _routes(plan: Plan) -> Iterator[str]:
    """A block for each route, since its ten columns would fit no screen."""
    for routes in route_tables(plan, Language.EN):
        yield from ("", f"{routes.title}. {routes.notes[0]}")
        for name, kind, kmh, *cells in routes.rows:
            yield from ("", f" {name}: {kind}" + (f", {kmh} km/h" if kmh else ""))
            for column, cell in zip(routes.columns[3:], cells, strict=True):
                items = cell if isinstance(cell, list) else [str(cell)]
                lines = (line for item in items for line in _wrapped(item, _WIDTH - 21))
                yield from (f"   {'' if n else column.heading:18}{line}" for n, line in enumerate(lines))


def _wrapped(text: str, width: int) -> list[str]:
    if 0 < len(text) <= width:
        return [text]
    return textwrap.wrap(text, width, break_long_words=False, break_on_hyphens=False)
