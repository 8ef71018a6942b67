"""What a node notes, how it keeps that, and how the nodes' offers are merged."""

from hypothesis import given, settings
from hypothesis import strategies as st

from pasaj.files.spool import Spool
from pasaj.supervision.recorder.offers import Offers
from pasaj.supervision.recorder.states import State
from pasaj.v1 import interlocking_pb2, track_pb2
from pasaj.v1.record_pb2 import Note, Notes
from pasaj.wire import topics
from pasaj.wire.backlog import LONG_GATHER_S
from pasaj.wire.notebook import SAMPLE_S, Notebook
from recorder.bench import NETWORK

_ID = st.sampled_from("abc")
_LINESIDE = st.builds(
    interlocking_pb2.Lineside,
    signals=st.lists(st.fixed_dictionaries({"id": _ID, "aspect": st.integers(0, 2)}), max_size=4),
    live_inductors=st.lists(_ID, max_size=3),
)


@settings(max_examples=60)
@given(st.lists(_LINESIDE, max_size=6))
def test_the_notes_give_back_the_entries_of_any_run_of_payloads(messages):
    def entries(message):
        return {(each.id, each.aspect) for each in message.signals}, set(message.live_inductors)

    state = State()
    notebook = Notebook(1, state.apply)
    for message in messages:
        notebook.see(NETWORK.channel(topics.LINESIDE, "field"), message.SerializeToString(), 0)
        assert entries(state.news(topics.LINESIDE).message) == entries(message)


_OVERVIEW = st.builds(
    interlocking_pb2.Overview,
    crossings=st.lists(st.fixed_dictionaries({"id": _ID, "secured": st.booleans()}), max_size=20),
    latches_lost=st.booleans(),
)


@settings(max_examples=60)
@given(st.lists(_OVERVIEW, max_size=6))
def test_and_what_is_in_no_list(messages):
    def entries(message):
        return {(each.id, each.secured) for each in message.crossings}, message.latches_lost

    state = State()
    notebook = Notebook(1, state.apply)
    for message in messages:
        notebook.see(NETWORK.channel(topics.OVERVIEW, "interlocking"), message.SerializeToString(), 0)
        assert entries(state.news(topics.OVERVIEW).message) == entries(message)


def test_noise_is_only_sampled_and_a_real_change_is_noted_at_once():
    notes = []
    notebook = Notebook(1, notes.append)
    notebook.tick(0)

    def noted(level_v, **reading):
        circuits = [{"section": "S1", "readings": [{"level_v": level_v, **reading}]}, {"section": "S2"}]
        notes.clear()
        payload = track_pb2.Receivers(circuits=circuits).SerializeToString()
        notebook.see(NETWORK.channel(topics.RECEIVERS, "field"), payload, 1)
        return [each.key for note in notes for each in note.entries]

    levels = [noted(level_v) for level_v in (2.0, 2.1, 1.9, 1.85, 1.75)]
    assert levels == [["S1", "S2"], [], [], [], ["S1"]]
    assert [noted(1.75, code=3), noted(1.6875, code=3)] == [["S1"], []]
    notebook.tick(SAMPLE_S)
    assert track_pb2.Circuit.FromString(notes[0].entries[0].value).readings[0].level_v == 1.6875


def test_a_spool_is_read_up_to_a_torn_write_and_gives_its_room_back(tmp_path):
    spool = Spool(tmp_path)
    for number in range(40):
        spool.write([bytes([number]) * 50_000], released=max(0, number - 2))
    assert sum(each.stat().st_size for each in tmp_path.iterdir()) < 600_000
    last = max(tmp_path.iterdir())
    last.write_bytes(last.read_bytes()[:-1])
    again = Spool(tmp_path)
    assert [each[0] for each in again.read()][-2:] == [37, 38]
    again.write([b"next"], 0)
    assert Spool(tmp_path).read()[-2:] == [bytes([38]) * 50_000, b"next"]


def test_a_spool_that_cannot_be_written_says_so_and_catches_up(tmp_path):
    (tmp_path / "spool").touch()
    spool = Spool(tmp_path / "spool")
    assert spool.read() == []
    spool.write([b"confirmed", b"waiting"], 0)
    assert "File exists" in spool.trouble
    (tmp_path / "spool").unlink()
    spool.write([b"new"], 1)
    assert (spool.trouble, Spool(tmp_path / "spool").read()) == (None, [b"waiting", b"new"])


def _offer(*times_ms, more=False):
    return Notes(notes=[Note(boot_id=1, number=each, unix_ms=each) for each in times_ms], more=more)


def _take(offers, now_s):
    ready = offers.ready(now_s)
    for node, last in dict(ready).items():
        offers.committed(node, last, now_s)
    return [note.unix_ms for _, note in ready]


def test_backlogs_are_merged_by_time_and_a_stuck_node_holds_up_the_others_only_briefly():
    offers = Offers("ab")
    offers.hear("a", _offer(2, 5, 9), 0)
    assert _take(offers, 1) == []
    offers.hear("b", _offer(1, 3, more=True), 1)
    assert [_take(offers, 1), _take(offers, 2)] == [[1, 2, 3], []]
    offers.hear("b", _offer(4, 6, more=True), 2)
    assert [_take(offers, 2), _take(offers, 4), _take(offers, 6)] == [[4, 5, 6], [], [9]]


def test_a_node_that_stays_silent_is_not_waited_for():
    offers = Offers("ab")
    offers.hear("a", _offer(1), 0)
    assert _take(offers, 3.1) == [1]
    offers.hear("a", _offer(2), 4)
    assert [_take(offers, 4), _take(offers, 4.3)] == [[], [2]]


def test_a_note_waits_for_those_that_a_large_network_gathers_for_longer():
    offers = Offers("ab", LONG_GATHER_S)
    offers.hear("b", _offer(), 0)
    offers.hear("a", _offer(2), 10)
    assert _take(offers, 11.4) == []
    offers.hear("b", _offer(1), 11.5)
    assert _take(offers, 11.8) == [1, 2]
