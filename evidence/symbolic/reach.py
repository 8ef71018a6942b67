"""Every state that a system can reach, found a set at a time."""

import random
import re
from collections.abc import Callable, Iterable
from functools import reduce
from operator import and_
from typing import Any, NamedTuple, Protocol

from oxidd.bcdd import BCDDFunction as Guard
from oxidd.util import BooleanOperator

from evidence.symbolic.bits import Layout
from evidence.symbolic.interpreter import Interpreter
from evidence.symbolic.values import ALWAYS, MANAGER, NEVER, UnsupportedError, worlds

Point = dict[str, bool]  # by bit


class System(Protocol):
    start: Any
    inputs: Any  # a nested tuple of places
    order: tuple[str, ...]  # patterns for the names of the bits, in the diagrams' order. It matters only for speed

    def step(self, state: Any, inputs: Any) -> Any:
        """What it raises is a failure."""


class Reached(NamedTuple):
    states: int
    depth: int
    closed: bool
    failure: list[Any]  # the inputs of a shortest run that raises an exception


class Reach:
    def __init__(self, make: Callable[[], System]) -> None:
        """Interprets the step again until the state's places know every value that it can put there."""
        self._plain, system = make(), make()  # the second is left full of symbolic values
        self._state, self._inputs = Layout("state", system.start), Layout("inputs", system.inputs)
        MANAGER.gc()
        while True:
            names = sorted(self._inputs.bits + self._state.bits, key=lambda name: _rank(name, system.order))
            MANAGER.add_vars(max(0, 2 * len(names) - MANAGER.num_vars()))
            self._numbers = {name: 2 * number for number, name in enumerate(names)}  # and then its next value
            self._bits = {name: MANAGER.var(number) for name, number in self._numbers.items()}
            machine = Interpreter().machine
            after = machine.call(system.step, self._state.read(self._bits), self._inputs.read(self._bits))
            if not self._state.learn(after):
                break
        self._failed, self._next = machine.failed, self._state.write(after)
        start = {name: bit == ALWAYS for name, bit in self._state.write(system.start).items()}
        self._rings = [self._only(start)]  # by the fewest steps that they need

    def run(self, most_steps: int | None = None) -> Reached:
        relation, now = self._relation(), self._all(self._state.bits)
        back = Guard.make_substitution((self._numbers[name] + 1, self._bits[name]) for name in self._next)
        reached = ring = self._rings[0]
        while len(self._rings) - 1 != most_steps and ring & self._failed == NEVER:
            ring = ring.apply_exists(BooleanOperator.AND, relation, now).substitute(back) & ~reached
            if ring == NEVER:
                break
            reached |= ring
            self._rings.append(ring)
        known = MANAGER.num_vars()
        states = reached.sat_count(known) >> (known - len(self._next))
        return Reached(states, len(self._rings) - 1, ring == NEVER, self._run_to(ring & self._failed))

    def compare(self, steps: int) -> None:
        """From reached states, near and far, Python itself must take the same random steps as the interpreter."""
        dice = random.Random(1)
        for _ in range(steps):
            wish = {name: dice.random() < (0.5 if name in self._next else 0.2) for name in self._bits}
            point = self._pick(dice.choice(self._rings), wish)
            values = [(self._numbers[name], value) for name, value in point.items()]
            state, inputs = self._value(self._state, point), self._value(self._inputs, point)
            after = self._value(self._state, {name: guard.eval(values) for name, guard in self._next.items()})
            if (expected := self._plain.step(state, inputs)) != after:
                raise UnsupportedError(f"Python gives {expected} and not {after}, for {state} and {inputs}")

    def _relation(self) -> Guard:
        """Between a state and the next, under any inputs. An input is dropped once no later bit depends on it."""
        relation, left = ALWAYS, set(self._inputs.bits)
        names = sorted(self._next, key=self._numbers.__getitem__, reverse=True)
        reads = {
            name: {bit for bit in left if self._next[name].exists(self._bits[bit]) != self._next[name]}
            for name in names
        }
        for done, name in enumerate(names, 1):
            needed = {bit for later in names[done:] for bit in reads[later]}
            becomes = MANAGER.var(self._numbers[name] + 1).equiv(self._next[name])
            relation, left = relation.apply_exists(BooleanOperator.AND, becomes, self._all(left - needed)), needed
        return relation

    def _run_to(self, last: Guard) -> list[Any]:
        run: list[Any] = []
        for ring in [*self._rings[-2::-1], NEVER] if last != NEVER else []:
            point = self._pick(last, dict.fromkeys(self._bits, False))
            run.append(self._value(self._inputs, point))
            last = reduce(and_, (each if point[name] else ~each for name, each in self._next.items()), ring)
        return run[::-1]

    def _all(self, names: Iterable[str]) -> Guard:
        return self._only(dict.fromkeys(names, True))

    def _only(self, point: Point) -> Guard:
        return reduce(and_, (self._bits[name] if value else ~self._bits[name] for name, value in point.items()), ALWAYS)

    def _pick(self, among: Guard, wish: Point) -> Point:
        """As wished, from the first bit on, where there is a choice."""
        point = {}
        for name, number in self._numbers.items():
            point[name] = wish[name]
            if among.node_var() == number and (branches := among.cofactors()):
                point[name] ^= branches[not wish[name]] == NEVER
                among = branches[not point[name]]
        return point

    @staticmethod
    def _value(layout: Layout, point: Point) -> Any:
        ((_, value),) = worlds(layout.read({name: ALWAYS if bit else NEVER for name, bit in point.items()}), ALWAYS)
        return value


def _rank(name: str, patterns: tuple[str, ...]) -> int:
    return next((rank for rank, pattern in enumerate(patterns) if re.search(pattern, name)), len(patterns))
