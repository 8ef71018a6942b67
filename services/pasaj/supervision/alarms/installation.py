"""Troubles in how the nodes are run: a wrong clock, a node that runs twice, and the loss of one broker of several."""

import time
from datetime import datetime, timedelta

from pasaj.supervision.alarms.alarm import Key
from pasaj.supervision.recorder.states import SILENT_AFTER
from pasaj.supervision.view.status import Status

DOUBLED = Key("node", "broker", "doubled")  # the counts of dropped frames do not say whose they were
_STILL_RISING = timedelta(seconds=5)  # a node reports its counts every 2 s


class Installation:
    def __init__(self) -> None:
        self.offsets_s: dict[str, float] = {}  # each heard node's clock less ours
        self._superseded: dict[str, int] = {}
        self._rose: datetime | None = None

    def hear_clock(self, node: str, unix_ms: int) -> None:
        """When a node's notes change, as even an idle one's do. Zero is a silence."""
        self.offsets_s.pop(node, None)
        if unix_ms:
            self.offsets_s[node] = unix_ms / 1000 - time.time()

    def causes(self, status: Status) -> dict[Key, int]:
        """As `Survey.found` has them."""
        counts = {node.id: node.links.rejections.get("superseded", 0) for node in status.nodes if node.links}
        if any(count > self._superseded.get(name, count) for name, count in counts.items()):
            self._rose = status.time
        self._superseded = counts
        doubled = self._rose is not None and abs(status.time - self._rose) < _STILL_RISING
        brokers = (each for node in status.nodes if node.links for each in node.links.lost_brokers)
        lost = {Key("node", "broker", "broker_lost", each): 0 for each in brokers}
        return self._wrong_clocks() | lost | ({DOUBLED: 0} if doubled else {})

    def may_hold(self, key: Key) -> bool:
        known = bool(self.offsets_s) if key.subject == "supervision" else key.subject in self.offsets_s
        return key.kind == "clock_wrong" and not known

    def _wrong_clocks(self) -> dict[Key, int]:
        """Those that diagnosis cannot follow. If all the others agree, ours is the wrong one."""
        limit_s, offsets_s = SILENT_AFTER.total_seconds(), self.offsets_s.values()
        wrong = [name for name, offset_s in self.offsets_s.items() if abs(offset_s) > limit_s]
        if 1 < len(wrong) == len(offsets_s) and max(offsets_s) - min(offsets_s) <= limit_s:
            wrong = ["supervision"]
        return {Key("node", name, "clock_wrong"): 0 for name in wrong}
