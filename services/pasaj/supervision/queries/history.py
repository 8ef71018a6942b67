"""Passages, findings and past alarms."""

from collections.abc import Iterator
from typing import Any

from sqlalchemy import Column, ColumnElement, and_, func, or_, select

from pasaj.diagnosis import findings as diagnosis
from pasaj.supervision.alarms.found import ADVICE
from pasaj.supervision.alarms.spares import spare_for
from pasaj.supervision.diagnostics.results import finding_of, moment
from pasaj.supervision.queries.answers import Finding, Passage, PastAlarm
from pasaj.supervision.queries.period import Period
from pasaj.supervision.queries.places import things_of
from pasaj.supervision.queries.questions import AlarmQuestion, FindingQuestion, PassageQuestion, QuestionError
from pasaj.supervision.queries.reading import Key, Reading, Scan
from pasaj.supervision.store.alarm_table import OCCURRENCES
from pasaj.supervision.store.diagnosis_tables import FINDINGS, PASSAGES


def passages(source: Reading, question: PassageQuestion, period: Period) -> Iterator[tuple[Key, Passage]]:
    c = PASSAGES.c
    query = select(PASSAGES).where(c.line == source.line)
    if question.section is not None:
        raise QuestionError("section", "a passage belongs to a crossing")
    if things_of(source.plan, question):
        query = query.where(c.crossing == question.crossing)
    if question.missed:
        query = query.where(func.json_array_length(c.missed) > 0)
    for key, row in Scan(query, c.at, c.id, question).rows(source, period):
        missed = [told(source, diagnosis.Finding(**each)) for each in row.missed]
        yield key, Passage.model_validate({**row._mapping, "time": row.at, "missed": missed})


def findings(source: Reading, question: FindingQuestion, period: Period) -> Iterator[tuple[Key, Finding]]:
    c = FINDINGS.c
    query = select(FINDINGS).where(c.line == source.line, *_lasting(c.kind, c.ended, question, period))
    if things := things_of(source.plan, question):
        places = []
        for about in ("crossing", "section"):
            kinds = [name for name, kind in diagnosis.KINDS.items() if kind.about == about]
            places.append(and_(c.kind.in_(kinds), c.subject.in_([each.id for each in things if each.sort == about])))
        query = query.where(or_(*places))
    for key, row in Scan(query, c.since, c.id, question).rows(source, Period(end=period.end)):
        yield key, told(source, finding_of(row))


def alarms(source: Reading, question: AlarmQuestion, period: Period) -> Iterator[tuple[Key, PastAlarm]]:
    c = OCCURRENCES.c
    query = select(OCCURRENCES).where(c.line == source.line, *_lasting(c.kind, c.cleared, question, period))
    if things := things_of(source.plan, question):
        ids = {sort: [each.id for each in things if each.sort == sort] for sort in ("crossing", "section", "node")}
        query = query.where(or_(*(and_(c.scope == sort, c.subject.in_(names)) for sort, names in ids.items())))
    for key, row in Scan(query, c.since, c.id, question).rows(source, Period(end=period.end)):
        yield key, PastAlarm.model_validate({**row._mapping, "ended": row.cleared, **_spare(row.kind, row.part)})


def _lasting(
    kind: Column[Any], ended: Column[Any], question: AlarmQuestion | FindingQuestion, period: Period
) -> Iterator[ColumnElement[bool]]:
    """What began before the period belongs to it if it lasted into it."""
    yield ended.is_(None) if question.open else or_(ended.is_(None), ended >= period.start)
    if question.kind:
        yield kind.in_(question.kind)


def told(source: Reading, found: diagnosis.Finding) -> Finding:
    kind, due_s = diagnosis.KINDS[found.kind], found.evidence.get("due_s")
    return Finding(
        id=found.key,
        kind=found.kind,
        about=kind.about,
        subject=found.subject,
        part=found.part or None,
        priority=kind.priority,
        clause=kind.clause,
        since=moment(found.since_s),
        ended=None if found.ended_s is None else moment(found.ended_s),
        due=moment(due_s) if isinstance(due_s, int | float) else None,
        evidence=dict(found.evidence),
        text=diagnosis.wording(found, "en", source.zone),
        text_ro=diagnosis.wording(found, "ro", source.zone),
        advice=ADVICE[found.kind].en,
        advice_ro=ADVICE[found.kind].ro,
        **_spare(found.kind, found.part),
    )


def _spare(kind: str, part: str | None) -> dict[str, Any]:
    spare = spare_for(kind, part)
    return {"bring": spare and spare.en, "bring_ro": spare and spare.ro}
