"""Slow wear under noise, weather and harmless steps. Its figures are invented, and a seed fixes every one of them."""

import hashlib
import math
from collections.abc import Iterable
from statistics import NormalDist
from typing import Literal, NamedTuple, cast

from pasaj.line.scenario import Wearing, Worn

Kind = Literal["booms", "level", "residual", "battery"]

_DAY_S = 86400.0
_STEP_EVERY_DAYS = 25.0  # an adjustment, or a part that is swapped for one a little different


class Ailment(NamedTuple):
    """One part that wears out. It goes on getting worse after `days`."""

    kind: Kind
    target: str  # a section; a crossing for its battery; "TN14.entry" for a pair of booms
    start_s: float
    days: float  # until it has changed by its kind's `worn`
    power: float = 1.0  # 1 is steady, and more gathers speed


class _Nature(NamedTuple):
    """Each as the logarithm of a factor on the sound value."""

    worn: float
    noise: float  # of one reading
    daily: float  # from the mean to the cold of the night
    weather: float  # a wet or cold spell
    step: float


_NATURES: dict[Kind, _Nature] = {
    "booms": _Nature(worn=0.25, noise=0.012, daily=0.012, weather=0.012, step=0.025),
    "level": _Nature(worn=-1.1, noise=0.02, daily=-0.04, weather=-0.08, step=0.10),
    "residual": _Nature(worn=2.3, noise=0.20, daily=0.05, weather=0.15, step=0.20),
    "battery": _Nature(worn=1.2, noise=0.05, daily=0.04, weather=0.06, step=0.08),
}
_DRAIN_PERCENT_PER_H = 4.0


class Wear:
    def __init__(self, seed: int, ailments: Iterable[Ailment] = ()) -> None:
        self._seed = seed
        self._ailments = {(each.kind, each.target): each for each in ailments}

    def travel_s(self, booms: str, sound_s: float, at_s: float) -> float:
        return sound_s * self._factor("booms", booms, at_s)

    def level_v(self, section: str, sound_v: float, at_s: float) -> float:
        return sound_v * self._factor("level", section, at_s)

    def residual_v(self, section: str, sound_v: float, at_s: float) -> float:
        return sound_v * self._factor("residual", section, at_s)

    def drain_percent_per_h(self, crossing: str, at_s: float) -> float:
        """Of a discharge that starts at this time."""
        return _DRAIN_PERCENT_PER_H * self._factor("battery", crossing, at_s)

    def _factor(self, kind: Kind, target: str, at_s: float) -> float:
        nature, day = _NATURES[kind], at_s / _DAY_S
        step = int(day / _STEP_EVERY_DAYS + self._uniform("phase", kind, target))
        change = nature.noise * self._normal("noise", kind, target, round(at_s * 1000))
        change += nature.daily * math.cos(2 * math.pi * day)
        change += nature.weather * (0.8 * self._spell(day / 4) + 0.6 * self._spell(day + 0.5, "showers"))
        change += nature.step * (2 * self._uniform("step", kind, target, step) - 1)
        if (ailment := self._ailments.get((kind, target))) and at_s > ailment.start_s:
            share = (at_s - ailment.start_s) / _DAY_S / ailment.days
            change += nature.worn * min(share, 2.0) ** ailment.power
        return math.exp(change)

    def _spell(self, at: float, name: str = "fronts") -> float:
        """The whole line has one weather, which moves smoothly from one drawn value to the next."""
        whole = math.floor(at)
        share = (1 - math.cos(math.pi * (at - whole))) / 2
        return self._normal(name, whole) * (1 - share) + self._normal(name, whole + 1) * share

    def _uniform(self, *what: object) -> float:
        digest = hashlib.blake2b(repr((self._seed, what)).encode(), digest_size=6).digest()
        return (int.from_bytes(digest) + 0.5) / 2**48

    def _normal(self, *what: object) -> float:
        return NormalDist().inv_cdf(self._uniform(*what))


def wear_of(wearing: Wearing) -> Wear:
    return Wear(wearing.seed, map(_ailment, wearing.parts))


def _ailment(worn: Worn) -> Ailment:
    pair, _, kind = worn.part.rpartition("_")
    return Ailment(cast(Kind, kind), f"{worn.target}.{pair}" if pair else worn.target, worn.at, worn.days)
