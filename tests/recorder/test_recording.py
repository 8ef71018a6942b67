"""Notes into the record, on both databases."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import func, select, text
from sqlalchemy.exc import OperationalError

from pasaj.files.errors import UserError
from pasaj.supervision.recorder.pruning import prune_some
from pasaj.supervision.recorder.recorder import Recorder
from pasaj.supervision.recorder.states import states_at
from pasaj.supervision.recorder.virtual import is_simulated, recording
from pasaj.supervision.store.tables import NOTES
from pasaj.supervision.store.verify import verify
from pasaj.v1.record_pb2 import Confirmation, Note
from pasaj.wire import topics
from recorder.bench import NETWORK, ZERO, Source, at, events, occupied_at, values
from support.live import short_line
from support.run import Run


def gaps(engine):
    return [(each.name, each.source_time, each.value) for each in events(engine, "gap")]


def test_a_note_is_stored_once_however_often_and_to_whomever_it_is_offered(engine):
    source, recorders = Source(), [Recorder(engine, NETWORK) for _ in range(2)]
    with ThreadPoolExecutor(2) as threads:
        for second in range(10):
            offer = source.shows(second, *["S1"] * (second % 2)).offer()
            for job in [threads.submit(each.commit, offer, at(60)) for each in recorders]:
                job.result()
    found = events(engine, "section", "S1")
    assert [(each.value, each.source_time, each.time) for each in found] == [
        ("occupied" if second % 2 else "free", at(second), at(60)) for second in range(10)
    ]
    assert (values(engine, "S2"), gaps(engine), verify(engine).problems) == (["free"], [], [])


@pytest.mark.parametrize("why", ["restart", "spool_lost"])
def test_the_time_that_a_node_was_down_is_a_gap_and_unknown(engine, why):
    first = Source().shows(0).shows(5, "S1")
    Recorder(engine, NETWORK).commit(first.offer(), at(5))
    assert [occupied_at(engine, time_s) for time_s in (-1, 1, 6, 26)] == [None, [], ["S1"], None]
    second = Source(2, found=first.backlog.unwritten if why == "restart" else ()).shows(100, "S2")
    Recorder(engine, NETWORK).commit(second.offer(), at(100))
    assert gaps(engine) == [(why, at(5), at(100).isoformat())]
    assert [occupied_at(engine, time_s) for time_s in (5, 6, 99, 100)] == [["S1"], None, None, ["S2"]]
    assert values(engine, "S1") == ["free", "occupied", "unknown", "free"]


def test_a_node_that_stood_still_is_a_gap_and_goes_on(engine):
    Recorder(engine, NETWORK).commit(Source().shows(0, "S1").shows(50, "S1", "S2").offer(), at(50))
    assert gaps(engine) == [("stalled", at(0), at(50).isoformat())]
    assert [occupied_at(engine, time_s) for time_s in (0, 25, 50)] == [["S1"], None, ["S1", "S2"]]


def test_a_full_spool_keeps_the_oldest_and_the_rest_is_a_counted_gap(engine):
    source, recorder = Source(most_bytes=300), Recorder(engine, NETWORK)
    for second in range(10):
        source.shows(second, *["S1"] * (second % 2))
    kept = len(source.backlog)
    recorder.commit(source.offer(), at(10))
    source.backlog.confirm(Confirmation(boot_id=1, number=kept))
    source.backlog.tick(11)
    recorder.commit(source.offer(), at(11))
    assert 1 < kept < 10
    assert (gaps(engine), recorder.lost) == ([("notes_lost", at(kept - 1), at(11).isoformat())], 10 - kept)
    assert [occupied_at(engine, time_s) for time_s in (1, 10, 11)] == [["S1"], None, ["S1"]]


def test_a_new_database_asks_a_running_node_for_its_whole_state(engine):
    source, recorder = Source().shows(0), Recorder(engine, NETWORK)
    source.backlog.confirm(Confirmation(boot_id=1, number=1))
    recorder.commit(source.shows(1, "S1").offer(), at(1))
    assert (occupied_at(engine, 1), recorder.wants_whole("concentrator")) == (None, True)
    source.backlog.confirm(Confirmation(boot_id=1, number=2, whole_wanted=True))
    source.backlog.tick(2)
    recorder.commit(source.offer(), at(2))
    assert (occupied_at(engine, 2), recorder.wants_whole("concentrator")) == (["S1"], False)


def test_a_note_that_is_unreadable_or_not_its_nodes_own_holds_up_nothing(engine):
    source = Source().shows(0)
    source.backlog.notebook.write(Note(topic="status/controller", whole=True), 1)
    source.backlog.notebook.write(Note(topic="sections/concentrator", entries=[{"field": 1, "value": b"\xff"}]), 2)
    source.backlog.notebook.write(Note(own='{"put": {"table": "seal", "id": "1", "row": null}}', topic="?"), 2)
    Recorder(engine, NETWORK).commit(source.shows(3, "S1").offer(), at(3))
    assert [each.name for each in events(engine, "record")] == ["unreadable"] * 3
    assert values(engine, "S1") == ["free", "occupied"]


class Counter:
    error = None

    def resume(self, connection):
        connection.execute(text("CREATE TABLE IF NOT EXISTS seen (notes INTEGER)"))

    def follow(self, connection, now):
        connection.execute(text("INSERT INTO seen SELECT count(*) FROM note"))
        if self.error:
            raise self.error


def test_a_consumer_writes_with_the_notes_or_not_at_all_and_cannot_stop_the_record(engine):
    source, counter = Source().shows(0).shows(1, "S1"), Counter()
    recorder = Recorder(engine, NETWORK, [counter])
    counter.error = OperationalError("", (), OSError("the connection is lost"))
    with pytest.raises(OperationalError):
        recorder.commit(source.offer(), at(1))
    assert values(engine, "S1") == []
    for second, counter.error in (2, None), (3, ZeroDivisionError()), (4, ZeroDivisionError()), (5, None):
        recorder.commit(source.shows(second, *["S1"] * (second % 2)).offer(), at(60 * second))
        assert recorder.consumer_failing == bool(counter.error)
    with engine.connect() as connection:
        assert connection.scalars(text("SELECT notes FROM seen ORDER BY notes")).all() == [3, 6]
    assert (len(values(engine, "S1")), [each.name for each in events(engine, "record")]) == (6, ["unused"])


def test_states_are_the_same_through_snapshots_and_pruning(engine, monkeypatch):
    monkeypatch.setattr("pasaj.supervision.recorder.recorder._LEAST_BYTES", 0)
    source, recorder = Source(), Recorder(engine, NETWORK)
    truth = {second: [f"S{second % 3 + 1}", "S5"] for second in range(60)}
    for second, occupied in truth.items():
        source.shows(second, *occupied)
        if second % 10 == 9:
            recorder.commit(source.offer(), at(second))
    with engine.connect() as connection:
        assert connection.scalar(select(func.count()).where(NOTES.c.follows.is_not(None))) > 1
    for oldest_s in (0, 9, 19, 49):
        while prune_some(engine, at(oldest_s + 0.5), at(1000)):
            pass
        asked = {second: occupied_at(engine, second) for second in range(0, 60, 3)}
        assert asked == {second: truth[second] if second >= oldest_s else None for second in asked}
        assert verify(engine).problems == []


def test_a_run_in_virtual_time_plays_back_as_supervision_saw_it(engine):
    run = Run(short_line(), {"id": "R1", "track": "I", "direction": "up", "at": 1, "speed_kmh": 144, "length_m": 100})
    seen = {}
    with recording(engine, run.network, run.host, ZERO):
        for time_s in (0.7, 5.3, 12.3, 30.3, 65.3, 90.3):
            latest = run.until(time_s).host.nodes["supervision"].logic.latest
            seen[time_s] = {each: news.message for each, news in latest.items() if each.topic in topics.TABLE}
    for time_s, states in seen.items():
        assert {each: news.message for each, news in states_at(engine, run.network, at(time_s)).items()} == states
    assert [each.value for each in events(engine, "crossing") if each.name == "warning"] == ["yes", "no"]
    assert (is_simulated(engine), events(engine, "fault")) == (True, [])
    with pytest.raises(UserError, match="holds a record already"), recording(engine, run.network, run.host, ZERO):
        pass
