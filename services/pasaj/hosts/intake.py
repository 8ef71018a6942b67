"""Lets the nodes of one process come out of a silence a few at a time.

That is a node's dearest step, as everything changes at once. If a network's nodes all took it together, the process
would miss its heartbeats, fall silent again, and never recover. A frame that is turned away is as if lost: safe."""

_SHARE = 0.15  # of the time
_MOST_SAVED_S = 0.08
_MOST_OWED_S = 0.3  # a step that took longer was held up by something else, such as the disk
_TURN_S = 1.0  # two heartbeats


class Intake:
    def __init__(self) -> None:
        self._saved_s, self._at_s = _MOST_SAVED_S, 0.0
        self._last: object = None
        self._waiting: dict[object, None] = {}
        self._chosen: object = None
        self._chosen_s = 0.0

    def admits(self, node: object, now_s: float) -> bool:
        """The one that came last may go on, so a node that has its process to itself never waits. The one that has
        waited longest is chosen to go on too, so none waits for ever."""
        self._saved_s, self._at_s = min(_MOST_SAVED_S, self._saved_s + _SHARE * (now_s - self._at_s)), now_s
        if self._saved_s > 0 or node is self._last or node is self._chosen:
            self._waiting.pop(node, None)
            return True
        self._waiting[node] = None
        if now_s >= self._chosen_s + _TURN_S:
            self._chosen, self._chosen_s = next(iter(self._waiting)), now_s
            del self._waiting[self._chosen]
        return False

    def charge(self, node: object, took_s: float) -> None:
        self._saved_s, self._last = max(-_MOST_OWED_S, self._saved_s - took_s), node
