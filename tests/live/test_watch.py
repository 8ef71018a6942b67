"""`pasaj watch` and `pasaj keys --rotate` beside a running line."""

import json
import signal

import pytest

from support.command import PASAJ, pasaj
from support.live import until


def frames(process):
    return [json.loads(line) for line in process.output.split("\n")[:-1] if line.startswith("{")]


@pytest.mark.clause("EN 50159")
def test_watching_and_rotating_every_key_disturb_nothing(lab):
    up, topic = lab.up(), "pasaj/v1/test/sections/concentrator"
    desk, port = lab.desk(up), int(up.says(r"the broker is at mqtt://127.0.0.1:(\d+)")[1])
    command = [*PASAJ, "watch", lab.line, "--state", lab.state, f"--broker=127.0.0.1:{port}"]
    text = lab.start(*command, "--node", "concentrator", "--kind", "sections", "--id", "S3")
    whole = lab.start(*command, "--json", "--all")
    text.says(r'sections/concentrator #\d+ .*sections { id: "S3" occupancy: OCCUPANCY_FREE')
    lab.shows("TN", "white", True)
    lab.shows("X1", "aspect", "clear")
    before, old = lab.trace().lines, (lab.state / "keys" / "controller.json").read_text()

    for count, stage in enumerate(("add", "switch", "retire"), 1):
        assert pasaj("keys", lab.line, "--state", lab.state, "--rotate", stage).returncode == 0
        until(lambda count=count: up.output.count("has taken up its new key file") == 5 * count)
    assert not any(row["key"] in old for row in json.loads((lab.state / "keys/controller.json").read_text())["keys"])
    with lab.listening(port, topic) as (client, heard):
        until(lambda: len(heard) > 5)  # long enough for a silence to show
        client.publish(topic, b"\xff\xff\xff")
        text.says(r"REJECTED by controller, interlocking, supervision \(malformed: ")
    until(lambda: "malformed" in desk.links("controller")["rejections"])

    assert (lab.trace().lines, desk.healthy()) == (before, True)
    assert not any("forged" in desk.links(node)["rejections"] for node in ("controller", "interlocking", "field"))
    status = [each for each in frames(whole) if each["topic"].endswith("status/controller")][-1]
    assert (status["accepted"], status["payload"]["crossings"][0]["id"]) == (["interlocking", "supervision"], "TN")
    assert '"S2"' not in text.output
    assert (text.end(signal.SIGINT), whole.end(), "Traceback" in text.output + whole.output) == (0, 0, False)


@pytest.mark.parametrize("option", ["--kind", "--sender", "--node"])
def test_an_unknown_name_is_refused_with_the_known_ones(lab, option):
    done = pasaj("watch", lab.line, "--state", lab.state, f"--broker=127.0.0.1:{lab.unused_port}", option, "nothing")
    assert (done.returncode, done.stderr.startswith(f"{option}: the line's ")) == (2, True)
