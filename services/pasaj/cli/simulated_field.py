"""Puts the simulated field into a process, with the safety monitors that watch it."""

import logging
from functools import partial
from pathlib import Path

from pasaj.cli.wiring import Wiring
from pasaj.demo.day import from_rush_hour
from pasaj.field.logic import Field
from pasaj.field.rbc import SimulatedRbc
from pasaj.field.script import Script
from pasaj.hosts.live import now_s
from pasaj.line.scenario import read_scenario
from pasaj.simulation.monitor import Monitor
from pasaj.simulation.station.monitor import StationMonitor
from pasaj.simulation.trace import open_trace, trace_line
from pasaj.wire.topics import Network

log = logging.getLogger(__name__)


def add_field(wiring: Wiring, network: Network, scenario: Path | None, trace: Path | None) -> None:
    line, demo = network.plan.line, "director" in network.nodes
    played = from_rush_hour(line) if demo else None
    if scenario is not None:
        played = read_scenario(scenario, line, field_only=True)
    file = wiring.enter_context(open_trace(trace)) if trace else None
    report = partial(log.error, "safety rule broken: %s")
    monitor, stations, start_s = Monitor(), StationMonitor(line, report), now_s()

    def observe(at_s: float, name: str, key: str, value: object) -> None:
        if file is not None:
            file.write(trace_line(at_s - start_s, name, key, value))
        stations.see(at_s - start_s, name, key, value)
        if (arrival := monitor.see(at_s - start_s, name, key, value)) and arrival.breach:
            report(arrival.breach)

    field = Field(network, Script(played, start_s, repeat=demo), observe)
    if line.rbc and line.rbc.simulated:  # first, so that the field finds it when it starts
        wiring.add_node(network, "rbc", SimulatedRbc(network, field.radio))
    field.radio.on_change = wiring.add_node(network, "field", field).poke
