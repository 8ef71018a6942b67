"""Waits until no other supervision works on these lines, and then sees that none starts to."""

import asyncio
import contextlib
import logging
import queue
import socket
import threading
from collections.abc import AsyncIterator, Callable, Coroutine, Sequence
from datetime import UTC, datetime

import psycopg
from sqlalchemy import Engine
from sqlalchemy.exc import SQLAlchemyError

from pasaj.files.errors import UserError
from pasaj.files.spool import Spool
from pasaj.supervision.api.front import Front
from pasaj.supervision.recorder.own import Own
from pasaj.supervision.recorder.recorder import Recorder
from pasaj.supervision.running import Host
from pasaj.supervision.standby.locks import Locks
from pasaj.supervision.standby.passing import passing_on
from pasaj.supervision.storage import Storage, open_when_there
from pasaj.supervision.store.database import cause_of, database_url, file_of
from pasaj.v1.record_pb2 import Note

log = logging.getLogger(__name__)

_CLAIM_S = 0.5
_COURTESY_S = 3.0  # when the server is back, the one that worked without it claims first


class ReplacedError(UserError):
    exit_status = 75  # EX_TEMPFAIL: start it again


@contextlib.asynccontextmanager
async def take_turn(
    storage: Storage, hosts: Sequence[Host], front: Front, listener: socket.socket, standing_by: Callable[[bool], None]
) -> AsyncIterator[Callable[[], Coroutine[None, None, None]]]:
    """It gives a job that raises once another has taken over. Without its database, one that works goes on."""
    url = database_url(storage.database)
    if file_of(url):
        yield _for_ever
        return
    engine = await open_when_there(storage.database)
    lines = [host.supervisor.network.plan.line.id for host in hosts]
    claims = _Claims(Locks(url, lines, front.address, listener.getsockname()[1]))

    async def keep_turn() -> None:
        while await claims.next():
            pass
        raise ReplacedError("another supervision has taken over these lines; start this one again as its standby")

    try:
        if not await claims.next():
            log.info("another supervision works on these lines; standing by")
            standing_by(True)
            async with passing_on(listener, lambda: claims.locks.desk):
                await asyncio.to_thread(_hand_in, engine, hosts)
                while not await claims.next():
                    pass
            standing_by(False)
            log.info("taking over")
        engine.dispose()
        yield keep_turn
    finally:
        claims.ended.set()
        engine.dispose()


class _Claims:
    """A thread of its own, so that no long query makes us seem dead."""

    def __init__(self, locks: Locks) -> None:
        self.locks, self.ended = locks, threading.Event()
        self._asked: queue.SimpleQueue[asyncio.Future[bool]] = queue.SimpleQueue()
        threading.Thread(target=self._run, name="turn", daemon=True).start()

    async def next(self) -> bool:
        """The next answer that the server gives. Only a loop that runs asks for one, and so keeps the turn."""
        answer = asyncio.get_running_loop().create_future()
        self._asked.put(answer)
        return bool(await answer)

    def _run(self) -> None:
        ours = away = False
        with contextlib.closing(self.locks), contextlib.suppress(RuntimeError):  # the loop has ended
            while not self.ended.is_set():
                answer = self._asked.get()
                while not self.ended.is_set():
                    try:
                        if away and not ours:
                            self.locks.reach()
                            self.ended.wait(_COURTESY_S)
                        ours, away = self.locks.claim(), False
                        answer.get_loop().call_soon_threadsafe(_settle, answer, ours)
                        break
                    except psycopg.Error:
                        away = True
                        self.ended.wait(_CLAIM_S)
                self.ended.wait(_CLAIM_S)


def _settle(answer: asyncio.Future[bool], ours: bool) -> None:
    if not answer.done():
        answer.set_result(ours)


async def _for_ever() -> None:
    await asyncio.Future()


def _hand_in(engine: Engine, hosts: Sequence[Host]) -> None:
    """What our last turn left unstored. The list of alarms is the other's by now."""
    for host in hosts:
        notes = [Note.FromString(each) for each in Spool(host.spool).read()]
        for note in notes:
            if note.own and (put := Own.model_validate_json(note.own).put) and put.table == "alarm":
                note.own = ""
        try:
            if notes:
                recorder = Recorder(engine, host.supervisor.network)
                recorder.commit([("supervision", note) for note in notes], datetime.now(UTC))
        except (SQLAlchemyError, UserError) as error:
            log.warning("events of its last turn wait in %s until its next: %s", host.spool, cause_of(error))
