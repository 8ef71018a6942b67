"""What the trace has said so far."""

from collections import defaultdict
from typing import Any


class Scene:
    def __init__(self) -> None:
        self.states: dict[tuple[str, str], Any] = {}
        self.changed_s: dict[str, float] = defaultdict(float)  # by id
        self.asked: set[str] = set()  # the ids on which a judgement rests
        self.routes_known = False  # the field alone sees none
        self.unprotected: set[str] = set()  # trains that a fault has put beyond the interlocking's help

    def get(self, name: str, key: str) -> Any:
        self.asked.add(name)
        return self.states.get((name, key))

    def trains(self, section: str) -> list[str]:
        """The wheels of `occupy` belong to none."""
        return [train for train in self.get(section, "wheels") or () if train is not None]

    def detectable(self, section: str) -> bool:
        """Whether it has wheels on it that its track circuit can tell."""
        return bool(self.get(section, "wheels")) and not self.get(section, "lost_shunt")

    def occupied(self, section: str) -> bool:
        return self.get(section, "state") == "occupied" or self.detectable(section)

    def proceeds(self, signal: str) -> bool:
        return self.get(signal, "aspect") in ("caution", "clear")
