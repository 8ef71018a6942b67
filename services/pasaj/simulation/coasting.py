"""Skips the heartbeats between two changes, which are nearly all the cost of a run.

The links' clock stands still for a whole number of beats, and the logics' clock goes on. No logic can tell: a sound
link shows it nothing but changes, and it is still woken at each of its deadlines.
"""

import math
from dataclasses import replace

from pasaj.hosts.virtual import ROUNDING_S, VirtualHost
from pasaj.wire.logic import Actions, Logic, News
from pasaj.wire.topics import HEARTBEAT_S, Channel

_SPREAD_S = 0.1  # after a change: it has reached every node
_STEADY_S = 12.5  # after an upset: every timer of the links has run out, the echo's 10 s last


class _Carried:
    """A logic, as its node sees it."""

    def __init__(self, logic: Logic, coasting: "Coasting") -> None:
        self.deadline_s = math.inf  # on the logic's clock
        self.only_moved = False  # the next `act` is for the node to learn its deadline anew
        self._logic = logic
        self._coasting = coasting

    def hear(self, channel: Channel, news: News | None) -> None:
        if news is not None:
            by_s = self._coasting.ahead_s
            news = news._replace(
                sent_ms=news.sent_ms + round(by_s * 1000), born_s=news.born_s + by_s, heard_s=news.heard_s + by_s
            )
        self.only_moved = False
        self._logic.hear(channel, news)

    def act(self, now_s: float) -> Actions:
        by_s = self._coasting.ahead_s
        actions = Actions(deadline_s=self.deadline_s) if self.only_moved else self._logic.act(now_s + by_s)
        self.deadline_s, self.only_moved = actions.deadline_s, False
        return replace(actions, deadline_s=actions.deadline_s - by_s + ROUNDING_S)


class Coasting:
    def __init__(self, host: VirtualHost) -> None:
        self.ahead_s = 0.0  # the logics' clock less the links'
        self._host = host
        self._logics: dict[str, _Carried] = {}
        self._skipped = False

    def carry(self, name: str, logic: Logic) -> Logic:
        self._logics[name] = _Carried(logic, self)
        return self._logics[name]

    def skip(self, most_s: float) -> float:
        """Returns the seconds skipped. Two skips in a row come to the same as one."""
        host = self._host
        if host.now_s < max(host.changed_s + _SPREAD_S, host.upset_s + _STEADY_S):
            return 0.0
        for name, node in host.nodes.items():
            most_s = min(most_s, self._logics[name].deadline_s - self.ahead_s - host.clock_s(node))
        skipped_s = max(0.0, most_s // HEARTBEAT_S * HEARTBEAT_S)
        self.ahead_s += skipped_s
        self._skipped |= skipped_s > 0
        return skipped_s

    def resume(self) -> None:
        """Before the host runs again."""
        for name in self._host.nodes if self._skipped else ():
            if self._logics[name].deadline_s < math.inf:
                self._logics[name].only_moved = True
                self._host.poke(name)
        self._skipped = False
