"""Supervision's requests for self-tests. Whatever it sends, they take little time from the judging of sections."""

import math
from collections.abc import Callable

from pasaj.v1 import command_pb2, track_pb2
from pasaj.v1.self_test_pb2 import SelfTestFindings
from pasaj.wire.commands import Receiver, accepted, refused
from pasaj.wire.logic import News

_GAP_S = 0.5
_MOST_READ = 8  # of a list; the others wait their turn
_LONGEST_NAME = 200


class Requests:
    def __init__(self, test: Callable[[track_pb2.SelfTestRequest], track_pb2.SelfTestResult]) -> None:
        self._test = test
        self._receiver: Receiver[track_pb2.SelfTestRequest] = Receiver()
        self._found: dict[str, track_pb2.SelfTestResult] = {}
        self._next_s = -math.inf
        self._heard = False

    def hear(self, news: News | None) -> None:
        listed = news.message.requests[:_MOST_READ] if news else ()
        self._receiver.hear((each for each in listed if max(len(each.id), len(each.section)) <= _LONGEST_NAME), news)
        self._heard = True

    def answer(self, now_s: float) -> SelfTestFindings | None:
        """None if nothing has been heard since the last call."""
        if not self._heard:
            return None
        self._heard = False
        self._receiver.carry_out(now_s, lambda request, expires_s: self._run(request, now_s))
        self._found = {name: each for name, each in self._found.items() if name in self._receiver.answers}
        results = self._receiver.results
        return SelfTestFindings(results=results, tests=[self._found[r.id] for r in results if r.id in self._found])

    def _run(self, request: track_pb2.SelfTestRequest, now_s: float) -> command_pb2.CommandResult:
        if now_s < self._next_s:
            return refused(request, command_pb2.REASON_BUSY)
        self._next_s, self._found[request.id] = now_s + _GAP_S, self._test(request)
        return accepted(request)
