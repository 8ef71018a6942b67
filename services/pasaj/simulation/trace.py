"""The trace as it is written."""

import json
from pathlib import Path
from typing import TextIO

from pasaj.files.errors import UserError


def trace_line(at_s: float, name: str, key: str, value: object) -> str:
    return json.dumps({"t": round(at_s, 3), "id": name, "key": key, "value": value}) + "\n"


def open_trace(path: Path) -> TextIO:
    try:
        return path.open("a", encoding="utf-8", buffering=1)
    except OSError as error:
        raise UserError(f"{path}: cannot be written: {error.strerror}") from None
