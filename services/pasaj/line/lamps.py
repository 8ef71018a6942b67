"""The lamps that a crossing shows to the road, and how each burns."""

from typing import Literal, NamedTuple

from pasaj.line import cfr
from pasaj.line.model import Crossing


class Lamp(NamedTuple):
    unit: str
    name: str
    role: Literal["red", "yellow", "white", "boom"]
    flashes_per_minute: int  # 0 is steady
    second_half: bool  # lit in the second half of each period, so in turn with its fellow

    @property
    def id(self) -> str:
        return f"{self.unit}.{self.name}"


def road_lamps(crossing: Crossing) -> list[Lamp]:
    """BAT 18, 32, 37, 41, 76. Road signals with odd numbers stand on one side of the railway, even on the other."""
    red, white = cfr.RED_FLASHES_PER_MINUTE, cfr.WHITE_FLASHES_PER_MINUTE
    lamps = []
    for number in range(1, crossing.road_signals + 1):
        lamps += [Lamp(f"road{number}", f"red{n}", "red", red, n == 2) for n in (1, 2)]
        lamps.append(Lamp(f"road{number}", "white", "white", white, number % 2 == 0))
    for number in range(1, crossing.pre_signals + 1):
        lamps += [Lamp(f"pre{number}", f"yellow{n}", "yellow", red, n == 2) for n in (1, 2)]
    for pair in crossing.booms:
        lamps.append(Lamp(pair, "tip", "boom", 0, False))
        lamps += [Lamp(pair, f"body{n}", "boom", red, n == 2) for n in (1, 2)]
    return lamps
