"""The numbers that a service takes from its environment."""

import os

from pasaj.files.errors import UserError

MOST_DAYS = 36_500
READY_PORT_VARIABLE = "PASAJ_READY_PORT"


def retention_days() -> int:
    return _setting("PASAJ_RETENTION_DAYS", MOST_DAYS) or 400


def spool_bytes() -> int:
    from pasaj.wire.backlog import MOST_BYTES

    return _setting("PASAJ_SPOOL_MIB", 1024) * 2**20 or MOST_BYTES


def ready_port() -> int:
    return _setting(READY_PORT_VARIABLE, 65535)


def _setting(name: str, most: int) -> int:
    """0 if it is not set."""
    text = os.environ.get(name, "").strip()
    if text and not (text.isascii() and text.isdigit() and len(text) < 10 and 1 <= int(text) <= most):
        raise UserError(f"{name}: '{text[:40]}' is not a whole number from 1 to {most}")
    return int(text or 0)
