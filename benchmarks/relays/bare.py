"""The floor: one process that passes messages on with aiomqtt, and does nothing else."""

import asyncio
import json
import socket
import sys
from contextlib import closing, suppress
from dataclasses import asdict
from pathlib import Path

import aiomqtt
import uvloop

from pasaj.hosts.mqtt import Broker
from relays import HTTP, Hop


def command(folder: Path, broker: Broker, hops: list[Hop], port: int) -> list[str]:
    (file := folder / "relay.json").write_text(json.dumps([asdict(broker), hops, port]))
    return [sys.executable, "-m", "relays.bare", str(file)]


async def relay(broker: Broker, hops: list[Hop], port: int) -> None:
    onward = {hop.source: (hop.target, bytes(hop.size)) for hop in hops}
    asking: list[asyncio.StreamWriter] = []

    async def serve(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with closing(writer), suppress(EOFError):
            while await reader.readuntil(b"}"):  # the end of a request's JSON
                asking[:] = [writer]
                await client.publish(*onward[HTTP])

    no_delay = [(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)]
    async with aiomqtt.Client(
        broker.host, broker.port, username=broker.user, password=broker.password, socket_options=no_delay
    ) as client:
        await client.subscribe([(topic, 0) for topic in onward if topic != HTTP])
        if HTTP in onward:
            await asyncio.start_server(serve, broker.host, port)
        async for message in client.messages:
            target, content = onward[message.topic.value]
            if target == HTTP:
                asking[0].write(b"HTTP/1.1 200 OK\r\nContent-Length: %d\r\n\r\n%s" % (len(content), content))
            else:
                await client.publish(target, content)


if __name__ == "__main__":
    broker, hops, port = json.loads(Path(sys.argv[1]).read_text())
    uvloop.run(relay(Broker(**broker), [Hop(*each) for each in hops], port))
