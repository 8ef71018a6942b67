"""What the receivers of a simulated track circuit measure."""

from pasaj.design.plan import Plan
from pasaj.field.wear import Wear
from pasaj.field.world import World
from pasaj.line.model import Section
from pasaj.v1 import track_pb2 as pb

SECTION_FAULTS = ("broken_rail", "failed_joint", "relay_contacts", "track_supply")  # those that read as occupied
_SUPPLY_V = 230


class Circuits:
    def __init__(self, plan: Plan, world: World, wear: Wear | None = None) -> None:
        self._wear = wear
        self._limits = plan.line.track_circuits
        self._circuits = plan.circuits
        self._world = world

    def measure(self, section: Section) -> pb.Circuit:
        limits, circuit = self._limits, self._circuits[section.id]
        leaking = next((self._circuits[name].code for name in circuit.adjacent), 0)  # in over a failed joint
        faults = {name for name, target in self._world.faults if target == section.id}
        supplied = "track_supply" not in faults
        shunted = bool(self._world.wheels[section.id]) and "lost_shunt" not in faults
        reading = pb.Reading(self_test_passed=supplied)
        if supplied and "broken_rail" not in faults:
            reading.level_v = limits.drop_v / 8 if shunted else (limits.pick_up_v + limits.highest_v) / 2
            if self._wear is not None:
                worn = self._wear.residual_v if shunted else self._wear.level_v
                reading.level_v = worn(section.id, reading.level_v, self._world.age_s)
        if reading.level_v > limits.drop_v:
            reading.frequency_hz, reading.code_period_s = limits.carrier_hz, limits.code_period_s
            reading.code = leaking if "failed_joint" in faults else circuit.code
        picked_up = reading.code == circuit.code
        reading.free_contact = picked_up or "relay_contacts" in faults
        reading.occupied_contact = not picked_up or "relay_contacts" in faults
        return pb.Circuit(
            section=section.id,
            supply_v=_SUPPLY_V if supplied else 0,
            supply_hz=limits.supply_hz if supplied else 0,
            transmitting=supplied,
            readings=[reading] * circuit.receivers,
        )
