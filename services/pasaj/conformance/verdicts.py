"""The rules of docs/vendors.md, and how findings add up to a verdict on each rule and clause."""

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple


class Verdict(Enum):
    """From the best to the worst."""

    NOT_APPLICABLE = "not applicable"
    PASSED = "passed"
    NOT_TESTED = "not tested"
    FAILED = "FAILED"


class Rule(NamedTuple):
    title: str
    clauses: tuple[str, ...]


RULES = {
    "V1": Rule("Sends its whole state", ("C8",)),
    "V2": Rule("Acts on no bad frame", ("C8", "EN 50159")),
    "V3": Rule("Stops on silence", ("C8", "BAT 26")),
    "V4": Rule("Clears only with a permit", ("BAT 11", "BAT 20", "BAT 26", "BAT 82", "W6")),
    "V5": Rule("Reads the unknown as the worst", ("C8",)),
    "V6": Rule("Refuses an unsafe route", ("BAT 11", "R1")),
    "V7": Rule("Keeps its routes locked", ("R1", "RL")),
    "V8": Rule("Does not clear again unasked", ("R1",)),
    "V9": Rule("Lists its own commands", ("BAT 9",)),
    "V10": Rule("Answers the desk's commands", ("BAT 21",)),
}


class Finding(NamedTuple):
    rule: str
    trial: str
    verdict: Verdict
    seen: str = ""  # for one that has not passed

    def __str__(self) -> str:
        return f"{self.verdict.value}: {self.trial}{': ' if self.seen else ''}{self.seen}"


def _badness(finding: Finding) -> int:
    return list(Verdict).index(finding.verdict)


class Outcome(NamedTuple):
    """Of a rule or a clause."""

    name: str
    findings: list[Finding]

    @property
    def verdict(self) -> Verdict:
        return max(self.findings, key=_badness).verdict if self.findings else Verdict.NOT_APPLICABLE

    @property
    def trials(self) -> list[Finding]:
        """The worst finding of each."""
        names = dict.fromkeys((each.rule, each.trial) for each in self.findings)
        return [max((each for each in self.findings if each[:2] == name), key=_badness) for name in names]

    @property
    def causes(self) -> list[Finding]:
        return [each for each in self.trials if each.verdict == self.verdict != Verdict.PASSED]


def by_rule(findings: Sequence[Finding]) -> list[Outcome]:
    return [Outcome(rule, [each for each in findings if each.rule == rule]) for rule in RULES]


def by_clause(findings: Sequence[Finding]) -> list[Outcome]:
    clauses = sorted({name for rule in RULES.values() for name in rule.clauses}, key=lambda n: (n[0], len(n), n))
    return [Outcome(name, [each for each in findings if name in RULES[each.rule].clauses]) for name in clauses]


def exit_status(findings: Sequence[Finding]) -> int:
    return {Verdict.PASSED: 0, Verdict.FAILED: 1}.get(Outcome("", list(findings)).verdict, 2)
