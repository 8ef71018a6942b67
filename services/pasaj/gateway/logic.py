"""The gateway as a node. Equipment whose module is not heard is left out of its frames, which is silence."""

import math
from collections import defaultdict
from collections.abc import Sequence

from pasaj.gateway.circuit import CircuitDevice
from pasaj.gateway.crossing import CrossingDevice
from pasaj.gateway.equipment import Equipment
from pasaj.gateway.iomap import IoMap, node_of
from pasaj.gateway.module import Image, ModuleState
from pasaj.gateway.wires import Device
from pasaj.v1 import equipment_pb2, interlocking_pb2, route_pb2, track_pb2
from pasaj.wire import topics
from pasaj.wire.directions import LIE_FROM_WIRE
from pasaj.wire.logic import Actions, Agenda, Moment, News
from pasaj.wire.topics import Channel, Network

_CHANGEOVER_S = 0.5  # a relay passes through neither contact


class Gateway:
    def __init__(self, network: Network, io_map: IoMap) -> None:
        self.node = node = node_of(io_map.hut)
        self.equipment = equipment = Equipment(network, node)
        self.modules = [ModuleState(module, equipment.wires) for module in io_map.modules]
        module_of = {wire: each for each in self.modules for table in each.wires.values() for wire in table.values()}
        self._modules_of = {device: {module_of[wire] for wire in device.wires} for device in equipment.devices}

        # Each channel is worked as a whole, whenever one of its modules is polled.
        self._crossings: dict[Channel, list[CrossingDevice]] = defaultdict(list)
        self._circuits: dict[Channel, list[CircuitDevice]] = defaultdict(list)
        for crossing in equipment.crossings:
            channel = network.channel(topics.PROOFS, node, topics.controller_of(crossing.crossing))
            self._crossings[channel].append(crossing)
        for circuit in equipment.circuits:
            channel = network.channel(topics.RECEIVERS, node, topics.concentrator_of(circuit.circuit.section))
            self._circuits[channel].append(circuit)
        self._lineside = [network.channel(topics.LINESIDE, node)] if equipment.has_lineside else []
        self._trains = [network.channel(topics.TRAINS, node)] if equipment.has_lineside else []
        devices: dict[Channel, Sequence[Device]] = {**self._crossings, **self._circuits}
        devices |= dict.fromkeys(self._lineside, equipment.lineside)
        self._sources = {channel: {m for d in devices[channel] for m in self._modules_of[d]} for channel in devices}
        self._channels = {module: [c for c in devices if module in self._sources[c]] for module in self.modules}
        self._agenda = Agenda([*devices, *self._trains])
        self._fault_signals = {name: lamp for each in equipment.crossings for name, lamp in each.fault_signals.items()}
        self._outputs: dict[str, dict[str, equipment_pb2.CrossingOutputs]] = defaultdict(dict)  # by controller
        self._aspects: interlocking_pb2.Aspects | None = None

    def hear(self, channel: Channel, news: News | None) -> None:
        if channel.topic is topics.OUTPUTS:
            self._outputs[channel.sender] = {each.id: each for each in news.message.crossings} if news else {}
            self._agenda.touch(each for each in self._crossings if each.receivers[0] == channel.sender)
        elif channel.topic is topics.ASPECTS:
            self._aspects = news.message if news else None
        self._agenda.touch(self._lineside)

    def polled(self, module: ModuleState, image: Image, begun_s: float, now_s: float) -> str | None:
        """Returns why the module is not heard. Poke the node after this, and only then write its coils."""
        self._agenda.touch(self._channels[module])
        return module.take(image, begun_s, now_s)

    def lost(self, module: ModuleState) -> None:
        self._agenda.touch(self._channels[module])
        module.lose()

    def faulty_contacts(self) -> set[tuple[str, ...]]:
        """The pairs of opposite contacts that are both closed or both open, for longer than a relay takes to move."""
        pairs = (pair for device in self.equipment.devices for pair in device.vital)
        faulty = (pair for pair in pairs if pair.faulty and pair.read_s >= pair.since_s + _CHANGEOVER_S)
        return {tuple(wire.name for wire in pair if wire) for pair in faulty}

    def act(self, now_s: float) -> Actions:
        actions = Actions()
        for channel, moment in self._agenda.due(now_s):
            if channel.topic is topics.PROOFS:
                outputs, crossings = self._outputs[channel.receivers[0]], self._crossings[channel]
                proofs = [each.work(outputs.get(each.id), self._heard(each, moment), moment) for each in crossings]
                actions.publish[channel] = equipment_pb2.Proofs(crossings=filter(None, proofs))
            elif channel.topic is topics.RECEIVERS:
                circuits = [each.read() for each in self._circuits[channel] if self._heard(each, moment)]
                actions.publish[channel] = track_pb2.Receivers(circuits=circuits)
            elif channel.topic is topics.LINESIDE:
                actions.publish[channel] = self._work_lineside(moment)
            else:  # track circuits know no train numbers
                actions.publish[channel] = route_pb2.Trains()
            heard = (each for each in self._sources.get(channel, ()) if not moment.reached(each.heard_until_s))
            actions.measured_s[channel] = min((each.read_s for each in heard), default=math.inf)
        self._drive_inductors(Moment(now_s))
        actions.deadline_s = self._agenda.next_s
        return actions

    def _heard(self, device: Device, moment: Moment) -> bool:
        return not moment.reached(min(module.heard_until_s for module in self._modules_of[device]))

    def _work_lineside(self, moment: Moment) -> interlocking_pb2.Lineside:
        equipment, aspects = self.equipment, self._aspects or interlocking_pb2.Aspects()
        heard = {device for device in equipment.lineside if self._heard(device, moment)}
        orders = {each.id: each for each in aspects.signals}
        throws = {each.id: LIE_FROM_WIRE.get(each.lie) for each in aspects.throws}
        silent = {each.id for each in equipment.signals if each not in heard}
        for signal in equipment.signals:
            signal.drive(orders.get(signal.id), silent)
        for point in equipment.points:
            point.drive(throws.get(point.id), point in heard, moment)
        return interlocking_pb2.Lineside(
            signals=[each.proof() for each in equipment.signals if each in heard],
            live_inductors=[each.id for each in equipment.inductors if each in heard and each.live.proved],
            requests=[request for each in equipment.blocks if each in heard for request in each.requests()],
            points=[each.proof() for each in equipment.points if each in heard],
        )

    def _drive_inductors(self, moment: Moment) -> None:
        """Ruling C3: one follows its fault signal. Where that is not ours, it needs the interlocking's word."""
        permits = {name: not lamp.switched_on for name, lamp in self._fault_signals.items()}
        permits |= {signal.id: signal.proceeds for signal in self.equipment.signals}
        ordered = set(self._aspects.live_inductors if self._aspects else ())
        for each in self.equipment.inductors:
            permitted = permits.get(each.fault_signal or "", self._aspects is not None)
            each.inert.hold(permitted and each.id not in ordered and self._heard(each, moment))
