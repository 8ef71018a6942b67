"""Files that only their owner may read."""

import logging
import os
from pathlib import Path

from pasaj.files.errors import UserError

log = logging.getLogger(__name__)

_LARGEST_BYTES = 32 * 2**20


def read_private(path: Path) -> bytes | None:
    """None if there is no such file. One that others can read is only warned of: refusing it would close roads."""
    try:
        with path.open("rb") as file:
            if os.fstat(file.fileno()).st_mode & 0o077:
                log.warning("%s: others have access to this secret; give it mode 600", path)
            return file.read(_LARGEST_BYTES)
    except FileNotFoundError:
        return None
    except OSError as error:
        raise UserError(f"{path}: cannot be read: {error.strerror}") from None


def write_private(path: Path, content: str) -> None:
    """Whole or not at all, readable by its owner alone, and on the disk when this returns."""
    draft = path.with_suffix(".new")
    try:
        path.parent.mkdir(mode=0o700, exist_ok=True)
        with os.fdopen(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), "w", encoding="utf-8") as file:
            os.fchmod(file.fileno(), 0o600)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
    except OSError as error:
        raise UserError(f"{path}: cannot be written: {error.strerror}") from None
