"""Gives the desk's picture the recorded notes, in the order of their sources' clocks."""

import heapq
import itertools
from collections.abc import Collection, Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import Connection

from pasaj.supervision.playback.span import span_of
from pasaj.supervision.recorder.states import State, last_signs, noted_channels, notes_between, read_state, time_of
from pasaj.supervision.view.picture import Picture
from pasaj.v1.record_pb2 import Note
from pasaj.wire import topics
from pasaj.wire.topics import Channel, Network

# Those that the picture reads. The aspects come after what explains them, so that no cause seems to begin at the start.
_SHOWN = (topics.SECTIONS, topics.LINESIDE, topics.STATUS, topics.OVERVIEW, topics.ASPECTS, topics.TRAINS)
_BY_ENTRY = (topics.SECTIONS, topics.STATUS)
_MILLISECOND = timedelta(milliseconds=1)


class _Step(NamedTuple):
    time: datetime
    channel: Channel
    note: Note


class Past:
    """A node is believed from the record's start to its own last note, and not in a gap. With `only`, the picture
    follows just the crossings, sections and signals of these ids, which spares the work for the rest of the line."""

    def __init__(self, connection: Connection, network: Network, only: Collection[str] | None = None) -> None:
        self.picture = Picture(network, past=True)
        self._connection = connection
        self._line = network.plan.line.id
        self._only = only
        noted = noted_channels(network)
        self._states = {channel: State() for topic in _SHOWN for channel in noted if channel.topic is topic}

    @property
    def known(self) -> bool:
        return any(state.entries is not None for state in self._states.values())

    @property
    def unrecorded(self) -> list[str]:
        """The nodes of which the record has nothing at this moment."""
        recorded = {channel.sender for channel, state in self._states.items() if state.entries is not None}
        return sorted({channel.sender for channel in self._states} - recorded)

    def play(self, start: datetime, end: datetime, lead: timedelta = timedelta(0)) -> Iterator[datetime]:
        """Stops at `start`, and then at each moment of change up to `end`. The picture is that of the moment given.
        What happened within `lead` before the start tells it since when a cause has held."""
        steps = heapq.merge(*self._tracks(start - lead, end), key=lambda step: step.time)
        begun = False
        for time, together in itertools.groupby(steps, key=lambda step: step.time):
            if time > start and not begun:
                begun = True
                yield start
            if sum(self._take(step) for step in together) and begun:
                yield time
        if not begun:
            yield start

    def _tracks(self, start: datetime, end: datetime) -> Iterator[Iterator[_Step]]:
        if span := span_of(self._connection, self._line):
            start, signs = max(start, span.first), last_signs(self._connection, self._line)
            for channel in self._states:
                if channel.sender in signs and start <= min(end, signs[channel.sender]):
                    yield self._track(channel, start, end, signs[channel.sender])

    def _track(self, channel: Channel, start: datetime, end: datetime, last_sign: datetime) -> Iterator[_Step]:
        name, time = channel.short_name, start
        yield _Step(time, channel, read_state(self._connection, self._line, name, moment=start).snapshot(name))
        for note in notes_between(self._connection, self._line, name, start, min(end, last_sign)):
            time = max(time, time_of(note.unix_ms))  # its clock may have been set back
            yield _Step(time, channel, note)
        if last_sign < end:
            yield _Step(last_sign + _MILLISECOND, channel, Note(whole=True, unknown=True))

    def _take(self, step: _Step) -> bool:
        """Whether it concerns the picture."""
        _, channel, note = step
        if self._only is not None:
            kept = [entry for entry in note.entries if entry.key in self._only]
            if not (kept or note.whole):
                return False
            del note.entries[:]
            note.entries.extend(kept)
        state = self._states[channel]
        state.apply(note)
        partly = channel.topic in _BY_ENTRY and not note.whole
        places = [(each.field, each.key) for each in note.entries] if partly else None
        named = None if places is None else {key for _, key in places}
        time = time_of(state.unix_ms) if state.entries is not None else step.time
        self.picture.hear(channel, state.news(channel.topic, places), time, named)
        return True
