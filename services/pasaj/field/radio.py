"""The air between the simulated RBC and the trains. They share a process, and exchange real messages."""

from collections.abc import Callable

# A train's last balise group, its Q_DIR over that group and its clock in seconds give the messages for it.
Answer = Callable[[int, int, float], list[bytes]]


class Radio:
    def __init__(self) -> None:
        self.in_use = False  # whether the line has a simulated RBC, running or not
        self.answer: Answer | None = None  # the RBC's, while it runs
        self.lost_by: set[str] = set()  # trains
        self.changes = 0
        self.on_change: Callable[[], None] = lambda: None  # for the host, to wake the field

    def reaches(self, train: str) -> bool:
        return self.answer is not None and train not in self.lost_by

    def serve(self, answer: Answer | None) -> None:
        """The RBC has started or has something new to say, or with None has stopped."""
        self.in_use, self.answer = True, answer
        self.changes += 1
        self.on_change()

    def set_lost(self, train: str, lost: bool) -> None:
        (self.lost_by.add if lost else self.lost_by.discard)(train)
        self.changes += 1
