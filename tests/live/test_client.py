"""The Python client and the stand-in, on the real broker and processes of `pasaj up`."""

import asyncio

import pytest

from pasaj.client import Client
from pasaj.files.errors import UserError
from pasaj.v1 import command_pb2, vendor_pb2
from support.command import PASAJ, write
from support.live import short_line, until


@pytest.mark.clause("BAT 6", "BAT 9", "BAT 13", "C8")
def test_a_client_commands_its_crossing_and_another_watches(lab):
    write(lab.line, short_line(vendors=[{"id": "alfa", "commands": ["TN"]}, {"id": "beta", "watches": ["TN"]}]))
    up = lab.up()
    broker, desk = up.says(r"the broker is at (\S+)")[1], lab.desk(up)

    async def press(client, **options):
        """On a busy machine a command can expire."""
        while True:
            await client.wait_for(lambda reports: reports.crossings[0].status.lamps)
            result = await client.command("TN", command_pb2.BUTTON_BIB, **options)
            if result.reason in (command_pb2.REASON_UNSPECIFIED, command_pb2.REASON_NOT_SUPPORTED):
                return result.verdict

    async def work():
        async with asyncio.timeout(90), Client(lab.line, "beta", broker, state=lab.state) as beta:
            async with Client(lab.line, "alfa", broker, state=lab.state) as alfa:
                assert (await alfa.command("TN", command_pb2.BUTTON_BIB)).reason == command_pb2.REASON_UNREACHABLE
                alfa.send(vendor_pb2.Requests(crossings=[{"id": "TN", "activation": "ACTIVATION_AUTOMATIC"}]))
                assert await press(beta) == command_pb2.VERDICT_REFUSED
                assert await press(alfa) == command_pb2.VERDICT_ACCEPTED
                await beta.wait_for(lambda reports: reports.crossings[0].status.bib)
            assert alfa.reports is None

            lab.start(*PASAJ, "run", "vendor", lab.line, "--node=vendor-alfa", "--broker", broker, "--state", lab.state)
            await asyncio.to_thread(until, lambda: desk.command("BIB", release=True) == "accepted")
            await beta.wait_for(lambda reports: not reports.crossings[0].status.bib)

            await asyncio.to_thread(up.end)
            async for reports in beta:
                if reports is None:
                    break

    asyncio.run(work())


def test_a_client_goes_beyond_loopback_only_with_tls_or_when_told_to(lab):
    """Nothing connects: no client here is entered."""
    write(lab.line, short_line(vendors=[{"id": "alfa", "commands": ["TN"]}]))
    with pytest.raises(UserError, match="beyond loopback"):
        Client(lab.line, "alfa", "mqtt://broker.invalid", state=lab.state)
    for broker, allowed in (("mqtts://broker.invalid", False), ("mqtt://broker.invalid", True)):
        with pytest.raises(UserError, match="no key"):  # the next thing that it checks
            Client(lab.line, "alfa", broker, state=lab.state, allow_plaintext=allowed)
