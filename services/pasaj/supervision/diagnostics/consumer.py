"""Runs diagnosis on the record as it grows."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime

from sqlalchemy import Connection

from pasaj.diagnosis.feed import Diagnosis, Result
from pasaj.supervision.diagnostics.results import save
from pasaj.supervision.recorder.consumers import Change, Gap
from pasaj.supervision.store.database import upsert
from pasaj.supervision.store.diagnosis_tables import PROGRESS
from pasaj.supervision.view.events import Happening
from pasaj.wire.logic import News
from pasaj.wire.topics import PROOFS, RECEIVERS, SECTIONS, STATUS, Channel, Network

_FEEDS = {"receivers": "circuit", "proofs": "proofs", "status": "status", "sections": "section"}


class Diagnostics:
    topics = (RECEIVERS, PROOFS, STATUS, SECTIONS)

    def __init__(self, network: Network) -> None:
        self._plan = network.plan

    def resume(self, connection: Connection, states: Mapping[Channel, News]) -> None:
        self._diagnosis = Diagnosis(self._plan)

    def take(self, connection: Connection, items: Sequence[Change | Gap]) -> Iterable[tuple[Happening, datetime]]:
        results: list[Result] = []
        line, changes = self._plan.line.id, [each for each in items if isinstance(each, Change)]
        for each in changes:
            if each.field in ("circuits", "crossings", "sections"):
                feed = getattr(self._diagnosis, _FEEDS[each.channel.topic.kind])
                results += feed(each.time.timestamp(), each.key, each.after)
        if changes:
            save(connection, line, [*results, *self._diagnosis.reach(changes[-1].time.timestamp())])
            upsert(connection, PROGRESS, [{"line": line, "until": changes[-1].time, "silent": {}}])
        return []
