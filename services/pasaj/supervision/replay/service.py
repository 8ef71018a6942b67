"""Serves the API and the desk on a stored record. What they would record themselves goes to a scratch database."""

import contextlib
import socket
import tempfile
import time
from pathlib import Path

from sqlalchemy import Engine
from starlette.requests import HTTPConnection

from pasaj.supervision.alarms.book import AlarmBook
from pasaj.supervision.api.app import make_app
from pasaj.supervision.api.front import Front
from pasaj.supervision.api.gate import Door
from pasaj.supervision.api.listening import listen
from pasaj.supervision.dispatch import Dispatch
from pasaj.supervision.logic import Supervisor
from pasaj.supervision.login.roles import Grant
from pasaj.supervision.login.sessions import Person, Sessions
from pasaj.supervision.parts import Parts
from pasaj.supervision.recorder.journal import Journal
from pasaj.supervision.recorder.recorder import Recorder
from pasaj.supervision.sealed.register import Register
from pasaj.supervision.site.maintenance import read_works
from pasaj.supervision.store.database import open_database
from pasaj.supervision.view.layout import layout_of
from pasaj.supervision.view.status import Status
from pasaj.supervision.watch import Watch
from pasaj.v1 import link_pb2
from pasaj.wire.topics import Network

_FLUSH_S = 0.8


class _ClosedBook(AlarmBook):
    """The list as the record left it. That no node is heard is no cause for an alarm here."""

    def update(self, status: Status) -> bool:
        return False


class _ViewersDoor(Door):
    def identify(self, request: HTTPConnection) -> Person | None:
        person = super().identify(request)
        return person and Person(person.name, Grant("viewer"))


async def serve_record(
    network: Network, record: Engine, listener: socket.socket, front: Front, link_token: str
) -> None:
    """Until cancelled. The present state of everything is unknown, and whoever logs in is a viewer."""
    layout, supervisor, now_s = layout_of(network.plan), Supervisor(network), time.monotonic
    supervisor.route_setter.on = False
    with contextlib.ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="pasaj-desk-")))
        scratch = open_database(folder / "scratch.db")
        stack.callback(scratch.dispose)
        journal = Journal(Recorder(scratch, network), folder / "spool")
        stack.callback(journal.close, _FLUSH_S)
        book = _ClosedBook(record, journal, layout)
        register = Register(record, journal, layout.id, [each.id for each in layout.crossings])
        door = _ViewersDoor(Sessions(scratch, link_token), front, listener.getsockname()[1], now_s)
        dispatch = Dispatch(supervisor, now_s, lambda: None, journal)
        watch = Watch(supervisor, link_pb2.Health, journal, dispatch, book, register)
        watch.maintenance.resume(read_works(record, layout.id))
        parts = Parts(network, record, journal, book, register, dispatch, watch, now_s)
        await listen(make_app([parts], door, live=False), listener, front.tls, door, now_s)
