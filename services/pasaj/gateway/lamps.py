"""Driving a crossing's lamps, and proving them by their current (BAT 31, 88)."""

import math

from pasaj.gateway.wires import Contacts, Device
from pasaj.v1 import equipment_pb2 as pb

_SETTLING_S = 0.15  # for a lamp and its current relay to follow the coil
_FINDING_HOLDS_S = 2.5  # the slowest lamp is lit every 1.7 s


class _Proving:
    """A flashing lamp draws current for half of the time, so it is judged only in that half. A lamp counts as switched
    on from its first such judgement, or each would be reported failed for the moment before it lights."""

    def __init__(self, name: str, current: Contacts, filament: bool) -> None:
        self._name, self._current, self._filament = name, current, filament
        self._intact: bool | None = None
        self._judged_lit_s = -math.inf

    def proof(self, switched_on: bool, burning: bool, since_s: float) -> pb.LampProof:
        """It has been `burning`, or not, since `since_s`."""
        read_s = self._current.read_s
        settled = read_s >= since_s + _SETTLING_S
        if self._intact is None or (settled and (burning or self._filament)):
            self._intact = self._current.proved
        if not switched_on:
            self._judged_lit_s = -math.inf
        elif settled and burning:
            self._judged_lit_s = read_s
        on = read_s < self._judged_lit_s + _FINDING_HOLDS_S
        return pb.LampProof(id=self._name, switched_on=on, current=self._intact and (on or self._filament))


class Lamp:
    """The coil of a lamp that warns keeps it dark, so that it lights when the coil drops. A white lamp's lights it."""

    def __init__(self, device: Device, name: str, part: str, role: str, filament: bool) -> None:
        self._warns = role != "white"
        self._coil = device.coil(f"{part}.dark" if self._warns else f"{part}.lit")
        names = f"{part}.current", f"{part}.no_current"
        current = device.opposite_contacts(*names) if role == "red" else device.contact(names[0])
        self._proving = _Proving(name, current, filament)
        self.switched_on = False

    def drive(self, drive: pb.LampDrive | None) -> None:
        self.switched_on = drive is not None
        if drive is not None and drive.flashes_per_minute:
            self._coil.pulse(drive.flashes_per_minute, drive.second_half != self._warns)
        else:
            self._coil.hold(self.switched_on != self._warns)

    def proof(self, now_s: float) -> pb.LampProof:
        energised = self._coil.energised(now_s)
        since_s = self._coil.since_s if self._coil.value == energised else math.inf
        return self._proving.proof(self.switched_on, energised != self._warns, since_s)


class RepeatedLamp:
    """The red lamp of a block signal that serves as a fault signal. The interlocking drives it, and contacts repeat
    it to the crossing."""

    def __init__(self, device: Device, name: str, filament: bool) -> None:
        self._on = device.opposite_contacts(f"{name}.red_on", f"{name}.red_off")
        current = device.opposite_contacts(f"{name}.current", f"{name}.no_current")
        self._name, self._proving = name, _Proving(name, current, filament)

    def proof(self, now_s: float) -> pb.LampProof:
        on = self._on
        if on.faulty and on.read_s >= on.since_s + _SETTLING_S:
            return pb.LampProof(id=self._name, switched_on=True, current=False)
        return self._proving.proof(on.proved, on.proved, on.since_s)
