"""What a gateway knows of one Modbus module: its wires, and whether its last poll can be believed."""

import math
from collections.abc import Mapping

from pasaj.gateway.iomap import Module
from pasaj.gateway.wires import TABLES, Coil, Table, Wire

POLL_S = 0.1
READING_HOLDS_S = 0.8  # from when its poll began

Image = Mapping[Table, Mapping[int, int]]  # by address


class ModuleState:
    def __init__(self, module: Module, wires: Mapping[str, Wire]) -> None:
        self.module = module
        self.wires = {t: {address: wires[name] for name, address in module.addresses(t).items()} for t in TABLES}
        for name, register in module.registers.items():
            wires[name].scale = register.scale or wires[name].scale
        self.heard_until_s = -math.inf
        self.read_s = -math.inf  # when the last poll that it answered began
        self._coils = {address: wire for address, wire in self.wires["coils"].items() if isinstance(wire, Coil)}
        self._written: dict[int, bool] = {}
        self._written_s = 0.0
        self._stuck: set[int] = set()  # coils that have stayed energised since they were written off

    @property
    def may_feed(self) -> bool:
        """If it will not drop a coil, only its watchdog can."""
        return not self._stuck

    def take(self, image: Image, begun_s: float, now_s: float) -> str | None:
        """Returns why the module is not heard. It must answer before its last reading has run out, so one that is too
        slow stays silent, and does not come and go."""
        unbroken, coils = now_s < self.read_s + READING_HOLDS_S, image["coils"]
        for table, wires in self.wires.items():
            for address, wire in wires.items():
                value = image[table][address] * wire.scale
                if value != wire.value or not unbroken:
                    wire.value, wire.since_s = value, begun_s
                wire.read_s = begun_s
        self._stuck = {at for at, on in coils.items() if on and (at in self._stuck or not self._written.get(at, True))}
        self.read_s, self.heard_until_s = begun_s, -math.inf
        if self._stuck:
            return f"{self._coils[min(self._stuck)].name} stays energised, so its watchdog is not fed"
        if coils != self._written:
            return "its coils are not as written; has its watchdog tripped?"
        if not unbroken:
            return "its answers come too slowly"
        self.heard_until_s = begun_s + READING_HOLDS_S
        return None

    def lose(self) -> None:
        self.read_s, self.heard_until_s, self._written = -math.inf, -math.inf, {}

    def coils_to_write(self, now_s: float) -> dict[int, bool]:
        """Polls that are slower than the bell could fall in step with it and keep it still. It rings slower instead."""
        last, last_s, self._written_s = self._written, self._written_s, now_s
        self._written = {
            at: not last[at] if at in last and coil.edges(last_s, now_s) > 1 else coil.energised(now_s)
            for at, coil in self._coils.items()
        }
        return self._written

    def next_poll_s(self, now_s: float) -> float:
        """A poll falls on each edge of a flash, which BAT 44 allows only a hundredth of its period."""
        edge_s = min((coil.next_edge_s(now_s) for coil in self._coils.values()), default=math.inf)
        return edge_s + 0.001 if edge_s < now_s + 1.3 * POLL_S else now_s + POLL_S
