"""`pasaj up` and `pasaj demo`: a whole line on this machine."""

import logging
import tempfile
from pathlib import Path
from typing import Annotated

import typer

from pasaj.cli.options import (
    DEFAULT_LISTEN,
    DEFAULT_PORT,
    DEFAULT_STATE,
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
)
from pasaj.files.errors import UserError
from pasaj.hosts.logs import start_logging


def up(
    line: LinesArgument,
    port: Port = DEFAULT_PORT,
    listen: Listen = DEFAULT_LISTEN,
    host: Hosts = None,
    certificate: Certificate = None,
    key: Key = None,
    allow_plaintext: Plaintext = False,
    broker_port: Annotated[int, typer.Option(min=0, max=65535, help="The broker's port. 0 takes any free one.")] = 0,
    state: StateFolder = DEFAULT_STATE,
    scenario: ScenarioOption = None,
    trace: TraceOption = None,
    stand_ins: Annotated[bool, typer.Option("--stand-ins", help="Also run a stand-in for each vendor.")] = False,
) -> None:
    """Run a line or a network: the embedded broker, the four services and the simulated field, each as a process."""
    from pasaj.hosts.front import read_front
    from pasaj.hosts.lines import Lines, scenarios_for, trace_for
    from pasaj.hosts.state import State
    from pasaj.hosts.up import run_line
    from pasaj.line.scenario import read_scenario
    from pasaj.simulation.trace import open_trace

    lines = Lines(line)
    if stand_ins and not lines.nodes("vendor"):
        raise UserError(f"--stand-ins: {line} has no vendors")
    start_logging("up")
    front = read_front(listen, host or (), certificate, key, allow_plaintext)
    given = [("listen", listen), ("certificate", certificate), ("key", key), *(("host", name) for name in host or ())]
    supervision = [f"--{option}={value}" for option, value in given if value] + ["--allow-plaintext"] * allow_plaintext
    scenarios = scenarios_for(line, scenario)
    for network, path in lines.files.items():
        if path in scenarios:
            read_scenario(scenarios[path], network.plan.line, field_only=True)
        if own := trace_for(line, network, trace):
            open_trace(own).close()
    field = [f"--{option}={path}" for option, path in (("scenario", scenario), ("trace", trace)) if path]

    def announce(link: str) -> None:
        name = f"The network in {line}" if lines.many else next(iter(lines)).plan.line.name
        print(f"{name} is running; Ctrl-C ends it. This link logs you in:\n{link}", flush=True)

    options: dict[str, list[str]] = {"supervision": supervision, "field": field} | ({"vendor": []} if stand_ins else {})
    run_line(lines, State(state), front, (port, broker_port), options, announce)


def demo(port: Port = DEFAULT_PORT) -> None:
    """Run 20 km of line 300, with an invented layout and the trains of a real day. Nothing is kept afterwards."""
    from pasaj.demo.day import LINE
    from pasaj.hosts.lines import Lines
    from pasaj.hosts.state import State
    from pasaj.hosts.up import run_line
    from pasaj.supervision.api.front import Front
    from pasaj.wire.topics import SERVICES

    lines = Lines(LINE, director=True)
    plan = next(iter(lines)).plan
    start_logging("demo", logging.WARNING)

    def announce(link: str) -> None:
        print(f"{plan.line.name}. {plan.line.note}\nCtrl-C ends the demo. This link logs you in:\n{link}", flush=True)

    with tempfile.TemporaryDirectory(prefix="pasaj-demo-") as folder:
        options = {service: ["--demo"] for service in (*SERVICES, "field")}
        run_line(lines, State(Path(folder)), Front(), (port, 0), options, announce)
