"""Polls the Modbus modules: read, let the logic act, write the coils, and only then feed the watchdog."""

import asyncio
import itertools
import logging
from collections.abc import Awaitable, Callable, Iterable, Iterator

from pymodbus.client import AsyncModbusTcpClient
from pymodbus.exceptions import ModbusException
from pymodbus.pdu import ModbusPDU

from pasaj.gateway.logic import Gateway
from pasaj.gateway.module import READING_HOLDS_S, Image, ModuleState
from pasaj.gateway.wires import TABLES, Table

log = logging.getLogger(__name__)

_RETRY_S = 0.5
_MOST_IN_REQUEST = {"coils": 1968, "inputs": 2000, "registers": 125}  # Modbus's own limits


class _PollError(Exception):
    pass


def _runs(addresses: Iterable[int], table: Table) -> Iterator[range]:
    """A request never spans an address that the map leaves out, which may not exist or may be someone else's."""
    for _, group in itertools.groupby(enumerate(sorted(addresses)), lambda pair: pair[1] - pair[0]):
        run, most = [address for _, address in group], _MOST_IN_REQUEST[table]
        yield from (range(first, min(first + most, run[-1] + 1)) for first in run[::most])


async def _answer(request: Awaitable[ModbusPDU], what: str) -> ModbusPDU:
    response = await request
    if response.isError():
        raise _PollError(f"Modbus exception {response.exception_code} on {what}")
    return response


def _end_if_cancelled() -> None:
    """pymodbus may report that as a failed request, and Python 3.11 loses it if the answer has just come."""
    if (task := asyncio.current_task()) and task.cancelling():
        raise asyncio.CancelledError


class Poller:
    def __init__(self, gateway: Gateway, state: ModuleState, now_s: Callable[[], float], poke: Callable[[], None]):
        self._gateway, self._state, self._module = gateway, state, state.module
        self._now_s, self._poke = now_s, poke
        self._runs = {table: list(_runs(state.wires[table], table)) for table in TABLES}
        self._trouble: str | None = ""  # as last logged

    async def run(self) -> None:
        """Until cancelled. After any failure it connects anew, so a late answer cannot pass for the next one's."""
        module = self._module
        while True:
            client = AsyncModbusTcpClient(
                module.host, port=module.port, timeout=READING_HOLDS_S, retries=0, reconnect_delay=0
            )
            try:
                if not await client.connect():
                    raise _PollError("no connection")
                await self._poll(client)
            except (_PollError, ModbusException, OSError) as error:
                self._gateway.lost(self._state)
                self._poke()
                self._report(str(error) if isinstance(error, _PollError) else "no answer")
            finally:
                client.close()
            _end_if_cancelled()
            await asyncio.sleep(_RETRY_S)

    async def _poll(self, client: AsyncModbusTcpClient) -> None:
        for count in itertools.count(1):
            begun_s = self._now_s()
            async with asyncio.timeout(READING_HOLDS_S):
                image = await self._read(client)
                trouble = self._gateway.polled(self._state, image, begun_s, self._now_s())
                self._poke()
                written_s = self._now_s()
                await self._write(client, self._state.coils_to_write(written_s), count)
            if count > 1:  # the first poll is never enough
                self._report(trouble)
            _end_if_cancelled()
            await asyncio.sleep(self._state.next_poll_s(written_s) - self._now_s())

    async def _read(self, client: AsyncModbusTcpClient) -> Image:
        """Levels before contacts: a train that arrives in between must not look like a relay that has stuck."""
        image: dict[Table, dict[int, int]] = {}
        reads: dict[Table, Callable[..., Awaitable[ModbusPDU]]] = {
            "coils": client.read_coils,
            "registers": client.read_input_registers,
            "inputs": client.read_discrete_inputs,
        }
        for table, read in reads.items():
            image[table] = {}
            for run in self._runs[table]:
                what = f"reading {table} {run[0]} to {run[-1]}"
                response = await _answer(read(run[0], count=len(run), device_id=self._module.unit), what)
                values = response.registers if table == "registers" else response.bits
                if len(values) < len(run):
                    raise _PollError(f"a short answer on {what}")
                image[table].update(zip(run, values, strict=False))
        return image

    async def _write(self, client: AsyncModbusTcpClient, coils: dict[int, bool], count: int) -> None:
        unit, watchdog = self._module.unit, self._module.watchdog
        for run in self._runs["coils"]:
            request = client.write_coils(run[0], [coils[address] for address in run], device_id=unit)
            await _answer(request, f"writing coils {run[0]} to {run[-1]}")
        if not self._state.may_feed:
            return
        if watchdog.coil is not None:
            await _answer(client.write_coil(watchdog.coil, count % 2 == 1, device_id=unit), "the watchdog")
        elif watchdog.holding_register is not None:
            request = client.write_register(watchdog.holding_register, 1 + count % 65535, device_id=unit)
            await _answer(request, "the watchdog")

    def _report(self, trouble: str | None) -> None:
        if trouble != self._trouble:
            self._trouble, module = trouble, self._module
            state = f"is silent ({trouble}); retrying" if trouble else "is heard"
            level = logging.WARNING if trouble else logging.INFO
            log.log(level, "module %s at %s:%d %s", module.id, module.host, module.port, state)


async def report_contacts(gateway: Gateway) -> None:
    """The desk shows the restrictive reading of a faulty pair. This tells the maintainer which pair it is."""
    known: set[tuple[str, ...]] = set()
    while True:
        await asyncio.sleep(1)
        faulty = gateway.faulty_contacts()
        for pair in sorted(faulty - known):
            log.warning("%s and %s are both closed or both open", *pair)
        for pair in sorted(known - faulty):
            log.info("%s and %s are no longer found alike", *pair)
        known = faulty
