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

log = logging.getLogger(__name__)


def add_field(wiring: Wiring, scenario: Path | None, trace: Path | None) -> None:
    line = wiring.network.plan.line
    played = from_rush_hour(line) if wiring.demo else None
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

    field = Field(wiring.network, Script(played, start_s, repeat=wiring.demo), observe)
    if line.rbc and line.rbc.simulated:  # first, so that the field finds it when it starts
        wiring.add_node("rbc", SimulatedRbc(wiring.network, field.radio))
    field.radio.on_change = wiring.add_node("field", field).poke
