"""Cuts a run down to what a finding needs, and writes it as a scenario file."""

import json
import re
from typing import Any

from pasaj.design.plan import Plan
from pasaj.line.scenario import Event, Scenario, Train
from pasaj.verify.judge import Finding
from pasaj.verify.recovery import Outcome, conclude
from pasaj.verify.trial import Trial
from pasaj.verify.troubles import Case

_PLAIN = re.compile(r"(?!(?i:true|false|null)$)[A-Za-z][\w./-]*")


def shrink(plan: Plan, outcome: Outcome, finding: Finding) -> tuple[Outcome, Finding]:
    """No single train, fault or command can be taken out of the result."""
    probe = finding.rule == "recovery" or "probe-" in finding.words
    size = max(1, len(outcome.case) // 2)
    while True:
        before, end = outcome.case, len(outcome.case)
        while end > 0:
            start = max(0, end - size)
            case, end = _whole(outcome.case[:start] + outcome.case[end:]), start
            tried = conclude(Trial(plan, case), probe=probe)
            if same := next((each for each in tried.findings if each.kind == finding.kind), None):
                outcome, finding = tried, same
        if size == 1 and outcome.case == before:
            return outcome, finding
        size = max(1, size // 2)


def _whole(case: Case) -> Case:
    """Without the events of trains that have been taken out."""
    trains = {None, *(entry.id for piece in case for entry in piece.entries if isinstance(entry, Train))}
    return tuple(p for p in case if all(e.lose_radio in trains for e in p.entries if isinstance(e, Event)))


def scenario_text(scenario: Scenario, comment: str) -> str:
    lines = [f"# {each}" for each in comment.splitlines()]
    for key, value in scenario.model_dump(exclude_defaults=True).items():
        many = isinstance(value, tuple)
        lines += [f"{key}:", *(f"  - {_flow(each)}" for each in value)] if many else [f"{key}: {_flow(value)}"]
    return "\n".join(lines) + "\n"


def _flow(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_flow(each)}" for key, each in value.items()) + "}"
    if isinstance(value, tuple):
        return "[" + ", ".join(map(_flow, value)) + "]"
    if isinstance(value, str) and _PLAIN.fullmatch(value):
        return value
    return json.dumps(int(value) if isinstance(value, float) and value.is_integer() else value, ensure_ascii=False)
