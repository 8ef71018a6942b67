"""One section's track circuit. The gateway passes on what it reads, and the concentrator judges it."""

from pasaj.gateway.wires import Device
from pasaj.line.circuits import Circuit
from pasaj.v1 import track_pb2 as pb


class _Receiver:
    def __init__(self, device: Device, name: str) -> None:
        self._relay = device.opposite_contacts(f"{name}.free", f"{name}.occupied")  # TC 3.4.1.27
        self._self_test = device.contact(f"{name}.self_test_passed")
        self._level_v = device.register(f"{name}.level_v", 0.001)
        self._frequency_hz = device.register(f"{name}.frequency_hz", 0.1)
        self._code = device.register(f"{name}.code", 1)
        self._code_period_s = device.register(f"{name}.code_period_s", 0.001)

    def read(self) -> pb.Reading:
        free, occupied = (bool(wire and wire.value) for wire in self._relay)
        return pb.Reading(
            level_v=self._level_v.value,
            frequency_hz=self._frequency_hz.value,
            code=round(self._code.value or 0),
            code_period_s=self._code_period_s.value,
            free_contact=free,
            occupied_contact=occupied,
            self_test_passed=self._self_test.proved,
        )


class CircuitDevice(Device):
    def __init__(self, circuit: Circuit) -> None:
        super().__init__(circuit.section.id)
        self.circuit = circuit
        self._supply_v, self._supply_hz = self.register("supply_v", 0.1), self.register("supply_hz", 0.1)
        self._transmitting, self._rail_broken = self.contact("transmitting"), self.contact("rail_broken")
        self._receivers = [_Receiver(self, f"receiver{number + 1}") for number in range(circuit.receivers)]

    def read(self) -> pb.Circuit:
        return pb.Circuit(
            section=self.id,
            supply_v=self._supply_v.value,
            supply_hz=self._supply_hz.value,
            transmitting=self._transmitting.proved,
            rail_broken=self._rail_broken.proved,
            readings=[receiver.read() for receiver in self._receivers],
        )
