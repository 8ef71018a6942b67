"""Serves a bench's modules over Modbus TCP on loopback, takes typed commands, and says what the equipment does."""

import asyncio
import math
import sys
import threading
import time
from collections import defaultdict
from functools import partial

from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

from pasaj.files.errors import UserError
from pasaj.files.values import nearest
from pasaj.gateway.bench import Bench
from pasaj.gateway.iomap import IoMap, Module
from pasaj.gateway.wires import Table

_LOOPBACK = "127.0.0.1"
_READS: dict[int, Table] = {1: "coils", 2: "inputs", 4: "registers"}  # by function code
_USAGE = "Type 'occupy SECTION', 'vacate SECTION', 'force WIRE VALUE' or 'release WIRE'."
_FLASH_GAP_S = 1.2  # a coil that changes sooner than this is flashing


async def serve(bench: Bench, io_map: IoMap) -> None:
    """Until cancelled."""
    devices = defaultdict(list)
    for module in io_map.modules:
        if module.host not in (_LOOPBACK, "localhost"):
            raise UserError(f"module '{module.id}' is at {module.host}; a bench serves only {_LOOPBACK}")
        devices[module.port].append(_device(bench, module))
    for port, units in devices.items():
        try:
            await ModbusTcpServer(units, address=(_LOOPBACK, port)).serve_forever(background=True)
        except RuntimeError:
            raise UserError(f"port {port} is in use or cannot be used; give its module another in the map") from None
    print(f"Serving {', '.join(module.id for module in io_map.modules)}. {_USAGE}", flush=True)
    threading.Thread(target=_listen, args=(bench, asyncio.get_running_loop()), daemon=True).start()
    await _narrate(bench)


def _device(bench: Bench, module: Module) -> SimDevice:
    def bits(*addresses: int) -> list[SimData]:
        return [SimData(0, values=[False] * 16 * (max(addresses) // 16 + 1), datatype=DataType.BITS)]

    def registers(*addresses: int) -> list[SimData]:
        return [SimData(0, count=max(addresses) + 1, values=0, datatype=DataType.REGISTERS)]

    tables = (
        bits(module.watchdog.coil or 0, *module.coils.values()),
        bits(0, *module.inputs.values()),
        registers(module.watchdog.holding_register or 0),
        registers(0, *module.addresses("registers").values()),
    )

    async def access(
        function: int, start: int, address: int, count: int, words: list[int], values: list[int] | list[bool] | None
    ) -> None:
        now_s, watchdog = time.monotonic(), module.watchdog
        if function in _READS:
            for at, value in bench.read(module, now_s)[_READS[function]].items():
                if _READS[function] == "registers":
                    words[at] = value
                else:  # pymodbus keeps 16 bits in a word
                    words[at // 16] = words[at // 16] & ~(1 << at % 16) | bool(value) << at % 16
        elif values and (function, address) in ((5, watchdog.coil), (6, watchdog.holding_register)):
            bench.feed(module, now_s)
        elif values and function in (5, 15):
            bench.write(module, dict(enumerate(map(bool, values), address)), now_s)

    return SimDevice(module.unit, tables, action=access)


def _listen(bench: Bench, loop: asyncio.AbstractEventLoop) -> None:
    with open(sys.stdin.fileno(), "rb", buffering=0, closefd=False) as typed:  # a buffer's lock would hold up the exit
        for line in iter(partial(typed.readline, 1000), b""):
            loop.call_soon_threadsafe(_obey, bench, line.decode(errors="replace"))


def _obey(bench: Bench, line: str) -> None:
    verb, _, name = line.strip().partition(" ")
    value = "0"
    if verb == "force":
        name, _, value = name.rpartition(" ")
    sections = [each.id for each in bench.equipment.circuits]
    inputs = [each.name for each in bench.equipment.wires.values() if each.table != "coils"]
    known = {"occupy": sections, "vacate": sections, "force": inputs, "release": inputs}.get(verb)
    if known is None or not name or not value.replace(".", "", 1).isdecimal() or len(value) > 9:
        print(_USAGE, flush=True)
    elif name not in known:
        print(f"There is no '{name}'{nearest(name, known)}.", flush=True)
    elif verb == "force":
        bench.forced[name] = float(value)
    elif verb == "release":
        bench.forced.pop(name, None)
    else:
        (bench.occupied.add if verb == "occupy" else bench.occupied.discard)(name)


async def _narrate(bench: Bench) -> None:
    """Each coil as 1, 0 or pulsing, and the contacts of booms and points."""
    ends = (".up", ".down", ".normal", ".reverse")
    names = [name for name in bench.equipment.wires if name in bench.coils or name.endswith(ends)]
    last, said = dict.fromkeys(names, 0), dict.fromkeys(names, "0")
    changes_s = {name: [-math.inf] * 3 for name in names}
    while True:
        now_s = time.monotonic()
        values = bench.values(now_s)
        for name in names:
            if last[name] != (value := int(values.get(name, 0))):
                last[name], changes_s[name] = value, [*changes_s[name][1:], now_s]
            limit_s = _FLASH_GAP_S if said[name] == "pulsing" else -1
            pulsing = now_s - changes_s[name][0] < 2 * _FLASH_GAP_S or now_s - changes_s[name][-1] < limit_s
            if said[name] != (state := "pulsing" if pulsing else str(value)):
                said[name] = state
                print(time.strftime("%H:%M:%S"), name, state, flush=True)
        await asyncio.sleep(0.1)
