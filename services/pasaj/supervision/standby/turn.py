"""Waits until no other supervision works on these lines, and then sees that none starts to."""

import asyncio
import contextlib
import logging
import socket
from collections.abc import AsyncIterator, Callable, Coroutine, Sequence
from datetime import UTC, datetime

from sqlalchemy import Engine
from sqlalchemy.exc import SQLAlchemyError

from pasaj.files.errors import UserError
from pasaj.files.spool import Spool
from pasaj.supervision.api.front import Front
from pasaj.supervision.recorder.own import Own
from pasaj.supervision.recorder.recorder import Recorder
from pasaj.supervision.running import Host
from pasaj.supervision.standby.passing import passing_on
from pasaj.supervision.storage import Storage, open_when_there
from pasaj.supervision.store.database import cause_of, database_url, file_of
from pasaj.v1.record_pb2 import Note

log = logging.getLogger(__name__)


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
    from pasaj.supervision.standby.locks import CLAIM_S, Locks  # psycopg takes 10 MB

    engine = await open_when_there(storage.database)
    engine.dispose()  # it connects again if it is needed
    lines = [host.supervisor.network.plan.line.id for host in hosts]
    locks = Locks(url, lines, front.address, listener.getsockname()[1])

    async def while_claim_is(answer: bool) -> None:
        while await locks.claim() == answer:  # noqa: ASYNC110
            await asyncio.sleep(CLAIM_S)

    async def keep_turn() -> None:
        await while_claim_is(True)
        raise ReplacedError("another supervision has taken over these lines; start this one again as its standby")

    try:
        if not await locks.claim():
            standing_by(True)
            async with passing_on(listener, lambda: locks.desk):
                log.info("another supervision works on these lines; standing by")
                await asyncio.to_thread(_hand_in, engine, hosts)
                await while_claim_is(False)
            standing_by(False)
            log.info("taking over")
        yield keep_turn
    finally:
        await locks.close()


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
    engine.dispose()
