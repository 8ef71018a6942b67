"""The form in which a node stores what must outlive it (ruling C7): one JSON object, with a checksum."""

import json
import pickle
import zlib
from collections.abc import Callable
from functools import cache
from typing import Any, Generic, Literal, TypeVar

from pydantic import BaseModel, TypeAdapter

S = TypeVar("S")

_adapter: Callable[[type], TypeAdapter[Any]] = cache(TypeAdapter)


class _File(BaseModel):
    format: Literal[1]
    crc32: int
    state: dict[str, object]


def _copy(state: S) -> S:
    """`deepcopy` is written in Python, and would hold up the step."""
    copy: S = pickle.loads(pickle.dumps(state))
    return copy


def _checksum(state: dict[str, object]) -> int:
    return zlib.crc32(json.dumps(state, sort_keys=True).encode())


class Latches(Generic[S]):
    """`model` is a dataclass, which is quick to compare. `stored` is None for a node that has never stored anything.
    Anything unreadable sets `damaged`."""

    def __init__(self, model: type[S], stored: str | None) -> None:
        self.state = model()
        self.damaged = False
        if stored is not None:
            try:
                file = _File.model_validate_json(stored)
                if file.crc32 != _checksum(file.state):
                    raise ValueError("wrong checksum")
                self.state = _adapter(model).validate_python(file.state)
            except ValueError:
                self.damaged = True
        self._stored = None if self.damaged else _copy(self.state)

    def to_store(self) -> str | None:
        """The file's new content, if `state` has changed since the last call."""
        if self.state == self._stored:
            return None
        self._stored = _copy(self.state)
        state = _adapter(type(self.state)).dump_python(self.state, mode="json", exclude_defaults=True)
        return json.dumps({"format": 1, "crc32": _checksum(state), "state": state}) + "\n"
