"""A nested tuple of finite values as boolean variables, and back."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from oxidd.bcdd import BCDDFunction as Guard

from evidence.symbolic.values import ALWAYS, Many, cases, either, items, like, union


class OneOf(list[Any]):
    """A place that holds one of these values. The first is the plain one."""

    def bits(self, name: str) -> list[str]:
        return [f"{name}/{number}" for number in range((len(self) - 1).bit_length())]

    def learn(self, value: Any) -> None:
        self.extend([each for _, each in cases(value) if each not in self])

    def read(self, bits: list[Guard]) -> Any:
        """Spare codes stand for the last value."""
        codes = [ALWAYS]
        for bit in bits:
            codes = [code & literal for literal in (~bit, bit) for code in codes]
        return either((code, self[min(number, len(self) - 1)]) for number, code in enumerate(codes))

    def write(self, value: Any) -> list[Guard]:
        codes = [(guard, self.index(each)) for guard, each in cases(value)]
        return [union(guard for guard, code in codes if code >> n & 1) for n in range(len(self.bits("")))]


class AnyOf(list[Any]):
    """A place that holds a set of any of these values."""

    def bits(self, name: str) -> list[str]:
        return [f"{name}/{each}" for each in self]

    def learn(self, value: Any) -> None:
        self.extend(sorted({each for _, each in items(value, ALWAYS) if each not in self}))

    def read(self, bits: list[Guard]) -> Any:
        many = Many(set)
        for bit, each in zip(bits, self, strict=True):
            many.put(bit, each)
        return many

    def write(self, value: Any) -> list[Guard]:
        found = list(items(value, ALWAYS))
        return [union(guard for guard, each in found if each == member) for member in self]


Place = OneOf | AnyOf


class Layout:
    """`shape` is a nested tuple. Any member that is not a place becomes one, which so far knows only that value."""

    def __init__(self, name: str, shape: Any) -> None:
        self._name, self._shape = name, shape
        self.places = {name: _place(value) for name, value in _leaves(name, shape)}

    @property
    def bits(self) -> list[str]:
        return [bit for name, place in self.places.items() for bit in place.bits(name)]

    def learn(self, value: Any) -> bool:
        """Whether any place has gained a value."""
        known = sum(map(len, self.places.values()))
        for place, each in self._fill(value):
            place.learn(each)
        return sum(map(len, self.places.values())) > known

    def read(self, bits: Mapping[str, Guard]) -> Any:
        return _map(
            self._name, self._shape, lambda at: self.places[at].read([bits[n] for n in self.places[at].bits(at)])
        )

    def write(self, value: Any) -> dict[str, Guard]:
        bits = [bit for place, each in self._fill(value) for bit in place.write(each)]
        return dict(zip(self.bits, bits, strict=True))

    def unusual(self, value: Any) -> Iterator[str]:
        """Each place that does not hold its plain value, in words."""
        for name, (place, each) in zip(self.places, self._fill(value), strict=True):
            if each != (frozenset() if isinstance(place, AnyOf) else place[0]):
                yield f"{name.partition('.')[2]}: {', '.join(sorted(each)) if isinstance(place, AnyOf) else each}"

    def _fill(self, value: Any) -> Iterator[tuple[Place, Any]]:
        for name, (at, each) in zip(self.places, _leaves(self._name, value), strict=True):
            if at != name:
                raise ValueError(f"{name} has changed its shape")
            yield self.places[name], each


def _place(value: Any) -> Place:
    if isinstance(value, Place):
        return value
    return AnyOf(sorted(value)) if isinstance(value, frozenset) else OneOf([value])


def _members(name: str, value: tuple[Any, ...]) -> Iterator[tuple[str, Any]]:
    return zip((f"{name}.{each}" for each in getattr(value, "_fields", range(len(value)))), value, strict=True)


def _leaves(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(value, tuple):
        yield from (leaf for member in _members(name, value) for leaf in _leaves(*member))
    else:
        yield name, value


def _map(name: str, shape: Any, value_at: Callable[[str], Any]) -> Any:
    if isinstance(shape, tuple):
        return like(shape, [_map(*member, value_at) for member in _members(name, shape)])
    return value_at(name)
