"""The simulated field of a whole network, as a process that prints what it sees, one JSON array a line.

Arguments: the generated folder, the state folder, and the brokers. The trains start at SIGUSR1."""

import asyncio
import json
import math
import signal
import sys
import time
from pathlib import Path

from pasaj.cli.wiring import Wiring
from pasaj.field.logic import Field
from pasaj.field.script import Script
from pasaj.hosts.lines import Lines, scenarios_for
from pasaj.hosts.live import now_s
from pasaj.hosts.logs import start_logging
from pasaj.hosts.mqtt import Broker
from pasaj.hosts.state import State
from pasaj.line.scenario import read_scenario
from pasaj.simulation.monitor import Monitor
from pasaj.wire.logic import News
from pasaj.wire.topics import OUTPUTS, Channel, Network

NEAR_M = 6000  # beyond this no train has a say in a crossing or a signal


def tell(*what: object) -> None:
    print(json.dumps([time.time(), *what]), flush=True)


class Watched(Field):
    def __init__(self, network: Network, script: Script) -> None:
        self.plan, self.name = network.plan, network.plan.line.id
        self.monitor = Monitor()
        self.occupied: set[str] = set()
        self.warned: set[str] = set()
        self.shunted_s: dict[str, float] = {}
        self.places_m = {each.id: each.at for each in self.plan.line.crossings}
        self.places_m |= {each.id: each.at for each in self.plan.line.signals}
        self.triggers = {
            name: {row.sections[0] for each in approaches for row in each.rows}
            for name, approaches in self.plan.approaches.items()
        }
        super().__init__(network, script, self.see)
        self.show_wheels()

    def hear(self, channel: Channel, news: News | None) -> None:
        if channel.topic is OUTPUTS and news:
            warned = {each.id for each in news.message.crossings if each.warning}
            for name in warned - self.warned:
                shunted_s = max(self.shunted_s.get(each, -math.inf) for each in self.triggers[name])
                tell("warning", self.plan.depends_on_routes(name), news.heard_s - shunted_s)
            self.warned = warned
        super().hear(channel, news)

    def see(self, at_s: float, name: str, key: str, value: object) -> None:
        if key == "wheels" and not value:
            self.occupied.discard(name)
        elif key == "wheels" and name not in self.occupied:
            self.occupied.add(name)
            self.shunted_s[name] = at_s
            tell("occupied", self.name, name)
        elif (key, value) in (("red", True), ("aspect", "stop")) and not self.train_near(name):
            tell("needless", key, self.name, name)
        if arrival := self.monitor.see(at_s, name, key, value):
            tell("passage", arrival.breach)

    def train_near(self, name: str) -> bool:
        sections, at_m = (self.plan.layout.sections[each] for each in self.occupied), self.places_m[name]
        return any(each.start_m - NEAR_M < at_m < each.end_m + NEAR_M for each in sections)


def main(folder: str, state: str, *brokers: str) -> None:
    start_logging("field", many=True)
    lines = Lines(Path(folder, "lines"))
    scenarios = scenarios_for(lines.source, Path(folder, "traffic"))
    with Wiring(State(Path(state)), list(map(Broker.parse, brokers))) as wiring:
        played = {
            network: Script(read_scenario(scenarios[path], network.plan.line, field_only=True), math.inf)
            for network, path in lines.files.items()
        }
        fields = {network: Watched(network, script) for network, script in played.items()}
        nodes = {network: wiring.add_node(network, "field", field) for network, field in fields.items()}

        def start() -> None:
            for number, (network, script) in enumerate(played.items()):
                script.zero_s = now_s() + 10 * number / len(played)  # no two lines keep step
                nodes[network].poke()

        async def count() -> None:
            asyncio.get_running_loop().add_signal_handler(signal.SIGUSR1, start)
            while True:
                tell("moving", sum(not train.standing for each in fields.values() for train in each.running))
                await asyncio.sleep(2)

        wiring.jobs.append(count)
        wiring.run()


if __name__ == "__main__":
    main(*sys.argv[1:])
