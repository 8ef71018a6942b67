"""Real processes, a real broker and a real PostgreSQL."""

import signal
import time

import httpx

from pasaj.supervision.store.database import open_database
from pasaj.supervision.store.events import read_events
from support.command import PASAJ, pasaj, write
from support.lines import scenario
from support.live import free_port, until
from support.postgres import PASSWORD, Postgres

AWAY_S = 60
TRAIN = {"id": "R1", "track": "I", "direction": "up", "at": 40, "speed_kmh": 144, "length_m": 100}


def test_nothing_is_missing_or_doubled_after_supervision_is_killed_and_the_database_is_away(lab):
    with Postgres() as postgres:
        database, port = postgres.new_database(), free_port()
        engine = open_database(database)

        def stored(kind, subject=None, name=None):
            found = read_events(engine, [kind], subject, None, 10_000)[::-1]
            return [each for each in found if name in (None, each.name)]

        def supervise():
            options = ["--port", 0, "--state", lab.state, f"--broker=mqtt://127.0.0.1:{port}"]
            return lab.start("env", f"PASAJ_DATABASE={database}", *PASAJ, "run", "supervision", lab.line, *options)

        lab.mosquitto(port)
        first = supervise()
        desk = lab.desk(first)
        (lab.state / "spool").mkdir(exist_ok=True)
        (lab.state / "spool/concentrator").touch()  # where its folder should be, so its spool fails
        nodes = {name: lab.run(name, [port]) for name in ("concentrator", "controller", "interlocking")}
        # The mains fail and return every 3 s, which gives changes to count in every part of the outage.
        flicker = [{"at": 10 + 3 * n, "repair" if n % 2 else "fault": "mains", "target": "TN"} for n in range(30)]
        played = write(lab.folder / "scenario.yaml", scenario(600, TRAIN, *flicker))
        lab.run("field", [port], "--scenario", played, "--trace", lab.trace_file)
        until(lambda: len(stored("fault", "TN", "mains")) >= 6)
        assert [each.subject for each in stored("node", name="spool")] == ["concentrator"]
        assert desk.get("/api/v1/status").json()["store"]["failing"]
        (lab.state / "spool/concentrator").unlink()
        until(lambda: not desk.get("/api/v1/status").json()["store"]["failing"])

        postgres.crash()
        back_s = time.monotonic() + AWAY_S
        until(lambda: "store_failing" in [each["kind"] for each in desk.get("/api/v1/status").json()["alarms"]])
        until(lambda: desk.status("sections", "S1")["state"] == "occupied")
        assert desk.command("BIB") == "accepted"
        assert httpx.get(f"{desk.base_url}/login?token=wrong", trust_env=False, timeout=90).status_code == 401
        first.end(signal.SIGKILL)
        second = supervise()
        second.says("retrying")
        lab.shows("TN", "entry_booms", "down")
        nodes["interlocking"].end(signal.SIGKILL)  # with notes that only its disk has
        lab.run("interlocking", [port])
        time.sleep(max(0, back_s - time.monotonic()))
        postgres.start()

        until(lambda: len(stored("fault", "TN", "mains")) >= len(flicker))
        mains = stored("fault", "TN", "mains")
        assert [each.value for each in mains] == ["raised", "cleared"] * 15
        assert max((each.time - each.source_time).total_seconds() for each in mains) > AWAY_S - 10
        assert [each.value for each in stored("crossing", "TN", "entry_booms")][-3:] == ["up", "lowering", "down"]
        assert [each.value for each in stored("crossing", "TN", "bib")] == ["yes"]
        passed = [each.value for each in stored("section", "S1") if each.source_time > mains[0].source_time]
        assert passed == ["occupied", "free"]
        assert [each.value for each in stored("command")] == ["sent", "accepted"]
        assert [each.value for each in stored("login")] == ["refused"]
        assert [each["result"] for each in lab.desk(second).get("/api/v1/seals").json()["uses"]] == ["accepted"]
        assert sorted((each.subject, each.name) for each in stored("gap")) == [
            ("interlocking", "restart"),
            ("supervision", "restart"),
        ]
        verified = pasaj("record", "verify", "--state", lab.state, "--database", database)
        assert (verified.returncode, verified.stdout[:15]) == (0, "The chain holds")
        assert PASSWORD not in first.output + second.output
        engine.dispose()
