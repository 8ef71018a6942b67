"""The form in which a node stores what must outlive it (ruling C7): one JSON object, with a checksum."""

import json
import zlib
from typing import Generic, Literal, TypeVar

from pydantic import BaseModel

S = TypeVar("S", bound=BaseModel)


class _File(BaseModel):
    format: Literal[1]
    crc32: int
    state: dict[str, object]


def _checksum(state: dict[str, object]) -> int:
    return zlib.crc32(json.dumps(state, sort_keys=True).encode())


class Latches(Generic[S]):
    """`stored` is None for a node that has never stored anything. Anything unreadable sets `damaged`."""

    def __init__(self, model: type[S], stored: str | None) -> None:
        self.state = model()
        self.damaged = False
        if stored is not None:
            try:
                file = _File.model_validate_json(stored)
                if file.crc32 != _checksum(file.state):
                    raise ValueError("wrong checksum")
                self.state = model.model_validate(file.state)
            except ValueError:
                self.damaged = True
        self._stored = None if self.damaged else self._plain()

    def to_store(self) -> str | None:
        """The file's new content, if `state` has changed since the last call."""
        text = self._plain()
        if text == self._stored:
            return None
        self._stored, state = text, json.loads(text)
        return json.dumps({"format": 1, "crc32": _checksum(state), "state": state}) + "\n"

    def _plain(self) -> str:
        return self.state.model_dump_json(exclude_defaults=True)
