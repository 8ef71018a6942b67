"""Faults, availability and repair times against TC 7. Time without data is unknown, never available."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain, pairwise
from statistics import fmean
from typing import Literal, NamedTuple

from pasaj.v1 import crossing_pb2, fault_pb2, track_pb2

YEAR_S = 365.25 * 86400
MOST_FAULTS_A_YEAR = 0.1  # TC 7.1
LEAST_PERCENT = 99.993  # TC 7.2
MEAN_REPAIR_S, LONGEST_REPAIR_S = 3600.0, 5 * 3600.0  # TC 7.3

State = Literal["sound", "degraded", "failed", "unknown"]  # degraded has a fault, and is available
Verdict = Literal["met", "missed", "unknown"]


class Condition(NamedTuple):
    """It holds until the subject's next one."""

    about: Literal["crossing", "section"]
    subject: str
    since_s: float
    state: State

    @property
    def key(self) -> str:
        return f"{self.about}/{self.subject}/{round(self.since_s * 1000)}"


def section_state(report: track_pb2.Section | None) -> State:
    if report is None or any(fault.kind == fault_pb2.FAULT_KIND_NO_MEASUREMENT for fault in report.faults):
        return "unknown"
    if report.faults:
        return "failed"
    if report.occupancy == track_pb2.OCCUPANCY_UNSPECIFIED:
        return "unknown"
    return "degraded" if any(m.state == track_pb2.MODULE_STATE_PARTLY_FAILED for m in report.modules) else "sound"


def crossing_state(status: crossing_pb2.CrossingStatus | None) -> State:
    states: dict[int, State] = {fault_pb2.SEVERITY_NONE: "sound", fault_pb2.SEVERITY_MINOR: "degraded"}
    return "unknown" if status is None else states.get(status.severity, "failed")


class Availability(NamedTuple):
    available_s: float
    failed_s: float
    unknown_s: float
    percent: float | None  # of the known time
    least_percent: float  # of the whole period, if all unknown time was failed
    faults: int  # those that began in the period
    faults_a_year: float | None  # of known time
    mean_repair_s: float | None  # of those that ended in it
    longest_repair_s: float | None  # one that still lasts counts
    reliability: Verdict  # TC 7.1
    availability: Verdict  # TC 7.2
    repair: Verdict  # TC 7.3


@dataclass
class _Fault:
    since_s: float
    until_s: float  # when it was last seen
    repaired: bool = False
    exact: bool = True  # neither end lies in a gap


def availability(conditions: Iterable[Condition], start_s: float, end_s: float) -> Availability:
    """Of one subject. Give its conditions in order, from the last sound one before `start_s`, and no future `end_s`."""
    if not start_s < end_s:
        raise ValueError("the period must end after it starts")
    times_s = dict.fromkeys(("sound", "degraded", "failed"), 0.0)
    faults: list[_Fault] = []
    fault, before = None, "sound"
    changes = ((each.since_s, each.state) for each in conditions if each.since_s < end_s)
    for (since_s, state), (until_s, _) in pairwise(chain(changes, [(end_s, "unknown")])):
        if state in times_s:
            times_s[state] += max(0.0, until_s - max(since_s, start_s))
        if state in ("degraded", "failed"):
            if fault is None:
                faults.append(fault := _Fault(since_s, until_s, exact=before == "sound"))
            fault.until_s = until_s
        elif state == "sound" and fault:
            fault.repaired, fault.exact, fault = True, fault.exact and before != "unknown", None
        before = state
    faults = [each for each in faults if each.until_s > start_s]
    return _judge(times_s["sound"] + times_s["degraded"], times_s["failed"], faults, start_s, end_s)


def _judge(available_s: float, failed_s: float, faults: list[_Fault], start_s: float, end_s: float) -> Availability:
    period_s, known_s = end_s - start_s, available_s + failed_s
    count = sum(each.since_s >= start_s for each in faults)
    rate = count * YEAR_S / known_s if known_s else None
    repairs_s = [each.until_s - each.since_s for each in faults if each.repaired]
    mean_s = fmean(repairs_s) if repairs_s else None
    longest_s = max((each.until_s - each.since_s for each in faults), default=None)
    least_percent, most_percent = 100 * available_s / period_s, 100 * (1 - failed_s / period_s)
    return Availability(
        available_s=available_s,
        failed_s=failed_s,
        unknown_s=max(0.0, period_s - known_s),
        percent=100 * available_s / known_s if known_s else None,
        least_percent=least_percent,
        faults=count,
        faults_a_year=rate,
        mean_repair_s=mean_s,
        longest_repair_s=longest_s,
        reliability=_verdict((rate or 0) > MOST_FAULTS_A_YEAR, known_s >= YEAR_S / MOST_FAULTS_A_YEAR),
        availability=_verdict(most_percent <= LEAST_PERCENT, least_percent > LEAST_PERCENT),
        repair=_verdict(
            (mean_s or 0) > MEAN_REPAIR_S or (longest_s or 0) > LONGEST_REPAIR_S,
            bool(faults) and all(each.repaired and each.exact for each in faults),
        ),
    )


def _verdict(missed: bool, proved: bool) -> Verdict:
    return "missed" if missed else "met" if proved else "unknown"
