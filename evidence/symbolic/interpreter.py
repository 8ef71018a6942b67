"""Follows a function's source down all its branches at once, and joins them again after each.

It knows the part of Python that the controller uses. A generator runs to its end at once; `|=` makes a copy.
"""

import ast
import builtins
import inspect
import operator
import textwrap
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache, partial
from types import CodeType, FunctionType
from typing import Any

from oxidd.bcdd import BCDDFunction as Guard

from evidence.symbolic.machine import Machine
from evidence.symbolic.values import ALWAYS, NEVER, Many, UnsupportedError, boolean, either, items, truth

_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    **{ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv},
    **{ast.FloorDiv: operator.floordiv, ast.BitAnd: operator.and_, ast.BitOr: operator.or_, ast.Is: operator.is_},
    **{ast.Eq: operator.eq, ast.Lt: operator.lt, ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge},
}
_OPPOSITES: dict[type, type] = {ast.NotEq: ast.Eq, ast.IsNot: ast.Is, ast.NotIn: ast.In}
_KINDS = {ast.List: list, ast.ListComp: list, ast.GeneratorExp: list, ast.Set: set, ast.SetComp: set}


@dataclass
class _Frame:
    names: dict[str, Any]
    module: dict[str, Any]
    returned: list[tuple[Guard, Any]] = field(default_factory=list)
    yielded: Many = field(default_factory=lambda: Many(list))
    continued: Guard = NEVER


class Interpreter:
    """Each method that is named after a node of Python's syntax runs that node."""

    def __init__(self) -> None:
        self.machine = Machine(self._interpret)

    def _interpret(self, function: FunctionType, given: tuple[Any, ...], named: dict[str, Any]) -> Any:
        bound = _signature(function).bind(*given, **named)
        bound.apply_defaults()
        frame, entry = _Frame(bound.arguments, function.__globals__), self.machine.path
        self._block(_body(function.__code__), frame)
        frame.returned.append((self.machine.path, None))
        self.machine.path = entry
        return frame.yielded if inspect.isgeneratorfunction(function) else either(frame.returned)

    def _run(self, node: ast.AST | None, frame: _Frame) -> Any:
        if node is None or self.machine.path == NEVER:
            return None
        if (method := getattr(self, f"_{type(node).__name__}", None)) is None:
            raise UnsupportedError(ast.unparse(node))
        return method(node, frame)

    def _block(self, statements: list[ast.stmt], frame: _Frame) -> None:
        for statement in statements:
            self._run(statement, frame)

    # Statements

    def _If(self, node: ast.If, frame: _Frame) -> None:
        machine, holds = self.machine, truth(self._run(node.test, frame))
        entry, machine.path = machine.path, machine.path & holds
        self._block(node.body, frame)
        after, machine.path = machine.path, entry & ~holds
        self._block(node.orelse, frame)
        machine.path |= after

    def _For(self, node: ast.For, frame: _Frame) -> None:
        machine, outer = self.machine, frame.continued
        for there, item in list(items(self._run(node.iter, frame), machine.path)):
            skipped, machine.path, frame.continued = machine.path & ~there, machine.path & there, NEVER
            if machine.path != NEVER:
                self._assign(node.target, item, frame)
                self._block(node.body, frame)
            machine.path |= skipped | frame.continued
        frame.continued = outer
        self._block(node.orelse, frame)

    def _Continue(self, node: ast.Continue, frame: _Frame) -> None:
        frame.continued, self.machine.path = frame.continued | self.machine.path, NEVER

    def _Return(self, node: ast.Return, frame: _Frame) -> None:
        frame.returned.append((self.machine.path, self._run(node.value, frame)))
        self.machine.path = NEVER

    def _Raise(self, node: ast.Raise, frame: _Frame) -> None:
        self.machine.failed |= self.machine.path

    def _Expr(self, node: ast.Expr, frame: _Frame) -> None:
        self._run(node.value, frame)

    def _Assign(self, node: ast.Assign, frame: _Frame) -> None:
        value = self._run(node.value, frame)
        for target in node.targets:
            self._assign(target, value, frame)

    def _AnnAssign(self, node: ast.AnnAssign, frame: _Frame) -> None:
        self._assign(node.target, self._run(node.value, frame), frame)

    def _AugAssign(self, node: ast.AugAssign, frame: _Frame) -> None:
        self._assign(node.target, self._BinOp(ast.BinOp(node.target, node.op, node.value), frame), frame)

    def _assign(self, target: ast.expr, value: Any, frame: _Frame) -> None:
        machine = self.machine
        match target:
            case ast.Name(name):
                frame.names[name] = machine.overwritten(frame.names[name], value) if name in frame.names else value
            case ast.Attribute(owner, name):
                machine.store(self._run(owner, frame), name, value)
            case ast.Tuple(targets):
                for each, member in zip(targets, machine.listed(value), strict=True):
                    self._assign(each, member, frame)
            case _:
                raise UnsupportedError(f"an assignment to {ast.unparse(target)}")

    # Expressions

    def _Constant(self, node: ast.Constant, frame: _Frame) -> Any:
        return node.value

    def _Name(self, node: ast.Name, frame: _Frame) -> Any:
        return next(scope for scope in (frame.names, frame.module, vars(builtins)) if node.id in scope)[node.id]

    def _NamedExpr(self, node: ast.NamedExpr, frame: _Frame) -> Any:
        self._assign(node.target, value := self._run(node.value, frame), frame)
        return value

    def _Attribute(self, node: ast.Attribute, frame: _Frame) -> Any:
        return self.machine.load(self._run(node.value, frame), node.attr)

    def _Subscript(self, node: ast.Subscript, frame: _Frame) -> Any:
        return self.machine.operate(operator.getitem, self._run(node.value, frame), self._run(node.slice, frame))

    def _Slice(self, node: ast.Slice, frame: _Frame) -> Any:
        return self.machine.call(slice, *(self._run(each, frame) for each in (node.lower, node.upper, node.step)))

    def _Call(self, node: ast.Call, frame: _Frame) -> Any:
        function, given = self._run(node.func, frame), self.machine.listed(self._List(ast.List(node.args), frame))
        named = {str(each.arg): self._run(each.value, frame) for each in node.keywords}
        return self.machine.call(function, *given, **named)

    def _IfExp(self, node: ast.IfExp, frame: _Frame) -> Any:
        branches = (partial(self._run, each, frame) for each in (node.body, node.orelse))
        return self.machine.choose(truth(self._run(node.test, frame)), *branches)

    def _BoolOp(self, node: ast.BoolOp, frame: _Frame) -> Any:
        first, *others = node.values
        value = self._run(first, frame)
        if not others:
            return value
        enough = truth(value) if isinstance(node.op, ast.Or) else ~truth(value)
        return self.machine.choose(enough, lambda: value, lambda: self._BoolOp(ast.BoolOp(node.op, others), frame))

    def _UnaryOp(self, node: ast.UnaryOp, frame: _Frame) -> Any:
        value = self._run(node.operand, frame)
        if isinstance(node.op, ast.Not):
            return boolean(~truth(value))
        return self.machine.call({ast.USub: operator.neg}[type(node.op)], value)  # type: ignore[index]

    def _BinOp(self, node: ast.BinOp, frame: _Frame) -> Any:
        left = self._run(node.left, frame)
        return self.machine.operate(_OPERATORS[type(node.op)], left, self._run(node.right, frame))

    def _Compare(self, node: ast.Compare, frame: _Frame) -> Any:
        values, holds = [self._run(each, frame) for each in (node.left, *node.comparators)], ALWAYS
        for op, left, right in zip(map(type, node.ops), values, values[1:], strict=False):
            plain = _OPPOSITES.get(op, op)
            operands = (operator.contains, right, left) if plain is ast.In else (_OPERATORS[plain], left, right)
            result = truth(self.machine.operate(*operands))
            holds &= result if plain is op else ~result
        return boolean(holds)

    def _JoinedStr(self, node: ast.JoinedStr, frame: _Frame) -> Any:
        return self.machine.call("".join, tuple(self._run(each, frame) for each in node.values))

    def _FormattedValue(self, node: ast.FormattedValue, frame: _Frame) -> Any:
        return self.machine.call(format, self._run(node.value, frame), self._run(node.format_spec, frame) or "")

    def _Yield(self, node: ast.Yield, frame: _Frame) -> None:
        frame.yielded.put(self.machine.path, self._run(node.value, frame))

    def _YieldFrom(self, node: ast.YieldFrom, frame: _Frame) -> None:
        for there, item in items(self._run(node.value, frame), self.machine.path):
            frame.yielded.put(there, item)

    # Containers

    def _Tuple(self, node: ast.Tuple, frame: _Frame) -> Any:
        """One with a * in it, whose length may not be known, is taken as a list."""
        if any(isinstance(each, ast.Starred) for each in node.elts):
            return self._List(ast.List(node.elts), frame)
        return tuple(self._run(each, frame) for each in node.elts)

    def _List(self, node: ast.List | ast.Set, frame: _Frame) -> Many:
        many, path = Many(_KINDS[type(node)]), self.machine.path
        for each in node.elts:
            value = self._run(each.value if isinstance(each, ast.Starred) else each, frame)
            for there, item in items(value, path) if isinstance(each, ast.Starred) else [(path, value)]:
                many.put(there, item)
        return many

    _Set = _List

    def _Dict(self, node: ast.Dict, frame: _Frame) -> Many:
        many = Many(dict)
        for key, value in zip(node.keys, node.values, strict=True):
            if key is None:
                raise UnsupportedError(ast.unparse(node))
            many.put(self.machine.path, (self._run(key, frame), self._run(value, frame)))
        return many

    def _ListComp(self, node: ast.ListComp | ast.SetComp | ast.GeneratorExp | ast.DictComp, frame: _Frame) -> Many:
        many = Many(_KINDS.get(type(node), dict))
        item = ast.Tuple([node.key, node.value]) if isinstance(node, ast.DictComp) else node.elt
        for inner in self._rounds(node.generators, frame):
            many.put(self.machine.path, self._run(item, inner))
        return many

    _SetComp = _GeneratorExp = _DictComp = _ListComp

    def _rounds(self, loops: list[ast.comprehension], frame: _Frame) -> Iterator[_Frame]:
        if not loops:
            yield frame
            return
        machine, loop, entry = self.machine, loops[0], self.machine.path
        for machine.path, item in list(items(self._run(loop.iter, frame), entry)):
            own = {each.id for each in ast.walk(loop.target) if isinstance(each, ast.Name)}
            inner = replace(frame, names={name: value for name, value in frame.names.items() if name not in own})
            self._assign(loop.target, item, inner)
            for test in loop.ifs:
                machine.path &= truth(self._run(test, inner))
            if machine.path != NEVER:
                yield from self._rounds(loops[1:], inner)
        machine.path = entry


_signature = cache(inspect.signature)


@cache
def _body(code: CodeType) -> list[ast.stmt]:
    (definition,) = ast.parse(textwrap.dedent(inspect.getsource(code))).body
    if not isinstance(definition, ast.FunctionDef) or code.co_freevars:
        raise UnsupportedError(f"{code.co_qualname} is not a plain function")
    return definition.body
