"""The state of everything at a past moment, from the latest snapshot before it and the notes since."""

from collections.abc import Collection, Iterator
from datetime import datetime, timedelta
from functools import lru_cache
from sys import intern

from sqlalchemy import ColumnElement, Connection, Engine, func, select

from pasaj.supervision.store.chain import EPOCH, Chain
from pasaj.supervision.store.database import reading
from pasaj.supervision.store.tables import CURSORS, NOTES
from pasaj.v1.record_pb2 import Note
from pasaj.wire.entries import Place, shape_of
from pasaj.wire.logic import News
from pasaj.wire.notebook import ALIVE_S
from pasaj.wire.topics import TABLE, Channel, Network, Topic

_LAST_UNIX_MS = 253_370_764_800_000  # the year 9999
_PAGE = 500
SILENT_AFTER = timedelta(seconds=2 * ALIVE_S)


def time_of(unix_ms: int) -> datetime:
    return EPOCH + timedelta(milliseconds=min(unix_ms, _LAST_UNIX_MS))


@lru_cache(maxsize=4096)
def _place(field: int, key: str) -> Place:
    """Several states hold each, and they may as well share it."""
    return field, intern(key)


class State:
    """One topic, as its notes so far give it."""

    def __init__(self) -> None:
        self.entries: dict[Place, bytes] | None = None  # None while it is unknown
        self.unix_ms = self.clock_ms = 0  # of the last note
        self.changed_bytes = 0  # since it was last stored whole

    def apply(self, note: Note) -> None:
        self.unix_ms, self.clock_ms = note.unix_ms, note.clock_ms
        self.changed_bytes = 0 if note.whole else self.changed_bytes + note.ByteSize()
        if note.whole:
            self.entries = None if note.unknown else {}
        if self.entries is not None:
            for entry in note.entries:
                if entry.HasField("value"):
                    self.entries[_place(entry.field, entry.key)] = entry.value
                else:
                    self.entries.pop((entry.field, entry.key), None)

    def snapshot(self, topic: str) -> Note:
        note = Note(topic=topic, whole=True, unknown=self.entries is None, unix_ms=self.unix_ms, clock_ms=self.clock_ms)
        for (field, key), value in (self.entries or {}).items():
            note.entries.add(field=field, key=key, value=value)
        return note

    def news(self, topic: Topic, only: Collection[Place] | None = None) -> News | None:
        if (entries := self.entries) is None:
            return None
        chosen = entries if only is None else {place: entries[place] for place in only if place in entries}
        return News(shape_of(topic).join(chosen), self.clock_ms, self.unix_ms, 0.0, 0.0)


def store_note(chain: Chain, line: str, note: Note, now: datetime, follows: int | None = None) -> None:
    if note.whole and follows is None:
        follows = chain.head.id + 1
    row = {"line": line, "topic": note.topic, "time": now, "source_time": time_of(note.unix_ms), "follows": follows}
    chain.add(NOTES, row | {"content": note.SerializeToString()})


def read_state(
    connection: Connection, line: str, topic: str, *, moment: datetime | None = None, last_id: int | None = None
) -> State:
    """The latest, or as it was at a moment on its source's clock, or after the row with an id."""
    of_topic = (NOTES.c.line == line, NOTES.c.topic == topic)
    in_time: list[ColumnElement[bool]] = [] if moment is None else [NOTES.c.source_time <= moment]
    wholes = select(NOTES.c.follows, NOTES.c.content).where(*of_topic, *in_time, NOTES.c.follows.is_not(None))
    changes = select(NOTES.c.content).where(*of_topic, *in_time, NOTES.c.follows.is_(None))
    if last_id is not None:
        wholes, changes = wholes.where(NOTES.c.follows <= last_id), changes.where(NOTES.c.id <= last_id)
    state = State()
    if whole := connection.execute(wholes.order_by(NOTES.c.follows.desc()).limit(1)).first():
        later = select(NOTES.c.follows, NOTES.c.id).where(*of_topic, NOTES.c.follows > whole.follows)
        if end := connection.execute(later.order_by(NOTES.c.follows).limit(1)).first():
            if end.follows < end.id:  # pruning made it, and the changes up to it are gone
                return state
            changes = changes.where(NOTES.c.id < end.id)
        state.apply(Note.FromString(whole.content))
        for content in connection.scalars(changes.where(NOTES.c.id > whole.follows).order_by(NOTES.c.id)):
            state.apply(Note.FromString(content))
    return state


def notes_between(connection: Connection, line: str, topic: str, start: datetime, end: datetime) -> Iterator[Note]:
    """Those that lead on from `read_state` at `start` to the state at `end`."""
    notes = select(NOTES.c.id, NOTES.c.follows, NOTES.c.source_time, NOTES.c.content)
    notes = notes.where(NOTES.c.line == line, NOTES.c.topic == topic)
    wholes = notes.where(NOTES.c.follows.is_not(None)).limit(1)
    base = connection.execute(wholes.where(NOTES.c.source_time <= start).order_by(NOTES.c.follows.desc())).first()
    after = base.follows if base else 0
    later = connection.execute(wholes.where(NOTES.c.follows > after).order_by(NOTES.c.follows)).first()
    if later and later.follows < later.id:  # pruning made it, so it is stored after the changes that follow it
        if later.source_time > end:
            return
        after = later.follows
        yield Note.FromString(later.content)
    while rows := connection.execute(notes.where(NOTES.c.id > after).order_by(NOTES.c.id).limit(_PAGE)).all():
        for row in rows:
            if row.source_time > end:
                return
            if row.source_time > start and row.follows in (None, row.id):
                yield Note.FromString(row.content)
        after = rows[-1].id


def last_signs(connection: Connection, line: str) -> dict[str, datetime]:
    """By node: the time of its last note."""
    last = select(CURSORS.c.node, func.max(CURSORS.c.source_time)).where(CURSORS.c.line == line)
    return {row[0]: row[1] for row in connection.execute(last.group_by(CURSORS.c.node))}


def noted_channels(network: Network) -> dict[Channel, str]:
    """Each channel of the record, with the node that notes it: its sender, or for another maker's its receiver."""
    channels = [each for each in network.channels if each.topic in TABLE and each.sender != "supervision"]
    return {each: each.sender if each.sender in network.own_nodes else each.receivers[0] for each in channels}


def states_at(
    engine: Engine, network: Network, moment: datetime, topics: Collection[Topic] = TABLE
) -> dict[Channel, News]:
    """What each channel said at that moment, in the form of `Supervisor.latest`. `News.unix_ms` and `sent_ms` are
    those of its last change. A channel is absent if nothing is known: in a gap, before the oldest record that is
    kept, or after its node's last sign of life."""
    line = network.plan.line.id
    found: dict[Channel, News] = {}
    with reading(engine) as connection:
        alive = last_signs(connection, line)
        for channel, node in noted_channels(network).items():
            if channel.topic in topics and node in alive and moment - alive[node] <= SILENT_AFTER:
                state = read_state(connection, line, channel.short_name, moment=moment)
                if news := state.news(channel.topic):
                    found[channel] = news
    return found
