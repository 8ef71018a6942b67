"""`pasaj run` and `pasaj keys`: one service against any broker."""

import gc
import logging
import socket
import time
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from pasaj.cli.options import (
    DEFAULT_LISTEN,
    DEFAULT_PORT,
    DEFAULT_STATE,
    Brokers,
    Certificate,
    Hosts,
    Key,
    LinesArgument,
    Listen,
    Plaintext,
    Port,
    ScenarioOption,
    StateFolder,
    TraceOption,
    check_node,
    parse_brokers,
)
from pasaj.files.errors import UserError
from pasaj.hosts.logs import start_logging

if TYPE_CHECKING:
    from pasaj.wire.topics import Network

Service = Literal["concentrator", "controller", "interlocking", "supervision", "field", "vendor"]
_SERVICE = "'field' is simulated, and 'vendor' is a stand-in for a vendor's interlocking."


def run(
    service: Annotated[Service, typer.Argument(metavar="SERVICE", case_sensitive=False, help=_SERVICE)],
    line: LinesArgument,
    broker: Brokers = None,
    allow_plaintext: Plaintext = False,
    node: Annotated[
        list[str] | None, typer.Option(help="Run only this node of the service; in a network, LINE/NODE.")
    ] = None,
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
    """Run one service of a line or a network against an MQTT broker, which it keeps retrying."""
    from pasaj.cli.wiring import Wiring
    from pasaj.hosts.state import State

    brokers = parse_brokers(broker, allow_plaintext)
    if service != "field" and (scenario or trace):
        raise UserError("--scenario and --trace are for the field")
    if service != "supervision" and (listen != DEFAULT_LISTEN or host or certificate or key):
        raise UserError("--listen, --host, --certificate and --key are for supervision")
    start_logging(service, logging.WARNING if demo else logging.INFO, many=line.is_dir())
    with Wiring(State(state), brokers) as wiring:
        if line.is_dir():
            wiring.state.make_room_for_lines()
        chosen = _chosen(line, service, node or [], demo)
        if service == "field":
            from pasaj.cli.simulated_field import add_field
            from pasaj.hosts.lines import scenarios_for, trace_for

            scenarios = scenarios_for(line, scenario)
            for network, path, _ in chosen:
                add_field(wiring, network, scenarios.get(path), trace_for(line, network, trace))
        elif service == "supervision":
            from pasaj.hosts import ports
            from pasaj.hosts.front import read_front

            front = read_front(listen, host or (), certificate, key, allow_plaintext)
            own = ports.listen(port, "--port", front.address) if listen_fd is None else socket.socket(fileno=listen_fd)
            wiring.enter_context(own)

            from pasaj.cli.supervision import add_supervision

            add_supervision(wiring, [network for network, _, _ in chosen], front, own, many=line.is_dir())
        else:
            for network, _, names in chosen:
                for name in names:
                    wiring.add_node(network, name)
        wiring.run()


def _chosen(source: Path, service: str, asked: list[str], demo: bool) -> Iterator[tuple["Network", Path, list[str]]]:
    """Each line on which we have nodes. A node keeps only what it needs of a plan, and the rest is freed as we go."""
    from pasaj.hosts.lines import name_of, read_lines

    known: list[str] = []
    for network, path in read_lines(source, director=demo):
        nodes = {name_of(network, each, source.is_dir()): each for each in network.nodes_of(service)}
        known += nodes
        if ours := [each for name, each in nodes.items() if not asked or name in asked]:
            yield network, path, ours
        gc.collect()
    if not known:
        raise UserError(f"{source}: this line has nothing for a {service} to do")
    for name in asked:
        check_node(name, known, kind=f"{service} nodes")


def keys(
    line: LinesArgument,
    state: StateFolder = DEFAULT_STATE,
    rotate: Annotated[
        Literal["add", "switch", "retire"] | None,
        typer.Option(case_sensitive=False, help="Take this step of replacing the keys of a running line."),
    ] = None,
    node: Annotated[str | None, typer.Option(help="Rotate only the keys that this node shares.")] = None,
) -> None:
    """Make the keys that a line's nodes lack, or rotate them. Each node needs only its own file."""
    from pasaj.hosts.keys import POLL_S
    from pasaj.hosts.lines import Lines
    from pasaj.hosts.state import State

    lines = Lines(line)
    check_node(node, list(lines.nodes()))
    if rotate is None and node is not None:
        raise UserError("--node is for --rotate")
    states = State(state).of_lines(lines)
    where = Path(state, "lines/LINE/keys") if lines.many else next(iter(states.values())).keys_folder
    if rotate is None:
        made = sum(kept.make_keys(network) for network, kept in states.items())
        print(f"Made {made} keys. The files, one for each node, are in {where}.")
        return
    changed = []
    for network, only in [lines.nodes()[node]] if node else [(each, None) for each in lines]:
        changed += [lines.name_of(network, each) for each in states[network].rotate_keys(network, rotate, only)]
    time.sleep(3 * POLL_S)  # nodes on this folder take up one step before a script can take the next
    then = {"add": "run --rotate switch", "switch": "run --rotate retire", "retire": "the old keys are worthless"}
    print(f"Changed in {where}: {', '.join(changed) or 'nothing'}.")
    print(f"Once every node has taken up its file, {then[rotate]}.")
