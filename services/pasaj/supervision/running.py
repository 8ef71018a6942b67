"""Starts one line's part of supervision: its record, its alarms and its status."""

import asyncio
import contextlib
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from google.protobuf.message import Message
from sqlalchemy import Engine
from sqlalchemy.exc import SQLAlchemyError

from pasaj.files.errors import UserError
from pasaj.supervision.alarms.book import AlarmBook
from pasaj.supervision.diagnostics.announcing import mark_announced, read_tidings
from pasaj.supervision.diagnostics.consumer import Diagnostics
from pasaj.supervision.dispatch import Dispatch
from pasaj.supervision.logic import Supervisor
from pasaj.supervision.parts import Parts
from pasaj.supervision.recorder.journal import Journal
from pasaj.supervision.recorder.recorder import Recorder
from pasaj.supervision.sealed.register import Register
from pasaj.supervision.site.maintenance import read_works
from pasaj.supervision.storage import Storage
from pasaj.supervision.store.events import read_events
from pasaj.supervision.view.layout import layout_of
from pasaj.supervision.watch import Watch
from pasaj.v1 import link_pb2
from pasaj.wire.topics import CONFIRMATION, Channel

# For each further line, since a transaction or a status costs much the same for one change as for fifty.
_DIAGNOSIS_S, _FINDINGS_S, _POLL_S = 0.4, 0.4, 0.01


@dataclass(frozen=True)
class Host:
    """A line's supervision node, as it runs."""

    supervisor: Supervisor
    folder: Path
    now_s: Callable[[], float]  # the node's clock
    poke: Callable[[], None]  # to be called after Supervisor.submit
    health: Callable[[], link_pb2.Health]  # of supervision's own links
    offer: Callable[[Channel, Message, bool], None]  # publishes on a channel that is not the logic's; whether at once

    @property
    def spool(self) -> Path:
        return self.folder / "spool" / "supervision"


def open_journal(host: Host, engine: Engine, storage: Storage, lines: int) -> Journal:
    """It blocks."""
    network = host.supervisor.network
    recorder = Recorder(engine, network, [Diagnostics(network, _DIAGNOSIS_S * (lines - 1))], storage.folder)
    return Journal(recorder, host.spool, storage.spool_bytes, lines)


async def start_line(host: Host, engine: Engine, journal: Journal) -> Parts:
    supervisor = host.supervisor
    layout = await asyncio.to_thread(layout_of, supervisor.network.plan)
    await asyncio.to_thread(journal.flush)
    _take_notes(host, journal)
    book = await asyncio.to_thread(AlarmBook, engine, journal, layout)
    register = await asyncio.to_thread(Register, engine, journal, layout.id, [each.id for each in layout.crossings])
    switched = await asyncio.to_thread(read_events, engine, ["route_setting"], None, None, 1, layout.id)
    works = await asyncio.to_thread(read_works, engine, layout.id)
    supervisor.route_setter.on = not switched or switched[0].value == "on"
    dispatch = Dispatch(supervisor, host.now_s, host.poke, journal)
    watch = Watch(supervisor, host.health, journal, dispatch, book, register)
    watch.maintenance.resume(works)
    host.poke()
    network = supervisor.network
    return Parts(network, engine, journal, book, register, dispatch, watch, host.now_s, supervisor.latest)


async def keep_line(parts: Parts, lines: int, turn: asyncio.Lock) -> None:
    async with asyncio.TaskGroup() as tasks:
        tasks.create_task(parts.watch.keep_published(turn))
        tasks.create_task(parts.watch.keep_polling(turn, _POLL_S * (lines - 1)))
        await _announce_findings(parts, 1 + _FINDINGS_S * (lines - 1))


def _take_notes(host: Host, journal: Journal) -> None:
    loop, supervisor = asyncio.get_running_loop(), host.supervisor
    sent = supervisor.network.sent_by("supervision")
    channels = {each.receivers[0]: each for each in sent if each.topic is CONFIRMATION}

    def confirm(node: str, confirmation: Message) -> None:
        offer = supervisor.offers.get(node)
        loop.call_soon_threadsafe(host.offer, channels[node], confirmation, offer is not None and offer.more)

    journal.on_confirmed, supervisor.on_offer = confirm, journal.hear
    for node, offer in supervisor.offers.items():
        journal.hear(node, offer)


async def _announce_findings(parts: Parts, every_s: float) -> None:
    """While the database is away they wait in it, and the journal raises the alarm."""
    engine, line, book = parts.engine, parts.line.id, parts.book
    taken: list[str] = []
    while True:
        with contextlib.suppress(SQLAlchemyError, UserError):
            await asyncio.to_thread(mark_announced, engine, line, taken, datetime.now(UTC))
            taken = []
            tidings = await asyncio.to_thread(read_tidings, engine, line, book.findings())
            if book.take(tidings.new, tidings.known, datetime.now(UTC)):
                parts.watch.announce()
            taken = tidings.ids
            await asyncio.to_thread(mark_announced, engine, line, taken, datetime.now(UTC))
            taken = []
        await asyncio.sleep(every_s)
