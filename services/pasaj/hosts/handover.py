"""Keeps a live node's notes on its disk, and offers them to supervision until they are confirmed."""

import asyncio
import logging
import math
import queue
import threading
from collections import deque
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

from pasaj.files.spool import Spool
from pasaj.hosts.live import LiveNode, now_s
from pasaj.hosts.storing import STUCK_S, wait_for_last
from pasaj.v1.record_pb2 import Confirmation, Note, Notes
from pasaj.wire.backlog import LONG_GATHER_S, Backlog
from pasaj.wire.topics import HEARTBEAT_S, Channel

log = logging.getLogger(__name__)

_GATHER_S = 0.1
_IDLE_S = 2.0
_LONG_SYNC_S = 10.0  # every latch file waits behind these


@cache
def _disk() -> queue.SimpleQueue[Callable[[], None]]:
    """One thread writes for all the nodes of a process. A disk that hangs must not keep that from ending."""
    jobs: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()

    def work() -> None:
        while True:
            jobs.get()()

    threading.Thread(target=work, name="spool", daemon=True).start()
    return jobs


class Handover:
    """A step of the node only leaves its payloads here. They are compared after its frames have gone out, and written
    by another thread. Offers come from memory, so they go on while the disk fails."""

    def __init__(self, live: LiveNode, channel: Channel, folder: Path, most_bytes: int) -> None:
        self._live = live
        self._channel = channel
        self._spool = Spool(folder)
        self._backlog = Backlog(live.node.boot_id, most_bytes, self._spool.read())
        self._seen: deque[tuple[Channel, bytes | None, float]] = deque()
        self._stirred = asyncio.Event()
        self._writing_since_s: float | None = None
        self._synced_s = -math.inf
        self._offered: object = None
        self._behind = False
        self._trouble: str | None = None
        live.node.on_state, live.node.on_confirmation = self._see, self._confirm

    async def run(self) -> None:
        """Until cancelled. A fault here ends the notes, which supervision records as a gap, and never the node."""
        try:
            while True:
                if self._seen or self._backlog.unwritten:
                    await asyncio.sleep(self._gather_s())
                while self._live.storing.holding:  # noqa: ASYNC110
                    await asyncio.sleep(_GATHER_S)
                self._stirred.clear()
                began_s = now_s()
                for _ in range(len(self._seen)):
                    self._note_one()
                    await asyncio.sleep(0)  # frames come first
                self._backlog.notebook.epoch_s = self._live.node.epoch_s
                self._backlog.tick(began_s)
                self._write()
                self._offer()
                if not (self._seen or self._backlog.unwritten):
                    idle = asyncio.get_running_loop().call_later(_IDLE_S, self._stirred.set)
                    await self._stirred.wait()
                    idle.cancel()
        except asyncio.CancelledError:
            self._close()
            raise
        except Exception:
            log.exception("%s keeps no more notes for the recorder", self._channel.sender)
            self._live.node.on_state = lambda channel, payload, at_s: None
            self._live.offer(self._channel, Notes(disk_failing=True), urgent=True)
            await asyncio.Future()

    def _gather_s(self) -> float:
        """A long one ends just before a beat, which then takes the offer along."""
        if self._behind or not self._live.crowded:
            return _GATHER_S
        at_s = now_s()
        return self._live.node.next_beat_s(at_s + LONG_GATHER_S - HEARTBEAT_S) - _GATHER_S - at_s

    def _see(self, channel: Channel, payload: bytes | None, at_s: float) -> None:
        if not self._seen:
            self._live.after_step = self._stirred.set
        self._seen.append((channel, payload, at_s))

    def _confirm(self, confirmation: Confirmation) -> None:
        self._backlog.confirm(confirmation)
        self._stirred.set()

    def _note_one(self) -> None:
        self._backlog.notebook.epoch_s = self._live.node.epoch_s
        self._backlog.notebook.see(*self._seen.popleft())

    def _write(self) -> None:
        backlog = self._backlog
        if self._writing_since_s is not None:  # while the disk hangs, what is confirmed need not wait for it
            stale = len(backlog.unwritten) - len(backlog)
            backlog.unwritten[: max(0, stale)] = []
            backlog.released -= max(0, stale)
        elif backlog.unwritten or self._spool.trouble:
            self._writing_since_s = now_s()
            if sync := not self._live.crowded or now_s() >= self._synced_s + _LONG_SYNC_S:
                self._synced_s = now_s()
            _disk().put(partial(self._store, backlog.unwritten, backlog.released, sync))
            backlog.unwritten = []

    def _store(self, records: list[bytes], released: int, sync: bool = True) -> None:
        self._spool.write(records, released)
        if sync:
            self._spool.sync()
        self._writing_since_s = None

    def _offer(self) -> None:
        since_s = self._writing_since_s
        trouble = "the disk hangs" if since_s is not None and now_s() > since_s + STUCK_S else self._spool.trouble
        if trouble and not self._trouble:
            log.error("%s cannot keep its notes on disk: %s", self._channel.sender, trouble)
        self._trouble = trouble
        if (state := (self._backlog.notebook.number, len(self._backlog), trouble)) != self._offered:
            self._offered, offer = state, self._backlog.offer()
            offer.disk_failing, self._behind = trouble is not None, offer.more
            self._live.offer(self._channel, offer, urgent=offer.more)

    def _close(self) -> None:
        while self._seen and not self._live.storing.holding:
            self._note_one()
        if not self._seen:  # or else some never took effect, and the record's gap begins at the last note
            self._backlog.notebook.write(Note(), now_s())
        written = threading.Event()
        _disk().put(partial(self._store, self._backlog.unwritten, self._backlog.released))
        _disk().put(written.set)
        wait_for_last(written)
