"""A copy of the chain's head outside the database. A chain alone cannot show that its end was cut off or rewritten."""

import contextlib
import threading
from datetime import datetime
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from sqlalchemy import Connection, Engine

from pasaj.supervision.store.chain import Link, holds, latest_upkeep

FILE_NAME = "record.head"
_writing = threading.Lock()  # the lines of a network share the file


class Anchor(NamedTuple):
    link: Link
    time: datetime  # no later than when it was the head

    def stands(self, connection: Connection) -> bool:
        """A restore takes the record back openly: it is an event of its own."""
        if holds(connection, self.link):
            return True
        restored = latest_upkeep(connection, "restored")
        return restored is not None and restored.time >= self.time

    def write(self, folder: Path, engine: Engine) -> None:
        """If that fails the old one stays, which is still true."""
        with _writing, contextlib.suppress(OSError):
            draft = folder / f"{FILE_NAME}.new"
            draft.write_text(f"{self.link} {self.time.isoformat()} {_name(engine)}\n")
            draft.replace(folder / FILE_NAME)


def read_anchor(folder: Path, engine: Engine) -> Anchor | None:
    """None if there is none of this database."""
    try:
        link, time, name = (folder / FILE_NAME).read_text().split()
        return Anchor(Link.parse(link), datetime.fromisoformat(time).astimezone()) if name == _name(engine) else None
    except (OSError, ValueError):
        return None


def _name(engine: Engine) -> str:
    """Without its folder or host, which differ with who asks."""
    return quote(Path(engine.url.database or "").name, errors="replace")
