"""The mutants of a file: mutmut's operators, applied to every function, method and property."""

import importlib
import inspect
import re
import textwrap
from collections import Counter
from collections.abc import Iterator
from itertools import takewhile
from pathlib import Path
from typing import Any, NamedTuple

import libcst as cst
from libcst.metadata import MetadataWrapper, PositionProvider, WhitespaceInclusivePositionProvider
from mutmut.mutation.mutators import mutation_operators

_TOKEN = re.compile(r'b?"[^"]*"|\d+\.\d+|\w+|[-+*/|&<>=!]=|\s+|.')
_CONTEXT = 7  # tokens on each side of the change, in a mutant's name


class Mutant(NamedTuple):
    function: str  # such as `Inbox.accept`
    change: str  # such as `if born_s [> → >=] now_s`. Unique in its function, and with no line number in it
    lines: range  # of the file: a test that runs none of them cannot tell the difference
    body: range  # likewise, where those are not lines that Python reports
    source: str  # of the mutated function

    def plant(self, module_name: str) -> None:
        """For the rest of this process's life. The function stays the same object, so all who imported it have it."""
        target: Any = importlib.import_module(module_name)
        names = dict(vars(target))
        for part in self.function.split("."):
            target = inspect.getattr_static(target, part)
        for wrapped in ("fget", "func", "__wrapped__"):
            target = getattr(target, wrapped, target)
        exec(f"from __future__ import annotations\nclass Holder:\n{textwrap.indent(self.source, ' ')}", names)
        mutated = vars(names["Holder"])[target.__name__]
        target.__code__ = mutated.__code__.replace(co_freevars=target.__code__.co_freevars)  # it may have lost super()
        target.__defaults__, target.__kwdefaults__ = mutated.__defaults__, mutated.__kwdefaults__


def mutants_of(path: Path) -> Iterator[Mutant]:
    text = path.read_text(encoding="utf-8")
    wrapper = MetadataWrapper(cst.parse_module(text), unsafe_skip_copy=True)
    places, spans = wrapper.resolve(PositionProvider), wrapper.resolve(WhitespaceInclusivePositionProvider)
    starts = [0, 0, *(match.end() for match in re.finditer("\n", text))]  # by line number
    for name, function in _functions(wrapper.module):
        body = range(places[function.body].start.line, places[function].end.line + 1)
        first, last = starts[places[function].start.line], starts[body.stop]
        seen: Counter[str] = Counter()
        for node in (*_nodes(function.params), *_nodes(function.body)):
            for mutated in (
                new for kind, _, make in mutation_operators if isinstance(node, kind) for new in make(node)
            ):
                start, end = (starts[at.line] + at.column for at in (spans[node].start, spans[node].end))
                code = wrapper.module.code_for_node(mutated)
                if isinstance(node, cst.BaseCompoundStatement):
                    code = textwrap.indent(code, " " * places[node].start.column)
                source = text[first:start] + code + text[end:last]
                seen[change := _describe(text[first:last], source)] += 1
                lines = range(places[node].start.line, places[node].end.line + 1)
                yield Mutant(name, change + f" ({seen[change]})" * (seen[change] > 1), lines, body, source)


def _functions(module: cst.Module) -> Iterator[tuple[str, cst.FunctionDef]]:
    for node in module.body:
        if isinstance(node, cst.FunctionDef):
            yield node.name.value, node
        elif isinstance(node, cst.ClassDef):
            methods = (each for each in node.body.body if isinstance(each, cst.FunctionDef))
            yield from ((f"{node.name.value}.{each.name.value}", each) for each in methods)


def _nodes(node: cst.CSTNode) -> Iterator[cst.CSTNode]:
    if not isinstance(node, cst.Annotation):
        yield node
        for child in node.children:
            yield from _nodes(child)


def _describe(before: str, after: str) -> str:
    old, new = (_TOKEN.findall(re.sub(r" *(#.*)?\n\s*", "\n", each)) for each in (before, after))
    head = _in_common(old, new)
    tail = _in_common(old[head:][::-1], new[head:][::-1])
    left = "".join(old[:head][-_CONTEXT:]).rpartition("\n")[2]
    right = "".join(old[len(old) - tail :][:_CONTEXT]).partition("\n")[0]
    was, now = ("".join(each[head : len(each) - tail]) for each in (old, new))
    return " ".join(f"{left}[{was} → {now}]{right}".split())


def _in_common(old: list[str], new: list[str]) -> int:
    return len(list(takewhile(lambda pair: pair[0] == pair[1], zip(old, new, strict=False))))
