"""Puts the record's changes into words, as the events that people read."""

from collections.abc import Mapping

from pasaj.supervision.recorder.states import State, time_of
from pasaj.supervision.view.changes import Changes
from pasaj.supervision.view.events import Happening
from pasaj.supervision.view.picture import Picture
from pasaj.supervision.view.status import Node
from pasaj.v1.record_pb2 import Note
from pasaj.wire import topics
from pasaj.wire.entries import Place
from pasaj.wire.topics import Channel, Network

_TOLD = (topics.SECTIONS, topics.STATUS, topics.OVERVIEW, topics.LINESIDE, topics.ASPECTS)
_LIST = 1  # the field of each one's sections, crossings or signals


class Telling:
    """It has a picture of its own, which follows the record and not the present."""

    def __init__(self, network: Network, states: Mapping[Channel, State]) -> None:
        self._picture = Picture(network, explained=False)
        self._changes = Changes()
        self._others: dict[Channel, list[Place]] = {}  # each one's entries outside that list
        self._begun = any(state.unix_ms for channel, state in states.items() if channel.topic is topics.OVERVIEW)
        for channel, state in states.items():
            if state.entries is not None:
                self.of(channel, state, Note(whole=True))

    def of(self, channel: Channel, state: State, note: Note) -> list[Happening]:
        """After the note is applied to the state."""
        if channel.topic not in _TOLD:
            return []
        places, only = None, None
        if note.whole or state.entries is None:
            self._others[channel] = [place for place in state.entries or () if place[0] != _LIST]
        else:
            noted = [(each.field, each.key) for each in note.entries]
            known = dict.fromkeys([*self._others[channel], *(place for place in noted if place[0] != _LIST)])
            self._others[channel] = others = [place for place in known if place in state.entries]
            only = {key for field, key in noted if field == _LIST}
            places = [*others, *(place for place in noted if place[0] == _LIST)]
        things = self._picture.hear(channel, state.news(channel.topic, places), time_of(state.unix_ms), only)
        told = [each for thing in things if not isinstance(thing, Node) for each in self._changes.of(thing)]
        begun, self._begun = self._begun, self._begun or channel.topic is topics.OVERVIEW
        return [each for each in told if begun or each.name != "interlocking_silent"]  # its first note is yet to come
