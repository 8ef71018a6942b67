"""`pasaj gateway` and `pasaj bench`: real field equipment on Modbus TCP, and a way to try that without it."""

import logging
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from pasaj.cli.options import DEFAULT_STATE, Brokers, LineFile, Plaintext, StateFolder, parse_brokers
from pasaj.files.errors import UserError
from pasaj.hosts.logs import start_logging

app = typer.Typer(no_args_is_help=True)

_MAP = typer.Argument(metavar="MAP", help="The I/O map.", show_default=False)


@app.command()
def gateway(
    line: LineFile,
    map_file: Annotated[Path | None, _MAP] = None,
    template: Annotated[bool, typer.Option("--template", help="Print a complete map to fill in.")] = False,
    hut: Annotated[str | None, typer.Option(help="With --template: one of the line's 'gateways'.")] = None,
    check: Annotated[bool, typer.Option("--check", help="Check the map, and connect to nothing.")] = False,
    broker: Brokers = None,
    allow_plaintext: Plaintext = False,
    state: StateFolder = DEFAULT_STATE,
) -> None:
    """Work real equipment through Modbus TCP modules, in place of the simulated field."""
    from pasaj.design.plan import read_plan
    from pasaj.gateway import iomap
    from pasaj.wire.topics import Network

    if template == (map_file is not None):
        raise UserError("give either a MAP, or --template to print one")
    if hut and not template:
        raise UserError("--hut is for --template; a map names its hut itself")
    network = Network(read_plan(line))
    if map_file is None:
        if cause := iomap.unknown_hut(network, hut):
            raise UserError(f"--hut: {cause}")
        print(iomap.template(network, hut), end="")
        return
    io_map = iomap.read_map(map_file, network)
    if check:
        for each in io_map.modules:
            counts = f"{len(each.coils)} coils, {len(each.inputs)} inputs, {len(each.registers)} registers"
            print(f"{each.id} at {each.host}:{each.port}, unit {each.unit}: {counts}")
        print(f"The map has every wire of the node {iomap.node_of(io_map.hut)}.")
        return

    from pasaj.cli.wiring import Wiring
    from pasaj.gateway.logic import Gateway
    from pasaj.gateway.polling import Poller, report_contacts
    from pasaj.hosts.live import now_s
    from pasaj.hosts.state import State

    brokers = parse_brokers(broker, allow_plaintext)
    _start_logging("gateway")
    with Wiring(State(state), brokers) as wiring:
        logic = Gateway(network, io_map)
        live = wiring.add_node(network, logic.node, logic)
        wiring.jobs += [Poller(logic, module, now_s, live.poke).run for module in logic.modules]
        wiring.jobs.append(partial(report_contacts, logic))
        wiring.run()


@app.command()
def bench(line: LineFile, map_file: Annotated[Path, _MAP]) -> None:
    """Serve a map's modules on loopback, with simulated equipment, to try a gateway without hardware."""
    import asyncio

    from pasaj.design.plan import read_plan
    from pasaj.gateway.bench import Bench
    from pasaj.gateway.iomap import read_map
    from pasaj.gateway.serving import serve
    from pasaj.wire.topics import Network

    network = Network(read_plan(line))
    io_map = read_map(map_file, network)
    _start_logging("bench")
    with suppress(KeyboardInterrupt):
        asyncio.run(serve(Bench(network, io_map), io_map))


def _start_logging(name: str) -> None:
    start_logging(name)
    logging.getLogger("pymodbus").setLevel(logging.CRITICAL)  # it would report every retry
