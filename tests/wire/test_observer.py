"""What `pasaj watch` makes of frames, in virtual time."""

import json
from datetime import UTC, datetime

import pytest

from pasaj.cli.watched import Sieve, as_json, as_text
from pasaj.v1 import link_pb2, track_pb2
from pasaj.wire.observer import Observer
from pasaj.wire.topics import RECORDING, TESTING
from support.lines import single, train
from support.run import Run
from wire.test_frames import BAD
from wire.vendor import HEALTH, KEYS, NETWORK, OCCUPIED, SECTIONS, Listener, Vendor

NOON = datetime(2026, 3, 11, 12, tzinfo=UTC)
OUR_CLOCK_S = 5000


class Watch:
    """A vendor's concentrator and our controller, which have met, seen with the controller's keys."""

    def __init__(self):
        self.observer = Observer(NETWORK, {"controller": {pair: KEYS[pair] for pair in KEYS if "controller" in pair}})
        self.vendor = Vendor()
        for topic, content in Listener().node.receive(HEALTH, self.vendor.frame(100, b"", HEALTH), 100).frames:
            self.see(content, 100, topic)
            self.vendor.hear(topic, content, 100)

    def see(self, content, now_s, topic=SECTIONS):
        return self.observer.see(topic, content, OUR_CLOCK_S + now_s)

    def frame(self, now_s, *payload, **changes):
        return self.see(self.vendor.frame(now_s, *payload, **changes), now_s)


@pytest.mark.parametrize("name", [name for name in BAD if name != "from the future"])
def test_it_names_the_cause_that_the_receiver_counts(name):
    watch, (cause, make) = Watch(), BAD[name]
    good = watch.frame(100.5, OCCUPIED)
    assert (good.accepted, good.unjudged, good.rejected) == (["controller"], ["interlocking", "supervision"], {})
    seen = watch.see(make(watch.vendor), 101)
    assert json.loads(as_json(seen, NOON))["rejected"]["controller"]["cause"] == cause
    assert f"REJECTED by controller ({cause}: " in as_text(seen, NOON)


def test_it_tells_a_late_frame_from_an_early_one():
    watch = Watch()
    assert "future" in watch.see(watch.vendor.frame(101.2), 101).rejected["controller"].why
    assert "too old" in watch.see(watch.vendor.frame(101), 103).rejected["controller"].why


def test_through_a_passage_and_restarts_it_rejects_nothing_but_what_the_nodes_do():
    run, causes, accepted = Run(single(), train()), set(), set()
    observer, deliver = Observer(run.network, dict.fromkeys(run.network.nodes, run.host._keys)), run.host.deliver

    def see(frames):
        for topic, content in frames:
            seen = observer.see(topic, content, OUR_CLOCK_S + run.now_s)
            causes.update((int(run.now_s), error.cause) for error in seen.rejected.values())
            accepted.update((topic, receiver) for receiver in seen.accepted)
        deliver(frames)

    run.host.deliver = see
    for at_s in range(10, 60, 10):
        run.until(at_s).restart("controller")
    run.until(70)
    assert causes == {(at_s, link_pb2.REJECTION_NO_ECHO) for at_s in range(10, 60, 10)}
    spoken = [each for each in run.network.channels if each.topic not in RECORDING + TESTING]  # not used in this run
    assert accepted >= {(channel.name, node) for channel in spoken for node in channel.receivers}


def test_only_changes_show_and_a_rejection_shows_once_in_5_s():
    watch, sieve = Watch(), Sieve()
    wrong = {"key": bytes(32)}
    frames = [(101, {}), (101.5, {}), (102, {"payload": OCCUPIED}), (103, wrong), (104, wrong), (108, wrong)]
    shown = [at_s for at_s, changes in frames if sieve.passes(watch.frame(at_s, **changes), at_s)]
    assert shown == [101, 102, 103, 108]


@pytest.mark.parametrize(
    ("sieve", "shown"),
    [
        (Sieve(kinds=["status"]), 0),
        (Sieve(senders=["field"]), 0),
        (Sieve(only_rejected=True), 0),
        (Sieve(ids=["S9"]), 0),
        (Sieve(kinds=["sections"], senders=["concentrator"], ids=["S1"]), 1),
        (Sieve(ids=["S2"]), 2),
        (Sieve(every=True), 3),
    ],
)
def test_filters(sieve, shown):
    watch = Watch()
    states = [track_pb2.Sections(sections=[{"id": "S1"}, {"id": "S2", "occupancy": n}]) for n in (1, 2, 2)]
    assert sum(sieve.passes(watch.frame(101, state.SerializeToString()), 101) for state in states) == shown


def test_a_frames_text_cannot_drive_the_terminal():
    watch = Watch()
    named = watch.frame(101, track_pb2.Sections(sections=[{"id": "ș\x1b[2J\x9b\n"}]).SerializeToString())
    lines = [as_text(seen, NOON) for seen in (named, watch.see(b"", 101, "pasaj/v1/test/\x1b[2J"))]
    assert all(line.isprintable() for line in lines)
    assert ("ș" in lines[0], "the line has no such topic" in lines[1]) == (True, True)
