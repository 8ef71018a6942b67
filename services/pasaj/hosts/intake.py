"""Lets the nodes of one process come out of a silence a few at a time.

That is a node's dearest step, as everything changes at once. If a network's nodes all took it together, the process
would miss its heartbeats, fall silent again, and never recover. A frame that is turned away is as if lost: safe."""

_SHARE = 0.15  # of the time
_MOST_SAVED_S = 0.08


class Intake:
    def __init__(self) -> None:
        self._saved_s, self._at_s = _MOST_SAVED_S, 0.0
        self._last: object = None

    def admits(self, node: object, now_s: float) -> bool:
        """The one that came last may go on, so a node that has its process to itself never waits."""
        self._saved_s, self._at_s = min(_MOST_SAVED_S, self._saved_s + _SHARE * (now_s - self._at_s)), now_s
        return self._saved_s > 0 or node is self._last

    def charge(self, node: object, took_s: float) -> None:
        self._saved_s, self._last = self._saved_s - took_s, node
