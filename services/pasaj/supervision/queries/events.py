"""Events. Each subject and kind is one run of an index, and the runs are merged."""

import heapq
from collections.abc import Iterator
from operator import itemgetter
from typing import Any, get_args

from sqlalchemy import String, bindparam, column, or_, select, values

from pasaj.supervision.queries.period import EARLIEST, Period
from pasaj.supervision.queries.places import things_of
from pasaj.supervision.queries.questions import EventQuestion
from pasaj.supervision.queries.reading import Key, Reading, Scan, read_key
from pasaj.supervision.store.events import SHOWN, event_of, read_events
from pasaj.supervision.store.tables import EVENTS, HEAD
from pasaj.supervision.view.events import Event, Kind

# The kinds whose subject is never a crossing or a section. Any other kind counts for both.
_OF_OTHERS = {"signal", "block", "route", "point", "station", "node", "route_setting", "login", "gap", "record"}
_KINDS = {
    "crossing": set(get_args(Kind)) - _OF_OTHERS - {"section"},
    "section": set(get_args(Kind)) - _OF_OTHERS - {"crossing"},
    "signal": {"signal"},
    "block": {"block"},
    "route": {"route", "command"},
    "node": {"node", "gap", "alarm", "note"},
}


def is_latest(question: EventQuestion) -> bool:
    """Such a page is in the order of storing, for those who follow the record."""
    narrowed = question.start or question.end or question.crossing is not None or question.section is not None
    return question.format == "json" and not narrowed


def events(source: Reading, question: EventQuestion, period: Period) -> Iterator[tuple[Key, Event]]:
    if is_latest(question):
        before = read_key(question, int)
        last_id = None if before is None else int(before.id)
        found = read_events(source.engine, question.kind, question.subject, last_id, question.limit + 1, source.line)
        yield from ((Key(EARLIEST, each.id), each) for each in found)
        return
    if not (runs := _not_empty(source, _runs(source, question), period)):
        return
    c = EVENTS.c
    stored = c.id + 0 <= source.fetch(select(HEAD.c.last_id))[0].last_id  # the sum keeps a planner off the ids' index
    query = select(*SHOWN, c.at).where(stored, or_(c.line == source.line, c.line == ""))
    scan = Scan(query.where(*(c[name] == bindparam(name) for name in runs[0])), c.at, c.id, question)
    rows = (scan.rows(source, period, question.limit // len(runs), **run) for run in runs)
    for key, row in heapq.merge(*rows, key=itemgetter(0), reverse=scan.newest_first):
        yield key, event_of(row)


def _not_empty(source: Reading, runs: list[dict[str, Any]], period: Period) -> list[dict[str, Any]]:
    """Most of a crossing's runs are empty. One statement looks into them all."""
    if len(runs) < 2:
        return runs
    names, c = list(runs[0]), EVENTS.c
    listed = values(*(column(name, String) for name in names), name="run")
    each = listed.data([tuple(run.values()) for run in runs]).cte("run")
    within = select(c.at).where(*(c[name] == each.c[name] for name in names), c.at >= period.start, c.at < period.end)
    first = within.order_by(c.at).limit(1).scalar_subquery()  # EXISTS would let a planner scan the period
    return [row._asdict() for row in source.fetch(select(each).where(first.is_not(None)))]


def _runs(source: Reading, question: EventQuestion) -> list[dict[str, Any]]:
    kinds, subject = set(question.kind or get_args(Kind)), question.subject
    if (things := things_of(source.plan, question)) is not None:
        pairs = {(each.id, kind) for each in things if subject in (None, each.id) for kind in _KINDS[each.sort] & kinds}
        return [{"subject": name, "kind": kind} for name, kind in pairs]
    if subject is not None:
        return [{"subject": subject.replace("\0", "\ufffd"), "kind": kind} for kind in kinds]
    return [{"kind": kind} for kind in kinds] if question.kind else [{}]
