"""A service's logic behind the safe link. It takes a frame and the time, and returns frames, things to store and its
next deadline. Both hosts run this, on the same bytes."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from google.protobuf.message import Message

from pasaj.v1 import link_pb2 as pb
from pasaj.v1.record_pb2 import Confirmation
from pasaj.wire.link import Identity, Inbox, Keys, Outbox, RejectedError
from pasaj.wire.logic import Actions, Logic, News, milliseconds
from pasaj.wire.peer import Peer
from pasaj.wire.topics import CONFIRMATION, HEALTH, HEARTBEAT_S, RECORDING, TABLE, TESTING, Channel, Network

_GREETING_GAP_S = 0.05  # bounds what a flood of replayed boots can make us send
_EARLY_S = HEARTBEAT_S + 0.1


Frames = Sequence[tuple[str, bytes]]  # topic and content


class Step(NamedTuple):
    frames: Frames
    store: str | None  # to be on disk before any of the frames is sent
    deadline_s: float  # when to call `wake`


class Node:
    def __init__(self, network: Network, name: str, logic: Logic, keys: Keys, boot_id: int) -> None:
        me = Identity(name, boot_id, network.digest, keys)
        self.name = name
        self.boot_id = boot_id
        self.logic = logic
        # For the recorder: each new state that we publish, or hear from another maker's node. None is silence.
        self.on_state: Callable[[Channel, bytes | None, float], None] = lambda channel, payload, now_s: None
        self.on_confirmation: Callable[[Confirmation], None] = lambda confirmation: None
        self.on_silence: Callable[[Channel], None] = lambda channel: None
        self.send_early: Callable[[Frames], None] | None = None  # takes urgent frames before their step has ended
        self.rejections: Counter[pb.Rejection] = Counter()
        self.lost_brokers: Callable[[], list[str]] = list  # the host knows
        self.next_beat_s: Callable[[float], float] = lambda now_s: now_s + HEARTBEAT_S  # a host may make it sooner
        self.epoch_s = 0.0  # the wall clock less ours, which the host keeps up to date
        self._peers = {peer: Peer(peer) for peer in network.peers(name)}
        self._inboxes = {c.name: Inbox(c, me, self._peers[c.sender]) for c in network.heard_by(name)}
        self._outboxes = {c: Outbox(c, me, self._peers) for c in network.sent_by(name)}
        self._health = next((outbox for channel, outbox in self._outboxes.items() if channel.topic is HEALTH), None)
        self._inputs = {
            outbox: [inbox for inbox in self._inboxes.values() if inbox.channel.topic.kind in channel.topic.rests_on]
            for channel, outbox in self._outboxes.items()
        }
        self._measured_s: dict[Channel, float] = {}  # as the logic last said
        self._beats = 0
        self._next_beats = {box: channel.topic.every_beats for channel, box in self._outboxes.items()}
        self._greeted_s = -math.inf
        self._greet_s = self._beat_s = self._act_s = self._expiry_s = self._deadline_s = -math.inf
        self._aging_s = math.inf

    @property
    def topics(self) -> list[str]:
        """What the host must subscribe to."""
        return list(self._inboxes)

    @property
    def idle(self) -> bool:
        """Its logic waits for nothing but news."""
        return self._act_s == math.inf

    def repeats(self, topic: str, content: bytes) -> bool:
        """Drops a copy of the last frame, as from a second broker, for far less than `receive` takes to."""
        inbox = self._inboxes.get(topic)
        if repeated := inbox is not None and content == inbox.frame:
            self.rejections[pb.REJECTION_REPEATED] += 1
        return repeated

    def misses(self, topic: str) -> bool:
        """It waits for the railway's state on this topic."""
        inbox = self._inboxes.get(topic)
        return inbox is not None and inbox.payload is None and inbox.channel.topic in TABLE

    def receive(self, topic: str, content: bytes, now_s: float) -> Step:
        if now_s >= self._expiry_s:  # the logic must act on a silence before it hears what ends it
            first, send_early = self.wake(now_s), self.send_early
            self.send_early = None  # nothing may overtake the first step's frames, or its store
            second, self.send_early = self.receive(topic, content, now_s), send_early
            return Step([*first.frames, *second.frames], second.store or first.store, second.deadline_s)
        try:
            inbox = self._inboxes.get(topic)
            if inbox is None:
                raise RejectedError(pb.REJECTION_MALFORMED)
            self._take(inbox, content, now_s)
        except RejectedError as rejected:
            self.rejections[rejected.cause] += 1
        if now_s < self._deadline_s and now_s < self._aging_s:
            return Step((), None, self._deadline_s)
        return self.wake(now_s)

    def poke(self, now_s: float) -> Step:
        """For the host to call when it has given the logic an input of its own, such as an operator's command."""
        self._act_s = now_s
        return self.wake(now_s)

    def offer(self, channel: Channel, message: Message, now_s: float, *, may_wait: bool = False) -> Step:
        """For the host to publish on a channel that is not the logic's. What `may_wait` goes with the next beat."""
        outbox, payload = self._outboxes[channel], message.SerializeToString()
        if payload == outbox.payload:
            return Step((), None, self._deadline_s)
        outbox.payload = payload
        self._next_beats[outbox] = self._beats + (1 if may_wait else channel.topic.every_beats)
        return Step(() if may_wait else [self._seal(outbox, now_s, now_s)], None, self._deadline_s)

    def states(self) -> list[tuple[Channel, bytes]]:
        """What `on_state` would have been told so far."""
        boxes: list[Inbox | Outbox] = [*self._outboxes.values()]
        boxes += [inbox for inbox in self._inboxes.values() if inbox.channel.topic.external]
        return [(box.channel, box.payload) for box in boxes if box.channel.topic in TABLE and box.payload is not None]

    def wake(self, now_s: float) -> Step:
        if now_s >= self._expiry_s or now_s >= self._beat_s:
            self._expire(now_s)
        due = self._due_by_time(now_s)
        store = None
        if now_s >= self._act_s:
            actions = self.logic.act(now_s)
            if actions.urgent:
                urgent = self._take_states(actions, now_s)
                if self.send_early:
                    self.send_early([self._seal(box, now_s, self._oldest_input_s(box, now_s)) for box in urgent])
                else:
                    due.update(urgent)
                actions = self.logic.act(now_s)
            store, self._act_s = actions.store, actions.deadline_s
            due.update(self._take_states(actions, now_s))
        frames = self._send(due, now_s)
        self._deadline_s = min(self._greet_s, self._beat_s, self._act_s, self._expiry_s)
        return Step(frames, store, self._deadline_s)

    def health(self, now_s: float) -> pb.Health:
        silent = [inbox.channel for inbox in self._inboxes.values() if inbox.payload is None]
        return pb.Health(
            rejections=[pb.Rejections(cause=cause, count=count) for cause, count in sorted(self.rejections.items())],
            silent=sorted({channel.sender for channel in silent if channel.topic not in RECORDING + TESTING}),
            mismatched=[name for name, peer in self._peers.items() if now_s < peer.mismatched_until_s],
            lost_brokers=self.lost_brokers(),
        )

    def _take(self, inbox: Inbox, content: bytes, now_s: float) -> None:
        envelope = inbox.unseal(content, now_s)
        self._sight(inbox.peer, envelope, now_s)
        news, inbox.frame = inbox.accept(envelope, now_s), content
        if news:
            self._hear(inbox, news, now_s)
        if inbox.expires_s < self._expiry_s:
            self._expiry_s = inbox.expires_s
            self._deadline_s = min(self._deadline_s, inbox.expires_s)

    def _sight(self, peer: Peer, envelope: pb.Envelope, now_s: float) -> None:
        boot_id = envelope.boot_id
        new = not peer.knows(boot_id)
        if peer.sight(boot_id, envelope.clock_ms, milliseconds(now_s)):
            for channel, outbox in self._outboxes.items():
                if peer.name in channel.receivers:
                    outbox.renew_echoes()
        if new:
            self._greet_s = min(self._greet_s, self._greeted_s + _GREETING_GAP_S)
            self._deadline_s = min(self._deadline_s, self._greet_s)

    def _hear(self, inbox: Inbox, news: News | None, now_s: float) -> None:
        if inbox.channel.topic is CONFIRMATION:
            if news:
                self.on_confirmation(news.message)
            return
        if inbox.channel.topic is HEALTH and self.name != "supervision":  # to the others it only brings a clock
            return
        if inbox.channel.topic.external:
            self.on_state(inbox.channel, inbox.payload, now_s)
        if self.logic.hear(inbox.channel, news) != "nothing to do":
            self._act_s = self._deadline_s = -math.inf

    def _expire(self, now_s: float) -> None:
        self._expiry_s = math.inf
        for inbox in self._inboxes.values():
            if inbox.payload is None:
                continue
            if now_s >= inbox.expires_s:
                inbox.payload = None
                self.on_silence(inbox.channel)
                self._hear(inbox, None, now_s)
            elif inbox.expires_s < self._expiry_s:
                self._expiry_s = inbox.expires_s

    def _take_states(self, actions: Actions, now_s: float) -> list[Outbox]:
        """Returns where they have changed."""
        self._measured_s |= actions.measured_s
        changed = []
        for channel, state in actions.publish.items():
            outbox = self._outboxes[channel]
            payload = state if isinstance(state, bytes) else state.SerializeToString(deterministic=True)
            if payload != outbox.payload:
                outbox.payload = payload
                changed.append(outbox)
                if channel.topic in TABLE:
                    self.on_state(channel, payload, now_s)
        return changed

    def _due_by_time(self, now_s: float) -> set[Outbox]:
        due: set[Outbox] = set()
        if now_s >= self._greet_s:
            self._greeted_s, self._greet_s = now_s, math.inf
            due.update(self._outboxes.values())
        if now_s >= self._beat_s:
            self._beats += 1
            self._beat_s = self.next_beat_s(now_s)
            for box, beat in self._next_beats.items():
                if beat <= self._beats:
                    self._next_beats[box] = self._beats + box.channel.topic.every_beats
                    due.add(box)
        if self._health is not None and self._health in due:
            self._health.payload = self.health(now_s).SerializeToString()
        return due

    def _send(self, due: set[Outbox], now_s: float) -> Frames:
        """Send what is due, and what would otherwise run out at its receivers although we have newer inputs."""
        frames = []
        self._aging_s = math.inf
        for channel, outbox in self._outboxes.items():
            lasts_s = channel.topic.oldest_input_s - _EARLY_S
            if outbox.payload is not None and (outbox in due or now_s >= outbox.measured_s + lasts_s):
                measured_s = self._oldest_input_s(outbox, now_s)
                if outbox in due or measured_s > outbox.measured_s:
                    frames.append(self._seal(outbox, now_s, measured_s))
            self._aging_s = min(self._aging_s, outbox.measured_s + lasts_s)
        return frames

    def _oldest_input_s(self, outbox: Outbox, now_s: float) -> float:
        fresh = (inbox.measured_s for inbox in self._inputs[outbox] if inbox.payload is not None)
        return min(fresh, default=min(now_s, self._measured_s.get(outbox.channel, now_s)))

    def _seal(self, outbox: Outbox, now_s: float, measured_s: float) -> tuple[str, bytes]:
        return outbox.channel.name, outbox.seal(now_s, now_s + self.epoch_s, measured_s)
