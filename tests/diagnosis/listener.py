"""Feeds a simulation's frames to the diagnosis, entry by entry."""

from pasaj.diagnosis.feed import Diagnosis
from pasaj.diagnosis.findings import Finding
from pasaj.diagnosis.passages import Passage
from pasaj.v1 import link_pb2
from support.quick import may_skip
from support.run import Run

_TOPICS = {
    "proofs": ("proofs", "crossings", "id"),
    "status": ("status", "crossings", "id"),
    "receivers": ("circuit", "circuits", "section"),
    "sections": ("section", "sections", "id"),
}


class Listened(Run):
    def __init__(self, line, *entries, heartbeats=False):
        super().__init__(line, *entries, skip_heartbeats=not heartbeats and may_skip(entries))
        self.diagnosis, self.results = Diagnosis(self.network.plan), {}
        self.deaf = set()  # the kinds of topic that are in a gap, which begins and ends with a heartbeat
        self._payloads, self._entries = {}, {}
        carries = self.host.carries
        self.host.carries = lambda channel, content: self._hear(channel, content) or carries(channel, content)

    def all(self, kind):
        return [result for result in self.results.values() if isinstance(result, kind)]

    @property
    def passages(self):
        return self.all(Passage)

    @property
    def found(self):
        return [(each.kind, each.subject) for each in self.all(Finding)]

    def _hear(self, channel, content):
        if channel.topic.kind not in _TOPICS:
            return
        payload = link_pb2.Envelope.FromString(link_pb2.Frame.FromString(content).envelope).payload
        payload = b"" if channel.topic.kind in self.deaf else payload
        if self._payloads.get(channel) == payload:
            return
        method, field, key = _TOPICS[channel.topic.kind]
        now = {getattr(each, key): each for each in getattr(channel.topic.message.FromString(payload), field)}
        before = self._entries.get(channel, {})
        self._payloads[channel], self._entries[channel] = payload, now
        for name in (name for name in before | now if before.get(name) != now.get(name)):
            for result in getattr(self.diagnosis, method)(self.now_s, name, now.get(name)):
                self.results[type(result), result.key] = result
