"""A fuzzer's bytes as decisions. Any bytes will do: past their end, every decision is the first."""

from collections.abc import Sequence
from typing import TypeVar

T = TypeVar("T")


class Choices:
    def __init__(self, content: bytes) -> None:
        self.left = content

    def take(self, count: int) -> bytes:
        taken, self.left = self.left[:count], self.left[count:]
        return taken

    def below(self, limit: int) -> int:
        return int.from_bytes(self.take((max(limit - 1, 1).bit_length() + 7) // 8), "little") % limit

    def among(self, options: Sequence[T]) -> T:
        return options[self.below(len(options))]
