"""Prometheus metrics. A label is a name from the line file or the code, so the number of series is bounded."""

import asyncio
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from fastapi import APIRouter, Request, Response
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from sqlalchemy import select
from sqlalchemy.exc import SQLAlchemyError

from pasaj.supervision.api.access import require
from pasaj.supervision.diagnostics.results import diagnosed_until
from pasaj.supervision.parts import Parts
from pasaj.supervision.served import Status
from pasaj.supervision.store.diagnosis_tables import PASSAGES

_SEVERITIES = {"none": 0, "minor": 1, "major": 2}


class _Scrape(NamedTuple):
    metrics: list[Metric]

    def collect(self) -> Iterable[Metric]:
        return self.metrics


def router(parts: Parts) -> APIRouter:
    routes = APIRouter()

    @routes.get("/metrics", include_in_schema=False)
    async def metrics(request: Request) -> Response:
        require(request, "view")
        status, clocks = parts.watch.status(), _clock_offsets(parts)

        def text() -> bytes:
            return generate_latest(_Scrape([*_of_status(status), clocks, *_of_record(parts)]))

        return Response(await asyncio.to_thread(text), media_type=CONTENT_TYPE_PLAIN_0_0_4)

    return routes


def _family(name: str, about: str, labels: str, values: Mapping[Any, float]) -> Metric:
    """A key is one label's value, or a tuple with each one's."""
    kind = CounterMetricFamily if name.endswith("_total") else GaugeMetricFamily
    family = kind(f"pasaj_{name}", about, labels=labels.split())
    for key, value in values.items():
        family.add_metric([key] if isinstance(key, str) else key, value)
    return family


def _of_status(status: Status) -> Iterator[Metric]:
    """What is not known has no series."""
    heard = {each.id: each.state == "heard" for each in status.nodes}
    yield _family("node_heard", "1 while supervision hears the node.", "node", heard)
    rejected = {
        (node.id, cause): count for node in status.nodes if node.links for cause, count in node.links.rejections.items()
    }
    yield _family("rejected_frames_total", "Frames that the node has dropped.", "node cause", rejected)
    yield _family("store_failing", "1 while events cannot be stored or diagnosed.", "", {(): status.store.failing})
    yield _family("lost_notes_total", "Notes that the record lacks.", "", {(): status.store.dropped})

    standing = [each for each in status.alarms if each.active and not each.shelved_until]
    active = Counter((each.subject, each.kind, each.priority) for each in standing)
    yield _family("alarms_active", "Alarms that are active and not shelved.", "subject kind priority", active)
    waiting = Counter(each.priority for each in status.alarms if not each.acknowledged and not each.shelved_until)
    by_priority = {each: waiting[each] for each in ("high", "medium", "low")}
    yield _family("alarms_unacknowledged", "Alarms that wait to be acknowledged.", "priority", by_priority)

    severities = {each.id: _SEVERITIES[each.severity] for each in status.crossings}
    yield _family("crossing_fault_severity", "0 for none, 1 minor, 2 major or unknown.", "crossing", severities)
    warnings = {each.id: each.warning for each in status.crossings if each.warning is not None}
    yield _family("crossing_warning", "1 while the road is warned or closed.", "crossing", warnings)
    charges = {each.id: each.supply.charge_percent / 100 for each in status.crossings if each.supply}
    yield _family("crossing_battery_charge_ratio", "From 0 to 1.", "crossing", charges)
    failed = {each.id: bool(each.faults) for each in status.sections if each.state in ("free", "occupied")}
    yield _family("section_failed", "1 while its track circuit has a fault.", "section", failed)


def _clock_offsets(parts: Parts) -> Metric:
    epoch_s = time.time() - parts.now_s()
    latest = sorted(parts.latest.items(), key=lambda each: each[1].heard_s)
    offsets = {channel.sender: round(news.unix_ms / 1000 - epoch_s - news.heard_s, 3) for channel, news in latest}
    return _family("node_clock_offset_seconds", "Its clock less supervision's, at its last change.", "node", offsets)


def _of_record(parts: Parts) -> list[Metric]:
    """Without the database, the other metrics are needed most."""
    line, c = parts.line.id, PASSAGES.c
    last = select(c.warning_s).filter_by(line=line).order_by(c.at.desc()).limit(1)
    try:
        with parts.engine.connect() as connection:
            until = diagnosed_until(connection, line)
            times_s = {each.id: connection.scalar(last.filter_by(crossing=each.id)) for each in parts.layout.crossings}
    except SQLAlchemyError:
        return []
    known_s = {name: each for name, each in times_s.items() if each is not None}
    about = "The record is diagnosed up to this time."
    return [
        _family("diagnosed_timestamp_seconds", about, "", {(): round(until.timestamp()) if until else 0}),
        _family("crossing_last_warning_seconds", "The least that its last train had.", "crossing", known_s),
    ]
