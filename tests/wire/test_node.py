"""A node by itself: when it wakes its logic, what it sends, and what it tells the recorder."""

import math

import pytest

from etcs.lines import etcs
from pasaj.v1 import crossing_pb2, link_pb2, record_pb2
from pasaj.wire import topics
from pasaj.wire.link import Identity, Outbox
from pasaj.wire.logic import Actions
from pasaj.wire.node import Node
from pasaj.wire.peer import Peer
from support.run import plan_of
from wire.vendor import FREE, OCCUPIED, counts, envelope_of

pytestmark = pytest.mark.clause("EN 50159", "C8")

NETWORK = topics.Network(plan_of(etcs()))
KEYS = {pair: repr(pair).encode() for pair in NETWORK.pairs}
STATUS = NETWORK.channel(topics.STATUS, "controller")
OUTPUTS = NETWORK.channel(topics.OUTPUTS, "controller")
NOTES = NETWORK.channel(topics.NOTES, "controller")


def status(name="TN"):
    return crossing_pb2.Status(crossings=[{"id": name}])


class Bench:
    """A node that started at 100 s, its logic, and its peers. Their clocks agree, and they have heard its boot."""

    def __init__(self, name="controller", **actions):
        self.node = Node(NETWORK, name, self, KEYS, 1)
        self.calls, self.recorded, self.sent, self.script = [], [], [], [Actions(**actions)]
        self.node.on_state = lambda channel, *rest: self.recorded.append((channel.topic.kind, *rest))
        self._outboxes = {}
        self._note(self.node.wake(100), 100)

    def hear(self, channel, news):
        self.calls.append((channel.topic.kind, news and news.message.SerializeToString()))

    def act(self, now_s):
        self.calls.append(now_s)
        return self.script.pop(0) if self.script else Actions()

    def frame(self, kind, now_s, payload=b"", age_s=0, boot_id=7, digest=NETWORK.digest):
        channel = next(each for each in NETWORK.heard_by(self.node.name) if each.short_name.startswith(kind))
        peers = {name: Peer(name) for name in channel.receivers}
        peers[self.node.name].sight(1, 100_000, 100_000)
        new = Outbox(channel, Identity(channel.sender, boot_id, digest, KEYS), peers)
        outbox = self._outboxes.setdefault((kind, boot_id), new)
        outbox.payload = payload
        return channel.name, outbox.seal(now_s, 0, now_s - age_s)

    def take(self, kind, now_s, *rest, **keys):
        self.until(now_s)
        return self._note(self.node.receive(*self.frame(kind, now_s, *rest, **keys), now_s), now_s)

    def until(self, end_s):
        """Only the deadlines that it asked for wake it."""
        while (now_s := self.step.deadline_s) <= end_s:
            self._note(self.node.wake(now_s), now_s)
        return self

    def times(self, kind):
        return [at_s for at_s, each, _ in self.sent if each == kind]

    def last(self, kind):
        return next(envelope for _, each, envelope in reversed(self.sent) if each == kind)

    def _note(self, step, now_s):
        assert step.deadline_s > now_s
        self.step = step
        self.sent += [(round(now_s, 3), topic.split("/")[3], envelope_of(content)) for topic, content in step.frames]
        return step


def test_a_state_goes_out_when_it_changes_and_twice_a_second_and_health_every_2_s():
    bench = Bench(publish={STATUS: status(), NOTES: record_pb2.Notes()}, store="latches", deadline_s=100.2)
    assert (bench.step.store, bench.node.idle, bench.node.boot_id) == ("latches", False, 1)
    bench.script = [Actions({STATUS: status()}, deadline_s=100.7), Actions({STATUS: status("other")})]
    bench.until(104)
    assert (bench.calls, bench.node.idle, bench.step.store) == ([100, 100.2, 100.7], True, None)
    assert bench.times("status") == [100, 100.5, 100.7, 101, 101.5, 102, 102.5, 103, 103.5, 104]
    assert (bench.times("health"), bench.times("outputs")) == ([100, 101.5, 103.5], [])
    first, second = status().SerializeToString(), status("other").SerializeToString()
    assert bench.recorded == [("status", first, 100), ("status", second, 100.7)]
    assert bench.node.states() == [(STATUS, second)]


def test_the_logic_acts_on_news_on_silence_and_on_a_poke_but_not_on_a_heartbeat():
    bench = Bench()
    bench.take("sections", 100.1, FREE)
    assert bench.take("sections", 100.25, FREE) == ((), None, 100.5)
    bench.take("proofs", 100.375)
    bench.until(105).node.poke(105.1)
    silences = [("sections", None), 102.05, ("proofs", None), 102.175]
    assert bench.calls == [100, ("sections", FREE), 100.1, ("proofs", b""), 100.375, *silences, 105.1]
    assert (bench.recorded, bench.node.states()) == ([], [])
    assert sorted(bench.node.topics) == sorted(c.name for c in NETWORK.channels if "controller" in c.receivers)


def test_a_heartbeat_that_shortens_a_states_life_brings_the_deadline_forward():
    bench = Bench()
    bench.take("sections", 100.1, FREE)
    assert bench.take("sections", 100.25, FREE, age_s=2).deadline_s == pytest.approx(100.35)
    assert bench.until(100.4).calls[-2] == ("sections", None)


@pytest.mark.parametrize("stores", [("silent", None), (None, "heard"), ("silent", "heard")])
@pytest.mark.parametrize("now_s", [102.05, 103])
def test_a_node_that_wakes_late_acts_on_a_silence_before_it_hears_what_ends_it(now_s, stores):
    bench = Bench()
    bench.take("sections", 100.25, FREE)
    bench.script = [Actions({STATUS: status(str(n))}, store, now_s + n / 8) for n, store in enumerate(stores, 1)]
    step = bench.node.receive(*bench.frame("sections", now_s, OCCUPIED), now_s)
    assert bench.calls[-4:] == [("sections", None), now_s, ("sections", OCCUPIED), now_s]
    assert (step.store, step.deadline_s) == (stores[1] or stores[0], now_s + 0.25)
    assert [envelope_of(content).payload for _, content in step.frames] == [status(n).SerializeToString() for n in "12"]


def test_a_new_boot_is_greeted_with_its_echo_at_once_but_at_most_every_50_ms():
    bench = Bench(publish={STATUS: status()})
    for now_s, boot_id in [(100.1, 7), (100.11, 8), (100.12, 9), (100.3, 9)]:
        bench.take("orders", now_s, boot_id=boot_id)
    assert bench.times("status") == bench.times("health") == [100, 100.1, 100.15]
    heard = [(echo.receiver, echo.boot_id, echo.heard_ms) for echo in bench.last("status").echoes]
    assert heard[-1] == ("interlocking", 9, 100_120)


def test_a_frame_is_as_old_as_the_oldest_input_that_is_still_heard():
    bench = Bench(publish={STATUS: status()})
    bench.node.epoch_s = 5000
    bench.take("orders", 100.125, age_s=1)  # a status does not rest on these
    bench.take("sections", 100.25, age_s=0.5)
    bench.take("proofs", 100.375)
    assert [bench.until(at_s).last("status").input_age_ms for at_s in (100.5, 102, 102.5)] == [750, 1625, 0]
    assert bench.last("status").unix_ms == 5_102_500


@pytest.mark.parametrize(("measured_s", "age_ms"), [(99.5, 1000), (200, 0)])
def test_or_as_old_as_its_logic_last_said(measured_s, age_ms):
    bench = Bench(publish={STATUS: status()}, measured_s={STATUS: measured_s}, deadline_s=100.2)
    assert bench.until(100.5).last("status").input_age_ms == age_ms


@pytest.mark.clause("BAT 26")
def test_a_frame_that_would_run_out_before_the_next_beat_is_renewed_as_soon_as_there_is_a_newer_input():
    bench = Bench(publish={STATUS: status()})
    bench.take("sections", 100.125, age_s=1.625)  # measured at 98.5, so a status is due for renewal from 100.3 on
    bench.take("sections", 100.25, age_s=1.625)
    assert bench.times("status") == [100, 100.125]
    bench.take("sections", 100.375, age_s=1.875)
    assert bench.times("status") == [100, 100.125]
    bench.take("sections", 100.45)
    assert (bench.times("status"), bench.last("status").input_age_ms) == ([100, 100.125, 100.45], 0)


def test_health_names_those_who_are_silent_or_have_another_line_file():
    bench = Bench()
    for kind in ("sections", "health/concentrator"):
        bench.take(kind, 101)
    bench.take("orders", 101, digest=b"another")
    assert link_pb2.Health.FromString(bench.until(101.5).last("health").payload) == link_pb2.Health(
        rejections=[{"cause": link_pb2.REJECTION_MISMATCHED, "count": 1}],
        silent=["field", "interlocking", "supervision"],
        mismatched=["interlocking"],
    )
    assert list(bench.node.health(107).mismatched) == []


def test_the_host_publishes_and_hears_the_recording_without_the_logic():
    bench, confirmed = Bench(), []
    bench.node.on_confirmation, bench.node.epoch_s = confirmed.append, 5000
    step = bench.node.offer(NOTES, status(), 100.25)
    ((topic, content),) = step.frames
    sent = envelope_of(content)
    assert (topic, step.store, step.deadline_s) == (NOTES.name, None, 100.5)
    assert (sent.payload, sent.unix_ms, sent.input_age_ms) == (status().SerializeToString(), 5_100_250, 0)
    assert bench.node.offer(NOTES, status(), 100.3) == ((), None, 100.5)
    bench.take("confirmation", 101)
    assert (bench.until(108).calls, confirmed) == ([100], [record_pb2.Confirmation()])


@pytest.mark.parametrize(("may_wait", "times"), [(False, [102.5, 104.5]), (True, [101, 103, 105])])
def test_an_offer_may_wait_for_the_next_beat_and_its_heartbeats_count_from_it(may_wait, times):
    bench = Bench().until(100.75)
    assert len(bench.node.offer(NOTES, status(), 100.75, may_wait=may_wait).frames) == (not may_wait)
    assert bench.until(105).times("notes") == times


def test_another_makers_states_and_silences_are_recorded_by_the_node_that_hears_them():
    bench = Bench("interlocking")
    assert bench.node.states() == []
    bench.take("sections", 100.125, FREE)
    bench.take("receipts", 100.25)
    assert [(channel.topic.kind, payload) for channel, payload in bench.node.states()] == [("receipts", b"")]
    assert bench.until(103).recorded == [("receipts", b"", 100.25), ("receipts", None, 102.05)]


def test_another_makers_node_sends_no_health():
    bench = Bench("rbc")
    bench.take("restrictions", 101)
    assert (bench.until(105).sent, counts(bench.node), bench.step.deadline_s < math.inf) == ([], {}, True)


def test_a_node_whose_host_takes_no_notes_and_has_set_no_wall_clock_works_from_its_first_moment():
    bench = Bench()
    bench.script = [Actions({STATUS: status()})]
    node = Node(NETWORK, "controller", bench, KEYS, 1)
    assert {envelope_of(content).unix_ms for _, content in node.wake(0.5).frames} == {500}
    assert list(node.health(0.5).mismatched) == []
    node.receive(*bench.frame("confirmation", 101), 101)
    assert counts(node) == {}


def test_a_node_that_has_no_input_does_not_repeat_itself_between_beats():
    bench = Bench(publish={STATUS: status()}, measured_s={STATUS: 98})
    assert (bench.node.poke(100.25).frames, bench.step.store) == ([], None)


def test_a_frame_that_arrives_at_a_deadline_does_not_put_it_off():
    bench = Bench(publish={STATUS: status()})
    bench.take("sections", 100.25)
    step = bench.node.receive(*bench.frame("sections", 100.5), 100.5)
    assert [topic for topic, _ in step.frames] == [STATUS.name]


def test_a_heartbeat_moves_the_deadline_of_silence_on_by_the_next_beat():
    bench = Bench()
    bench.take("sections", 100.25)
    bench.take("sections", 101.75)
    assert bench.until(102).step.deadline_s == 102.5


def test_a_logic_that_has_nothing_to_do_about_a_state_is_not_woken_for_it():
    bench = Bench()
    bench.hear = lambda channel, news: "nothing to do" if news.payload == FREE else None
    bench.take("sections", 100.1, FREE)
    bench.take("sections", 100.2, OCCUPIED)
    assert bench.calls == [100, 100.2]


def test_nothing_urgent_overtakes_the_frames_and_the_store_of_a_silence_that_is_found_with_it():
    bench, early = Bench(), []
    bench.take("sections", 100.1, FREE)
    bench.node.send_early = early.extend
    silence, urgent = Actions({OUTPUTS: status("first")}, store="kept"), Actions({OUTPUTS: status("then")}, urgent=True)
    bench.script = [silence, urgent]
    step = bench.node.receive(*bench.frame("sections", 102, OCCUPIED), 102)
    outputs = [envelope_of(content).payload for topic, content in step.frames if topic == OUTPUTS.name]
    assert (early, step.store) == ([], "kept")
    assert outputs == [status(name).SerializeToString() for name in ("first", "then")]
    assert bench.node.send_early == early.extend


@pytest.mark.parametrize("early", [True, False])
def test_urgent_states_may_go_ahead_but_nothing_else_is_sent_or_heard_until_the_logic_has_finished(early):
    bench, sent = Bench(publish={STATUS: status("old")}), []
    if early:
        bench.node.send_early = lambda frames: sent.extend((*frame, len(bench.script)) for frame in frames)
    bench.script = [Actions({OUTPUTS: status("first")}, urgent=True), Actions({STATUS: status("new")}, store="kept")]
    step = bench.node.poke(100.5)  # a heartbeat is due too
    assert [(topic, acts_left) for topic, _, acts_left in sent] == [(OUTPUTS.name, 1)] * early
    payloads = {topic: envelope_of(content).payload for topic, content in step.frames}
    assert [payloads[each.name] for each in (OUTPUTS, STATUS)] == [
        status(n).SerializeToString() for n in ("first", "new")
    ]
    assert (step.store, step.deadline_s) == ("kept", 101)


def test_only_a_copy_of_the_last_accepted_frame_is_dropped_unread():
    bench = Bench()
    node, (topic, content) = bench.node, bench.frame("orders", 100.1)
    assert not node.repeats(topic, content)
    node.receive(topic, content, 100.1)
    assert [node.repeats(*each) for each in ((topic, content + b"0"), ("elsewhere", content))] == [False, False]
    assert [node.repeats(topic, content) for _ in range(2)] == [True, True]
    assert node.rejections == {link_pb2.REJECTION_REPEATED: 2}


def test_it_misses_only_a_silent_state_of_the_railway():
    bench = Bench()
    orders, confirmation = (bench.frame(kind, 100)[0] for kind in ("orders", "confirmation"))
    assert [bench.node.misses(each) for each in (orders, confirmation, "elsewhere")] == [True, False, False]
    bench.take("orders", 100.1)
    assert not bench.node.misses(orders)


@pytest.mark.parametrize(("name", "heard"), [("supervision", True), ("controller", False)])
def test_only_supervisions_logic_hears_of_health(name, heard):
    bench = Bench(name)
    sender = next(each for each in NETWORK.heard_by(name) if each.topic is topics.HEALTH)
    bench.take(sender.short_name, 100.1)
    assert (("health", b"") in bench.calls) is heard


def test_the_host_learns_of_a_silence_and_tells_health_which_brokers_are_lost():
    bench, silent = Bench(), []
    bench.node.on_silence, bench.node.lost_brokers = silent.append, lambda: ["second"]
    bench.take("orders", 100.1)
    assert bench.until(103).node.health(103).lost_brokers == ["second"]
    assert [each.topic for each in silent] == [topics.ORDERS]
