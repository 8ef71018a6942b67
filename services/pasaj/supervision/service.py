"""Runs the API, the event store and the desk beside the supervision node, on the same event loop."""

import asyncio
import contextlib
import gc
import socket
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime

from fastapi import APIRouter
from google.protobuf.message import Message
from sqlalchemy.exc import SQLAlchemyError

from pasaj.files.errors import UserError
from pasaj.supervision.alarms.book import AlarmBook
from pasaj.supervision.api import alarms, commands, login, metrics, operator, playback, queries, site
from pasaj.supervision.api.app import make_app
from pasaj.supervision.api.front import Front
from pasaj.supervision.api.gate import Door
from pasaj.supervision.api.listening import listen
from pasaj.supervision.api.stream import Streams
from pasaj.supervision.diagnostics.announcing import mark_announced, read_tidings
from pasaj.supervision.diagnostics.consumer import Diagnostics
from pasaj.supervision.dispatch import Dispatch
from pasaj.supervision.logic import Supervisor
from pasaj.supervision.login.attempts import Attempts
from pasaj.supervision.login.sessions import Sessions
from pasaj.supervision.parts import Parts
from pasaj.supervision.recorder.journal import Journal
from pasaj.supervision.recorder.recorder import Recorder
from pasaj.supervision.sealed.proposals import Proposals
from pasaj.supervision.sealed.register import Register
from pasaj.supervision.storage import Storage, keep_pruned, open_when_there
from pasaj.supervision.store.events import read_events
from pasaj.supervision.view.layout import layout_of
from pasaj.supervision.watch import Watch
from pasaj.v1 import link_pb2
from pasaj.wire.topics import CONFIRMATION, Channel

_ON_LOOPBACK = Front()
_SYNC_S = 1.0
_FLUSH_S = 0.8  # for queued events at the end


@dataclass(frozen=True)
class Host:
    now_s: Callable[[], float]  # the node's clock
    poke: Callable[[], None]  # to be called after Supervisor.submit
    health: Callable[[], link_pb2.Health]  # of supervision's own links
    offer: Callable[[Channel, Message], None]  # publishes on a channel that is not the logic's


async def serve(
    supervisor: Supervisor,
    host: Host,
    listener: socket.socket,
    storage: Storage,
    link_token: str,
    extras: APIRouter | None = None,
    front: Front = _ON_LOOPBACK,
) -> None:
    """Until cancelled; it then ends within 2 s. `extras` are the demo's routes, which go behind the login."""
    supervisor.route_setter.on = False  # until it is known how the dispatcher left it
    plan = supervisor.network.plan
    layout = layout_of(plan)
    async with contextlib.AsyncExitStack() as stack:
        engine = await open_when_there(storage.database)
        stack.callback(engine.dispose)
        recorder = Recorder(engine, supervisor.network, [Diagnostics(supervisor.network)], storage.folder)
        journal = await asyncio.to_thread(Journal, recorder, storage.folder / "spool/supervision", storage.spool_bytes)
        stack.push_async_callback(asyncio.to_thread, journal.close, _FLUSH_S)
        await asyncio.to_thread(journal.flush)
        _take_notes(supervisor, host, journal)
        sessions = await asyncio.to_thread(Sessions, engine, link_token)
        book = await asyncio.to_thread(AlarmBook, engine, journal, layout)
        register = await asyncio.to_thread(Register, engine, journal, [each.id for each in layout.crossings])
        switched = await asyncio.to_thread(read_events, engine, ["route_setting"], None, None, 1)
        supervisor.route_setter.on = not switched or switched[0].value == "on"
        door = Door(sessions, front, listener.getsockname()[1], host.now_s)
        dispatch = Dispatch(supervisor, host.now_s, host.poke, journal)
        watch = Watch(supervisor, host.health, journal, dispatch, book, register)
        streams = Streams(watch, journal)
        host.poke()
        parts = Parts(supervisor.network, layout, engine, journal, book, dispatch, watch, host.now_s, supervisor.latest)
        routers = [
            login.router(door, Attempts(host.now_s), journal),
            operator.router(layout, watch, streams, door, demo=extras is not None),
            commands.router(layout, dispatch, Proposals(plan, watch.picture, dispatch, register, host.now_s), register),
            alarms.router(book, watch.announce),
            *(module.router(parts) for module in (queries, playback, site, metrics)),
            *([extras] if extras is not None else []),
        ]
        app = make_app(watch.picture, door, routers)
        gc.freeze()  # a full collection would go through all that was imported, and hold up the loop
        stack.callback(gc.unfreeze)
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(watch.keep_published())
            tasks.create_task(watch.keep_polling())
            tasks.create_task(keep_pruned(engine, storage.retention_days))
            tasks.create_task(_sync(sessions))
            tasks.create_task(_announce_findings(parts))
            await listen(app, listener, front.tls, streams, host.now_s)


def _take_notes(supervisor: Supervisor, host: Host, journal: Journal) -> None:
    loop, network = asyncio.get_running_loop(), supervisor.network
    channels = {each.receivers[0]: each for each in network.sent_by("supervision") if each.topic is CONFIRMATION}

    def confirm(node: str, confirmation: Message) -> None:
        loop.call_soon_threadsafe(host.offer, channels[node], confirmation)

    journal.on_confirmed, supervisor.on_offer = confirm, journal.hear
    for node, offer in supervisor.offers.items():
        journal.hear(node, offer)


async def _announce_findings(parts: Parts) -> None:
    """While the database is away they wait in it, and the journal raises the alarm."""
    engine, line, book = parts.engine, parts.layout.id, parts.book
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
        await asyncio.sleep(_SYNC_S)


async def _sync(sessions: Sessions) -> None:
    while True:
        await asyncio.sleep(_SYNC_S)
        await sessions.sync()
