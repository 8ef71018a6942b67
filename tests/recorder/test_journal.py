"""Supervision's own events and tables, on both databases."""

from contextlib import closing
from datetime import UTC, datetime, timedelta

from pasaj.supervision.recorder.recorder import Recorder
from pasaj.supervision.store.users import add_user
from pasaj.supervision.store.verify import verify
from pasaj.v1 import fault_pb2
from recorder.bench import NETWORK, Source, events, values
from supervision.rig import Rig
from support.live import until


def store(rig):
    return rig.api.get("/status").json()["store"]


def test_commands_logins_and_alarms_outlast_a_failing_database_and_a_restart(database, engine, tmp_path):
    def rename(old, new):
        with engine.begin() as connection:
            connection.exec_driver_sql(f"ALTER TABLE {old} RENAME TO {new}")

    add_user(engine, "ana", "correct horse")
    with closing(Rig(database, folder=tmp_path)) as rig:
        rig.say_all_is_well()
        rename("cursor", "away")
        assert rig.stranger.post("/login", json={"name": "ana", "password": "correct horse"}).status_code == 204
        assert rig.confirm(rig.propose("BIB"), "Lucrări\0").json()["result"] == "accepted"
        rig.report(faults=[{"kind": fault_pb2.FAULT_KIND_MAINS}])
        alarm = next(each for each in rig.api.get("/status").json()["alarms"] if each["kind"] == "mains")
        rig.api.post(f"/alarms/{alarm['id']}/acknowledge")
        until(lambda: store(rig)["failing"])
    assert events(engine, "command") == []
    rename("away", "cursor")
    for _ in range(2):
        with closing(Rig(database, folder=tmp_path)) as rig:
            assert [each["value"] for each in rig.events(2, kind="command")] == ["sent", "accepted"]
            assert [each["subject"] for each in rig.events(1, kind="login")] == ["ana"]
            assert [each["why"] for each in rig.api.get("/seals").json()["uses"]] == ["Lucrări\ufffd"]
            alarms = rig.api.get("/status").json()["alarms"]
            assert [each["acknowledged_by"] for each in alarms if each["kind"] == "mains"] == ["link"]
            assert rig.api.get("/events", params={"subject": "\0"}).json()["events"] == []
    assert [each.name for each in events(engine, "gap", "supervision")] == ["restart"] * 2
    assert verify(engine).problems == []


def test_supervision_prunes_by_its_setting(database, engine, tmp_path):
    source, recorder, now = Source(), Recorder(engine, NETWORK), datetime.now(UTC)
    recorder.commit(source.shows(0).offer(), now - timedelta(days=31))
    recorder.commit(source.shows(1, "S1").offer(), now - timedelta(days=29))
    with closing(Rig(database, folder=tmp_path, retention_days=30)):
        until(lambda: events(engine, "record"))
    assert (values(engine, "S1"), verify(engine).problems) == (["occupied"], [])


def test_a_disk_that_is_nearly_full_is_an_alarm_and_loses_nothing(tmp_path, monkeypatch):
    with closing(Rig(tmp_path / "supervision.db")) as rig:
        rig.say_all_is_well()
        with monkeypatch.context() as patch:
            patch.setattr("pasaj.files.spool.RESERVE_BYTES", 2**62)
            assert rig.seal("BIB")["result"] == "accepted"
            until(lambda: "store_failing" in [each["kind"] for each in rig.api.get("/status").json()["alarms"]])
            assert rig.api.get("/events", params={"kind": "command"}).json()["events"] == []
        assert [each["value"] for each in rig.events(2, kind="command")] == ["sent", "accepted"]
        until(lambda: store(rig) == {"failing": False, "dropped": 0})
