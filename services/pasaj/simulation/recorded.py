"""Records a simulation into a database of its own."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import partial

from sqlalchemy import event
from sqlalchemy.exc import DBAPIError

from pasaj.files.errors import UserError
from pasaj.simulation.run import Simulation
from pasaj.supervision.diagnostics.consumer import Diagnostics
from pasaj.supervision.recorder.virtual import recording
from pasaj.supervision.recorder.virtual_watch import VirtualWatch
from pasaj.supervision.store.database import cause_of, database_url, file_of, open_database, shown


def require_new(address: str) -> None:
    """A file is not so much as opened, which would bring its tables up to date."""
    if (path := file_of(database_url(address))) and path.exists():
        raise UserError(f"{path}: exists already; a simulation needs a database of its own")


@contextmanager
def recorded(simulation: Simulation, address: str, start: datetime) -> Iterator[None]:
    """The scenario's time 0 becomes `start`. A SQLite record ends as one file, like a backup."""
    engine = open_database(address)
    if path := file_of(engine.url):
        engine.dispose()
        event.listen(engine, "connect", _spare_the_disk)
    try:
        with recording(
            engine, simulation.network, simulation.host, start, [Diagnostics(simulation.network)]
        ) as batches:
            simulation.watch_with(partial(VirtualWatch, batches, simulation.host))
            yield
        if path:
            engine.dispose()
            with engine.connect() as connection:
                connection.exec_driver_sql("PRAGMA journal_mode = DELETE")
    except DBAPIError as error:
        raise UserError(f"{shown(engine.url)}: {cause_of(error)}") from None
    finally:
        engine.dispose()


def _spare_the_disk(connection: sqlite3.Connection, _: object) -> None:
    connection.execute("PRAGMA synchronous = NORMAL")  # a run that a power cut ends can be played again
