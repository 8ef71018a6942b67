"""Values that depend on the state and the inputs. A guard is the set of those in which something holds."""

from collections.abc import Hashable, Iterable, Iterator
from functools import reduce
from operator import or_
from typing import Any

from google.protobuf.message import Message
from oxidd.bcdd import BCDDFunction as Guard
from oxidd.bcdd import BCDDManager

MANAGER = BCDDManager(2**27, 2**22, 1)  # nodes, cached results, threads
ALWAYS, NEVER = MANAGER.true(), MANAGER.false()

Cases = Iterable[tuple[Guard, Any]]


class UnsupportedError(Exception):
    """The code does something that would not be followed faithfully."""


class _Symbolic:
    """Python itself must never look into one."""

    def __bool__(self) -> bool:
        raise UnsupportedError("a symbolic value has reached code that is not interpreted")

    def __eq__(self, other: object) -> bool:
        return bool(self)


class Either(_Symbolic):
    """One of several values, under guards that do not overlap."""

    def __init__(self, cases: Cases) -> None:
        self.cases = list(cases)


class Many(_Symbolic):
    """A list, set or dict, each of whose entries is there under a guard. Only a list keeps Python's order."""

    def __init__(self, kind: type) -> None:
        self.kind = kind
        self.entries: dict[Hashable, tuple[Guard, Any]] = {}

    def put(self, where: Guard, item: Any) -> None:
        """For a dict, the item is a key with its value."""
        if self.kind is list:
            self.entries[len(self.entries)] = where, item
            return
        for guard, key in worlds(item[0] if self.kind is dict else item, where):
            there, old = self.entries.get(key, (NEVER, None))
            new = either([(guard, (key, item[1])), (there & ~guard, old)]) if self.kind is dict else key
            self.entries[key] = there | guard, new

    def discard(self, where: Guard, item: Any) -> None:
        for guard, key in worlds(item, where):
            there, old = self.entries.get(key, (NEVER, key))
            self.entries[key] = there & ~guard, old


class Fields:
    """A protobuf message. As there, a field that is given as None is not set."""

    def __init__(self, kind: type[Message], given: dict[str, Any]) -> None:
        blank = kind()
        self._set = {name: union(guard for guard, each in cases(given[name]) if each is not None) for name in given}
        for name in blank.DESCRIPTOR.fields_by_name:
            is_set = self._set.get(name, NEVER)
            setattr(self, name, either([(is_set, given.get(name)), (~is_set, getattr(blank, name))]))

    def HasField(self, name: str) -> Any:
        return boolean(self._set.get(name, NEVER))


def union(guards: Iterable[Guard]) -> Guard:
    return reduce(or_, guards, NEVER)


def cases(value: Any) -> Cases:
    return value.cases if isinstance(value, Either) else [(ALWAYS, value)]


def either(given: Cases) -> Any:
    """Equal values become one case, and tuples of one shape become one tuple of symbolic values."""
    groups: dict[Hashable, list[tuple[Guard, Any]]] = {}
    for outer, value in given:
        for inner, each in cases(value):
            if (guard := outer & inner) != NEVER:
                groups.setdefault(_identity(each), []).append((guard, each))
    merged = []
    for group in groups.values():
        guards, values = zip(*group, strict=True)
        value = values[0]
        if isinstance(value, tuple) and any(each is not value for each in values):
            value = like(value, [either(zip(guards, column, strict=True)) for column in zip(*values, strict=True)])
        merged.append((union(guards), value))
    return Either(merged) if len(merged) != 1 else merged[0][1]


def _identity(value: Any) -> Hashable:
    if isinstance(value, tuple):
        return type(value), len(value)
    kind: object = type(value)
    return kind, value if isinstance(value, str | int | float | frozenset) else id(value)


def like(shape: tuple[Any, ...], members: Iterable[Any]) -> Any:
    return tuple.__new__(type(shape), members)


def boolean(guard: Guard) -> Any:
    return either([(guard, True), (~guard, False)])


def truth(value: Any) -> Guard:
    if isinstance(value, Either):
        return union(guard & truth(each) for guard, each in value.cases)
    if isinstance(value, Many):
        return union(guard for guard, _ in value.entries.values())
    return ALWAYS if value else NEVER


def items(value: Any, where: Guard) -> Iterator[tuple[Guard, Any]]:
    """What a loop over it meets, and where."""
    if isinstance(value, Either):
        for guard, each in value.cases:
            yield from items(each, where & guard)
    elif isinstance(value, Many):
        for guard, item in list(value.entries.values()):
            if (there := where & guard) != NEVER:
                yield there, item[0] if value.kind is dict else item
    elif where != NEVER:
        yield from ((where, item) for item in value)


def worlds(value: Any, where: Guard) -> list[tuple[Guard, Any]]:
    """Each plain Python value that it can be."""
    if where == NEVER:
        return []
    if isinstance(value, Either):
        return [world for guard, each in value.cases for world in worlds(each, where & guard)]
    if not isinstance(value, tuple | Many):
        return [(where, value)]
    found: list[tuple[Guard, list[Any]]] = [(where, [])]
    for there, item in value.entries.values() if isinstance(value, Many) else [(ALWAYS, each) for each in value]:
        without = [(guard & ~there, some) for guard, some in found if guard & ~there != NEVER]
        found = [(both, [*some, each]) for guard, some in found for both, each in worlds(item, guard & there)] + without
    if isinstance(value, tuple):
        return [(guard, like(value, some)) for guard, some in found]
    return [(guard, frozenset(some) if value.kind is set else value.kind(some)) for guard, some in found]
