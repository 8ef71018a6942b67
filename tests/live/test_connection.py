"""One connection to one broker."""

import asyncio

import pytest

from pasaj.cli.options import parse_brokers
from pasaj.files.errors import UserError
from pasaj.hosts.mqtt import Broker, Connection
from pasaj.wire.link import LARGEST_FRAME_BYTES
from support.live import free_port


def test_an_address_may_carry_a_login_that_is_never_shown():
    broker = Broker.parse("mqtt://hut:s%40cret@broker.example:1884")
    assert (broker.user, broker.password, str(broker)) == ("hut", "s@cret", "broker.example:1884")
    assert "cret" not in repr(broker)


@pytest.mark.parametrize("rest", ["", "host:0", "host:port", "host:70000", "host/path", "a..b"])
def test_a_wrong_address_is_refused_without_its_password(rest):
    with pytest.raises(UserError, match=f"^--broker: '{rest}' is not of the form"):
        Broker.parse(f"mqtt://hut:secret@{rest}")


def exchange(lab, contents):
    """Publishes them in one go to itself. Returns what came back, and how many frames were dropped."""
    lab.mosquitto(port := free_port())
    heard, overflows = [], []

    async def run():
        connection = Connection(
            Broker("127.0.0.1", port),
            "test",
            ["t"],
            lambda _, content: heard.append(content),
            lambda: overflows.append(1),
        )
        connection.publish("t", b"too early")
        task = asyncio.create_task(connection.run())
        async with asyncio.timeout(90):
            while not heard:
                connection.publish("t", b"hello")
                await asyncio.sleep(0.05)
            for content in contents:
                connection.publish("t", content)
            while heard[-1] != contents[-1]:  # noqa: ASYNC110
                await asyncio.sleep(0.05)
        task.cancel()

    asyncio.run(run())
    return [content for content in heard if content != b"hello"], len(overflows)


@pytest.mark.clause("EN 50159")
def test_nothing_is_kept_for_a_broker_that_is_down_and_the_newest_for_one_that_falls_behind(lab):
    heard, dropped = exchange(lab, [b"%*d" % (2**20, number) for number in range(35)])
    numbers = list(map(int, heard))
    assert numbers == [*range(len(numbers) - 1), 34]
    assert dropped == 35 - len(numbers) > 0


def test_a_burst_arrives_whole_and_in_order(lab):
    contents = [b"%*d" % (size, size) for size in (*range(1, 300), 16_380, 16_381, 16_382)]  # around each length's end
    assert exchange(lab, contents) == (contents, 0)


def test_a_frame_over_the_limit_is_named_once_and_does_not_cost_the_connection(lab, caplog):
    too_large = bytes(LARGEST_FRAME_BYTES + 10_000)
    heard, dropped = exchange(lab, [too_large, too_large, bytes(LARGEST_FRAME_BYTES), b"next"])
    assert (list(map(len, heard)), dropped) == ([LARGEST_FRAME_BYTES, 4], 2)
    assert caplog.messages == [f"t: a frame of {len(too_large)} bytes is over the limit of 4 MiB, and is not sent"]


def test_beyond_loopback_needs_tls_or_the_flag():
    """Only parsed: nothing connects."""
    with pytest.raises(UserError, match=r"^--broker: broker\.example:1883 is beyond loopback"):
        parse_brokers(["mqtt://localhost", "mqtt://broker.example"], False)
    assert parse_brokers(["mqtt://broker.example"], True) == [Broker("broker.example", 1883)]
    assert parse_brokers(["mqtts://broker.example", "[::1]"], False) == [
        Broker("broker.example", 8883, tls=True),
        Broker("::1", 1883),
    ]


def test_a_password_is_taken_from_the_environment_and_never_from_the_command_line(monkeypatch):
    address = "mqtt://hut:s3cr3t@127.0.0.1"
    monkeypatch.delenv("PASAJ_BROKER", raising=False)
    with pytest.raises(UserError, match="can read a command line") as raised:
        parse_brokers([address], False)
    assert "s3cr3t" not in str(raised.value)
    monkeypatch.setenv("PASAJ_BROKER", address)
    assert parse_brokers([address], False)[0].password == "s3cr3t"
