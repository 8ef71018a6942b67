"""The hook for whatever is worked out from the record as it grows, such as passages and trends."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any, Literal, NamedTuple, Protocol

from sqlalchemy import Connection

from pasaj.supervision.recorder.states import State, time_of
from pasaj.supervision.view.events import Happening
from pasaj.supervision.view.texts import Text
from pasaj.v1.record_pb2 import Note
from pasaj.wire.entries import shape_of
from pasaj.wire.logic import News
from pasaj.wire.topics import Channel, Topic

Why = Literal["restart", "spool_lost", "notes_lost", "stalled"]
_WHY: dict[Why, Text] = {
    "restart": Text("the node was not running", "nodul nu a funcționat"),
    "spool_lost": Text("the node restarted without its spool", "nodul a repornit fără evenimentele păstrate"),
    "notes_lost": Text("{} notes were lost", "înregistrări pierdute: {}"),
    "stalled": Text("the node stood still", "nodul a fost blocat"),
}
_GAP = Text("Gap in the record for {} s: {}", "Lipsă în înregistrare timp de {} s: {}")


class Change(NamedTuple):
    """Of one entry, such as one section. A topic that is noted whole repeats entries that have not changed."""

    channel: Channel
    field: str  # of the payload, such as "crossings"
    key: str  # the entry's id
    before: Any  # its message, or None if it was absent or unknown
    after: Any
    time: datetime  # on the source's wall clock
    clock_ms: int  # on its monotonic clock, which the times inside an entry are on


class Gap(NamedTuple):
    """Nothing is known of a node in between. It is found only at its end, so `since` may lie before changes of other
    nodes that came earlier. Except after `stalled`, each entry then starts anew with `before` None."""

    node: str
    why: Why
    since: datetime
    until: datetime
    lost: int = 0

    def happening(self) -> Happening:
        en, ro = _GAP.of(max(0, round((self.until - self.since).total_seconds())), _WHY[self.why].of(self.lost))
        return Happening(
            kind="gap", subject=self.node, name=self.why, value=self.until.isoformat(), text=en, text_ro=ro
        )


class Consumer(Protocol):
    """Both methods run in the recorder's thread and transaction: what they write commits with the changes, or not at
    all. One that raises loses that batch, which is recorded, and is resumed; the record goes on."""

    topics: Collection[Topic]

    def resume(self, connection: Connection, states: Mapping[Channel, News]) -> None:
        """Forget what is in memory, and go on from your own tables and these states. It is called first, and again
        after a transaction has failed or another process has recorded."""

    def take(self, connection: Connection, items: Sequence[Change | Gap]) -> Iterable[tuple[Happening, datetime]]:
        """Each committed change of `topics` and each gap, once. A node's come in its own order, and nodes are merged
        by their wall clocks, except that one which was cut off alone comes late. Return any events to record, each
        with the time at which it happened."""


def changes_of(channel: Channel, state: State, note: Note) -> Iterator[Change]:
    """Before the note is applied to the state."""
    if state.entries is None and not note.whole:
        return
    shape, known = shape_of(channel.topic), state.entries or {}
    after: dict[tuple[int, str], bytes | None] = dict.fromkeys(known if note.whole else ())
    after |= {(each.field, each.key): each.value if each.HasField("value") else None for each in note.entries}
    for (field, key), value in after.items():
        old, new = (None if each is None else shape.parse(field, each) for each in (known.get((field, key)), value))
        yield Change(channel, shape.name(field), key, old, new, time_of(note.unix_ms), note.clock_ms)
