"""The wires between a gateway and its equipment: what each was last read as, and how each coil is driven."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

Table = Literal["coils", "inputs", "registers"]
TABLES: tuple[Table, ...] = ("coils", "inputs", "registers")


@dataclass(eq=False)
class Wire:
    name: str
    table: Table
    scale: float = 1.0  # what one count of a register is worth, unless the map says otherwise
    value: float | None = None  # of a coil, what its module says that it is
    read_s: float = -math.inf  # when the poll that read it began
    since_s: float = math.inf  # when it was first read as this value


@dataclass(eq=False)
class Coil(Wire):
    on: bool = False
    pulses_per_minute: int = 0
    second_half: bool = False

    def hold(self, on: bool) -> None:
        self.on, self.pulses_per_minute = on, 0

    def pulse(self, per_minute: int, second_half: bool = False) -> None:
        """Energised for half of each period. The phase is the clock's, so all modules are in step (BAT 32)."""
        self.on, self.pulses_per_minute, self.second_half = False, per_minute, second_half

    def energised(self, now_s: float) -> bool:
        return self._halves(now_s) % 2 == self.second_half if self.pulses_per_minute else self.on

    def next_edge_s(self, now_s: float) -> float:
        return (self._halves(now_s) + 1) * 30 / self.pulses_per_minute if self.pulses_per_minute else math.inf

    def edges(self, from_s: float, to_s: float) -> int:
        return self._halves(to_s) - self._halves(from_s)

    def _halves(self, now_s: float) -> int:
        return math.floor(now_s * self.pulses_per_minute / 30)


class Contacts(NamedTuple):
    """An input. A vital one has a second contact that is closed whenever the first is open."""

    front: Wire
    back: Wire | None = None

    @property
    def faulty(self) -> bool:
        """Both closed, or neither."""
        return self.back is not None and self.front.value == self.back.value

    @property
    def proved(self) -> bool:
        return bool(self.front.value) and not self.faulty

    @property
    def read_s(self) -> float:
        return min(wire.read_s for wire in self if wire)

    @property
    def since_s(self) -> float:
        return max(wire.since_s for wire in self if wire)


class Device:
    """Equipment that is heard as a whole, or not at all. It names its wires as it is made."""

    def __init__(self, name: str) -> None:
        self.id = name
        self.wires: list[Wire] = []
        self.vital: list[Contacts] = []

    def coil(self, part: str) -> Coil:
        self.wires.append(coil := Coil(f"{self.id}.{part}", "coils"))
        return coil

    def contact(self, part: str) -> Contacts:
        self.wires.append(wire := Wire(f"{self.id}.{part}", "inputs"))
        return Contacts(wire)

    def opposite_contacts(self, front: str, back: str) -> Contacts:
        self.vital.append(pair := Contacts(self.contact(front).front, self.contact(back).front))
        return pair

    def register(self, part: str, scale: float) -> Wire:
        self.wires.append(wire := Wire(f"{self.id}.{part}", "registers", scale))
        return wire
