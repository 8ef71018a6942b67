"""Keeps the list of alarms in the database, from a thread of its own."""

import logging
import threading

from sqlalchemy import Engine, bindparam, delete, insert
from sqlalchemy.exc import SQLAlchemyError
from sqlmodel import Session, col, select

from pasaj.supervision.store.alarm_table import AlarmRow

log = logging.getLogger(__name__)

_RETRY_S = 0.5
_FLUSH_S = 0.3

Rows = dict[str, dict[str, object] | None]  # by id; None removes it


class AlarmStore:
    """`put` never waits for the database. While that fails, only each alarm's latest state is kept for it."""

    def __init__(self, engine: Engine) -> None:
        with Session(engine) as session:
            self.found = list(session.exec(select(AlarmRow)))
        self._engine = engine
        self._pending: Rows = {}
        self._changed = threading.Condition()
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._run, name="alarms", daemon=True)
        self._thread.start()

    def put(self, alarm_id: str, row: dict[str, object] | None) -> None:
        with self._changed:
            self._pending[alarm_id] = row
            self._changed.notify()

    def close(self) -> None:
        """Write what is pending, if that can be done in time."""
        with self._changed:
            self._closing.set()
            self._changed.notify()
        self._thread.join(_FLUSH_S)

    def _run(self) -> None:
        unwritten: Rows = {}
        closing = failing = False
        while not closing:
            with self._changed:
                if not unwritten:
                    self._changed.wait_for(lambda: self._pending or self._closing.is_set())
                unwritten |= self._pending
                self._pending, closing = {}, self._closing.is_set()
            try:
                self._write(unwritten)
                unwritten, failing = {}, False
            except SQLAlchemyError as error:
                if not failing:
                    log.error("alarms cannot be stored: %s", getattr(error, "orig", error))
                failing = True
                self._closing.wait(_RETRY_S)

    def _write(self, rows: Rows) -> None:
        if not rows:
            return
        with self._engine.begin() as connection:
            connection.execute(delete(AlarmRow).where(col(AlarmRow.id) == bindparam("key")), [{"key": k} for k in rows])
            if kept := [row for row in rows.values() if row]:
                connection.execute(insert(AlarmRow), kept)
