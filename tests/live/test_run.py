"""`pasaj run` and `pasaj keys`: each service by itself, against Mosquitto."""

import json
import shutil
import signal
import stat

import pytest

from support.command import pasaj, write
from support.live import free_port, short_line, until

NODES = ("field", "concentrator", "controller", "interlocking", "supervision")


def run_all(lab, ports):
    return {name: lab.run(name, ports, *(["--trace", lab.trace_file] if name == "field" else [])) for name in NODES}


def keys_in(state):
    files = {path.stem: json.loads(path.read_text())["keys"] for path in (state / "keys").iterdir()}
    return {node: {(row["sender"], row["receiver"]): row["key"] for row in rows} for node, rows in files.items()}


def test_services_with_only_their_own_keys_wait_for_their_broker_and_then_run_the_line(lab):
    port, processes = free_port(), {}
    assert pasaj("keys", lab.line, "--state", lab.state).returncode == 0
    for name in NODES:
        (lab.folder / name / "keys").mkdir(parents=True)
        shutil.copy(lab.state / "keys" / f"{name}.json", lab.folder / name / "keys")
        processes[name] = lab.run(name, [port], state=lab.folder / name)
    for process in processes.values():
        process.says(rf"no broker at 127.0.0.1:{port} \(.*refused\); retrying")
    desk = lab.desk(processes["supervision"])
    assert not desk.healthy()
    lab.mosquitto(port)
    until(lambda: desk.healthy() and desk.linked())
    assert desk.command("BAF") == "accepted"
    until(lambda: desk.status("crossings", "TN")["baf"])
    for process in processes.values():
        assert (process.end(), process.output.count("no broker"), "Traceback" in process.output) == (0, 1, False)


@pytest.mark.clause("EN 50159")
def test_losing_one_of_two_brokers_costs_nothing(lab):
    ports = [free_port()]
    first = lab.mosquitto(ports[0])
    ports.append(free_port())
    lab.mosquitto(ports[1])
    processes = run_all(lab, ports)
    desk = lab.desk(processes["supervision"])
    lab.shows("TN", "white", True)
    lab.shows("X1", "aspect", "clear")
    until(lambda: desk.links("controller")["rejections"].get("repeated"))
    before = lab.trace().lines
    first.end(signal.SIGKILL)
    for process in processes.values():
        process.says(f"no broker at 127.0.0.1:{ports[0]}")
    with lab.listening(ports[1], "pasaj/v1/test/aspects/interlocking") as (_, heard):
        until(lambda: len(heard) > 7)  # long enough for a silence to show
    assert (lab.trace().lines, desk.healthy()) == (before, True)
    assert desk.command("BIB") == "accepted"
    lab.shows("TN", "red", True)


def test_two_addresses_of_one_broker_do_not_throw_each_other_out(lab):
    """As two servers of one cluster would."""
    ports = [free_port(), free_port()]
    lab.mosquitto(*ports)
    with lab.listening(ports[0], "pasaj/v1/test/sections/concentrator") as (_, heard):
        process = lab.run("concentrator", ports)
        until(lambda: len(heard) > 6)
    assert (process.output.count("connected to the broker"), "no broker" in process.output) == (2, False)


@pytest.mark.clause("EN 50159", "C8")
def test_a_node_with_another_line_file_is_silent_and_named(lab):
    lab.mosquitto(port := free_port())
    desk = lab.desk(lab.run("supervision", [port]))
    lab.run("concentrator", [port], line=write(lab.folder / "other.yaml", short_line(reaction_s=1)))
    until(lambda: desk.links("supervision")["mismatched"] == ["concentrator"])
    assert desk.status("nodes", "concentrator")["state"] == "silent"


@pytest.mark.clause("C7")
def test_a_controller_that_cannot_store_a_latch_ends_and_never_acknowledges_it(lab):
    lab.mosquitto(port := free_port())
    processes = run_all(lab, [port])
    desk = lab.desk(processes["supervision"])
    until(desk.linked)
    (lab.state / "latches" / "controller.new").mkdir()
    assert desk.command("BIB") == "unconfirmed"
    processes["controller"].says("controller.json: cannot be written")
    assert processes["controller"].popen.wait(90) == 2


def test_a_node_runs_only_once_on_a_state_folder(lab):
    lab.run("controller", [lab.unused_port]).says("no broker")
    second = lab.run("controller", [lab.unused_port])
    assert second.popen.wait(90) == 2
    assert second.output == f"{lab.state}: controller is already running on this state folder\n"


def test_keys_join_two_nodes_and_are_private_and_kept(lab):
    first = pasaj("keys", lab.line, "--state", lab.state)
    held = keys_in(lab.state)
    every = {pair: key for keys in held.values() for pair, key in keys.items()}
    assert first.stdout.startswith(f"Made {len(set(every.values()))} keys.")
    assert len(set(every.values())) == len(every)
    assert held == {node: {pair: key for pair, key in every.items() if node in pair} for node in NODES}
    assert {stat.S_IMODE(path.stat().st_mode) for path in (lab.state / "keys").iterdir()} == {0o600}
    (lab.state / "keys" / "controller.json").unlink()
    assert pasaj("keys", lab.line, "--state", lab.state).stdout.startswith("Made 0 keys.")
    assert keys_in(lab.state) == held


@pytest.mark.parametrize(
    ("content", "message"), [("{", "not a key file"), ('{"format": 1, "keys": []}', "no key from")]
)
def test_a_bad_key_file_is_named(lab, content, message):
    (lab.state / "keys").mkdir(parents=True)
    path = write(lab.state / "keys" / "controller.json", content)
    path.chmod(0o600)
    process = lab.run("controller", [lab.unused_port])
    assert process.popen.wait(90) == 2
    assert process.output.startswith(f"{path}: {message}")
