"""The two steps of a sealed command, its count, and its way to done."""

import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, datetime, timedelta
from string import Formatter

import pytest
from sqlmodel import Session

from pasaj.supervision.sealed.register import Register
from pasaj.supervision.sealed.texts import TEXTS
from pasaj.supervision.store.database import open_database
from pasaj.supervision.store.seals import UseRow
from pasaj.v1 import route_pb2, track_pb2
from pasaj.wire import topics
from supervision.people import pasaj_user, person, session
from support.live import http_client, until

pytestmark = pytest.mark.clause("BAT 9", "C7")

DOWN = {"warning": True, "entry_booms": "BOOM_STATE_DOWN"}
ROUTE = {"id": "X-XII", "stage": route_pb2.ROUTE_STAGE_CLEAR}


def held_by(*sections):
    return DOWN | {"demands": [{"kind": "DEMAND_KIND_OCCUPIED", "part": name} for name in sections]}


def effects(rig, name, subject="TN17", **options):
    return " ".join(each["text"] for each in rig.propose(name, subject, **options).json()["effects"])


def latest(rig):
    return rig.api.get("/status").json()["commands"][0]


def test_a_proposal_sends_nothing_and_many_confirmations_send_it_once(rig):
    proposal = rig.propose("BIB")
    assert (proposal.status_code, proposal.json()["uses"]) == (201, 0)
    for reason in ("", " \n", "x" * 501, None):
        assert rig.confirm(proposal, reason).status_code == 422
    path, json = f"/commands/{proposal.json()['id']}/confirm", {"Content-Type": "application/json"}
    assert rig.api.post(path, content='{"reason": "\\ud800"}', headers=json).status_code == 422
    assert rig.commands == []
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda _: rig.confirm(proposal).json(), range(4)))
    rig.skipped_s += 60
    (sent,) = rig.commands
    accepted = {"id": sent.id, "result": "accepted", "reason": None, "reason_ro": None}
    assert [*answers, rig.confirm(proposal).json()] == [accepted] * 5
    assert (sent.id, rig.propose("BIB").json()["uses"]) == (proposal.json()["id"], 1)


def test_a_proposal_expires_and_does_not_outlive_the_service(rig, start):
    proposal = rig.propose("BAF")
    rig.skipped_s += 30
    answer = rig.confirm(proposal)
    assert (answer.status_code, answer.json()["error"]) == (410, "expired")
    assert (rig.commands, rig.api.get("/seals").json()["uses"]) == ([], [])
    proposal = rig.propose("BAF")
    rig.stop()
    assert start().confirm(proposal).json()["error"] == "unknown_command"


def test_a_proposal_is_its_persons_for_as_long_as_they_have_the_right(rig):
    headers = person(rig, "night", "--area", "TN17")
    with http_client(headers=headers) as night:
        assert rig.propose("BIB", "TN22", night).json()["error"] == "outside_area"
        proposal = rig.propose("BIB", client=night)
        assert rig.confirm(proposal).json()["error"] == "not_yours"
        pasaj_user(rig.database.parent, "change", "night", "--area", "TN22")
        until(lambda: session(rig, headers)["areas"] == ["TN22"])
        assert rig.confirm(proposal, client=night).json()["error"] == "outside_area"
    assert rig.commands == []


def test_a_proposal_says_what_would_happen_now(rig):
    approaches = rig.plan.approaches["TN17"]
    assert "The warning starts at once" in effects(rig, "BIB")
    assert "BIB is not latched" in effects(rig, "BIB", release=True)
    assert "no occupation is holding" in effects(rig, "BDB")
    assert "not ringing" in effects(rig, "BIS")
    assert "the road stays open" in effects(rig, "BAF")
    assert all(name in effects(rig, "BAF") for each in approaches for name in each.guarding_signals)

    rig.report(**held_by("103"))
    assert "stays closed 180 s more" in effects(rig, "BAF")
    assert "stays closed 180 s more" in effects(rig, "BDB")
    assert "stop counting until they clear: 103" in effects(rig, "BDB")

    bib = DOWN | {"bib": True, "demands": [{"kind": "DEMAND_KIND_BIB"}]}
    rig.report(**bib)
    assert rig.propose("BDB").json()["effects"] == [
        {"text": "It will be refused: BIB is latched.", "text_ro": "Va fi refuzată: BIB este acționat."}
    ]
    assert "stays closed while BIB is latched" in effects(rig, "BAF")
    assert "the road opens at once" in effects(rig, "BIB", release=True)
    rig.report(**bib, baf=True)
    assert "BAF is still latched" in effects(rig, "BIB", release=True)

    rig.report(baf=True, opening="OPENING_GRANTED")
    road = rig.plan.layout.roads["TN17"][0].section.id
    states = {each.id: "OCCUPANCY_FREE" for each in rig.plan.line.sections} | {road: "OCCUPANCY_OCCUPIED"}
    rig.say(topics.SECTIONS, track_pb2.Sections(sections=[{"id": k, "occupancy": v} for k, v in states.items()]))
    assert effects(rig, "BDB") == f"It will be refused: a section that holds the road is not free ({road})."
    assert f"may close at once. Not free: {road}." in effects(rig, "BAF", release=True)


def test_both_languages_give_the_same_facts():
    for pair in TEXTS.values():
        english, romanian = ({name for _, name, _, _ in Formatter().parse(text) if name} for text in pair)
        assert english == romanian


def test_a_bdb_never_sets_aside_an_occupation_that_its_proposal_did_not_show(rig):
    rig.report(**held_by("103"))
    proposal = rig.propose("BDB")
    rig.report(**held_by("103", "203"))
    answer = rig.confirm(proposal).json()
    assert (answer["result"], "new occupation" in answer["reason"], rig.commands) == ("refused", True, [])
    assert rig.seal("BDB")["result"] == "accepted"


def test_each_command_is_done_only_when_the_field_says_so(rig):
    def states(*reports):
        for report in reports:
            rig.report(**report)
            yield latest(rig)["state"]

    rig.report(bib=True, warning=True)
    rig.seal("BIB")
    assert list(states(DOWN | {"bib": True, "secured": True})) == ["accepted"]
    rig.say(topics.OVERVIEW, rig.overview(secured=True))
    assert latest(rig)["state"] == "done"
    assert [each["value"] for each in rig.events(3, kind="command")] == ["sent", "accepted", "done"]
    rig.seal("BIB", release=True)
    assert list(states(DOWN | {"bib": True}, DOWN)) == ["accepted", "done"]
    for latch in ("baf", "bdb"):
        counting, granted = ({latch: True, "opening": f"OPENING_{each}"} for each in ("COUNTING", "GRANTED"))
        rig.report(**held_by("103"), **counting)
        rig.seal(latch.upper())
        rig.skipped_s += 180
        rising = granted | {"entry_booms": "BOOM_STATE_RAISING"}
        assert list(states(DOWN | counting, rising, granted)) == ["accepted", "accepted", "done"]


def test_a_bdb_that_a_train_ends_is_not_done_when_the_road_opens_later(rig):
    rig.report(**held_by("103"), bdb=True, opening="OPENING_COUNTING")
    rig.seal("BDB")
    rig.skipped_s += 10
    rig.report(**held_by("103", "203"))
    assert "no longer in force" in latest(rig)["reason"]
    rig.report()
    assert latest(rig)["state"] == "accepted"


def test_a_forced_release_is_sealed_and_done_when_the_route_has_gone(station):
    assert "the route is not set" in effects(station, "force_release", "X-XII")
    station.say(topics.OVERVIEW, station.overview(routes=[ROUTE | {"fully_locked": True}]))
    said = effects(station, "force_release", "X-XII")
    assert all(each in said for each in ("Signal X shows stop", "A train is approaching", "after 180 s"))
    assert station.commands == []
    station.routes = [ROUTE | {"stage": route_pb2.ROUTE_STAGE_RELEASING}]
    station.seal("force_release", "X-XII")
    station.say(topics.OVERVIEW, None)
    assert latest(station)["state"] == "accepted"
    station.say(topics.OVERVIEW, station.overview())
    assert (latest(station)["state"], station.status("seals", "X-XII")["uses"]) == ("done", {"force_release": 1})


def test_uses_are_kept_with_who_and_why_and_five_are_routine(rig, start):
    for name in ("BIB", "BAF", "BIS", "BIB", "BDB"):
        rig.seal(name)
    rig.seal("BIB", release=True)
    rig.seal("BIB", "TN22")
    assert not rig.status("seals", "TN17")["routine"]
    rig.answer = {"verdict": "VERDICT_REFUSED", "reason": "REASON_BIB_LATCHED"}
    rig.confirm(rig.propose("BDB"), " <b>Șină</b> ruptă ")
    expected = {"id": "TN17", "uses": {"BIB": 2, "BDB": 2, "BAF": 1, "BIS": 1}, "routine": True}
    assert rig.status("seals", "TN17") == expected
    rig.stop()

    rig = start()
    assert rig.status("seals", "TN17") == expected
    page = rig.api.get("/seals", params={"subject": "TN17", "limit": 1}).json()
    (use,) = page["uses"]
    assert [use[key] for key in ("name", "user", "why", "result")] == ["BDB", "link", "<b>Șină</b> ruptă", "refused"]
    rest = rig.api.get("/seals", params={"subject": "TN17", "before": page["next"]}).json()
    assert ([each["name"] for each in rest["uses"]], rest["next"]) == (["BIB", "BDB", "BIB", "BIS", "BAF", "BIB"], None)
    assert rig.api.get("/seals", params={"before": "0001-01-01T00:00:00+02:00"}).json()["uses"] == []


def test_the_flag_goes_with_time_and_the_count_stays(tmp_path):
    engine, now = open_database(tmp_path / "db"), datetime.now(UTC)
    same = {"subject": "TN", "name": "BAF", "release": False, "user": "link", "why": "A test", "result": "accepted"}
    with Session(engine) as session, session.begin():
        session.add_all(
            UseRow(line="test", id=str(days), time=now - timedelta(days), **same) for days in (30, 6, 4, 3, 2, 1)
        )
    register = Register(engine, None, "test", ["TN"])
    assert register.seals["TN"].routine
    register.review(now + timedelta(days=1))
    assert (register.seals["TN"].routine, register.uses("TN", "BAF")) == (False, 6)


def test_a_use_is_stored_once_a_locked_database_is_free_again(rig):
    with closing(sqlite3.connect(rig.database)) as other:
        other.execute("BEGIN EXCLUSIVE")
        assert rig.seal("BIB")["result"] == "accepted"
        assert [each["result"] for each in rig.api.get("/seals").json()["uses"]] == ["accepted"]
        until(lambda: rig.api.get("/status").json()["store"]["failing"])
        other.rollback()
        until(lambda: other.execute("SELECT name, result FROM seal").fetchall() == [("BIB", "accepted")])
