"""The alarm book, fed by the real picture on a clock that the test turns; then its API in the real service."""

import sqlite3
import time
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest

from pasaj.design.plan import Plan, read_plan
from pasaj.diagnosis.findings import KINDS
from pasaj.supervision.alarms import spares
from pasaj.supervision.alarms.book import AlarmBook
from pasaj.supervision.alarms.catalogue import BY_KIND
from pasaj.supervision.alarms.found import ADVICE
from pasaj.supervision.recorder.journal import Journal
from pasaj.supervision.recorder.recorder import Recorder
from pasaj.supervision.store.database import open_database
from pasaj.supervision.store.events import read_events
from pasaj.supervision.view.layout import layout_of
from pasaj.supervision.view.picture import Picture
from pasaj.supervision.view.status import Store
from pasaj.v1 import fault_pb2 as faults
from pasaj.v1 import interlocking_pb2, link_pb2, track_pb2
from pasaj.wire import topics
from pasaj.wire.logic import News
from supervision.rig import EXAMPLES, PLAN, Rig
from support.live import until

MAINS = {"kind": faults.FAULT_KIND_MAINS}
TRAILED = {"kind": faults.FAULT_KIND_BOOM_TRAILED}
SERVICES = ("field", "concentrator", "controller", "interlocking")


class Bench:
    """It speaks for the other nodes as the rig does, with no service in between."""

    say_all_is_well, report, overview = Rig.say_all_is_well, Rig.report, Rig.overview

    def __init__(self, database, plan, now):
        self.plan, self.now = plan, now
        self.network = topics.Network(plan)
        self.picture = Picture(self.network)
        self.store = Store(failing=False, dropped=0)
        self.engine = open_database(database)
        self.journal = Journal(Recorder(self.engine, self.network), database.parent / "spool")
        self.book = AlarmBook(self.engine, self.journal, layout_of(plan))
        self.wait(0)

    def close(self):
        self.journal.close(10)
        self.engine.dispose()

    def say(self, topic, message, sender=None):
        for node in [sender] if sender else self.network.nodes_of(topic.sender):
            for channel in (each for each in self.network.sent_by(node) if each.topic is topic):
                self.picture.hear(channel, None if message is None else News(message, 0, 0, 0, 0), self.now)
        self.wait(0)

    def silence(self, node):
        for channel in self.network.sent_by(node):
            self.say(channel.topic, None, node)

    def sections(self, kind, *names):
        """These have this fault, and the others are free."""
        faulty = {"faults": [{"kind": kind}]}
        free = {"occupancy": track_pb2.OCCUPANCY_FREE}
        sections = [{"id": each.id, **(faulty if each.id in names else free)} for each in self.plan.line.sections]
        self.say(topics.SECTIONS, track_pb2.Sections(sections=sections))

    def everywhere(self, kind):
        return [{"id": each.id, "faults": [{"kind": kind}]} for each in self.plan.line.crossings]

    def wait(self, seconds):
        self.now += timedelta(seconds=seconds)
        return self.book.update(self.picture.status(self.now, self.store, True))

    def after(self, seconds):
        self.wait(seconds)
        return [(alarm.subject, alarm.kind, alarm.active) for alarm in self.book.listed()]

    @property
    def only(self):
        (alarm,) = self.book.listed()
        return alarm

    @property
    def key(self):
        return self.book.find(self.only.id)[0]


@pytest.fixture
def boot(tmp_path):
    """Starts supervision, or restarts it on the same database."""
    benches = []

    def boot(plan=PLAN):
        if benches:
            benches[-1].close()
        benches.append(Bench(tmp_path / "db", plan, benches[-1].now if benches else datetime(2026, 3, 11, tzinfo=UTC)))
        return benches[-1]

    yield boot
    benches[-1].close()


@pytest.fixture
def bench(boot):
    bench = boot()
    bench.say_all_is_well()
    return bench


@pytest.mark.clause("BAT 8")
def test_an_alarm_leaves_once_it_has_both_returned_and_been_acknowledged(bench):
    bench.report(faults=[MAINS])
    assert (bench.only.text, bench.only.priority, bench.only.since) == ("Mains lost", "medium", bench.now)
    assert not bench.wait(5)
    bench.report()
    assert bench.after(3600) == [("TN17", "mains", False)]
    assert bench.book.acknowledge(bench.key, "dispatcher") is None
    bench.report(faults=[MAINS])
    bench.book.acknowledge(bench.key, "dispatcher")
    assert bench.book.acknowledge(bench.key, "maintainer").acknowledged_by == "dispatcher"
    bench.report()
    assert bench.after(0) == []


def test_the_worst_comes_first(bench):
    bench.report(faults=[{"kind": faults.FAULT_KIND_BOOM_LAMP}, {"kind": faults.FAULT_KIND_BATTERY_LOW}])
    bench.report(faults=[{"kind": faults.FAULT_KIND_BOOM_LAMP}, MAINS, TRAILED, {"kind": 999}])
    listed = [(alarm.priority, alarm.active) for alarm in bench.book.listed()]
    assert listed == [("high", True), ("high", True), ("medium", True), ("low", True), ("high", False)]


def test_a_shelf_outlasts_chatter_and_its_end_asks_for_attention_again(bench):
    bench.report(faults=[MAINS])
    bench.book.acknowledge(bench.key, "dispatcher")
    bench.book.shelve(bench.key, "maintainer", 10, "Planned outage", bench.now)
    bench.report()
    bench.wait(60)
    bench.report(faults=[MAINS])
    assert (bench.only.shelved_by, bench.only.acknowledged, bench.only.since) == ("maintainer", False, bench.now)
    bench.book.acknowledge(bench.key, "dispatcher")
    assert [bench.wait(539), bench.wait(1)] == [False, True]
    assert (bench.only.shelved_until, bench.only.acknowledged) == (None, False)
    bench.journal.close(10)
    events = read_events(bench.engine, ["alarm"], "TN17", None, 9)[::-1]
    assert [(each.value, each.user) for each in events] == [
        ("acknowledged", "dispatcher"),
        ("shelved", "maintainer"),
        ("acknowledged", "dispatcher"),
        ("shelf_expired", None),
    ]
    assert events[1].text_ro == "Alarmă suspendată 10 min: Lipsă tensiune de rețea. Motiv: Planned outage"


def test_a_restart_keeps_what_was_done_and_notices_what_ended_meanwhile(boot, bench):
    bench.report(faults=[MAINS, TRAILED])
    trailed, mains = (bench.book.find(alarm.id)[0] for alarm in bench.book.listed())
    bench.book.acknowledge(trailed, "dispatcher")
    bench.book.shelve(mains, "maintainer", 60, "Planned outage", bench.now)
    before = bench.book.listed()
    bench = boot()
    bench.wait(10)
    assert bench.book.listed() == before
    bench.say_all_is_well()
    assert bench.after(0) == [("TN17", "mains", False)]
    assert boot().after(0) == [("TN17", "mains", False)]


def test_an_alarm_of_what_the_line_no_longer_has_returns(boot, bench):
    bench.report(faults=[MAINS])
    assert boot(read_plan(EXAMPLES / "station.yaml")).after(0) == [("TN17", "mains", False)]


def test_a_locked_database_holds_up_no_alarm_and_gets_it_later(tmp_path, bench, caplog):
    with closing(sqlite3.connect(tmp_path / "db")) as other:
        other.execute("BEGIN EXCLUSIVE")
        bench.report(faults=[MAINS])
        until(lambda: "events cannot be stored" in caplog.text)
        bench.book.acknowledge(bench.key, "dispatcher")
        other.rollback()
        until(lambda: other.execute("SELECT acknowledged_by FROM alarm").fetchall() == [("dispatcher",)])


@pytest.mark.clause("C8")
@pytest.mark.parametrize("node", SERVICES)
def test_a_fault_hidden_by_silence_has_not_returned(bench, node):
    def fail():
        bench.report(faults=[MAINS], alarms=[{"kind": faults.FAULT_KIND_TRAIN_LOST, "part": "I"}])
        bench.sections(faults.FAULT_KIND_TRANSMITTER, "103")
        late = [{"kind": faults.FAULT_KIND_NOT_SECURED_IN_TIME}]
        bench.say(topics.OVERVIEW, bench.overview(faults=late, points=[{"id": PLAN.line.points[0].id}]))

    fail()
    before = bench.after(3)
    assert len(before) == 5
    bench.silence(node)
    if node == "field":
        blind = [{"kind": faults.FAULT_KIND_EQUIPMENT_SILENT}]
        bench.report(supply=None, faults=blind, alarms=[{"kind": faults.FAULT_KIND_TRAIN_LOST, "part": "I"}])
        bench.sections(faults.FAULT_KIND_NO_MEASUREMENT, "103")
    assert set(bench.after(60)) == {*before, (node, "node_silent", True)}


@pytest.mark.clause("C8")
@pytest.mark.parametrize("node", SERVICES)
def test_a_lost_node_is_one_alarm_from_before_it_is_missed_until_after_it_is_back(bench, node):
    if node == "field":
        bench.sections(faults.FAULT_KIND_NO_MEASUREMENT, *(each.id for each in PLAN.line.sections))
        bench.report(supply=None, faults=[{"kind": faults.FAULT_KIND_EQUIPMENT_SILENT}])
    if node == "controller":
        silent = bench.everywhere(faults.FAULT_KIND_CONTROLLER_SILENT)
        bench.say(topics.OVERVIEW, interlocking_pb2.Overview(crossings=silent, points=bench.overview().points))
    bench.wait(0.5)
    bench.silence(node)
    assert bench.after(2) == bench.after(600) == [(node, "node_silent", True)]
    assert bench.only.covers >= len(PLAN.line.crossings)
    bench.say_all_is_well()
    assert bench.after(600) == [(node, "node_silent", False)]


def test_a_lost_broker_is_one_alarm_and_a_node_that_stays_away_gets_its_own(bench):
    for node in SERVICES:
        bench.silence(node)
        bench.wait(0.4)
    assert bench.after(2) == [("broker", "all_silent", True)]
    assert (bench.only.covers, bench.only.places) == (4, [])
    bench.say_all_is_well()
    bench.silence("concentrator")
    assert bench.after(2) == [("concentrator", "node_silent", True), ("broker", "all_silent", False)]


def test_a_lost_controller_hides_only_its_own_crossings(boot):
    first, *others = PLAN.line.crossings
    others = [each.model_copy(update={"controller": "hut"}) for each in others]
    bench = boot(Plan(PLAN.line.model_copy(update={"crossings": (first, *others)})))
    bench.say_all_is_well()
    bench.report(faults=[MAINS])
    bench.silence("controller-hut")
    assert bench.after(5) == [("controller-hut", "node_silent", True), ("TN17", "mains", True)]
    lost = bench.book.listed()[0]
    assert (lost.covers, "TN17" in lost.places, others[0].id in lost.places) == (len(others), False, True)


def test_a_fault_that_all_of_a_node_has_is_one_alarm_of_its_link(bench):
    bench.sections(faults.FAULT_KIND_NO_MEASUREMENT, *(each.id for each in PLAN.line.sections))
    assert bench.after(3) == [("concentrator", "no_measurement", True)]
    assert (bench.only.priority, bench.only.covers) == ("high", len(PLAN.line.sections))
    bench.sections(faults.FAULT_KIND_NO_MEASUREMENT, "103")
    assert bench.after(3) == [("103", "no_measurement", True), ("concentrator", "no_measurement", False)]
    assert "TN17" in bench.book.listed()[0].places


def test_what_follows_from_a_fault_of_the_same_crossing_has_no_alarm(bench):
    lamps = [{"kind": faults.FAULT_KIND_RED_LAMP, "part": part} for part in ("road1.red1", "road1.red2", "road2.red1")]
    both = {"kind": faults.FAULT_KIND_BOTH_RED_LAMPS, "part": "road1"}
    bench.report(faults=[*lamps, both, {"kind": faults.FAULT_KIND_BOOMS_NOT_DOWN, "part": "entry"}, TRAILED])
    assert {(alarm.kind, alarm.part, alarm.covers) for alarm in bench.book.listed()} == {
        ("both_red_lamps", "road1", 2),
        ("boom_trailed", None, 1),
        ("red_lamp", "road2.red1", 0),
    }


def test_a_slow_start_leaves_no_alarm_and_one_that_never_ends_does(boot):
    bench = boot()
    assert bench.after(10) == []
    bench.sections(faults.FAULT_KIND_NO_MEASUREMENT, *(each.id for each in PLAN.line.sections))
    assert bench.after(19) == []
    bench.say_all_is_well()
    assert bench.after(600) == []
    assert boot().after(30) == [("broker", "all_silent", True)]


@pytest.mark.parametrize(("odd", "unheard"), [("controller", ["controller"]), ("supervision", SERVICES)])
def test_another_line_file_is_named_in_place_of_the_silence_that_it_causes(bench, odd, unheard):
    for node in unheard:
        bench.silence(node)
    bench.picture.hear_own_health(link_pb2.Health(mismatched=unheard))
    bench.wait(0)
    assert bench.after(5) == [(odd, "mismatched", True)]
    bench.picture.hear_own_health(link_pb2.Health())
    bench.say_all_is_well()
    assert bench.after(5) == [(odd, "mismatched", False)]


def test_a_silent_vendor_is_an_alarm_that_the_interlockings_silence_does_not_end(bench):
    bench.say(topics.HEALTH, link_pb2.Health(silent=["vendor-east", "rbc"]), "interlocking")
    assert (bench.after(1), bench.after(5)) == ([], [("vendor-east", "node_silent", True)])
    assert (bench.only.priority, bench.only.text) == ("high", "A vendor's interlocking is silent")
    bench.silence("interlocking")
    assert ("vendor-east", "node_silent", True) in bench.after(5)
    bench.say_all_is_well()
    bench.say(topics.HEALTH, link_pb2.Health(), "interlocking")
    assert ("vendor-east", "node_silent", False) in bench.after(1)


def test_every_finding_has_advice_and_every_spare_a_kind():
    assert ADVICE.keys() == KINDS.keys()
    assert spares._SPARES.keys() <= {*KINDS, *BY_KIND}


def test_a_failing_store_is_an_alarm(bench):
    bench.store = Store(failing=True, dropped=0)
    bench.wait(0)
    assert bench.after(2) == [("supervision", "store_failing", True)]
    bench.store = Store(failing=False, dropped=0)
    assert bench.after(1) == [("supervision", "store_failing", False)]


def test_the_interlockings_lost_latches_are_an_alarm_that_its_silence_does_not_end(bench):
    bench.say(topics.OVERVIEW, interlocking_pb2.Overview(latches_lost=True))
    lost = ("interlocking", "interlocking_latches_lost")
    assert (*lost, True) in bench.after(2)
    bench.silence("interlocking")
    assert (*lost, True) in bench.after(5)
    bench.say_all_is_well()
    assert (*lost, False) in bench.after(1)


def test_a_node_that_runs_twice_is_an_alarm_and_a_restart_is_none(bench):
    def dropping(*counts):
        for count in counts:
            bench.picture.hear_own_health(
                link_pb2.Health(rejections=[{"cause": "REJECTION_SUPERSEDED", "count": count}])
            )
            bench.wait(2)
        return bench.after(0)

    assert dropping(0, 3, 4, 4, 4, 4, 4, 4) == []
    assert dropping(10, 20, 30, 40, 50, 60) == [("broker", "doubled", True)]
    assert dropping(60, 60, 60) == [("broker", "doubled", False)]


@pytest.mark.parametrize(("offsets_s", "odd"), [((10, -21), "controller"), ((3600, 3601), "supervision")])
def test_a_wrong_clock_is_an_alarm_until_it_is_seen_to_be_right(bench, offsets_s, odd):
    for told, active in [(offsets_s, True), ((None, None), True), ((0, 0), False)]:
        for node, off_s in zip(("field", "controller"), told, strict=True):
            bench.book.installation.hear_clock(node, 0 if off_s is None else round((time.time() + off_s) * 1000))
        bench.wait(0)
        assert bench.after(15) == [(odd, "clock_wrong", active)]
    assert bench.only.priority == "medium"


def test_the_service_compares_the_clock_of_a_nodes_notes_with_its_own(rig, monkeypatch):
    monkeypatch.setattr("pasaj.supervision.alarms.book._CLOCK_DELAY", timedelta())
    rig.supervisor.hear(rig.network.channel(topics.NOTES, "controller"), News(topics.NOTES.message(), 0, 1000, 0, 0))
    until(lambda: [each["subject"] for each in listed(rig) if each["kind"] == "clock_wrong"] == ["controller"])


def listed(rig):
    return rig.api.get("/status").json()["alarms"]


def test_the_api_acknowledges_for_every_desk_and_records_who(rig):
    rig.report(faults=[MAINS])
    (alarm,) = until(lambda: listed(rig))
    path, user = f"/alarms/{alarm['id']}/acknowledge", rig.api.get("/session").json()["user"]
    answer = rig.api.post(path, json={}).json()
    assert (answer["acknowledged_by"], listed(rig)) == (user, [answer])
    assert [(each["value"], each["user"]) for each in rig.events(1, kind="alarm")] == [("acknowledged", user)]
    rig.report()
    until(lambda: not listed(rig))
    rig.report(faults=[MAINS])
    until(lambda: listed(rig))
    rig.report()
    until(lambda: not listed(rig)[0]["active"])
    assert [rig.api.post(path, json={}).status_code for _ in range(2)] == [204, 404]


def test_the_api_shelves_a_major_fault_only_briefly_and_with_a_reason(rig):
    def shelve(minutes, reason):
        return rig.api.post(f"/alarms/{alarm['id']}/shelve", json={"minutes": minutes, "reason": reason}).json()

    rig.report(faults=[TRAILED])
    (alarm,) = until(lambda: listed(rig))
    assert shelve(31, "Repair")["error"] == "shelf_too_long"
    assert {shelve(*bad)["error"] for bad in [(0, "Repair"), (10**30, "Repair"), (5, " ")]} == {"invalid_request"}
    shelved = shelve(30, "<b>{0}</b>")
    assert shelved["shelved_until"] > shelved["since"]
    assert listed(rig) == [shelved]
    assert rig.events(1, kind="alarm")[0]["text"] == "Shelved for 30 min: Boom trailed. Reason: <b>{0}</b>"
    assert rig.api.post(f"/alarms/{alarm['id']}/unshelve", json={}).json() == alarm
