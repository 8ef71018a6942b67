"""The options of `pasaj init` for several brokers. It starts none, so the names here are never looked up."""

import json

import pytest

from pasaj.cli.setup import init
from pasaj.files.errors import UserError

MACHINES = ["a.example", "b.example:7000", "[2001:db8::3]"]
ONE_MACHINE = ["localhost:6001", "localhost:6002", "localhost:6003"]
NETWORK = {"listen": "0.0.0.0", "tls": ["a.example"]}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cluster": MACHINES[:2]}, "--cluster: give at least 3 members"),
        ({"cluster": [*MACHINES, "A.example:6222"]}, "--cluster: give at least 3 members, each with an address"),
        *(
            ({"cluster": [*MACHINES, bad]}, "--cluster: .* is not of the form")
            for bad in ("", "d:0", "d:65536", "d:x", "nats://d", ":secret@d", "d?x", "::1", "[::1")
        ),
        ({"cluster": [*MACHINES, "d e"]}, "--cluster: 'd e' is not a host name"),
        ({"cluster": MACHINES}, "--listen: members on several machines cannot all listen on 127.0.0.1"),
        ({"cluster": MACHINES, "listen": "0.0.0.0"}, "--listen: 0.0.0.0 is beyond loopback"),
        ({"cluster": MACHINES, "broker_port": [1, 2], **NETWORK}, "--broker-port: give one for all 3 members"),
        ({"cluster": MACHINES, "broker_port": [7000], **NETWORK}, "--broker-port: b.example:7000 would be used twice"),
        ({"cluster": ONE_MACHINE}, "--broker-port: localhost:1883 would be used twice"),
        ({"broker_port": [1883, 1883]}, "--broker-port: 127.0.0.1:1883 would be used twice"),
    ],
)
def test_a_wrong_option_writes_nothing(lab, options, message):
    with pytest.raises(UserError, match=message):
        init(lab.line, lab.state, **options)
    assert not lab.state.exists()


def test_members_route_to_the_others_and_a_second_run_keeps_their_password(lab, capsys):
    def clusters():
        init(lab.line, lab.state, cluster=MACHINES, **NETWORK)
        return [json.loads(each.read_text())["cluster"] for each in sorted(lab.state.glob("broker*/nats.conf"))]

    first = clusters()
    assert [each["port"] for each in first] == [6222, 7000, 6222]
    assert [each.partition("@")[2] for each in first[0]["routes"]] == ["b.example:7000", "[2001:db8::3]:6222"]
    assert "with --broker mqtts://a.example:8883 --broker mqtts://b.example:8883\n" in capsys.readouterr().out
    assert clusters() == first
