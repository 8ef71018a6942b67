"""One connection to one broker."""

import asyncio

import pytest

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
