"""The real services and a gateway in virtual time, polling a bench as the poller does over Modbus."""

import math

from pasaj.design.plan import read_plan
from pasaj.field.logic import Field
from pasaj.field.script import Script
from pasaj.gateway.bench import Bench
from pasaj.gateway.iomap import read_map, template
from pasaj.gateway.logic import Gateway
from pasaj.hosts.services import start_logic
from pasaj.hosts.virtual import VirtualHost
from pasaj.v1 import link_pb2
from pasaj.wire import topics
from support.command import write
from support.trace import Trace


def in_hut(line):
    """The same line, with every crossing and track circuit on the gateway of the hut `h`."""
    for section in (each for track in line["tracks"] for each in track["sections"]):
        section["concentrator"] = "h"
    return line | {"crossings": [each | {"controller": "h"} for each in line["crossings"]], "gateways": ["h"]}


class Rig:
    """With a hut, the simulated field has the signals. `trace` has its lines, and one for each change of a wire."""

    def __init__(self, folder, line, edit=lambda text: text, settle_s=25):
        self.network = network = topics.Network(read_plan(write(folder / "line.yaml", line)))
        hut = next(iter(network.plan.line.gateways), None)
        self.map = read_map(write(folder / "map.yaml", edit(template(network, hut))), network)
        self.host, self.bench = VirtualHost(network), Bench(network, self.map)
        self.hung, self.dead, self.deaf = set(), set(), set()  # ids of modules. A deaf one ignores writes
        self.lag_s = {}  # by module: how long its reads take
        self.last, self._lines, self._values = {}, [], {}
        self.host.carries = self._overhear
        if hut:
            self.host.start("field", Field(network, Script(None, 0), lambda *seen: self._lines.append(seen)))
        for service in ("concentrator", "controller", "interlocking"):
            self.start(service)
        self.start_gateway()
        self._watch()
        self.run(settle_s)

    @property
    def trace(self):
        return Trace(self._lines)

    def changes(self, wire, since_s=0):
        return [(at_s, value) for at_s, value in self.trace.changes(wire, "wire") if at_s >= since_s]

    def first(self, wire, value, since_s):
        """How long after `since_s` the wire next changed to that."""
        return next((at_s for at_s, seen in self.changes(wire, since_s) if seen == value), math.inf) - since_s

    def __getitem__(self, wire):
        return self._values[wire]

    @property
    def crossing(self):
        return self.last["status"].crossings[0]

    def run(self, seconds):
        """Returns when it began."""
        begun_s = self.host.now_s
        self.host.run_until(begun_s + seconds)
        return begun_s

    def start(self, service):
        for node in self.network.nodes_of(service):
            self.host.start(node, start_logic(self.network, node, self.host.disks.get(node), self.host.now_s))

    def start_gateway(self):
        self.gateway = Gateway(self.network, self.map)
        self.host.start(self.gateway.node, self.gateway)
        for module in self.gateway.modules:
            self._poll(self.gateway, module)

    def _poll(self, gateway, state):
        module, now_s = state.module, self.host.now_s
        if not self._runs(gateway):
            return
        if module.id in self.dead:
            gateway.lost(state)
            self.host.poke(gateway.node)
        elif module.id not in self.hung:
            image = self.bench.read(module, now_s)
            self.host.at(now_s + self.lag_s.get(module.id, 0), self._answered, gateway, state, image, now_s)
            return
        self.host.at(state.next_poll_s(now_s), self._poll, gateway, state)

    def _answered(self, gateway, state, image, begun_s):
        module, now_s = state.module, self.host.now_s
        if self._runs(gateway):
            gateway.polled(state, image, begun_s, now_s)
            self.host.poke(gateway.node)
            coils = state.coils_to_write(now_s)
            self.bench.write(module, {} if module.id in self.deaf else coils, now_s)
            if state.may_feed:
                self.bench.feed(module, now_s)
            self._note(self.bench.coils)
            self.host.at(state.next_poll_s(now_s), self._poll, gateway, state)

    def _runs(self, gateway):
        return gateway.node in self.host.nodes and self.host.nodes[gateway.node].logic is gateway

    def _watch(self):
        self._note(self.bench.values(self.host.now_s))
        self.host.at(self.host.now_s + 0.1, self._watch)

    def _note(self, values):
        self._lines += [(self.host.now_s, name, "wire", v) for name, v in values.items() if self._values.get(name) != v]
        self._values |= values

    def _overhear(self, channel, content):
        envelope = link_pb2.Envelope.FromString(link_pb2.Frame.FromString(content).envelope)
        self.last[channel.topic.kind] = channel.topic.message.FromString(envelope.payload)
        return True
