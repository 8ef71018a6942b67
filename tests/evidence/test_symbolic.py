"""The interpreter must agree with Python on every input, or refuse."""

from itertools import product
from types import SimpleNamespace
from typing import NamedTuple

import pytest
from evidence.symbolic.bits import AnyOf, OneOf
from evidence.symbolic.reach import Reach
from evidence.symbolic.values import UnsupportedError

from pasaj.v1 import equipment_pb2

SETS = [frozenset(each for each, there in zip("abc", bits, strict=True) if there) for bits in product((0, 1), repeat=3)]
SHARED = []


class Pair(NamedTuple):
    number: int
    names: frozenset


def branches(n, names):
    for name in sorted(names):
        if name == "b":
            continue
        if n > 1 and name != "a":
            return -n
        n += 1
    return (n or None) and 0 < n <= 2


def sets(n, names):
    mine = set(names)
    mine.discard("abc"[n])
    if n:
        mine.add("d")
    return f"{mine <= names}{mine == names}{mine.isdisjoint('ab')}{sorted((mine | {'e'}) - (names & {'c'}))}"


def table(n, names):
    found = dict.fromkeys(names, n) | {"abc"[n]: 7}
    return sum(found.values()) * 100 + found.get("a", 9) * 10 + min(found.values()) + max(n, *(1, 0))


def later(names):
    yield from names
    if "a" in names:
        return
    yield "z"


def generators(n, names):
    return f"{any(each > 'b' for each in later(names))}{all(filter(None, [n, 0]))}{len(list(later(names)) + [n][:n])}"


def objects(n, names):
    one, other = SimpleNamespace(x=1), SimpleNamespace(x=2)
    (one if names else other).x *= n
    pair = Pair(one.x, names)._replace(number=other.x) if n else Pair(5, frozenset())
    return one.x * 100 + pair.number * 10 + len(pair.names)


def messages(n, names):
    proof = equipment_pb2.BoomProof(held_up="a" in names, down_since_ms=n - 1 if n else None)
    return f"{proof.HasField('down_since_ms')}{proof.down_since_ms}{proof.held_up}{proof.up_contact}"


class Table:
    """Its states are the inputs that it has had, with the function's value there."""

    order, start, inputs = (), (0, frozenset(), ""), (OneOf([0, 1, 2]), AnyOf("abc"))

    def __init__(self, function):
        self.function = function

    def step(self, state, inputs):
        return inputs[0], inputs[1], f"{self.function(*inputs)}"


@pytest.mark.parametrize("function", [branches, sets, table, generators, objects, messages])
def test_it_computes_what_python_does(function):
    reach = Reach(lambda: Table(function))
    assert reach.run() == (1 + 3 * len(SETS), 1, True, [])
    reach.compare(2000)


class Counter:
    order, start, inputs = (), (0,), (OneOf([0, 1, 3]),)

    def step(self, state, inputs):
        return (min(state[0] + inputs[0], 9) + 0 // (7 - state[0]),)


def test_it_finds_a_shortest_run_to_an_exception():
    *before, _ = Reach(Counter).run().failure
    assert sorted(before) == [(1,), (3,), (3,)]
    assert Reach(Counter).run(2) == (6, 2, False, [])


def least(n, names):
    return bool(min(names))


def test_the_least_of_nothing_is_an_exception():
    assert Reach(lambda: Table(least)).run().failure == [(0, frozenset())]


def loops(n, names):
    while n:
        n -= 1


def changes_what_it_did_not_make(n, names):
    SHARED.append(n)


def zips_what_may_be_missing(n, names):
    return zip(names, "abc", strict=False)


@pytest.mark.parametrize("function", [loops, changes_what_it_did_not_make, zips_what_may_be_missing])
def test_it_refuses_what_it_would_not_follow(function):
    with pytest.raises(UnsupportedError):
        Reach(lambda: Table(function))


def shares_a_set(n, names):
    mine = same = set(names)
    mine |= {"z"}
    return "z" in same


def test_the_comparison_notices_where_it_differs_from_python():
    reach = Reach(lambda: Table(shares_a_set))
    reach.run()
    with pytest.raises(UnsupportedError, match="Python gives"):
        reach.compare(1)
