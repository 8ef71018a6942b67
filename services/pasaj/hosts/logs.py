"""The log on standard error: lines for people, or with PASAJ_LOG=json one object a line."""

import json
import logging
import os
from contextvars import ContextVar
from datetime import UTC, datetime

from pasaj.files.errors import UserError

_VARIABLE = "PASAJ_LOG"

# Set in a node's task, from which its callbacks inherit it.
speaker: ContextVar[tuple[str, str] | None] = ContextVar("speaker", default=None)  # line and node


class _Text(logging.Formatter):
    def __init__(self, service: str, many: bool) -> None:
        super().__init__(f"%(asctime)s {service}: %(place)s%(message)s", "%H:%M:%S")
        self._many = many

    def format(self, record: logging.LogRecord) -> str:
        named = speaker.get()
        record.place = f"{'/'.join(named)}: " if named and self._many else ""
        return super().format(record)


class _Json(logging.Formatter):
    def __init__(self, service: str) -> None:
        super().__init__()
        self._service = service

    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "service": self._service,
            **dict(zip(("line", "node"), speaker.get() or (), strict=False)),
            "message": record.getMessage(),
        }
        return json.dumps(entry | ({"traceback": self.formatException(record.exc_info)} if record.exc_info else {}))


def start_logging(service: str, level: int = logging.INFO, *, many: bool = False) -> None:
    """With `many`, a line of text names the node that speaks."""
    form = os.environ.get(_VARIABLE, "").strip().lower() or "text"
    if form not in ("text", "json"):
        raise UserError(f"{_VARIABLE}: '{form[:40]}' is neither text nor json")
    handler = logging.StreamHandler()
    handler.setFormatter(_Json(service) if form == "json" else _Text(service, many))
    logging.basicConfig(handlers=[handler])
    logging.getLogger("pasaj").setLevel(level)
