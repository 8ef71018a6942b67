"""Diagnosis as it follows the record, on both databases: the same results however the notes arrive."""

from functools import cache
from itertools import groupby

import pytest
from sqlalchemy import select

from pasaj.supervision.alarms.book import AlarmBook
from pasaj.supervision.diagnostics.announcing import announce
from pasaj.supervision.diagnostics.consumer import Diagnostics
from pasaj.supervision.diagnostics.results import availability_of
from pasaj.supervision.recorder.journal import Journal
from pasaj.supervision.recorder.pruning import prune_some
from pasaj.supervision.recorder.recorder import Recorder
from pasaj.supervision.recorder.states import time_of
from pasaj.supervision.store.alarm_table import OCCURRENCES
from pasaj.supervision.store.backup import back_up, restore
from pasaj.supervision.store.database import open_database
from pasaj.supervision.store.diagnosis_tables import CONDITIONS, DAYS, FINDINGS, HOURS, PASSAGES
from pasaj.supervision.view.layout import layout_of
from pasaj.v1 import track_pb2
from pasaj.v1.record_pb2 import Note
from pasaj.wire import topics
from recorder.bench import NETWORK, ZERO, Source, at, events
from support.lines import fault, repair, wheels
from support.live import short_line
from support.run import Run

DAY_S = 86400


@cache
def notes():
    """A train in good time; a supply that fails for 30 s; and a move with 15 s of warning."""
    train = {"id": "R1", "track": "I", "direction": "up", "at": 1, "speed_kmh": 144, "length_m": 100}
    failure = fault("track_supply", 125, "S5"), repair("track_supply", 155, "S5")
    run, kept = Run(short_line(), train, *failure, *wheels("+S1 +S2 -S1 +S3 +S4 -S2 -S3 +S5 -S4 -S5", 200, 5)), []
    run.host.record(lambda *each: kept.append(each), ZERO.timestamp() - run.host.now_s)
    run.until(280)
    return kept


def second_of(note):
    return (time_of(note.unix_ms) - ZERO).total_seconds()


def deliver(engine, noted, *, restarting=False, arrives=lambda node, second: second):
    """Every 10 s, what has arrived by then."""

    def turn(each):
        return arrives(each[0], second_of(each[1])) // 10

    recorder = None
    for number, batch in groupby(sorted(noted, key=turn), turn):
        recorder = (not restarting and recorder) or Recorder(engine, NETWORK, [Diagnostics(NETWORK)])
        recorder.commit(list(batch), at(10 * number + 10))
        while recorder.behind:
            recorder.commit([], at(10 * number + 10))
    assert {each.name for each in events(engine, "record")} <= {"restored", "pruned"}


def rows(engine, table, **wanted):
    columns = [each for each in table.c if each.name != "announced"]
    with engine.connect() as connection:
        return connection.execute(select(*columns).filter_by(**wanted).order_by(*table.primary_key)).all()


def results(engine):
    return [rows(engine, table) for table in (PASSAGES, FINDINGS, CONDITIONS, HOURS, DAYS)]


def figures(engine, about, subject, end_s):
    with engine.connect() as connection:
        return availability_of(connection, "test", about, subject, ZERO, at(end_s))


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    engine = open_database(tmp_path_factory.mktemp("undisturbed") / "db")
    deliver(engine, notes())
    yield engine
    engine.dispose()


@pytest.mark.clause("BAT 1", "TC 7.2")
def test_the_record_gives_passages_findings_and_availability(undisturbed):
    good, hasty = rows(undisturbed, PASSAGES)
    assert (good.warning_s, good.missed, good.final, good.gap) == (pytest.approx(57.4, abs=0.1), [], True, False)
    assert good.travels_s == pytest.approx({"entry.down": 8, "entry.up": 8})
    assert (hasty.warning_s < 20, hasty.missed[0]["kind"]) == (True, "warning_short")
    [failed] = rows(undisturbed, FINDINGS, kind="module_failed")
    assert (failed.subject, failed.part, failed.evidence["faults"]) == ("S5", "supply", "track_supply")
    found = figures(undisturbed, "section", "S5", 1000)
    assert (found.faults, found.failed_s) == (1, pytest.approx(30, abs=0.1))
    assert 720 <= found.unknown_s <= 731  # after the last notes


def test_a_restart_at_any_moment_changes_nothing(engine, undisturbed):
    deliver(engine, notes(), restarting=True)
    assert results(engine) == results(undisturbed)


@pytest.mark.parametrize("late", ["field", "concentrator"])
def test_a_node_that_was_cut_off_is_unknown_until_its_notes_fill_that_in(engine, undisturbed, late, monkeypatch):
    def arrives(node, second):
        return 260 if node == late and 0.5 < second < 260 else second

    monkeypatch.setattr("pasaj.supervision.diagnostics.reading._MOST_STEPS", 100)
    deliver(engine, [each for each in notes() if arrives(each[0], second_of(each[1])) < 260], arrives=arrives)
    if late == "field":  # the last that it said is that the lights were dark
        assert [(each.warning_s, each.gap, each.missed) for each in rows(engine, PASSAGES)] == [(None, True, [])] * 2
    else:
        assert figures(engine, "section", "S1", 250).unknown_s > 249
    deliver(engine, notes(), arrives=lambda *each: max(260, arrives(*each)))
    assert results(engine) == results(undisturbed)


def test_a_backup_restored_under_a_running_recorder_is_diagnosed_on_from_there(engine, undisturbed, tmp_path):
    recorder = Recorder(engine, NETWORK, [Diagnostics(NETWORK)])
    recorder.commit([each for each in notes() if second_of(each[1]) < 140], at(140))
    back_up(engine, tmp_path / "backup")
    recorder.commit(notes(), at(280))
    backup = open_database(tmp_path / "backup")
    restore(backup, engine, replace=True)
    backup.dispose()
    assert [each.ended for each in rows(engine, FINDINGS)] == [None]
    recorder.commit(notes(), at(280))
    assert results(engine) == results(undisturbed)


def test_the_time_that_a_node_was_dead_or_its_clock_wrong_is_unknown(engine):
    def others(second):
        note = Note(boot_id=1, number=second // 10 + 1, unix_ms=round(at(second).timestamp() * 1000))
        return [("field", note), ("controller", note)]

    recorder, source = Recorder(engine, NETWORK, [Diagnostics(NETWORK)]), Source()
    for second in range(0, 401, 10):
        source = Source(2) if second == 200 else source
        source.backlog.notebook.epoch_s = ZERO.timestamp() + DAY_S * (300 <= second < 350)
        if not 100 < second < 200:
            source.shows(second, *["S5"] * (second // 10 % 2))
        recorder.commit([*source.offer(), *others(second)], at(second))
    states = [((each.since - ZERO).seconds, each.state) for each in rows(engine, CONDITIONS, subject="S1")]
    assert states == [(0, "sound"), (100, "unknown"), (200, "sound"), (290, "unknown"), (350, "sound")]


@pytest.mark.clause("BAT 1")
def test_what_happened_while_supervision_was_down_becomes_an_alarm_once(engine, tmp_path):
    def start():
        journal = Journal(Recorder(engine, NETWORK), tmp_path / "spool")
        book = AlarmBook(engine, journal, layout_of(NETWORK.plan))
        announce(engine, "test", book, at(1000))
        return journal, book

    deliver(engine, [each for each in notes() if second_of(each[1]) < 150], arrives=lambda node, second: 1000)
    start()[0].close(10)  # the supply is still failed, as far as the record has got
    deliver(engine, notes(), arrives=lambda node, second: 1000)
    journal, book = start()
    listed = book.listed()
    journal.close(10)
    alarms = {each.kind: each for each in listed}
    short, failed = alarms["warning_short"], alarms["module_failed"]
    assert (short.priority, short.active, short.since) == ("high", True, rows(engine, PASSAGES)[1].at)
    assert short.text_ro.startswith("Linia I: avertizare sub 50 s")
    assert (failed.active, failed.bring) == (False, "A supply module and fuses")
    journal, book = start()
    assert book.listed() == listed
    assert book.acknowledge(book.find(short.id)[0], "dispatcher") is None
    announce(engine, "test", book, at(1001))
    journal.close(10)
    assert book.find(short.id) is None
    [told] = rows(engine, OCCURRENCES, kind="warning_short")
    assert (told.since, told.cleared, told.acknowledged_by) == (short.since, at(1000), "dispatcher")
    [told] = rows(engine, OCCURRENCES, kind="module_failed")
    assert (told.cleared - told.since).total_seconds() == pytest.approx(30, abs=0.1)


def sink(engine, days, *, restart_every=1000):
    """S1's level is measured twice a day. It sinks from day 10, and is mended on day 19."""
    notebook, channel = (source := Source()).backlog.notebook, NETWORK.channel(topics.RECEIVERS, "field")
    for turn in range(2 * days):
        if turn % restart_every == 0:
            recorder = Recorder(engine, NETWORK, [Diagnostics(NETWORK)])
        level_v = 3.0 * 0.95 ** (turn - 20 if 20 < turn < 38 else 0) + turn / 1000
        circuit = {"section": "S1", "transmitting": True, "readings": [{"level_v": level_v}]}
        notebook.epoch_s = ZERO.timestamp() + turn * DAY_S / 2 + 600
        notebook.see(channel, track_pb2.Receivers(circuits=[circuit]).SerializeToString(), 0)
        notebook.note_whole(0)
        for second in 0, 10:
            notebook.epoch_s += second
            notebook.write(Note(), 0)
            noted = [("field", note) for note in source.backlog.notes()[-4:]]
            recorder.commit(noted, at(turn * DAY_S / 2 + 600 + second))
        yield turn / 2


@pytest.mark.clause("TC 7.4")
def test_an_early_warning_is_an_alarm_through_restarts_until_the_part_is_mended(engine, tmp_path):
    steady = open_database(tmp_path / "steady")
    list(sink(steady, 22))
    journal = Journal(Recorder(steady, NETWORK), tmp_path / "spool")
    book, seen = AlarmBook(steady, journal, layout_of(NETWORK.plan)), []
    for day in sink(engine, 22, restart_every=3):
        announce(engine, "test", book, at(day * DAY_S))
        seen += book.listed()
    journal.close(10)
    assert results(engine) == results(steady)
    steady.dispose()
    [warning] = rows(engine, FINDINGS)
    assert (warning.kind, warning.since < at(17 * DAY_S) < warning.ended) == ("level_sinking", True)
    assert {(each.since, each.priority) for each in seen} == {(warning.since, "low")}
    assert (seen[0].active, seen[-1].active, seen[0].text != seen[-1].text) == (True, False, True)
    while prune_some(engine, at(21 * DAY_S), at(22 * DAY_S)):
        pass
    assert (rows(engine, FINDINGS), len(rows(engine, HOURS)) < 4, len(rows(engine, DAYS)) < 2) == ([], True, True)


def test_pruning_leaves_what_still_holds(engine):
    deliver(engine, [each for each in notes() if second_of(each[1]) < 150])
    while prune_some(engine, at(151), at(152)):
        pass
    assert (rows(engine, PASSAGES), len(rows(engine, FINDINGS))) == ([], 1)
    deliver(engine, [each for each in notes() if second_of(each[1]) >= 150])
    assert [each.missed[0]["kind"] for each in rows(engine, PASSAGES)] == ["warning_short"]
    assert figures(engine, "section", "S5", 200).failed_s == pytest.approx(30, abs=0.1)
    assert rows(engine, FINDINGS, ended=None) == []
