"""The supervision node's end of the self-tests (self_test.proto)."""

from collections.abc import Callable

from pasaj.v1.command_pb2 import CommandResult
from pasaj.v1.self_test_pb2 import SelfTestRequests
from pasaj.v1.track_pb2 import SelfTestRequest, SelfTestResult
from pasaj.wire.commands import LIFETIME_S, Sender
from pasaj.wire.logic import Actions, News
from pasaj.wire.topics import TESTS, Network, concentrator_of

Listener = Callable[[CommandResult, SelfTestResult | None], None]


class SelfTestSender:
    def __init__(self, network: Network) -> None:
        self._nodes = {section.id: concentrator_of(section) for section in network.plan.line.sections}
        self._channels = {each.receivers[0]: each for each in network.sent_by("supervision") if each.topic is TESTS}
        self._senders: dict[str, Sender[SelfTestRequest]] = {node: Sender() for node in self._channels}
        self._busy: dict[str, None] = {}  # the nodes with a request under way
        self._asked: set[str] = set()  # and those that have ever been sent one
        self._listeners: dict[str, Listener] = {}
        self._found: dict[str, SelfTestResult] = {}

    def submit(self, request: SelfTestRequest, now_s: float, listener: Listener) -> None:
        """The listener is called exactly once, within 3 s. Poke the node after this."""
        node = self._nodes[request.section]
        self._listeners[request.id] = listener
        self._busy[node] = None
        self._senders[node].send(request, now_s + LIFETIME_S)

    def hear_concentrator(self, node: str, *, heard: bool) -> None:
        """Its sections tell whether it can be reached."""
        self._senders[node].hear(() if heard else None)

    def hear_findings(self, node: str, news: News | None) -> None:
        sender = self._senders[node]
        if news and sender.listed:
            self._found |= {each.id: each for each in news.message.tests if each.id in sender.listed}
            sender.hear(news.message.results)

    def act(self, actions: Actions, now_s: float) -> None:
        for node in list(self._busy):
            sender = self._senders[node]
            if sender.listed:
                self._asked.add(node)
            for result in sender.take_results(now_s):
                self._listeners.pop(result.id)(result, self._found.pop(result.id, None))
            if node in self._asked:
                actions.publish[self._channels[node]] = SelfTestRequests(requests=sender.listed.values())
            actions.deadline_s = min(actions.deadline_s, sender.deadline_s)
            if not sender.listed:
                del self._busy[node]
