"""`pasaj conformance` as a vendor runs it. tests/vendor has its checks, and test_node_example.py its whole runs."""

import re
import signal

from support.command import PASAJ, write
from support.live import alive, free_port, short_line, until

VENDORS = [{"id": "alfa", "commands": ["TN"]}, {"id": "beta", "watches": ["TN"]}]


def test_a_vendor_that_is_started_and_restarted_by_hand_passes(lab):
    write(lab.line, short_line(vendors=VENDORS))
    test = lab.start(*PASAJ, "conformance", lab.line, "beta", "--state", lab.state, "--junit", "result.xml")
    broker = test.says(r"broker +(\S+)\n")[1]
    stand_in = [*PASAJ, "run", "vendor", lab.line, "--node=vendor-beta", "--state", lab.state, "--broker", broker]
    first = lab.start(*stand_in)
    test.says("start it again")
    first.end(signal.SIGKILL)
    lab.start(*stand_in)
    assert test.popen.wait(120) == 0
    assert re.search(r"V2 .* passed\n V3 .* not applicable\n", test.output)
    assert 'name="V10"' in (lab.folder / "result.xml").read_text()


def test_it_leaves_a_running_line_alone(lab):
    write(lab.line, short_line(vendors=VENDORS))
    lab.mosquitto(port := free_port())
    lab.run("interlocking", [port]).says("connected")
    result = write(lab.folder / "result.xml", "the last run's")
    options = ["--broker", f"mqtt://127.0.0.1:{port}", "--junit", result, "--", "touch", "started"]
    test = lab.start(*PASAJ, "conformance", lab.line, "alfa", *options)
    assert test.popen.wait(120) == 2
    assert "a line is running on the broker" in test.output
    assert not (lab.folder / "started").exists()
    assert result.read_text() == ""


def test_an_interruption_leaves_no_process_behind(lab):
    write(lab.line, short_line(vendors=VENDORS))
    test = lab.start(*PASAJ, "conformance", lab.line, "alfa", "--", "sh", "-c", "sleep 600 & echo child $! {kit}; wait")
    child, kit = test.says(r"child (\d+) (\S+)\n").groups()
    assert kit == str(lab.folder / ".pasaj-conformance/kits/vendor-alfa.json")
    assert test.end() == 2
    until(lambda: not alive(int(child)))


def test_up_starts_the_stand_ins_when_it_is_asked_to(lab):
    write(lab.line, short_line(vendors=VENDORS))
    lab.up("--stand-ins").says("vendor: connected to the broker")
