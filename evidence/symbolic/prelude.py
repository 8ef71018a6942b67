"""Built-ins written out, so that they are interpreted an entry at a time and not called for each subset."""

import operator
from collections.abc import Callable, Iterable
from typing import Any

_NOTHING = object()


def _any(items: Iterable[Any]) -> bool:
    return bool([item for item in items if item])


def _all(items: Iterable[Any]) -> bool:
    return not [item for item in items if not item]


def _sum(items: Iterable[Any]) -> Any:
    total = 0
    for item in items:
        total += item
    return total


def _best(better: Callable[[Any, Any], bool], given: tuple[Any, ...], default: Any) -> Any:
    best, first = default, True
    for item in given if given[1:] else given[0]:
        if first or better(item, best):
            best = item
        first = False
    if best is _NOTHING:
        raise ValueError("empty")
    return best


def _min(*given: Any, default: Any = _NOTHING) -> Any:
    return _best(operator.lt, given, default)


def _max(*given: Any, default: Any = _NOTHING) -> Any:
    return _best(operator.gt, given, default)


def _list(items: Iterable[Any] = ()) -> list[Any]:
    return [*items]


def _set(items: Iterable[Any] = ()) -> set[Any]:
    return {*items}


def _dict(pairs: Iterable[tuple[Any, Any]]) -> dict[Any, Any]:
    return {pair[0]: pair[1] for pair in pairs}


def _filter(test: Callable[[Any], Any] | None, items: Iterable[Any]) -> list[Any]:
    return [item for item in items if (test(item) if test else item)]


def _contains(items: Iterable[Any], sought: Any) -> bool:
    return any(item == sought for item in items)


def _joined(first: list[Any], second: list[Any]) -> list[Any]:
    return [*first, *second]


def _common(first: set[Any], second: set[Any]) -> set[Any]:
    return {item for item in first if item in second}


def _united(first: set[Any], second: set[Any]) -> set[Any]:
    return {*first, *second}


def _less(first: set[Any], second: set[Any]) -> set[Any]:
    return {item for item in first if item not in second}


def _within(first: set[Any], second: set[Any]) -> bool:
    return not first - second


def _same(first: set[Any], second: set[Any]) -> bool:
    return first <= second <= first


def _disjoint(first: set[Any], second: Iterable[Any]) -> bool:
    return not any(item in first for item in second)


def _updated(first: dict[Any, Any], second: dict[Any, Any]) -> dict[Any, Any]:
    return dict([*first.items(), *second.items()])


def _values(table: dict[Any, Any]) -> list[Any]:
    return [pair[1] for pair in [*table.items()]]


def _get(table: dict[Any, Any], sought: Any, default: Any = None) -> Any:
    for key, value in table.items():
        if key == sought:
            return value
    return default


BUILT_INS: dict[Any, Callable[..., Any]] = {
    any: _any,
    all: _all,
    sum: _sum,
    min: _min,
    max: _max,
    list: _list,
    set: _set,
    frozenset: _set,
    dict: _dict,
    filter: _filter,
}
METHODS: dict[type, dict[Any, Callable[..., Any]]] = {
    list: {operator.contains: _contains, operator.add: _joined},
    set: {
        operator.contains: _contains,
        operator.and_: _common,
        operator.or_: _united,
        operator.sub: _less,
        operator.le: _within,
        operator.eq: _same,
        "isdisjoint": _disjoint,
    },
    dict: {operator.contains: _contains, operator.or_: _updated, "values": _values, "get": _get},
}
