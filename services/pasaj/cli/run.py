"""`pasaj run` and `pasaj keys`: one service against any broker."""

import logging
from pathlib import Path
from typing import Annotated, Literal

import typer

from pasaj.cli.options import (
    DEFAULT_PORT,
    DEFAULT_STATE,
    LineFile,
    Port,
    ScenarioOption,
    StateFolder,
    TraceOption,
    start_logging,
)
from pasaj.files.errors import UserError

Service = Literal["concentrator", "controller", "interlocking", "supervision", "field"]


def run(
    service: Annotated[Service, typer.Argument(metavar="SERVICE", case_sensitive=False, help="'field' is simulated.")],
    line: LineFile,
    broker: Annotated[
        list[str] | None,
        typer.Option(
            envvar="PASAJ_BROKER",
            metavar="URL",
            help="mqtt://[USER:PASSWORD@]HOST[:PORT]. Give it twice to use two brokers at once.",
            show_default="mqtt://127.0.0.1:1883",
        ),
    ] = None,
    node: Annotated[list[str] | None, typer.Option(help="Run only this node of the service.")] = None,
    state: StateFolder = DEFAULT_STATE,
    port: Port = DEFAULT_PORT,
    scenario: ScenarioOption = None,
    trace: TraceOption = None,
    demo: Annotated[bool, typer.Option(hidden=True)] = False,
    listen_fd: Annotated[int | None, typer.Option(hidden=True)] = None,
) -> None:
    """Run one service of a line against an MQTT broker, which it keeps retrying."""
    from pasaj.cli.wiring import Wiring
    from pasaj.design.plan import read_plan
    from pasaj.hosts.mqtt import Broker
    from pasaj.hosts.state import State
    from pasaj.wire.topics import Network

    network = Network(read_plan(line), director=demo)
    brokers = [Broker.parse(address) for address in broker or ["mqtt://127.0.0.1:1883"]]
    known = network.nodes_of(service)
    if not known:
        raise UserError(f"{line}: this line has nothing for a {service} to do")
    if unknown := sorted(set(node or ()) - set(known)):
        raise UserError(f"--node: the line's {service} nodes are {', '.join(known)}, not {unknown[0]}")
    if service != "field" and (scenario or trace):
        raise UserError("--scenario and --trace are for the field")
    start_logging(service, logging.WARNING if demo else logging.INFO)
    with Wiring(network, State(state), list(dict.fromkeys(brokers))) as wiring:
        if service == "field":
            from pasaj.cli.simulated_field import add_field

            add_field(wiring, scenario, trace)
        elif service == "supervision":
            wiring.add_supervision(port, listen_fd)
        else:
            for name in dict.fromkeys(node or known):
                wiring.add_node(name)
        wiring.run()


def keys(line: LineFile, state: StateFolder = DEFAULT_STATE) -> None:
    """Make the keys that a line's nodes lack. Each node needs only its own file."""
    from pasaj.design.plan import read_plan
    from pasaj.hosts.state import State
    from pasaj.wire.topics import Network

    network = Network(read_plan(line))
    made = State(state).make_keys(network)
    print(f"Made {made} keys. The files, one for each node, are in {Path(state, 'keys')}.")
