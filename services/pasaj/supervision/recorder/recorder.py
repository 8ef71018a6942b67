"""Commits one line's notes to the record, with the events, gaps and snapshots that follow from them."""

from collections.abc import Iterable, Sequence
from datetime import UTC, datetime, timedelta
from pathlib import Path

from google.protobuf.message import DecodeError
from sqlalchemy import Connection, Engine

from pasaj.supervision.recorder.consumers import Consumer, Feeding
from pasaj.supervision.recorder.cursors import Cursors
from pasaj.supervision.recorder.gaps import Gap
from pasaj.supervision.recorder.own import Own
from pasaj.supervision.recorder.states import State, noted_channels, read_state, store_note, time_of
from pasaj.supervision.recorder.telling import Telling
from pasaj.supervision.store.anchor import Anchor, read_anchor
from pasaj.supervision.store.chain import EPOCH, Chain, appending, upkeep
from pasaj.v1.record_pb2 import Note
from pasaj.wire.entries import shape_of
from pasaj.wire.topics import Channel, Network

# A topic is stored whole again once its changes come to this much, which bounds the work of `states_at`.
_BYTES_AN_ENTRY = 400
_LEAST_BYTES = 64 * 1024
_MILLISECOND = timedelta(milliseconds=1)


class Recorder:
    """It blocks, and is for one thread. Any number of recorders, of any lines, may share a database and its chain.
    `folder` is where the anchor is kept."""

    def __init__(
        self, engine: Engine, network: Network, consumers: Sequence[Consumer] = (), folder: Path | None = None
    ) -> None:
        self.engine = engine
        self.network = network
        self.events = 0  # committed by this recorder
        self.lost = 0  # notes that it has found missing
        self.behind = False  # a consumer has work left, for which `commit` may be called without notes
        self._line = network.plan.line.id
        self._feedings = [Feeding(consumer, self._line) for consumer in consumers]
        self._folder = folder
        self._anchor = read_anchor(folder, engine) if folder else None
        self._channels: dict[str, dict[str, Channel]] = {}  # by node: it is believed only about what is its own
        for channel, node in noted_channels(network).items():
            self._channels.setdefault(node, {})[channel.short_name] = channel
        self._cursors: Cursors | None = None  # None: what is in memory may not be what is stored
        self._states: dict[Channel, State] = {}
        self._baseless: set[str] = set()  # nodes whose changes cannot be used until they note everything whole

    def commit(self, notes: Iterable[tuple[str, Note]], now: datetime) -> None:
        """Each with its node's name. One that is stored already is skipped, so after an error give them again."""
        cursors, self._cursors = self._cursors, None
        with appending(self.engine) as chain:
            began = datetime.now(UTC)
            self._check_anchor(chain, now)
            if cursors is None or not cursors.current(chain.connection):
                cursors = self._load(chain.connection)
            lost = 0
            for node, note in notes:
                if not cursors.has(node, note):
                    if gap := cursors.advance(node, note):
                        self._add_gap(chain, gap, note, now)
                        lost += gap.lost
                    self._add(chain, node, note, now)
            cursors.store(chain.connection)
            chain.flush()
            left = [feeding.feed(chain, now) for feeding in self._feedings]
        self._cursors, self.behind = cursors, any(left)
        self.events, self.lost = self.events + chain.events, self.lost + lost
        if self._anchor is None or self._anchor.link != chain.head:
            self._anchor = Anchor(chain.head, began)
            if self._folder:
                self._anchor.write(self._folder, self.engine)

    @property
    def consumer_failing(self) -> bool:
        return any(feeding.failed for feeding in self._feedings)

    def wants_whole(self, node: str) -> bool:
        return node in self._baseless

    def _check_anchor(self, chain: Chain, now: datetime) -> None:
        """Or our next row would hide that the end was cut off."""
        if self._anchor and self._anchor.link != chain.head and not self._anchor.stands(chain.connection):
            number = self._anchor.link.id
            texts = f"The record no longer holds row {number}", f"Înregistrarea nu mai conține rândul {number}"
            chain.add_event(self._line, upkeep("cut", str(self._anchor.link), *texts), now)

    def _load(self, connection: Connection) -> Cursors:
        channels = noted_channels(self.network)
        self._states = {each: read_state(connection, self._line, each.short_name) for each in channels}
        self._telling = Telling(self.network, self._states)
        for feeding in self._feedings:
            feeding.resumed = False
        return Cursors(connection, self._line, self.network.digest)

    def _add(self, chain: Chain, node: str, note: Note, now: datetime) -> None:
        try:
            if note.own and node == "supervision":
                own = Own.model_validate_json(note.own)
                if own.event:
                    line = "" if own.event.kind == "login" else self._line  # a login is to every line
                    chain.add_event(line, own.event, time_of(note.unix_ms))
                if own.put:
                    own.put.carry_out(chain.connection, self._line)
                return
            if not note.topic:
                return
            channel = self._channels[node][note.topic]
            shape_of(channel.topic).join({(each.field, each.key): each.value for each in note.entries})
        except (KeyError, ValueError, DecodeError):  # such as from before the line file was changed
            texts = f"A note of {node} cannot be read", f"O înregistrare de la {node} nu poate fi citită"
            chain.add_event(self._line, upkeep("unreadable", node, *texts), now, time_of(note.unix_ms))
            return
        if note.whole:
            self._baseless.discard(node)
        elif self._states[channel].entries is None:
            self._baseless.add(node)
        self._apply(chain, channel, note, now)

    def _apply(self, chain: Chain, channel: Channel, note: Note, now: datetime) -> None:
        state = self._states[channel]
        state.apply(note)
        store_note(chain, self._line, note, now)
        if state.entries is None and not note.whole:
            return
        for happening in self._telling.of(channel, state, note):
            chain.add_event(self._line, happening, now, time_of(note.unix_ms))
        if state.entries and state.changed_bytes > max(_LEAST_BYTES, _BYTES_AN_ENTRY * len(state.entries)):
            store_note(chain, self._line, state.snapshot(note.topic), now)
            state.changed_bytes = 0

    def _add_gap(self, chain: Chain, gap: Gap, following: Note, now: datetime) -> None:
        chain.add_event(self._line, gap.happening(), now, gap.since)
        since_ms = min((gap.since - EPOCH) // _MILLISECOND + 1, following.unix_ms)
        for name, channel in self._channels.get(gap.node, {}).items():
            state, unknown = self._states[channel], Note(topic=name, whole=True, unknown=True, unix_ms=since_ms)
            if state.entries is not None and gap.why == "stalled":  # its notes go on from where they were
                state.unix_ms, state.clock_ms = following.unix_ms, following.clock_ms
                store_note(chain, self._line, unknown, now)
                store_note(chain, self._line, state.snapshot(name), now)
            elif state.entries is not None:
                self._apply(chain, channel, unknown, now)
        if gap.why == "notes_lost":
            self._baseless.add(gap.node)
