"""`pasaj up`: the embedded broker and a process for each service, in real time."""

import os
import signal
import socket

import pytest

from pasaj.v1 import link_pb2
from support.command import pasaj, write
from support.lines import scenario, train
from support.live import alive, short_line, until


@pytest.mark.clause("BAT 1", "BAT 38", "BAT 47")
def test_a_train_closes_and_opens_a_crossing(lab):
    up = lab.up("--scenario", write(lab.folder / "trains.yaml", scenario(200, train(at=30, length_m=100))))
    desk = lab.desk(up)
    lab.shows("TN", "white", True)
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


@pytest.mark.clause("BAT 9", "C7")
def test_bib_reaches_the_booms_and_survives_a_kill(lab):
    up = lab.up()
    desk = lab.desk(up)
    lab.shows("TN", "white", True)
    assert desk.command("BIB") == "accepted"
    os.kill(up.pids("controller")[-1], signal.SIGKILL)
    until(lambda: len(up.pids("controller")) == 2)
    lab.shows("TN", "entry_booms", "down")
    until(lambda: desk.status("crossings", "TN")["secured"])
    crossing = desk.status("crossings", "TN")
    assert (crossing["bib"], [cause["kind"] for cause in crossing["closed_by"]]) == (True, ["bib"])
    assert desk.command("BIB", release=True) == "accepted"
    lab.shows("TN", "entry_booms", "raising")


@pytest.mark.clause("C8", "BAT 26")
@pytest.mark.parametrize("victim", ["controller", "broker"])
def test_a_killed_process_stops_the_signals_and_is_restarted_and_all_recovers(lab, victim):
    up = lab.up()
    desk = lab.desk(up)
    lab.shows("TN", "white", True)
    lab.shows("X1", "aspect", "clear")
    up.popen.send_signal(signal.SIGSTOP)  # or the restart could come before the silence is noticed
    try:
        os.kill(up.pids(victim)[-1], signal.SIGKILL)
        lab.shows("X1", "aspect", "stop")
        lab.shows("TN.I.up", "lit", True)
        lab.shows("TN", "red", True)
        until(lambda: not desk.healthy())
        assert desk.status("crossings", "TN")["severity"] == "major"
    finally:
        up.popen.send_signal(signal.SIGCONT)
    up.says(f"{victim} was killed by signal 9; restarting it")
    until(desk.healthy)
    lab.shows("X1", "aspect", "clear")
    lab.shows("TN", "white", True)
    assert len(up.pids()) == 7


@pytest.mark.clause("EN 50159")
def test_garbage_forged_and_replayed_frames_are_counted_and_stop_nothing(lab):
    up, topic = lab.up(), "pasaj/v1/test/sections/concentrator"
    desk = lab.desk(up)
    with lab.listening(int(up.says(r"the broker is at mqtt://127.0.0.1:(\d+)")[1]), topic) as (client, heard):
        lab.shows("TN", "white", True)
        lab.shows("X1", "aspect", "clear")
        until(lambda: len(heard) > 1)
        before, recorded = lab.trace().lines, heard[0]
        forged = link_pb2.Frame.FromString(recorded)
        forged.envelope += link_pb2.Envelope(sequence=10**9).SerializeToString()
        for content in [b"\xff\xff\xff", forged.SerializeToString(), recorded] * 20:
            client.publish(topic, content)
        expected = {"malformed": 20, "forged": 20, "repeated": 20}
        for node in ("controller", "interlocking", "supervision"):
            until(lambda node=node: expected.items() <= desk.links(node)["rejections"].items())
        count = len(heard)
        until(lambda: len(heard) > count + 5)  # long enough for a silence to show
    assert (lab.trace().lines, desk.healthy(), len(up.pids())) == (before, True, 6)


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_ending_it_leaves_no_process(lab, name):
    if name == "SIGKILL" and os.uname().sysname != "Linux":
        pytest.skip("only Linux ends the children of a process that is killed outright")
    up = lab.up()
    lab.desk(up)
    assert [alive(pid) for pid in up.pids()] == [True] * 6
    status = up.end(signal.Signals[name])
    if name == "SIGKILL":
        until(lambda: not any(map(alive, up.pids())))
    else:
        assert (status, list(filter(alive, up.pids())), list(lab.folder.glob("pasaj-*"))) == (0, [], [])
    assert "Traceback" not in up.output


def test_a_second_one_on_the_same_state_is_refused(lab):
    desk = lab.desk(lab.up())
    second = pasaj("up", lab.line, "--port", 0, "--state", lab.state)
    assert (second.returncode, second.stderr) == (2, f"{lab.state}: up is already running on this state folder\n")
    until(desk.healthy)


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
