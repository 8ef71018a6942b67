"""The equipment that one field node has, as the line file implies it."""

from pasaj.gateway.circuit import CircuitDevice
from pasaj.gateway.crossing import CrossingDevice
from pasaj.gateway.lineside import BlockDevice, InductorDevice, PointDevice, SignalDevice
from pasaj.gateway.wires import Device
from pasaj.wire.topics import Network, concentrator_of, controller_of


class Equipment:
    def __init__(self, network: Network, node: str) -> None:
        plan, line = network.plan, network.plan.line
        self.node = node
        self.crossings = [
            CrossingDevice(each, plan.approaches[each.id])
            for each in line.crossings
            if network.field_of(controller_of(each)) == node
        ]
        self.circuits = [
            CircuitDevice(each)
            for each in plan.circuits.values()
            if network.field_of(concentrator_of(each.section)) == node
        ]
        self.has_lineside = ours = network.field_of("interlocking") == node
        self.signals = [SignalDevice(each, plan) for each in line.signals if ours]
        self.inductors = [InductorDevice(a.id, a.fault_signal) for a in plan.all_approaches if ours and a.has_inductor]
        self.points = [PointDevice(each) for each in line.points if ours]
        self.blocks = [BlockDevice(stretch) for stretch in plan.blocked if ours]
        self.lineside: list[Device] = [*self.signals, *self.inductors, *self.points, *self.blocks]
        self.devices: list[Device] = [*self.crossings, *self.circuits, *self.lineside]
        self.wires = {wire.name: wire for device in self.devices for wire in device.wires}
