"""`pasaj up`: the embedded broker and a process for each service, in real time. test_faults.py kills each of them."""

import os
import signal
import socket
import sys

import pytest

from pasaj.v1 import link_pb2
from support.command import pasaj, write
from support.lines import scenario, track, train
from support.live import Lab, alive, short_line, until

one_start = pytest.mark.xdist_group("up")


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    """The tests work at FAR while the train is on its way to TN. It is too slow to reach FAR in an hour."""
    near, joints = short_line(), [0, 1000, 2280, 2320, 3600, 4600]
    joints += [*range(6000, 200_000, 50_000), *(200_000 + joint for joint in joints)]
    tracks = [track("I", joints, "S", {"X1": 1000, "X2": 3600, "X3": 201_000}, {"Y1": 3600, "Y3": 203_600})]
    crossings = [*near["crossings"], near["crossings"][0] | {"id": "FAR", "at": 202_300}]
    with Lab(tmp_path_factory.mktemp("up")) as lab:
        write(lab.line, near | {"tracks": tracks, "crossings": crossings})
        up = lab.up("--scenario", write(lab.folder / "trains.yaml", scenario(200, train(at=30, length_m=100))))
        yield lab, up, lab.desk(up)
        lab.ends_cleanly(up, signal.SIGINT)


@one_start
def test_a_second_one_on_the_same_state_is_refused(running):
    lab, _, desk = running
    second = pasaj("up", lab.line, "--port", 0, "--state", lab.state)
    assert (second.returncode, second.stderr) == (2, f"{lab.state}: up is already running on this state folder\n")
    until(desk.healthy)


@one_start
@pytest.mark.clause("EN 50159")
def test_garbage_forged_and_replayed_frames_are_counted_and_stop_nothing(running):
    (lab, up, desk), topic = running, "pasaj/v1/test/sections/concentrator"

    def far():
        return [line for line in lab.trace().lines if line[1].startswith(("FAR", "X3"))]

    with lab.listening(up.broker_port, topic) as (client, heard):
        lab.shows("FAR", "white", True)
        lab.shows("X3", "aspect", "clear")
        until(lambda: len(heard) > 1)
        before, recorded = far(), heard[0]
        forged = link_pb2.Frame.FromString(recorded)
        forged.envelope += link_pb2.Envelope(sequence=10**9).SerializeToString()
        for content in [b"\xff\xff\xff", forged.SerializeToString(), recorded] * 20:
            client.publish(topic, content)
        expected = {"malformed": 20, "forged": 20, "repeated": 20}
        for node in ("controller", "interlocking", "supervision"):
            until(lambda node=node: expected.items() <= desk.links(node)["rejections"].items())
        count = len(heard)
        until(lambda: len(heard) > count + 5)  # long enough for a silence to show
    assert (far(), desk.healthy(), len(up.pids())) == (before, True, 6)


@one_start
@pytest.mark.clause("BAT 9", "C7")
def test_bib_reaches_the_booms(running):
    lab, _, desk = running
    lab.shows("FAR", "white", True)
    assert desk.command("BIB", "FAR") == "accepted"
    lab.shows("FAR", "entry_booms", "down")


@one_start
@pytest.mark.clause("BAT 1", "BAT 38", "BAT 47")
def test_a_train_closes_and_opens_a_crossing(running):
    lab, up, desk = running
    until(lambda: lab.trace().times("TN", "white", True))
    until(lambda: desk.status("crossings", "TN")["secured"])
    lab.shows("R1", "at_road", "TN")
    lab.shows("TN", "white", True)
    trace = lab.trace()
    at_road_s, warned_s = trace.when("R1", "at_road", "TN"), trace.when("TN", "red", True, after=30)
    assert at_road_s - warned_s >= 50
    assert trace.values("TN", "red", warned_s) == [True, False]
    assert trace.values("TN", "entry_booms", 30) == ["up", "lowering", "down", "raising", "up"]
    assert trace.when("TN", "entry_booms", "down", after=30) < at_road_s
    assert trace.when("TN", "entry_booms", "raising", after=30) > trace.when("R1", "past_road", "TN")
    assert "safety rule broken" not in up.output


@one_start
@pytest.mark.clause("BAT 9", "C7")
def test_bib_survives_a_kill(running):
    lab, up, desk = running
    assert desk.command("BIB", "FAR") == "accepted"
    os.kill(up.pids("controller")[-1], signal.SIGKILL)
    until(lambda: len(up.pids("controller")) == 2 and up.output.count("controller: connected") > 1)
    lab.shows("FAR", "entry_booms", "down")
    until(lambda: desk.healthy() and desk.status("crossings", "FAR")["secured"])
    until(lambda: [cause["kind"] for cause in desk.status("crossings", "FAR")["closed_by"]] == ["bib"])
    assert desk.status("crossings", "FAR")["bib"]
    assert desk.command("BIB", "FAR", release=True) == "accepted"
    lab.shows("FAR", "entry_booms", "raising")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux ends the children of a process that is killed outright")
def test_killing_it_leaves_no_process(lab):
    up = lab.up()
    until(lambda: len(up.pids()) == 6)
    assert [alive(pid) for pid in up.pids()] == [True] * 6
    up.end(signal.SIGKILL)
    until(lambda: not any(map(alive, up.pids())))
    assert "Traceback" not in up.output


@pytest.mark.parametrize(("option", "other"), [("--port", "--broker-port"), ("--broker-port", "--port")])
def test_a_busy_port_gets_a_plain_message(lab, option, other):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = pasaj("up", lab.line, option, port, other, 0, "--state", lab.state)
    assert (done.returncode, done.stderr) == (2, f"port {port} is in use; choose another with {option}\n")


@pytest.mark.clause("W7")
def test_a_line_that_cannot_be_made_safe_starts_nothing(lab):
    write(lab.line, short_line() | {"speed_kmh": 200})
    for process in (lab.up(), lab.run("controller", [lab.unused_port])):
        assert process.popen.wait(90) == 1
        assert (process.output.startswith(f"{lab.line}: "), process.pids()) == (True, [])
    assert not lab.state.exists()
