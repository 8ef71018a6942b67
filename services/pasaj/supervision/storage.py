"""Where a running supervision keeps things, and for how long."""

import asyncio
import logging
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from pathlib import Path

from sqlalchemy import Engine
from sqlalchemy.exc import SQLAlchemyError

from pasaj.files.errors import UserError
from pasaj.supervision.recorder.pruning import REST_S, prune_some
from pasaj.supervision.recorder.virtual import is_simulated
from pasaj.supervision.store.database import DatabaseAwayError, cause_of, open_database
from pasaj.wire.backlog import MOST_BYTES

log = logging.getLogger(__name__)

_RETRY_S = 1.0
_PRUNE_EVERY_S = 6 * 3600.0


@dataclass(frozen=True)
class Storage:
    database: str | Path = field(repr=False)
    folder: Path  # for supervision's spool and the chain's anchor
    retention_days: int
    spool_bytes: int = MOST_BYTES


async def open_when_there(database: str | Path) -> Engine:
    """Without it nobody could log in. The nodes keep their notes meanwhile."""
    told = False
    while True:
        try:
            return await asyncio.to_thread(open_database, database)
        except DatabaseAwayError as error:
            if not told:
                log.warning("%s; retrying", error)
            told = True
        await asyncio.sleep(_RETRY_S)


async def keep_pruned(engine: Engine, days: int) -> None:
    """A simulated record is left whole, whatever its dates."""
    while True:
        before = datetime.now(UTC) - timedelta(days=days)
        try:
            if not await asyncio.to_thread(is_simulated, engine):
                while await asyncio.to_thread(prune_some, engine, before, datetime.now(UTC)):  # noqa: ASYNC110
                    await asyncio.sleep(REST_S)
        except (SQLAlchemyError, UserError) as error:
            log.warning("old events cannot be pruned: %s", cause_of(error))
        await asyncio.sleep(_PRUNE_EVERY_S)
