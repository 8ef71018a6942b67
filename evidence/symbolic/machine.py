"""Calls, attributes and operators on symbolic values."""

import operator
import sys
from collections.abc import Callable
from functools import partial
from types import BuiltinMethodType, FunctionType, MethodType
from typing import Any

from google.protobuf.message import Message
from oxidd.bcdd import BCDDFunction as Guard

from evidence.symbolic import prelude
from evidence.symbolic.values import (
    ALWAYS,
    NEVER,
    Cases,
    Fields,
    Many,
    UnsupportedError,
    boolean,
    cases,
    either,
    items,
    truth,
    worlds,
)

_READING = ("get", "items", "keys", "values")  # the methods of a plain list, set or dict that may be called


class _Primitive(partial[Any]):
    """Takes symbolic arguments as they are."""


class Machine:
    """A function that is written in Python is interpreted. Any other, a cached one too, must have no effects: it is
    called for each combination of plain arguments."""

    def __init__(self, interpret: Callable[[FunctionType, tuple[Any, ...], dict[str, Any]], Any]) -> None:
        self._interpret = interpret
        self.path = ALWAYS  # where the code at hand runs
        self.failed = NEVER  # where an exception was raised. What was computed there means nothing
        self._primitives: dict[Any, Callable[..., Any]] = {
            bool: lambda value: boolean(truth(value)),
            setattr: lambda owner, name, value: self.split(cases(name), lambda each: self.store(owner, each, value)),
            tuple: lambda value: tuple(self.listed(value)),
            **{each: partial(self._rearranged, each) for each in (zip, enumerate, reversed)},
        }

    def split(self, among: Cases, act: Callable[[Any], Any]) -> Any:
        entry, results = self.path, []
        for guard, value in among:
            self.path = entry & guard
            if self.path != NEVER:
                results.append((guard, act(value)))
        self.path = entry
        return either(results)

    def choose(self, guard: Guard, then: Callable[[], Any], otherwise: Callable[[], Any]) -> Any:
        return self.split([(guard, then), (~guard, otherwise)], operator.call)

    def overwritten(self, old: Any, new: Any) -> Any:
        return either([(self.path, new), (~self.path, old)])

    def listed(self, value: Any) -> list[Any]:
        found = list(items(value, self.path))
        if any(guard != self.path for guard, _ in found):
            raise UnsupportedError("a sequence whose length is not known")
        return [item for _, item in found]

    def load(self, owner: Any, name: str) -> Any:
        return self.split(cases(owner), partial(self._load, name=name))

    def store(self, owner: Any, name: str, value: Any) -> None:
        def write(each: object) -> None:
            vars(each)[name] = self.overwritten(vars(each).get(name), value)

        self.split(cases(owner), write)

    def call(self, function: Any, *given: Any, **named: Any) -> Any:
        return self.split(cases(function), lambda each: self._call(each, given, named))

    def operate(self, operation: Callable[[Any, Any], Any], left: Any, right: Any) -> Any:
        return self.split(cases(left), lambda a: self.split(cases(right), partial(self._operate, operation, a)))

    def _load(self, owner: Any, name: str) -> Any:
        if isinstance(owner, Many):
            return self._method(owner, name)
        member = getattr(type(owner), name, None)
        if isinstance(member, property) and _interpreted(member.fget):
            return self.call(member.fget, owner)
        return self._attempt(getattr, owner, name)

    def _method(self, many: Many, name: str) -> Any:
        if name in ("add", "append", "discard"):
            return _Primitive(lambda item: (many.discard if name == "discard" else many.put)(self.path, item))
        if name == "items":
            pairs = Many(list)
            pairs.entries = dict(enumerate(many.entries.values()))
            return _Primitive(lambda: pairs)
        return MethodType(prelude.METHODS[many.kind][name], many)

    def _call(self, function: Any, given: tuple[Any, ...], named: dict[str, Any]) -> Any:
        if isinstance(function, MethodType) and _interpreted(function.__func__):
            function, given = function.__func__, (function.__self__, *given)
        if isinstance(function, type | BuiltinMethodType):
            if function in self._primitives:
                return self._primitives[function](*given, **named)
            function = prelude.BUILT_INS.get(function, function)
        if _interpreted(function):
            return self._interpret(function, given, named)
        if isinstance(function, type) and issubclass(function, Message):
            return Fields(function, named)
        if isinstance(function, _Primitive) or _makes_tuple(function):
            return function(*given, **named)
        if isinstance(getattr(function, "__self__", None), list | set | dict) and function.__name__ not in _READING:
            raise UnsupportedError(f"{function.__name__}() of a container that interpreted code did not make")
        plain = worlds((given, tuple(named.items())), self.path)
        return self.split(plain, lambda each: self._attempt(function, *each[0], **dict(each[1])))

    def _operate(self, operation: Callable[[Any, Any], Any], left: Any, right: Any) -> Any:
        if operation is operator.is_:
            return left is right
        if operation is operator.getitem and isinstance(left, tuple):
            return self._attempt(operation, left, right)
        for each in (left,) if operation is operator.contains else (left, right):
            if isinstance(each, Many) and operation in prelude.METHODS[each.kind]:
                return self.call(prelude.METHODS[each.kind][operation], left, right)
        return self.call(operation, left, right)

    def _rearranged(self, function: Callable[..., Any], *sequences: Any, **named: Any) -> Any:
        return list(function(*map(self.listed, sequences), **named))

    def _attempt(self, function: Callable[..., Any], *given: Any, **named: Any) -> Any:
        try:
            return function(*given, **named)
        except UnsupportedError:
            raise
        except Exception:
            self.failed |= self.path
            return either([])


def _interpreted(function: Any) -> bool:
    if not isinstance(function, FunctionType):
        return False
    return function.__module__.split(".")[0] not in sys.stdlib_module_names and function is not Fields.HasField


def _makes_tuple(function: Any) -> bool:
    if isinstance(function, type):
        return issubclass(function, tuple)
    return isinstance(function, MethodType) and function.__name__ == "_replace"
