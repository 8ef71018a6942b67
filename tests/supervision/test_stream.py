import json
import socket

from pasaj.design.plan import Plan
from pasaj.line.model import Line
from pasaj.supervision.api import stream
from pasaj.v1 import fault_pb2
from pasaj.wire import topics
from supervision.rig import TOKEN, messages
from support.lines import line, track
from support.live import until

BY_ID = ("crossings", "sections", "signals", "blocks", "stations", "points", "nodes", "seals")


def changes(received):
    return (data for name, data in received if name == "changes")


def flood(rig, letter):
    """A change of 200 kB."""
    rig.report(demands=[{"kind": "DEMAND_KIND_OCCUPIED", "part": letter * 70_000}])
    return letter * 70_000


def stuck_reader(rig):
    """Asks for the stream, and reads nothing until the test does."""
    reader = socket.socket()
    reader.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 65_536)
    reader.settimeout(20)
    reader.connect(("127.0.0.1", rig.port))
    reader.sendall(f"GET /api/v1/stream HTTP/1.0\r\nAuthorization: Bearer {TOKEN}\r\n\r\n".encode())
    return reader


def outrun(rig):
    """Another reader gets each of far more changes than the sockets and the feed hold."""
    with rig.api.stream("GET", "/stream") as response:
        received = messages(response)
        next(received)
        for letter in map(chr, range(ord("A"), ord("z"))):
            part = flood(rig, letter)
            crossing = next(each["crossings"][0] for each in changes(received) if "crossings" in each)
            assert crossing["closed_by"][0]["part"] == part


def test_the_status_and_its_changes_add_up_to_the_status(rig):
    with rig.api.stream("GET", "/stream") as response:
        received = messages(response)
        (first, status), (second, _) = next(received), next(received)
        assert (first, second) == ("status", "heartbeat")
        rig.report(faults=[{"kind": fault_pb2.FAULT_KIND_MAINS}])
        rig.seal("BIS")
        rig.say(topics.LINESIDE, None)
        rig.api.post("/route-setting/commands", json={"name": "off"})
        expected = rig.api.get("/status").json()
        for each in changes(received):
            for key, value in each.items():
                status[key] = list({e["id"]: e for e in status[key] + value}.values()) if key in BY_ID else value
            if not status["automatic_route_setting"]:
                break
    assert (len(status["commands"]), status["alarms"][0]["kind"]) == (1, "mains")
    assert status | {"time": None} == expected | {"time": None}


def test_a_change_among_500_crossings_is_sent_alone(start):
    crossings = [{"id": f"TN{17 + n}", "kind": "sat", "at": 4500 + 3000 * n, "width_m": 10} for n in range(500)]
    joints = [at + each for at in range(0, 502 * 3000, 3000) for each in (0, 1480, 1520)]
    rig = start(plan=Plan(Line.model_validate(line([track("I", joints, "S")], crossings, 72, block="none"))))
    rig.say_all_is_well()
    with rig.api.stream("GET", "/stream") as response:
        received = messages(response)
        assert len(next(received)[1]["crossings"]) == 500
        rig.report(warning=True)
        change = next(changes(received))
    assert (list(change), [each["id"] for each in change["crossings"]]) == (["time", "crossings"], ["TN17"])


def test_a_reader_that_stops_delays_no_one_and_is_resynchronised_when_it_reads_again(rig):
    with stuck_reader(rig) as reader, reader.makefile() as lines:
        next(each for each in lines if each == "event: status\n")
        outrun(rig)
        rig.report(bib=True)
        rig.api.get("/status")
        next(each for each in lines if each == "event: status\n")
        assert json.loads(next(lines).removeprefix("data: "))["crossings"][0]["bib"]


def test_a_reader_that_never_reads_again_loses_its_place(rig, monkeypatch, caplog):
    def admitted():
        with rig.api.stream("GET", "/stream") as response:
            return response.status_code == 200

    def admitted_later():
        rig.skipped_s += 10
        return admitted()

    with stuck_reader(rig):
        outrun(rig)
        monkeypatch.setattr(stream, "MOST_STREAMS", 1)
        assert not admitted()
        until(admitted_later)
    assert not caplog.records
