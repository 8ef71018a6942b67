"""Runs the API, the record and the desk beside the supervision nodes, on the same event loop."""

import asyncio
import contextlib
import gc
import socket
import time
from collections.abc import Sequence
from functools import partial

from fastapi import APIRouter

from pasaj.supervision.api.app import make_app
from pasaj.supervision.api.front import Front
from pasaj.supervision.api.gate import Door
from pasaj.supervision.api.listening import listen
from pasaj.supervision.login.sessions import Sessions
from pasaj.supervision.recorder.journal import Journal
from pasaj.supervision.recorder.right_of_way import RightOfWay
from pasaj.supervision.running import Host, keep_line, open_journal, start_line
from pasaj.supervision.storage import Storage, keep_pruned, open_when_there
from pasaj.wire.backlog import MANY_LINES

_ON_LOOPBACK = Front()
_SYNC_S = 1.0
_FLUSH_S = 0.8  # for queued events at the end


async def serve(
    hosts: Sequence[Host],
    listener: socket.socket,
    storage: Storage,
    link_token: str,
    extras: APIRouter | None = None,
    front: Front = _ON_LOOPBACK,
    *,
    many: bool = False,
) -> None:
    """Until cancelled; it then ends within 2 s. `extras` are the demo's routes, which go behind the login. With
    `many` the lines are a network, even if there is only one."""
    for host in hosts:
        host.supervisor.route_setter.on = False  # until it is known how the dispatcher left it
    async with contextlib.AsyncExitStack() as stack:
        engine = await open_when_there(storage.database)
        stack.callback(engine.dispose)
        journals: list[Journal] = []
        stack.push_async_callback(asyncio.to_thread, partial(_close, journals))
        tasks = await stack.enter_async_context(asyncio.TaskGroup())
        lines, turn = [], asyncio.Lock()
        right_of_way = RightOfWay()
        if len(hosts) >= MANY_LINES:
            tasks.create_task(right_of_way.keep())
        for host in hosts:
            journals.append(await asyncio.to_thread(open_journal, host, engine, storage, len(hosts)))
            journals[-1].right_of_way = right_of_way
            lines.append(await start_line(host, engine, journals[-1]))
            tasks.create_task(keep_line(lines[-1], len(hosts), turn))
        sessions = await asyncio.to_thread(Sessions, engine, link_token)
        door = Door(sessions, front, listener.getsockname()[1], hosts[0].now_s)
        right_of_way.may_rest = lambda: not door.under_way
        app = make_app(lines, door, extras, many=many)
        gc.freeze()  # a full collection would go through all that was imported, and hold up the loop
        stack.callback(gc.unfreeze)
        tasks.create_task(keep_pruned(engine, storage.retention_days))
        tasks.create_task(_sync(sessions))
        await listen(app, listener, front.tls, door, hosts[0].now_s)


def _close(journals: Sequence[Journal]) -> None:
    deadline_s = time.monotonic() + _FLUSH_S
    for journal in journals:
        journal.close(0)
    for journal in journals:
        journal.close(max(0.0, deadline_s - time.monotonic()))


async def _sync(sessions: Sessions) -> None:
    while True:
        await asyncio.sleep(_SYNC_S)
        await sessions.sync()
