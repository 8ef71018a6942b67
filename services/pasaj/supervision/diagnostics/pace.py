"""How far the record is complete, and which nodes are no longer waited for. Times are Unix milliseconds."""

from collections.abc import Collection, Mapping

from pasaj.supervision.diagnostics.tape import SILENT_MS

_GRACE_MS = 5_000  # after an outage, or a skip of simulated time, one node's notes are always the first


class Pace:
    """A node's last note vouches for all before it. To go further would be to take its last state for its present."""

    def __init__(self, nodes: Collection[str], silent: Mapping[str, int]) -> None:
        self.silent = {node: since_ms for node, since_ms in silent.items() if node in nodes}  # unknown from then on
        self.complete_ms = 0  # every node that is waited for has told all before this
        self._nodes = nodes
        self._doubts: dict[str, tuple[int, int]] = {}  # how far the others were, and when

    def hear(self, last_ms: Mapping[str, int], until_ms: int, now_ms: int) -> dict[str, int]:
        """`until_ms` is how far diagnosis has got. Returns the nodes that are back, each with its silence's start."""
        sane = {node: each for node in self._nodes if 0 < (each := last_ms.get(node, 0)) <= now_ms + SILENT_MS}
        front_ms = max(sane.values(), default=0)
        back = {}
        for node in self._nodes if sane else ():
            own_ms = sane.get(node, 0)
            if node in self._doubts and own_ms >= self._doubts[node][0] - SILENT_MS:
                del self._doubts[node]
            if own_ms >= front_ms - SILENT_MS:
                if node in self.silent and own_ms >= self.silent[node]:
                    back[node] = self.silent.pop(node)
            elif now_ms >= self._doubts.setdefault(node, (front_ms, now_ms))[1] + _GRACE_MS:
                self.silent.setdefault(node, max(own_ms + 1, until_ms))
        self.complete_ms = min((sane.get(node, 0) for node in self._nodes if node not in self.silent), default=0)
        return back
