"""The two tables with which WD closes, in CFR's columns."""

from pasaj.design.plan import Plan
from pasaj.design.row import Row
from pasaj.report import runs
from pasaj.report.savings import Savings
from pasaj.report.table import Cell, Column, Table
from pasaj.report.words import Language, sentence

_OWN_COLUMNS = {
    "indusi": [("dfu", 10, "m"), ("covering signal", 16, "")],
    "etcs": [("dfs", 10, "m"), ("location a", 13, ""), ("location b", 13, "")],
}
_LAST_COLUMNS = [
    ("warning section", 14, ""),
    ("warning distance", 14, "m"),
    ("regime", 50, ""),
    ("warning time", 14, "s"),
    ("opens", 15, ""),
    ("remarks", 62, ""),
]


def closing_tables(plan: Plan, language: Language) -> list[Table]:
    """One for each system in use. Both have the same runs under the same numbers, since one trigger serves both."""
    line, savings, tables = plan.line, Savings(plan), []
    suggestions = {row: [runs.suggestion(saving, language) for saving in savings.of(row)] for row in plan.rows}
    notes = [f"{language.say('design speed', kmh=line.speed_kmh)}.", language.say("basis", s=line.reaction_s)]
    for system, own in _OWN_COLUMNS.items():
        if system in line.train_control:
            keys = [("number", 6, ""), ("route", 22, ""), *own, *_LAST_COLUMNS]
            columns = [Column(language.say(key), width, unit) for key, width, unit in keys]
            rows = [[n, *_cells(plan, row, system, suggestions[row], language)] for n, row in enumerate(plan.rows, 1)]
            tables.append(Table(columns[2].heading, language.say(system), notes, columns, rows))
    return tables


def _cells(plan: Plan, row: Row, system: str, suggestions: list[str], language: Language) -> list[Cell]:
    own: list[Cell] = [row.dfu_m or 0.0, _covering(plan, row, language)]
    if system == "etcs" and row.etcs is not None:
        own = [row.etcs.dfs_m, language.post(row.etcs.point_a_m), language.post(row.etcs.point_b_m)]
    reasons = [  # the system's own condition, and whichever decided
        runs.reason(outcome, language)
        for condition, outcome in zip(row.conditions, row.outcomes, strict=True)
        if outcome is row.deciding or (condition.system == system and condition.clause != "WD 3.1")
    ]
    return [
        runs.run_name(row, language),
        *own,
        row.sections[0],
        row.warning_distance_m,
        list(runs.regime(row, system, language)),
        runs.warning_time_s(row, system),
        row.target.road.section.id,
        [sentence(text) for text in (*reasons, *runs.remarks(row, language, system), *suggestions)],
    ]


def _covering(plan: Plan, row: Row, language: Language) -> list[str]:
    """Where no main signal guards the crossing, its fault signal covers it."""
    first, *before = row.guarding_signals or (plan.layout.fault_signal(*row.target[:3]) or "",)
    signals = language.say("announced", signal=first, before=", ".join(before)) if before else first
    if row.inductor_m is None:
        return [signals]
    return [signals, language.say("inductor at", at=language.post(row.inductor_m))]
