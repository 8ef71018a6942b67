"""What a gateway knows of one Modbus module: its wires, and whether its last poll can be believed."""

import math
from collections.abc import Mapping

from pasaj.gateway.iomap import Module
from pasaj.gateway.wires import TABLES, Coil, Table, Wire

POLL_S = 0.1
# From when a poll began. With the 1.8 s for which our last frame holds, that is still within 3 s (ruling C8).
READING_HOLDS_S = 0.8

Image = Mapping[Table, Mapping[int, int]]  # by address


class ModuleState:
    def __init__(self, module: Module, wires: Mapping[str, Wire]) -> None:
        self.module = module
        self.wires = {t: {address: wires[name] for name, address in module.addresses(t).items()} for t in TABLES}
        for name, register in module.registers.items():
            wires[name].scale = register.scale or wires[name].scale
        self.heard_until_s = -math.inf
        self._coils = {address: wire for address, wire in self.wires["coils"].items() if isinstance(wire, Coil)}
        self._written: dict[int, bool] | None = None if self._coils else {}

    def take(self, image: Image, begun_s: float) -> bool:
        """Returns whether the coils are as they were last written. If not, the module is not heard: it has restarted,
        its watchdog has tripped, or it has another master."""
        unbroken, obeyed = begun_s < self.heard_until_s, image["coils"] == self._written
        for table, wires in self.wires.items():
            for address, wire in wires.items():
                value = image[table][address] * wire.scale
                if value != wire.value or not unbroken:
                    wire.value, wire.since_s = value, begun_s
                wire.read_s = begun_s
        self.heard_until_s = begun_s + READING_HOLDS_S if obeyed else -math.inf
        return obeyed

    def lose(self) -> None:
        self.heard_until_s, self._written = -math.inf, None if self._coils else {}

    def coils_to_write(self, now_s: float) -> dict[int, bool]:
        self._written = {address: coil.energised(now_s) for address, coil in self._coils.items()}
        return self._written

    def next_poll_s(self, now_s: float) -> float:
        """A poll falls on each edge of a flash, which BAT 44 allows only a hundredth of its period."""
        edge_s = min((coil.next_edge_s(now_s) for coil in self._coils.values()), default=math.inf)
        return edge_s + 0.001 if edge_s < now_s + 1.3 * POLL_S else now_s + POLL_S
