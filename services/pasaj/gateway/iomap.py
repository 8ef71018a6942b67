"""The I/O map: which address of which Modbus module each wire is on. docs/gateway.md describes the file."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from pasaj.files.document import Document, Problem
from pasaj.files.values import Id, Number, Record, nearest
from pasaj.gateway.equipment import Equipment
from pasaj.gateway.wires import TABLES, Device, Table
from pasaj.line.model import Format, TopicWord
from pasaj.wire.topics import Network

_FIRST_PORT = 5020
_DEVICES_IN_TEMPLATE_MODULE = 16


def _host(name: str) -> str:
    if not re.fullmatch(r"([\w-]{1,63}\.)*[\w-]{1,63}|[\da-fA-F]*:[\da-fA-F]*:[\da-fA-F:.]*", name, re.ASCII):
        raise ValueError(f"'{name}' is no host name or IP address; the port has a key of its own")
    return name.lower()


def _address(value: Any) -> Any:
    return int(value, 16) if isinstance(value, str) and re.fullmatch(r"0x[\da-f]{1,8}", value.lower()) else value


Address = Annotated[int, BeforeValidator(_address), Field(ge=0, le=65535)]


class Register(Record):
    address: Address
    scale: Annotated[Number, Field(gt=0, le=1000)] | None = None


class Watchdog(Record):
    coil: Address | None = None
    holding_register: Address | None = None


class Module(Record):
    id: Id
    host: Annotated[str, Field(max_length=253), AfterValidator(_host)]
    port: int = Field(default=502, ge=1, le=65535)
    unit: int = Field(default=1, ge=0, le=255)
    watchdog: Watchdog = Watchdog()
    coils: dict[str, Address] = Field(default_factory=dict)
    inputs: dict[str, Address] = Field(default_factory=dict)
    registers: dict[
        str,
        Annotated[Register, BeforeValidator(lambda given: given if isinstance(given, dict) else {"address": given})],
    ] = Field(default_factory=dict)

    def addresses(self, table: Table) -> dict[str, int]:
        if table == "registers":
            return {name: each.address for name, each in self.registers.items()}
        return self.coils if table == "coils" else self.inputs


class IoMap(Record):
    format: Format
    hut: TopicWord | None = None
    modules: tuple[Module, ...] = Field(default=(), max_length=1000)


def node_of(hut: str | None) -> str:
    return f"field-{hut}" if hut else "field"


def unknown_hut(network: Network, hut: str | None) -> str | None:
    huts = network.plan.line.gateways
    return f"the line's 'gateways' has no hut '{hut}'{nearest(hut, huts)}" if hut and hut not in huts else None


def read_map(path: Path, network: Network) -> IoMap:
    document = Document(path)
    io_map = document.parse(IoMap)
    if cause := unknown_hut(network, io_map.hut):
        document.refuse([(("hut",), cause)])
    equipment = Equipment(network, node_of(io_map.hut))
    document.refuse([*_module_problems(io_map), *_wire_problems(io_map, equipment)])
    mapped = {name for module in io_map.modules for table in TABLES for name in module.addresses(table)}
    missing = (wire for wire in equipment.wires.values() if wire.name not in mapped)
    document.refuse((("modules",), f"'{wire.name}' is missing from the {wire.table}") for wire in missing)
    return io_map


def _module_problems(io_map: IoMap) -> Iterator[Problem]:
    ids: set[str] = set()
    places: dict[tuple[str, int, int], str] = {}
    for index, module in enumerate(io_map.modules):
        place, watchdog = ("modules", index), module.watchdog
        if module.id in ids:
            yield (*place, "id"), f"there is already a module '{module.id}'"
        elif (first := places.setdefault((module.host, module.port, module.unit), module.id)) != module.id:
            yield place, f"module '{module.id}' has the host, port and unit of '{first}'"
        ids.add(module.id)
        if not any(map(module.addresses, TABLES)):
            yield place, f"module '{module.id}' has no coils, inputs or registers"
        if watchdog.coil is not None and watchdog.holding_register is not None:
            yield (*place, "watchdog"), "watchdog: give a coil or a holding_register, not both"
        elif module.coils and watchdog == Watchdog():
            yield place, f"module '{module.id}' needs a watchdog, or its coils would hold when the gateway dies"


def _wire_problems(io_map: IoMap, equipment: Equipment) -> Iterator[Problem]:
    owners: dict[str, str] = {}
    for index, module in enumerate(io_map.modules):
        for table in TABLES:
            taken = {module.watchdog.coil: "the watchdog"} if table == "coils" else {}
            for name, address in module.addresses(table).items():
                place, wire = ("modules", index, table, name), equipment.wires.get(name)
                if wire is None:
                    yield place, f"the node {equipment.node} has no wire '{name}'{nearest(name, equipment.wires)}"
                elif wire.table != table:
                    yield place, f"'{name}' belongs in the {wire.table}, not the {table}"
                elif name in owners:
                    yield place, f"'{name}' is already on module '{owners[name]}'"
                elif address in taken:
                    yield place, f"'{name}': address {address} is already that of {taken[address]}"
                owners[name], taken[address] = module.id, f"'{name}'"


def template(network: Network, hut: str | None) -> str:
    """A complete map, with each module on a port of this machine."""
    equipment = Equipment(network, node_of(hut))
    groups: list[tuple[str, list[Device]]] = [(each.id, [each]) for each in equipment.crossings]
    size = _DEVICES_IN_TEMPLATE_MODULE
    for kind, devices in (("circuits", equipment.circuits), ("lineside", equipment.lineside)):
        groups += [(f"{kind}-{n // size + 1}", [*devices[n : n + size]]) for n in range(0, len(devices), size)]
    lines = ["# Addresses count from 0, as in a Modbus request.", "format: 1"]
    lines += [*([f"hut: {_quoted(hut)}"] if hut else []), "modules:"]
    for port, (name, members) in enumerate(groups, _FIRST_PORT):
        lines += [f"  - id: {_quoted(name)}", "    host: 127.0.0.1", f"    port: {port}", "    unit: 1"]
        for table in TABLES:
            wires = [wire for device in members for wire in device.wires if wire.table == table]
            lines += ["    watchdog: {holding_register: 0}"] if wires and table == "coils" else []
            lines += [f"    {table}:"] if wires else []
            for address, wire in enumerate(wires):
                value = f"{{address: {address}, scale: {wire.scale:g}}}" if table == "registers" else address
                lines.append(f"      {_quoted(wire.name)}: {value}")
    return "\n".join(lines) + "\n"


def _quoted(name: str) -> str:
    plain = re.fullmatch(r"\w[\w.-]*", name) and name.lower() != "null"
    return name if plain else json.dumps(name, ensure_ascii=False)
