"""`pasaj run` and `pasaj keys`: one service against any broker."""

import logging
import time
from pathlib import Path
from typing import Annotated, Literal

import typer

from pasaj.cli.options import (
    DEFAULT_LISTEN,
    DEFAULT_PORT,
    DEFAULT_STATE,
    Brokers,
    Certificate,
    Hosts,
    Key,
    LineFile,
    Listen,
    Plaintext,
    Port,
    ScenarioOption,
    StateFolder,
    TraceOption,
    check_node,
    parse_brokers,
    start_logging,
)
from pasaj.files.errors import UserError

Service = Literal["concentrator", "controller", "interlocking", "supervision", "field", "vendor"]
_SERVICE = "'field' is simulated, and 'vendor' is a stand-in for a vendor's interlocking."


def run(
    service: Annotated[Service, typer.Argument(metavar="SERVICE", case_sensitive=False, help=_SERVICE)],
    line: LineFile,
    broker: Brokers = None,
    allow_plaintext: Plaintext = False,
    node: Annotated[list[str] | None, typer.Option(help="Run only this node of the service.")] = None,
    state: StateFolder = DEFAULT_STATE,
    port: Port = DEFAULT_PORT,
    listen: Listen = DEFAULT_LISTEN,
    host: Hosts = None,
    certificate: Certificate = None,
    key: Key = None,
    scenario: ScenarioOption = None,
    trace: TraceOption = None,
    demo: Annotated[bool, typer.Option(hidden=True)] = False,
    listen_fd: Annotated[int | None, typer.Option(hidden=True)] = None,
) -> None:
    """Run one service of a line against an MQTT broker, which it keeps retrying."""
    from pasaj.cli.wiring import Wiring
    from pasaj.design.plan import read_plan
    from pasaj.hosts.state import State
    from pasaj.wire.topics import Network

    network = Network(read_plan(line), director=demo)
    brokers = parse_brokers(broker, allow_plaintext)
    known = network.nodes_of(service)
    if not known:
        raise UserError(f"{line}: this line has nothing for a {service} to do")
    if unknown := sorted(set(node or ()) - set(known)):
        raise UserError(f"--node: the line's {service} nodes are {', '.join(known)}, not {unknown[0]}")
    if service != "field" and (scenario or trace):
        raise UserError("--scenario and --trace are for the field")
    if service != "supervision" and (listen != DEFAULT_LISTEN or host or certificate or key):
        raise UserError("--listen, --host, --certificate and --key are for supervision")
    start_logging(service, logging.WARNING if demo else logging.INFO)
    front = None
    if service == "supervision":
        from pasaj.hosts.front import read_front

        front = read_front(listen, host or (), certificate, key, allow_plaintext)
    with Wiring(network, State(state), brokers) as wiring:
        if service == "field":
            from pasaj.cli.simulated_field import add_field

            add_field(wiring, scenario, trace)
        elif front is not None:
            wiring.add_supervision(front, port, listen_fd)
        else:
            for name in dict.fromkeys(node or known):
                wiring.add_node(name)
        wiring.run()


def keys(
    line: LineFile,
    state: StateFolder = DEFAULT_STATE,
    rotate: Annotated[
        Literal["add", "switch", "retire"] | None,
        typer.Option(case_sensitive=False, help="Take this step of replacing the keys of a running line."),
    ] = None,
    node: Annotated[str | None, typer.Option(help="Rotate only the keys that this node shares.")] = None,
) -> None:
    """Make the keys that a line's nodes lack, or rotate them. Each node needs only its own file."""
    from pasaj.design.plan import read_plan
    from pasaj.hosts.keys import POLL_S
    from pasaj.hosts.state import State
    from pasaj.wire.topics import Network

    network = Network(read_plan(line))
    check_node(node, network.nodes)
    if rotate is None:
        if node is not None:
            raise UserError("--node is for --rotate")
        made = State(state).make_keys(network)
        print(f"Made {made} keys. The files, one for each node, are in {Path(state, 'keys')}.")
        return
    changed = State(state).rotate_keys(network, rotate, node)
    time.sleep(3 * POLL_S)  # nodes on this folder take up one step before a script can take the next
    then = {"add": "run --rotate switch", "switch": "run --rotate retire", "retire": "the old keys are worthless"}
    print(f"Changed in {Path(state, 'keys')}: {', '.join(changed) or 'nothing'}.")
    print(f"Once every node has taken up its file, {then[rotate]}.")
