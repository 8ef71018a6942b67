"""The hook for whatever is worked out from the record as it grows, such as passages and trends."""

import logging
from datetime import datetime, timedelta
from typing import Protocol

from sqlalchemy import Connection
from sqlalchemy.exc import OperationalError

from pasaj.supervision.store.chain import Chain, upkeep

log = logging.getLogger(__name__)

_REST = timedelta(minutes=1)


class Consumer(Protocol):
    """Both methods run in the recorder's thread and transaction: what they write commits with the notes, or not at
    all. One that raises is resumed a minute later, which is recorded; the record goes on."""

    def resume(self, connection: Connection) -> None:
        """Forget what is in memory, and go on from your own tables. It is called first, and again after a transaction
        has failed or another process has recorded."""

    def follow(self, connection: Connection, now: datetime) -> bool:
        """New notes are stored. Return whether you have left work for another call."""


class Feeding:
    """Keeps a consumer's failure away from the record."""

    def __init__(self, consumer: Consumer, line: str) -> None:
        self.resumed = False
        self.failed: datetime | None = None
        self._consumer, self._line = consumer, line

    def feed(self, chain: Chain, now: datetime) -> bool:
        if self.failed and self.failed <= now < self.failed + _REST:
            return False
        try:
            with chain.connection.begin_nested():
                if not self.resumed:
                    self._consumer.resume(chain.connection)
                more = self._consumer.follow(chain.connection, now)
        except OperationalError:
            raise
        except Exception:
            if self.failed is None:
                name = type(self._consumer).__name__
                log.exception("%s failed, and is tried again every minute", name)
                texts = f"{name} cannot follow the record", f"{name} nu poate urmări înregistrarea"
                chain.add_event(self._line, upkeep("unused", name, *texts), now)
            self.resumed, self.failed = False, now
            return False
        self.resumed, self.failed = True, None
        return more
