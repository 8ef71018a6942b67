"""A concentrator's notes, made by hand."""

from datetime import UTC, datetime, timedelta

from pasaj.supervision.recorder.states import states_at
from pasaj.supervision.store.events import read_events
from pasaj.v1 import track_pb2
from pasaj.wire import topics
from pasaj.wire.backlog import MOST_BYTES, Backlog
from support.live import short_line
from support.run import plan_of

NETWORK = topics.Network(plan_of(short_line()))
SECTIONS = NETWORK.channel(topics.SECTIONS, "concentrator")
ZERO = datetime(2026, 3, 11, 12, tzinfo=UTC)


def at(time_s):
    return ZERO + timedelta(seconds=time_s)


class Source:
    def __init__(self, boot_id=1, most_bytes=MOST_BYTES, found=()):
        self.backlog = Backlog(boot_id, most_bytes, found)
        self.backlog.notebook.epoch_s = ZERO.timestamp()

    def shows(self, time_s, *occupied):
        states = {name: "OCCUPIED" if name in occupied else "FREE" for name in NETWORK.plan.layout.sections}
        sections = [{"id": name, "occupancy": f"OCCUPANCY_{state}"} for name, state in states.items()]
        self.backlog.notebook.see(SECTIONS, track_pb2.Sections(sections=sections).SerializeToString(), time_s)
        return self

    def offer(self):
        return [("concentrator", note) for note in self.backlog.notes()]


def occupied_at(engine, time_s):
    """None if it is unknown."""
    news = states_at(engine, NETWORK, at(time_s)).get(SECTIONS)
    return news and [each.id for each in news.message.sections if each.occupancy != track_pb2.OCCUPANCY_FREE]


def events(engine, kind, subject=None):
    return read_events(engine, [kind], subject, None, 10_000)[::-1]


def values(engine, section):
    return [each.value for each in events(engine, "section", section)]
