"""The live recorder: supervision's own spool, the nodes' offers, and the thread that commits both."""

import logging
import math
import secrets
import threading
import time
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from sqlalchemy.exc import SQLAlchemyError

from pasaj.files.errors import UserError
from pasaj.files.spool import Spool
from pasaj.supervision.recorder.offers import Offers
from pasaj.supervision.recorder.own import Own, Put
from pasaj.supervision.recorder.recorder import Recorder
from pasaj.supervision.recorder.right_of_way import RightOfWay
from pasaj.supervision.store.database import cause_of
from pasaj.supervision.view.events import Happening
from pasaj.supervision.view.status import Store
from pasaj.supervision.view.texts import Text
from pasaj.v1.record_pb2 import Confirmation, Note, Notes
from pasaj.wire.backlog import LONG_GATHER_S, MANY_LINES, MOST_BYTES, Backlog

log = logging.getLogger(__name__)

_OURS = "supervision"
_GATHER_S, _GATHER_A_LINE_S, _LONGEST_GATHER_S = 0.05, 0.1, 5.0
_RETRY_S = 0.5
_STUCK_S = 10.0
_DISK = {
    "failing": Text("The node cannot keep events on its disk", "Nodul nu poate păstra evenimentele pe disc"),
    "sound": Text("The node keeps events on its disk again", "Nodul păstrează din nou evenimentele pe disc"),
}


class Journal:
    """Nothing waits for the database except `flush` and `close`. What `record` and `put` are given is in the spool,
    in `folder`, when they return, so it outlives the process. The more `lines` share it, the longer their notes
    gather: a transaction costs much the same for one change as for fifty."""

    def __init__(self, recorder: Recorder, folder: Path, most_bytes: int = MOST_BYTES, lines: int = 1) -> None:
        self.on_confirmed: Callable[[str, Confirmation], None] = lambda node, confirmation: None  # in our thread
        self.right_of_way = RightOfWay()
        self._recorder = recorder
        self._spool = Spool(folder)
        self._backlog = Backlog(1 + secrets.randbelow(2**64 - 1), most_bytes, self._spool.read())
        nodes = (node for node in recorder.network.own_nodes if node != _OURS)
        self._offers = Offers(nodes, LONG_GATHER_S * (lines >= MANY_LINES))
        self._gather_s = min(_GATHER_A_LINE_S * (lines - 1), _LONGEST_GATHER_S)
        self._urgent = threading.Event()  # what people did, a backlog, a flush, or the end
        self._failing = False
        self._begun_s = math.inf  # the commit that is under way
        self._changed = threading.Condition()
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._run, name="journal", daemon=True)
        self.tick()
        self._thread.start()

    @property
    def written(self) -> int:
        """Rises whenever there are new events."""
        return self._recorder.events

    def status(self) -> Store:
        """Failing while the database does, or diagnosis, or the disk under any node's spool."""
        stuck = time.monotonic() > self._begun_s + _STUCK_S
        failing = self._failing or stuck or self._spool.trouble or self._offers.disk_failing
        return Store(failing=bool(failing) or self._recorder.consumer_failing, dropped=self._recorder.lost)

    def record(self, happening: Happening) -> None:
        self._keep(Own(event=happening))

    def put(self, table: str, key: str, row: dict[str, Any] | None) -> None:
        """Set these columns of a row, or remove it, in one of the tables that own.py lists."""
        self._keep(Own(put=Put(table=table, id=key, row=row)))

    def unwritten(self, table: str) -> dict[str, dict[str, Any] | None]:
        """What `put` was given and the database may not have yet, as JSON values. Ask before you read that."""
        with self._changed:
            notes = self._backlog.notes()
        puts = (Own.model_validate_json(note.own).put for note in notes if note.own.startswith('{"put"'))
        return {put.id: put.row for put in puts if put and put.table == table}

    def hear(self, node: str, offer: Notes | None) -> None:
        with self._changed:
            if offer is not None and offer.disk_failing != (node in self._offers.disk_failing):
                value = "failing" if offer.disk_failing else "sound"
                en, ro = _DISK[value]
                self.record(Happening(kind="node", subject=node, name="spool", value=value, text=en, text_ro=ro))
            self._offers.hear(node, offer, time.monotonic())
            if offer is not None and offer.more:
                self._urgent.set()
            self._changed.notify_all()

    def tick(self) -> None:
        """Call it every second or so, or the record shows supervision as having stood still."""
        self._keep(None)

    def flush(self) -> None:
        """Until supervision's own events are committed, or the database is seen to fail."""
        self._urgent.set()
        with self._changed:
            self._changed.wait_for(lambda: not self._backlog or self._failing, _STUCK_S)

    def close(self, timeout_s: float) -> None:
        """What cannot be committed in time stays in the spools."""
        with self._changed:
            self._closing.set()
            self._urgent.set()
            self._changed.notify_all()
        self._thread.join(timeout_s)

    def _keep(self, own: Own | None) -> None:
        with self._changed:
            backlog, now_s = self._backlog, time.monotonic()
            backlog.notebook.epoch_s = time.time() - now_s
            backlog.tick(now_s)
            if own is not None:
                backlog.notebook.write(Note(own=own.model_dump_json(exclude_defaults=True)), now_s)
                if own.put or (own.event and own.event.user):
                    self._urgent.set()
            self._spool.write(backlog.unwritten, backlog.released)
            backlog.unwritten = []
            self._changed.notify_all()

    def _run(self) -> None:
        closing = False
        while not closing:
            with self._changed:
                self._changed.wait_for(lambda: self._has_work() or self._closing.is_set())
            if not (self._recorder.behind or self._closing.is_set()):
                self._urgent.wait(self._gather_s)
            self._urgent.clear()
            closing = self._closing.wait(_RETRY_S if self._failing else _GATHER_S)
            while self._commit(math.inf if closing else time.monotonic()):
                pass

    def _has_work(self) -> bool:
        return bool(self._backlog) or self._offers.waiting or self._recorder.behind

    def _commit(self, now_s: float) -> bool:
        """Whether more of our own are waiting."""
        self._spool.sync()
        with self._changed:
            own = self._backlog.offer()
            notes = [*self._offers.ready(now_s), *((_OURS, note) for note in own.notes)]
        if not notes and not self._recorder.behind:
            return False
        self._begun_s = time.monotonic()
        try:
            self._recorder.commit(self.right_of_way.give(notes), datetime.now(UTC))
        except Exception as error:
            if not self._failing:
                expected = isinstance(error, SQLAlchemyError | OSError | UserError)
                log.error("events cannot be stored, and wait: %s", cause_of(error), exc_info=not expected)
            with self._changed:
                self._failing = True
                self._changed.notify_all()
            return False
        finally:
            self._begun_s = math.inf
        self._failing = False
        for node, last in dict(notes).items():
            self._confirm(node, last)
        return own.more

    def _confirm(self, node: str, last: Note) -> None:
        wanted = self._recorder.wants_whole(node)
        confirmation = Confirmation(boot_id=last.boot_id, number=last.number, whole_wanted=wanted)
        with self._changed:
            if node == _OURS:
                self._backlog.confirm(confirmation)
                self._changed.notify_all()
            else:
                self._offers.committed(node, last, time.monotonic())
                if not self._closing.is_set():
                    self.on_confirmed(node, confirmation)
