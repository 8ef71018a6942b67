"""A random run: a few trains, and faults and commands that overlap. It depends on the seed and its number alone."""

import random
from collections.abc import Callable

from pasaj.design.plan import Plan
from pasaj.line.scenario import FAULTS, Names, Stop
from pasaj.verify import troubles
from pasaj.verify.recovery import entrances
from pasaj.verify.troubles import Case, Piece, event, train

CHAOS_S = 600.0
_SPELLS_S = (0.003, 0.4, 2, 7, 25, 120, 400)
_LATE_BY_S = (0.05, 0.4, 1.2, 1.7, 2.5, 8, 30)
_JUMPS_S = (-3600, -2, 0.3, 2, 8, 200, 3600)


def random_case(plan: Plan, seed: int, number: int) -> Case:
    return _Chaos(plan, random.Random(f"{seed} {number}")).case()


class _Chaos:
    def __init__(self, plan: Plan, dice: random.Random) -> None:
        self._plan, self._dice, self._ids = plan, dice, Names(plan.line).ids
        # A third of the runs have no route set by hand, so all their trains must get through by themselves.
        self._by_hand = bool(plan.routes) and dice.random() < 2 / 3
        self._unseen = dice.random() < 1 / 3  # track circuits miss trains, and show wheels that belong to none
        self._edges_s: list[float] = []
        self._trains = [f"T{number}" for number in range(1, dice.randint(2, 4) + 1)]

    def case(self) -> Case:
        dice, line = self._dice, self._plan.line
        makers: list[Callable[[], Piece]] = [*[self._field_fault] * 6, *[self._frames] * 4, self._outage, self._outage]
        makers += [self._clock_jump, *[self._button] * 3 * bool(line.crossings), *[self._wheels] * self._unseen]
        makers += [self._radio_loss] * bool(line.rbc)
        pieces = [self._train(name) for name in self._trains]
        pieces += [dice.choice(makers)() for _ in range(dice.randint(2, 14))]
        return (*pieces, *(self._route_command() for _ in range(dice.randint(5, 40) * self._by_hand)))

    def _spell(self, longest_s: float = CHAOS_S) -> tuple[float, float]:
        """Its start and its length. Some start just as an earlier one starts or ends, which chance seldom does."""
        dice = self._dice
        at_s = dice.uniform(0, CHAOS_S)
        if self._edges_s and dice.random() < 0.4:
            at_s = dice.choice(self._edges_s) + dice.choice([0.01, 0.3, 3, 15]) * dice.uniform(-1, 1)
        at_s = round(min(max(at_s, 0), CHAOS_S - 1), 3)
        for_s = min(CHAOS_S - at_s, dice.choice([each for each in _SPELLS_S if each <= longest_s]))
        self._edges_s += [at_s, at_s + for_s]
        return at_s, for_s

    def _train(self, name: str) -> Piece:
        dice, line = self._dice, self._plan.line
        ways = [each for each in entrances(self._plan) if each[0] in line.tracks] or entrances(self._plan)
        track, way = dice.choices(ways, [3 if track.direction == way else 1 for track, way in ways])[0]
        top_kmh = round(self._plan.terrain.top_mps * 3.6, 1)
        keys: dict[str, object] = {"speed_kmh": dice.choice([min(60, top_kmh), top_kmh, top_kmh])}
        keys["length_m"] = dice.choice([15, 200, 700])
        if line.stations and dice.random() < 0.5:
            station = dice.choice(line.stations)
            booked = dice.choice([None, track.id, *(each.id for each in station.tracks[:1])])
            keys["stops"] = (Stop(station=station.id, track=booked, dwell_s=dice.choice([0, 30, 120])),)
        if self._by_hand and dice.random() < 0.3:
            keys["routing"] = "manual"
        return Piece((train(self._plan, name, track, way, round(dice.uniform(0, CHAOS_S * 0.6), 2), **keys),))

    def _field_fault(self) -> Piece:
        names = [name for name, kind in FAULTS.items() if self._ids[kind] and name != "lost_shunt"]
        names += [name for name in names if FAULTS[name] == "point"] * 2 + ["lost_shunt"] * 8 * self._unseen
        name = self._dice.choice(names)
        return troubles.field_fault(name, self._dice.choice(self._ids[FAULTS[name]]), *self._spell())

    def _frames(self) -> Piece:
        dice = self._dice
        kind, target = dice.choice(["lost", "late", "repeated", "reordered"]), dice.choice(self._ids["node or topic"])
        keys = {} if kind == "lost" else {"by_s": dice.choice(_LATE_BY_S)}
        keys |= dice.choice([{}, {}, {"share": 0.3}, {"share": 0.7}])
        return troubles.frames(kind, target, *self._spell(25 if keys else CHAOS_S), **keys)

    def _outage(self) -> Piece:
        return troubles.outage(self._dice.choice(troubles.services_of(self._plan)), *self._spell())

    def _clock_jump(self) -> Piece:
        return troubles.clock_jump(self._dice.choice(troubles.SERVICES), self._spell()[0], self._dice.choice(_JUMPS_S))

    def _radio_loss(self) -> Piece:
        return troubles.radio_loss(self._dice.choice(self._trains), *self._spell())

    def _wheels(self) -> Piece:
        (at_s, for_s), section = self._spell(), self._dice.choice(self._ids["section"])
        return Piece((event(at_s, occupy=section), event(at_s + for_s, vacate=section)), f"occupy {section}")

    def _button(self) -> Piece:
        """A release may be lost to a fault, so it is given again once all have healed."""
        dice, (at_s, for_s) = self._dice, self._spell()
        target, name = dice.choice(self._ids["crossing"]), dice.choice(["BIB", "BAF", "BDB", "BIS", "panel"])
        if name == "panel":
            turned = event(at_s, panel=dice.choice(["key", "open", "close"]), target=target)
            return Piece((turned, event(at_s + for_s, panel="off", target=target)))
        ends_s = (at_s + for_s, CHAOS_S + max(_LATE_BY_S) + 15) if name in ("BIB", "BAF") else ()
        return Piece(
            (event(at_s, command=name, target=target), *(event(t, release=name, target=target) for t in ends_s))
        )

    def _route_command(self) -> Piece:
        dice, plan, (at_s, for_s) = self._dice, self._plan, self._spell()
        route = dice.choice([each for each in plan.routes.values() for _ in range(1 if each.shunting else 3)])
        setting = event(at_s, route=route.id, overlap=dice.choice([None, *filter(None, route.overlaps)]))
        cancel, force = event(at_s + for_s, cancel=route.id), event(at_s + for_s, force_release=route.id)
        choices = [(setting,), (setting, cancel), (setting, cancel), (cancel,), (force,)]
        if plan.line.points:
            choices += [(event(at_s, **{dice.choice(["normal", "reverse"]): dice.choice(plan.line.points).id}),)] * 2
        return Piece(dice.choice(choices))
