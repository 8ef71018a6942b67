"""One pass of diagnosis over the record, from a given time on. Times are Unix milliseconds."""

import heapq
import logging
import math
from collections.abc import Callable, Mapping
from typing import Any

from sqlalchemy import Connection

from pasaj.diagnosis.feed import Diagnosis, Result
from pasaj.diagnosis.trends import HOUR_S
from pasaj.supervision.diagnostics.memory import forget_from, lasting_at, remind
from pasaj.supervision.diagnostics.tape import Tape
from pasaj.supervision.recorder.states import noted_channels, time_of
from pasaj.wire.topics import PROOFS, RECEIVERS, SECTIONS, STATUS, Channel, Network, Topic

log = logging.getLogger(__name__)

# The payload's field and the method that takes it, in the order for changes of the same millisecond.
_FEEDS: dict[Topic, tuple[str, Callable[[Diagnosis, float, str, Any], list[Result]]]] = {
    RECEIVERS: ("circuits", Diagnosis.circuit),
    PROOFS: ("crossings", Diagnosis.proofs),
    STATUS: ("crossings", Diagnosis.status),
    SECTIONS: ("sections", Diagnosis.section),
}
_HOUR_MS = HOUR_S * 1000
_RUN_UP_MS = 30 * 60_000  # at least, and from a full hour: for the trains under way, and the hour's samples
_MOST_STEPS = 3_000  # in one transaction, which the record waits for


def sources(network: Network) -> dict[Channel, str]:
    """With the node that notes each."""
    noted = noted_channels(network)
    return {channel: node for topic in _FEEDS for channel, node in noted.items() if channel.topic is topic}


class Reading:
    """It begins earlier and says nothing until `from_ms`, so it goes on as if it had never stopped."""

    def __init__(self, connection: Connection, network: Network, from_ms: int) -> None:
        self.until_ms = from_ms  # the results of all before it have been given
        self.behind = False  # it stopped short of where it was asked to go
        self._line, self._diagnosis = network.plan.line.id, Diagnosis(network.plan)
        start_ms = max(1, (from_ms - _RUN_UP_MS) // _HOUR_MS * _HOUR_MS)
        self._at_ms, self._running_up = start_ms - 1, True
        self._tapes = [
            (Tape(connection, self._line, channel, _FEEDS[channel.topic][0], start_ms - 1), channel, node)
            for channel, node in sources(network).items()
        ]
        self._failed = False
        forget_from(connection, self._line, time_of(from_ms))
        remind(connection, self._line, self._diagnosis, time_of(start_ms))

    def advance(self, connection: Connection, to_ms: int, silent: Mapping[str, int], now_ms: int) -> list[Result]:
        for tape, _, node in self._tapes:
            tape.renew(self.until_ms, silent.get(node, math.inf))
        queue = [(tape.next_ms(connection, now_ms), rank) for rank, (tape, _, _) in enumerate(self._tapes)]
        heapq.heapify(queue)
        results: list[Result] = []
        steps = 0
        while (next_ms := queue[0][0]) < to_ms and (steps < _MOST_STEPS or next_ms == self._at_ms):
            tape, channel, _ = self._tapes[rank := queue[0][1]]
            results += self._reach(connection, int(next_ms))
            found = [result for name, entry in tape.step() for result in self._feed(channel, name, entry)]
            results += [] if self._running_up else found
            heapq.heapreplace(queue, (tape.next_ms(connection, now_ms), rank))
            steps += 1
        self.behind = next_ms < to_ms
        results += self._reach(connection, int(min(next_ms, to_ms)) - 1)
        self.until_ms = max(self.until_ms, int(min(next_ms, to_ms)))
        return results

    def _reach(self, connection: Connection, at_ms: int) -> list[Result]:
        if self._running_up and at_ms >= self.until_ms:
            self._diagnosis.reach((self.until_ms - 1) / 1000)
            self._diagnosis.reopen(lasting_at(connection, self._line, time_of(self.until_ms)))
            self._running_up = False
        before_ms, self._at_ms = self._at_ms, max(self._at_ms, at_ms)
        found = self._diagnosis.reach(at_ms / 1000) if at_ms // _HOUR_MS > before_ms // _HOUR_MS else []
        return [] if self._running_up else found

    def _feed(self, channel: Channel, name: str, entry: object) -> list[Result]:
        """One report that diagnosis cannot use must not end it for the whole line."""
        try:
            return _FEEDS[channel.topic][1](self._diagnosis, self._at_ms / 1000, name, entry)
        except Exception:
            if not self._failed:
                log.exception("diagnosis passes over a report of %s on %s", name, channel.short_name)
            self._failed = True
            return []
