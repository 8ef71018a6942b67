"""One connection to one broker."""

import asyncio

import pytest

from pasaj.cli.options import parse_brokers
from pasaj.files.errors import UserError
from pasaj.hosts.mqtt import Broker, Connection
from support.live import free_port


def test_an_address_may_carry_a_login_that_is_never_shown():
    broker = Broker.parse("mqtt://hut:s%40cret@broker.example:1884")
    assert (broker.user, broker.password, str(broker)) == ("hut", "s@cret", "broker.example:1884")
    assert "cret" not in repr(broker)


@pytest.mark.parametrize("rest", ["", "host:0", "host:port", "host:70000", "host/path", "a..b"])
def test_a_wrong_address_is_refused_without_its_password(rest):
    with pytest.raises(UserError, match=f"^--broker: '{rest}' is not of the form"):
        Broker.parse(f"mqtt://hut:secret@{rest}")


@pytest.mark.clause("EN 50159")
def test_nothing_is_kept_for_a_broker_that_is_down_and_a_full_queue_keeps_the_newest(lab):
    lab.mosquitto(port := free_port())
    heard, overflows = [], []

    async def exchange():
        last = asyncio.Event()

        def receive(topic, content):
            heard.append(content)
            if content == b"1499":
                last.set()

        connection = Connection(Broker("127.0.0.1", port), "test", ["t"], receive, lambda: overflows.append(1))
        connection.publish("t", b"too early")
        task = asyncio.create_task(connection.run())
        async with asyncio.timeout(90):
            while not heard:
                connection.publish("t", b"hello")
                await asyncio.sleep(0.05)
            for number in range(1500):
                connection.publish("t", b"%d" % number)
            await last.wait()
        task.cancel()

    asyncio.run(exchange())
    assert [content for content in heard if content != b"hello"] == [b"%d" % n for n in range(1500 - 1024, 1500)]
    assert len(overflows) == 1500 - 1024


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
